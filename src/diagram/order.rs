//! Chooses the order of the levels from the graph's structure.
//!
//! What the lower levels must remember is how many unplays crossed each edge from them to the upper
//! ones, so a level's width grows exponentially with the edges cut there. A beam search over
//! topological orders keeps the sum of `2^cut` small. It uses whole numbers only, so that every machine
//! finds the same order, and so draws the same boards from a seed.

use hashbrown::HashSet;

use crate::error::Result;
use crate::hash::mix;
use crate::limits::{Limits, progress};
use crate::shape::Shape;

const WIDEST_BEAM: usize = 512;
/// Of the vertices that could come next, only this many of the newest are weighed.
const MOST_CHOICES: usize = 128;
/// The beam narrows so that its width times the square of the vertices stays below this.
const WORK: usize = 1 << 22;
const BYTES_PER_VERTEX: usize = 256;

/// The start of an order.
#[derive(Clone)]
struct Prefix {
    /// For each vertex, how many of those that it leads to are not yet placed.
    exits_left: Vec<usize>,
    /// Vertices all of whose exits are placed, the newest last.
    ready: Vec<usize>,
    score: Score,
}

#[derive(Clone, Copy, Default)]
struct Score {
    cost: u128,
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
        let exits_left = self.after.iter().map(Vec::len).collect();
        let mut beam = vec![Prefix { exits_left, ready, score: Score::default() }];
        let mut choices: Vec<Vec<(usize, usize)>> = Vec::new();
        let mut meter = limits.meter();
        for placed in 0..count {
            let ordered = progress!(placed, count; "ordered {placed} of {count} levels of the diagram");
            meter.spend((32 * MOST_CHOICES * beam.len()) as u64, count * BYTES_PER_VERTEX, ordered)?;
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
            moves.sort_by_key(|(score, ..)| (score.cost, score.cut));
            let mut seen = HashSet::new();
            let best: Vec<_> =
                moves.into_iter().filter(|(score, ..)| seen.insert(score.signature)).take(width).collect();
            // A beam of one is a long shape's, whose prefixes are too large to copy at every step.
            let mut parent_of =
                |parent: usize| if width == 1 { beam.remove(parent) } else { beam[parent].clone() };
            beam = best
                .iter()
                .map(|&(score, parent, vertex)| self.extend(parent_of(parent), vertex, score))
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
        // No diagram could be built with a wider cut than this, so all those cost the same.
        let cost = earlier.cost + (1 << cut.clamp(0, 100));
        Score { cost, cut, signature: earlier.signature ^ mix(mix(vertex as u64 + 1)) }
    }

    fn extend(&self, mut prefix: Prefix, vertex: usize, score: Score) -> Prefix {
        if let Some(position) = prefix.ready.iter().rposition(|&other| other == vertex) {
            prefix.ready.remove(position);
        }
        for &next in &self.before[vertex] {
            prefix.exits_left[next] -= 1;
            if prefix.exits_left[next] == 0 {
                prefix.ready.push(next);
            }
        }
        Prefix { score, ..prefix }
    }
}
