//! Looks for a symmetry that takes each cell of one partition to the same cell of another.
//!
//! The search first guesses that each vertex which is in the same cell of both partitions is fixed. If the guess is
//! not a symmetry, it takes a vertex that must move, tries each possible image for it, and backtracks. The guess is
//! that of Darga, Sakallah and Markov, "Faster symmetry discovery using sparsity of symmetries" (DAC 2008). Every
//! symmetry that is returned has been checked edge by edge.

use super::Permutation;
use super::partition::{Neighbours, Partition};
use crate::error::Result;
use crate::limits::{HeapSize, Limits};

/// One vertex that must move, with the images that are still to try.
struct Branching {
    /// The first partition, with that vertex individualised.
    from: Partition,
    to: Partition,
    untried: Vec<usize>,
}

impl HeapSize for Branching {
    fn heap_bytes(&self) -> usize {
        self.from.heap_bytes() + self.to.heap_bytes() + self.untried.heap_bytes()
    }
}

pub(super) fn find_symmetry(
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
            // If only the vertices of singleton cells move, no other guess could succeed. In an equitable partition
            // such a vertex has edges to all of a cell or to none of it, so permuting the larger cells cannot help.
            if let Some((cell, vertex)) = moved_in_large_cell(&from, &to) {
                let mut untried = Vec::from_iter(to.members(cell));
                untried.sort_by_key(|&image| !from.is_in(image, cell));
                stack.push(Branching {
                    from: from.individualise(vertex, neighbours, &mut meter)?,
                    to,
                    untried,
                });
            }
        }
        let Some(mut branching) = stack.pop() else { return Ok(None) };
        let Some(image) = branching.untried.pop() else { return Ok(None) };
        from = branching.from.clone();
        to = branching.to.individualise(image, neighbours, &mut meter)?;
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

/// A cell of several vertices that differs between the two partitions, and a vertex that is in that cell only in
/// `from`.
fn moved_in_large_cell(from: &Partition, to: &Partition) -> Option<(usize, usize)> {
    let mut large_cells = from.cells().filter(|&cell| from.members(cell).len() > 1);
    large_cells.find_map(|cell| Some((cell, from.members(cell).find(|&vertex| !to.is_in(vertex, cell))?)))
}
