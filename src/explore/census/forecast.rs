//! Guesses how much work an exploration still has to do, so that a hopeless one gives way to other methods.
//!
//! The guess is meant to be too low, so that a search that could win a race is not held back. It starts from the least
//! of the last three ratios between the sizes of successive layers. If the stones fell into pits independently, that
//! ratio would fall like `1 / t` with the total `t`, and the guess lets it fall like `1 / t²`. The guess affects only
//! which method answers, and never the count.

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
    /// The work to unplay this layer and all earlier ones.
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

    /// Estimates the work for the next layer, which has this total and this many boards, and for later layers up to
    /// twice that total. Returns 0 if there is too little to go on.
    ///
    /// The estimate uses only sums, products and quotients, which every machine rounds alike, so a race has the same
    /// winner everywhere.
    pub(super) fn work_from(&self, stones: u64, boards: usize) -> u64 {
        let [older, old, last] = self.layers[..] else { return 0 };
        let growth_from = |earlier: UnplayedLayer, boards: usize| boards as f64 / earlier.boards as f64;
        // Small layers cost more for each board, and a game that skips totals grows unevenly. Neither is a guide to
        // later layers.
        if last.boards < FEWEST_BOARDS || stones != older.stones + 3 {
            return 0;
        }
        let growth =
            growth_from(last, boards).min(growth_from(old, last.boards)).min(growth_from(older, old.boards));
        let mut of_layer = (last.work_so_far - old.work_so_far) as f64 * growth;
        let mut work = 0.0;
        // Leave out the layers just below the bound, where most walks are cut short.
        for later in stones..self.bound.saturating_sub(1).min(2 * stones) {
            work += of_layer;
            let fading = stones as f64 / (later + 1) as f64;
            of_layer *= growth * fading * fading;
        }
        work as u64
    }
}
