//! The plain check on the pieces: finds the lattice that the plays span, by exact integer elimination.
//!
//! A play along a walk of `k` steps from `v` adds a fixed vector to the board: `-k` at `v`, and 1 for each visit to a
//! pit. There are infinitely many walks, but a few span them all. Fix one route from `v` to each vertex that it reaches,
//! and one shortest walk from each vertex to a Ruma. For each edge `u → w`, take the route to `u`, the edge, and the
//! shortest walk from `w`. Take also a shortest walk from `v`. Any other walk from `v` is a sum and difference of those.
//!
//! The basis is kept triangular, as in the Hermite normal form (Cohen, "A Course in Computational Algebraic Number
//! Theory", 1993, Section 2.4). The product of its diagonal is the order of the group. With `n` pits and `m` edges there
//! are at most `n·m` vectors, and each takes at most `n²` operations on big integers.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use crate::error::{Error, Result};
use crate::limits::{Limits, progress};
use crate::shape::Shape;

/// The most pits that the elimination takes.
const MOST_PITS: usize = 500;

/// A number for each pit that reaches a Ruma, in the order of [`Lattice::pits`].
type Vector = Vec<BigInt>;

pub(super) struct Lattice {
    /// The pits that reach a Ruma, nearest first.
    pits: Vec<usize>,
    /// For each vertex, its index in `pits`.
    index_of: Vec<Option<usize>>,
    /// `basis[i]` is not 0 at index `i`, and is 0 at every later index.
    basis: Vec<Vector>,
}

impl Lattice {
    /// If `is_endless`, the walks from outside count too. Each only drops stones, from a source onwards.
    pub(super) fn of(shape: &Shape, is_endless: bool, limits: &Limits) -> Result<Self> {
        let playable = shape.playable();
        let mut pits = Vec::from_iter(playable.pits());
        if pits.len() > MOST_PITS {
            return Err(Error::too_large(format!(
                "the congruences can be verified by elimination on up to {MOST_PITS} pits, and this shape has {}",
                pits.len()
            )));
        }
        pits.sort_by_key(|&pit| playable.shortest_walk(pit));
        let mut index_of = vec![None; shape.vertex_count()];
        for (index, &pit) in pits.iter().enumerate() {
            index_of[pit] = Some(index);
        }
        let mut lattice = Self { pits: pits.clone(), index_of, basis: Vec::new() };
        // A shortest walk enters only nearer pits, so these vectors are triangular already.
        for (index, &pit) in pits.iter().enumerate() {
            let play = lattice.play_along(&continued(shape, vec![pit]));
            lattice.basis.push(play);
            lattice.reduce_row(index);
        }

        let mut meter = limits.meter();
        let all = pits.len();
        for (done, &pit) in pits.iter().enumerate() {
            let eliminated = progress!(done, all; "eliminated the plays of {done} of {all} pits");
            for_each_route(shape, pit, |route| {
                let walk = continued(shape, route);
                meter.tick((16 * all * walk.len()) as u64, eliminated)?;
                lattice.insert(lattice.play_along(&walk));
                Ok(())
            })?;
        }
        for source in playable.sources().filter(|_| is_endless) {
            lattice.insert(lattice.visits(&continued(shape, vec![source])));
        }
        Ok(lattice)
    }

    /// The index of the lattice among all vectors of integers.
    pub(super) fn order(&self) -> BigUint {
        self.basis.iter().enumerate().map(|(index, row)| row[index].magnitude()).product()
    }

    /// Whether every vector of the lattice has a multiple of `modulus` in these pits.
    pub(super) fn obeys(&self, pits: &[usize], modulus: u64) -> bool {
        self.basis.iter().all(|row| {
            let sum: BigInt =
                pits.iter().filter_map(|&pit| self.index_of[pit]).map(|index| &row[index]).sum();
            (sum % modulus).is_zero()
        })
    }

    /// How often each pit is among these vertices.
    fn visits(&self, vertices: &[usize]) -> Vector {
        let mut vector = vec![BigInt::ZERO; self.pits.len()];
        for index in vertices.iter().filter_map(|&vertex| self.index_of[vertex]) {
            vector[index] += 1;
        }
        vector
    }

    /// What a play along this walk adds to the board.
    fn play_along(&self, walk: &[usize]) -> Vector {
        let mut vector = self.visits(&walk[1..]);
        if let Some(start) = self.index_of[walk[0]] {
            vector[start] -= walk.len() - 1;
        }
        vector
    }

    /// Adds a vector to the lattice. At each index from the last, Euclid's algorithm leaves the gcd in the basis and 0
    /// in the vector.
    fn insert(&mut self, mut vector: Vector) {
        for index in (0..self.basis.len()).rev() {
            reduce(&mut vector, &self.basis[index], index);
            while !vector[index].is_zero() {
                std::mem::swap(&mut vector, &mut self.basis[index]);
                self.reduce_row(index);
                reduce(&mut vector, &self.basis[index], index);
            }
        }
    }

    /// Makes each earlier entry of a row smaller than the diagonal at its index, so that the numbers stay small.
    fn reduce_row(&mut self, index: usize) {
        let (earlier, rest) = self.basis.split_at_mut(index);
        for (index, row) in earlier.iter().enumerate().rev() {
            reduce(&mut rest[0], row, index);
        }
    }
}

/// Subtracts the multiple of `row` that leaves a remainder at `index`. The row must be 0 after that index.
fn reduce(vector: &mut [BigInt], row: &[BigInt], index: usize) {
    if vector[index].is_zero() {
        return;
    }
    let quotient = vector[index].div_floor(&row[index]);
    for (entry, of_row) in vector.iter_mut().zip(&row[..=index]) {
        if !of_row.is_zero() {
            *entry -= &quotient * of_row;
        }
    }
}

/// Continues a walk, by a shortest way, until it is at a Ruma.
fn continued(shape: &Shape, mut walk: Vec<usize>) -> Vec<usize> {
    let playable = shape.playable();
    while let Some(&last) = walk.last()
        && !shape.is_ruma(last)
        && let Some(next) = playable.after(last).min_by_key(|&next| playable.shortest_walk(next))
    {
        walk.push(next);
    }
    walk
}

/// For each edge that a pit reaches, hands `visit` a walk from the pit that ends with that edge. Edges from one vertex
/// get the same route to it, which a breadth-first search finds.
fn for_each_route(shape: &Shape, pit: usize, mut visit: impl FnMut(Vec<usize>) -> Result<()>) -> Result<()> {
    let mut is_reached = vec![false; shape.vertex_count()];
    is_reached[pit] = true;
    let mut routes = std::collections::VecDeque::from([vec![pit]]);
    while let Some(route) = routes.pop_front() {
        for next in shape.playable().after(route[route.len() - 1]) {
            let longer = [&route[..], &[next]].concat();
            if !is_reached[next] {
                is_reached[next] = true;
                routes.push_back(longer.clone());
            }
            visit(longer)?;
        }
    }
    Ok(())
}
