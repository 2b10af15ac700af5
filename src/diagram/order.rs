//! Chooses the order of the levels from the graph's structure. Any order gives the same count.
//!
//! The *cut* at a level is the set of the shape's edges that cross from above it to below it. The nodes must remember
//! how many unplays crossed each of those edges, so the number of nodes in a level grows exponentially with the size
//! of its cut. A beam search over topological orders keeps the sum of `2^cut` small. It uses only whole numbers, so
//! that every machine finds the same order, and so draws the same boards from a seed.

use hashbrown::HashSet;

use crate::error::Result;
use crate::hash::mix;
use crate::limits::{Limits, progress};
use crate::shape::Shape;

const WIDEST_BEAM: usize = 512;
/// Of the vertices that could come next, only this many are considered: those that became ready last.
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
    /// A hash of the set of placed vertices. A collision can lose a good order, but cannot change the count.
    signature: u64,
}

/// A way to make one prefix of the beam longer.
#[derive(Clone, Copy)]
struct Extension {
    /// The prefix's index in the beam.
    parent: usize,
    vertex: usize,
    score: Score,
}

/// Orders the vertices within `reach` steps of a Ruma from the bottom up, so that each comes after all its
/// successors.
pub(super) fn choose(shape: &Shape, reach: u64, limits: &Limits) -> Result<Vec<usize>> {
    let playable = shape.playable();
    let near = playable.vertices().filter(|&vertex| playable.shortest_walk(vertex) <= Some(reach));
    // Sinks hold nothing and decide nothing, so they go at the bottom and their edges cost nothing.
    let (mut order, others): (Vec<usize>, Vec<usize>) =
        near.partition(|&vertex| playable.after(vertex).len() == 0);
    let best = OrderSearch::among(shape, &others).best(limits)?;
    order.extend(best.into_iter().map(|position| others[position]));
    Ok(order)
}

/// The edges among the vertices to be ordered, which are numbered from 0.
struct OrderSearch {
    after: Vec<Vec<usize>>,
    before: Vec<Vec<usize>>,
}

impl OrderSearch {
    fn among(shape: &Shape, vertices: &[usize]) -> Self {
        let mut number = vec![None; shape.vertex_count()];
        for (position, &vertex) in vertices.iter().enumerate() {
            number[vertex] = Some(position);
        }
        let mut ordering = Self { after: Vec::new(), before: Vec::new() };
        for &vertex in vertices {
            ordering.after.push(shape.playable().after(vertex).filter_map(|next| number[next]).collect());
            ordering.before.push(shape.playable().before(vertex).filter_map(|next| number[next]).collect());
        }
        ordering
    }

    fn best(&self, limits: &Limits) -> Result<Vec<usize>> {
        let count = self.after.len();
        // A tiny shape is built in less time than a wide search would take.
        let width = (WORK / count.pow(2).max(1)).min(count.pow(2) / 4).clamp(1, WIDEST_BEAM);
        let _tables = limits.charge(count * BYTES_PER_VERTEX);
        let mut meter = limits.meter();
        let mut beam = vec![self.empty_prefix()];
        let mut history = Vec::new();
        for placed in 0..count {
            let work = (32 * MOST_CHOICES * beam.len()) as u64;
            meter
                .tick(work, progress!(placed, count; "ordered {placed} of {count} levels of the diagram"))?;
            let extensions = self.best_extensions(&beam, width);
            let mut longer = Vec::new();
            for &Extension { parent, vertex, score } in &extensions {
                // A long shape has a beam of width 1, and its prefixes are too large to copy at every step.
                let prefix = if width == 1 { beam.remove(parent) } else { beam[parent].clone() };
                longer.push(self.extend(prefix, vertex, score));
            }
            beam = longer;
            history.push(extensions);
        }
        Ok(trace_back(&history))
    }

    fn empty_prefix(&self) -> Prefix {
        Prefix {
            exits_left: self.after.iter().map(Vec::len).collect(),
            ready: (0..self.after.len()).filter(|&vertex| self.after[vertex].is_empty()).collect(),
            score: Score::default(),
        }
    }

    /// Up to `width` extensions, the cheapest first, with only one for each set of placed vertices.
    fn best_extensions(&self, beam: &[Prefix], width: usize) -> Vec<Extension> {
        let mut extensions = Vec::new();
        for (parent, prefix) in beam.iter().enumerate() {
            // Among equals the newest wins, which finishes one branch before starting the next.
            for &vertex in prefix.ready.iter().rev().take(MOST_CHOICES) {
                extensions.push(Extension { parent, vertex, score: self.score(prefix.score, vertex) });
            }
        }
        extensions.sort_by_key(|extension| (extension.score.cost, extension.score.cut));
        let mut seen = HashSet::new();
        let distinct = extensions.iter().filter(|extension| seen.insert(extension.score.signature));
        distinct.take(width).copied().collect()
    }

    fn score(&self, earlier: Score, vertex: usize) -> Score {
        let cut = earlier.cut + self.before[vertex].len() as isize - self.after[vertex].len() as isize;
        // No diagram with a cut of 100 could be built, so wider cuts may as well cost the same.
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

/// The order that ends in the best prefix of the last beam.
fn trace_back(history: &[Vec<Extension>]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut chosen = 0;
    for extensions in history.iter().rev() {
        order.push(extensions[chosen].vertex);
        chosen = extensions[chosen].parent;
    }
    order.reverse();
    order
}
