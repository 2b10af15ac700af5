//! Looks for a symmetry that takes each cell of one partition to the same cell of another.
//!
//! It guesses that vertices which are in the same cell of both stay where they are. If that fails, it takes a vertex
//! that must move, and tries each place for it. The guess is that of Darga, Sakallah and Markov, "Faster symmetry
//! discovery using sparsity of symmetries" (DAC 2008). Every symmetry that is returned has been checked edge by edge.

use super::Permutation;
use super::partition::{Neighbours, Partition};
use crate::error::Result;
use crate::limits::{HeapSize, Limits};

/// One vertex that must move, with the images that are still to try.
struct Branching {
    /// With that vertex set apart.
    from: Partition,
    to: Partition,
    untried: Vec<usize>,
}

impl HeapSize for Branching {
    fn heap_bytes(&self) -> usize {
        self.from.heap_bytes() + self.to.heap_bytes() + self.untried.heap_bytes()
    }
}

pub(super) fn taking(
    mut from: Partition,
    mut to: Partition,
    neighbours: &Neighbours,
    limits: &Limits,
) -> Result<Option<Permutation>> {
    let mut meter = limits.meter();
    let mut stack = limits.hold(Vec::new());
    loop {
        if from.has_the_cell_sizes_of(&to) {
            let guess = guess(&from, &to, neighbours.vertex_count());
            if neighbours.are_kept_by(&guess) {
                return Ok(Some(guess));
            }
            // If only lone vertices move, the guess was the one chance: each has edges to all of a cell or to none of it.
            if let Some((cell, vertex)) = moves_with_company(&from, &to) {
                let mut untried = Vec::from_iter(to.members(cell));
                untried.sort_by_key(|&image| !from.is_in(image, cell));
                stack.push(Branching { from: from.with_apart(vertex, neighbours, &mut meter)?, to, untried });
            }
        }
        let Some(mut branching) = stack.pop() else { return Ok(None) };
        let Some(image) = branching.untried.pop() else { return Ok(None) };
        from = branching.from.clone();
        to = branching.to.with_apart(image, neighbours, &mut meter)?;
        if !branching.untried.is_empty() {
            stack.push(branching);
        }
    }
}

fn guess(from: &Partition, to: &Partition, vertices: usize) -> Permutation {
    let mut images = Vec::from_iter(0..vertices);
    for cell in from.cells() {
        let leaving = from.members(cell).filter(|&vertex| !to.is_in(vertex, cell));
        let arriving = to.members(cell).filter(|&vertex| !from.is_in(vertex, cell));
        for (vertex, image) in leaving.zip(arriving) {
            images[vertex] = image;
        }
    }
    images
}

/// A cell of several vertices that differs between the two, and a vertex that it has only in the first.
fn moves_with_company(from: &Partition, to: &Partition) -> Option<(usize, usize)> {
    let mut large_cells = from.cells().filter(|&cell| from.members(cell).len() > 1);
    large_cells.find_map(|cell| Some((cell, from.members(cell).find(|&vertex| !to.is_in(vertex, cell))?)))
}
