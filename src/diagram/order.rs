//! Chooses the order of the levels from the graph's structure.
//!
//! What the lower levels must remember is how many unplays crossed each edge from them to the upper
//! ones, so a level's width grows exponentially with the edges cut there. A beam search over
//! topological orders keeps the sum of `2^cut` small.

use hashbrown::HashSet;

use crate::error::Result;
use crate::hash::mix;
use crate::limits::Limits;
use crate::shape::Shape;

const WIDEST_BEAM: usize = 512;
/// Of the vertices that could come next, only this many of the newest are weighed.
const MOST_CHOICES: usize = 128;
/// The beam narrows so that its width times the square of the vertices stays below this.
const WORK: usize = 1 << 22;

/// The start of an order.
#[derive(Clone)]
struct Prefix {
    is_placed: Vec<bool>,
    /// Vertices all of whose exits are placed, the newest last.
    ready: Vec<usize>,
    score: Score,
}

#[derive(Clone, Copy, Default)]
struct Score {
    log2_cost: f64,
    cut: isize,
    /// Tells sets of placed vertices apart. A collision could only lose a good order.
    signature: u64,
}

/// The live vertices within `reach` steps of a Ruma, each after all those that it leads to.
pub(super) fn choose(shape: &Shape, reach: u64, limits: &Limits) -> Result<Vec<usize>> {
    let playable = shape.playable();
    let near = playable.vertices().filter(|&vertex| playable.shortest_walk(vertex) <= Some(reach));
    // Sinks hold nothing and decide nothing, so they go at the bottom and their edges cost nothing.
    let (mut order, inner): (Vec<usize>, Vec<usize>) =
        near.partition(|&vertex| playable.after(vertex).len() == 0);
    let mut number = vec![None; shape.vertex_count()];
    for (position, &vertex) in inner.iter().enumerate() {
        number[vertex] = Some(position);
    }
    let after = inner.iter().map(|&vertex| playable.after(vertex).filter_map(|next| number[next]).collect());
    let before =
        inner.iter().map(|&vertex| playable.before(vertex).filter_map(|next| number[next]).collect());
    let search = Search { after: after.collect(), before: before.collect() };
    order.extend(search.best_order(limits)?.into_iter().map(|position| inner[position]));
    Ok(order)
}

struct Search {
    after: Vec<Vec<usize>>,
    before: Vec<Vec<usize>>,
}

impl Search {
    fn best_order(&self, limits: &Limits) -> Result<Vec<usize>> {
        let count = self.after.len();
        // A tiny shape is built in less time than a wide search would take.
        let width = (WORK / count.pow(2).max(1)).min(count.pow(2) / 4).clamp(1, WIDEST_BEAM);
        let ready = (0..count).filter(|&vertex| self.after[vertex].is_empty()).collect();
        let mut beam = vec![Prefix { is_placed: vec![false; count], ready, score: Score::default() }];
        let mut choices: Vec<Vec<(usize, usize)>> = Vec::new();
        for placed in 0..count {
            limits.check(0, || format!("ordered {placed} of {count} levels of the diagram"))?;
            let mut moves: Vec<(Score, usize, usize)> = Vec::new();
            for (parent, prefix) in beam.iter().enumerate() {
                // Among equals the newest wins, which finishes one branch before starting the next.
                moves.extend(
                    prefix
                        .ready
                        .iter()
                        .rev()
                        .take(MOST_CHOICES)
                        .map(|&vertex| (self.score(prefix.score, vertex), parent, vertex)),
                );
            }
            moves.sort_by(|(a, ..), (b, ..)| a.log2_cost.total_cmp(&b.log2_cost).then(a.cut.cmp(&b.cut)));
            let mut seen = HashSet::new();
            let best: Vec<_> =
                moves.into_iter().filter(|(score, ..)| seen.insert(score.signature)).take(width).collect();
            beam = best
                .iter()
                .map(|&(score, parent, vertex)| self.extend(&beam[parent], vertex, score))
                .collect();
            choices.push(best.iter().map(|&(_, parent, vertex)| (parent, vertex)).collect());
        }
        let (mut order, mut chosen) = (vec![0; count], 0);
        for (slot, choices) in order.iter_mut().zip(&choices).rev() {
            (chosen, *slot) = choices[chosen];
        }
        Ok(order)
    }

    fn score(&self, earlier: Score, vertex: usize) -> Score {
        let cut = earlier.cut + self.before[vertex].len() as isize - self.after[vertex].len() as isize;
        let (high, low) = (earlier.log2_cost.max(cut as f64), earlier.log2_cost.min(cut as f64));
        let log2_cost = high + (1.0 + (low - high).exp2()).log2();
        Score { log2_cost, cut, signature: earlier.signature ^ mix(mix(vertex as u64 + 1)) }
    }

    fn extend(&self, prefix: &Prefix, vertex: usize, score: Score) -> Prefix {
        let Prefix { mut is_placed, mut ready, .. } = prefix.clone();
        is_placed[vertex] = true;
        ready.retain(|&other| other != vertex);
        ready.extend(
            self.before[vertex].iter().filter(|&&next| self.after[next].iter().all(|&exit| is_placed[exit])),
        );
        Prefix { is_placed, ready, score }
    }
}
