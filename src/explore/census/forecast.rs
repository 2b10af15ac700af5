//! Guesses how much work an exploration still has to do, so that a hopeless one gives way to other methods.
//!
//! The guess is meant to be too low. The layers are taken to grow as the last ones did, but for that growth to fade
//! twice as fast as it would if the stones fell independently. Nothing here bears on the count.

const FEWEST_BOARDS: usize = 2000;

pub(super) struct Forecast {
    bound: u64,
    /// The last three layers, the newest last.
    layers: Vec<UnplayedLayer>,
}

#[derive(Clone, Copy)]
struct UnplayedLayer {
    stones: u64,
    boards: usize,
    /// In it and in all those before.
    work_so_far: u64,
}

impl Forecast {
    pub(super) fn new(bound: u64) -> Self {
        Self { bound, layers: Vec::new() }
    }

    pub(super) fn add_layer(&mut self, stones: u64, boards: usize, work_so_far: u64) {
        if self.layers.len() == 3 {
            self.layers.remove(0);
        }
        self.layers.push(UnplayedLayer { stones, boards, work_so_far });
    }

    /// For the next layer, which has these stones and boards, and for all later ones.
    ///
    /// It takes only sums, products and quotients, which every machine rounds alike.
    pub(super) fn work_from(&self, stones: u64, boards: usize) -> u64 {
        let [older, old, last] = self.layers[..] else { return 0 };
        let growth_from = |earlier: UnplayedLayer, boards: usize| boards as f64 / earlier.boards as f64;
        // A small layer costs more for each board, and a thin game grows by fits and starts.
        if last.boards < FEWEST_BOARDS || stones != older.stones + 3 {
            return 0;
        }
        let growth =
            growth_from(last, boards).min(growth_from(old, last.boards)).min(growth_from(older, old.boards));
        let mut of_layer = (last.work_so_far - old.work_so_far) as f64 * growth;
        let mut work = 0.0;
        // Just below the bound, most walks are cut short.
        for later in stones..self.bound.saturating_sub(1).min(2 * stones) {
            work += of_layer;
            let fading = stones as f64 / (later + 1) as f64;
            of_layer *= growth * fading * fading;
        }
        work as u64
    }
}
