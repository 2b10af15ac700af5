//! Finds the *pieces* of a shape, which are the sets of pits that always hold a multiple of a prime power.
//!
//! The *period* of a vertex is the greatest common divisor of the numbers of vertices on its walks to the Rumas. For a
//! prime power `q`, cut every edge into a vertex whose period is a multiple of `q`. The pieces for `q` are the connected
//! components that are left and that hold no Ruma. `docs/partial-boards.md` proves that each piece of a winning board
//! holds a multiple of `q` stones, and that these congruences generate all the others.
//!
//! For example, on the path `b4 → b3 → b2 → b1 → R`, the periods of `b1` to `b4` are 2, 3, 4 and 5. For `q = 2` the edges
//! into `b1` and `b3` are cut, and the pieces are `{b2, b3}` and `{b4}`.
//!
//! Each prime power takes one pass of union-find over the edges. Memory is linear in the shape.

use std::collections::BTreeSet;

use num_integer::gcd;
use petgraph::unionfind::UnionFind;

use crate::primes::{PrimePower, prime_power_divisors};
use crate::shape::Shape;

#[derive(Debug, Clone)]
pub(crate) struct Pieces {
    shape: Shape,
    /// The period of each vertex. It is 1 for a Ruma, and for a vertex that no walk can use.
    periods: Vec<u32>,
    /// The pits that are fed from outside, if the shape is the start of an endless one.
    fed: Vec<usize>,
}

impl Pieces {
    /// Uses the edges that are [playable](Shape::playable) under the shape's own rule.
    pub(crate) fn of(shape: &Shape) -> Self {
        Self { shape: shape.clone(), periods: periods(shape), fed: Vec::new() }
    }

    /// Keeps only the *closed* pieces, which are those that no endless path into a source would enlarge.
    pub(crate) fn endless(self) -> Self {
        Self { fed: self.shape.playable().sources().collect(), ..self }
    }

    pub(super) fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The prime powers that divide some period, in increasing order. No other cuts an edge.
    pub(crate) fn moduli(&self) -> Vec<PrimePower> {
        let distinct = BTreeSet::from_iter(self.periods.iter().copied());
        let divisors = distinct.into_iter().flat_map(|period| prime_power_divisors(period.into()));
        BTreeSet::from_iter(divisors).into_iter().collect()
    }

    /// An estimate of the work for one modulus, as a [`Meter`](crate::Meter) counts it.
    pub(crate) fn work_per_modulus(shape: &Shape) -> u64 {
        8 * (shape.vertex_count() + shape.graph().edge_count()) as u64
    }

    /// The pieces for one modulus, in the order of their first pits. Each lists its pits in increasing order.
    pub(crate) fn for_modulus(&self, modulus: u64) -> Vec<Vec<usize>> {
        let playable = self.shape.playable();
        let is_cut_before = |vertex: usize| u64::from(self.periods[vertex]).is_multiple_of(modulus);
        // One more node stands for all that cannot be in a piece.
        let outside = self.shape.vertex_count();
        let mut joined = UnionFind::<usize>::new(outside + 1);
        for ruma in playable.rumas() {
            joined.union(outside, ruma);
        }
        for &source in self.fed.iter().filter(|&&source| !is_cut_before(source)) {
            joined.union(outside, source);
        }
        for to in playable.vertices().filter(|&to| !is_cut_before(to)) {
            for from in playable.before(to) {
                joined.union(to, from);
            }
        }

        let outside = joined.find_mut(outside);
        let mut index_of_root = vec![None; joined.len()];
        let mut pieces = Vec::new();
        for pit in (0..self.shape.pit_count()).filter(|&pit| playable.is_live(pit)) {
            let root = joined.find_mut(pit);
            if root != outside {
                let index = *index_of_root[root].get_or_insert(pieces.len());
                if index == pieces.len() {
                    pieces.push(Vec::new());
                }
                pieces[index].push(pit);
            }
        }
        pieces
    }
}

/// The period of each vertex.
///
/// Let `d` be the distance to the nearest Ruma, and call `1 + d(w) - d(u)` the *detour* of an edge `u → w`. A walk from
/// `v` to a Ruma has `d(v) + 1` vertices, plus the detours of its edges. The detour of any edge that `v` reaches is the
/// difference between the lengths of two of its walks. So the period is the gcd of `d(v) + 1` and all those detours.
fn periods(shape: &Shape) -> Vec<u32> {
    let playable = shape.playable();
    let distance = |vertex| playable.shortest_walk(vertex).unwrap_or(0) as u32;
    let mut detours = vec![0; shape.vertex_count()];
    let mut changed = Vec::new();
    for from in playable.vertices() {
        for to in playable.after(from) {
            detours[from] = gcd(detours[from], 1 + distance(to) - distance(from));
        }
        if detours[from] != 0 {
            changed.push(from);
        }
    }
    // A gcd that changes is at least halved, so each vertex comes back only a few times.
    while let Some(to) = changed.pop() {
        for from in playable.before(to) {
            let common = gcd(detours[from], detours[to]);
            if common != detours[from] {
                detours[from] = common;
                changed.push(from);
            }
        }
    }
    (0..shape.vertex_count()).map(|vertex| gcd(distance(vertex) + 1, detours[vertex])).collect()
}
