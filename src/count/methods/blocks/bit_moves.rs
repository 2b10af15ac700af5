//! Lists the moves of a finite game. A *move* is what a play does, whatever the board: it empties one pit of a given
//! number of stones, and drops a stone in each of some other pits.

use hashbrown::HashSet;

use crate::error::{Error, Result};
use crate::game::WordRange;
use crate::shape::Shape;

/// The most partial walks to list. With more, either the box is far too large or a diagram is far quicker.
const MOST_WALKS: usize = 1 << 18;

/// A move. In a finite game no walk returns to a vertex, so a bit set can record where the stones are dropped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BitMove {
    pub(super) pit: usize,
    pub(super) steps: usize,
    /// The pits that the walk enters, as a bit set.
    pub(super) drops: u64,
}

impl BitMove {
    pub(super) fn rumas(&self) -> usize {
        self.steps - self.drops.count_ones() as usize
    }

    pub(super) fn enters(&self, pit: usize) -> bool {
        self.drops >> pit & 1 == 1
    }

    /// The change in a pit's stones when this move is played.
    pub(super) fn change_in(&self, pit: usize) -> isize {
        if pit == self.pit { -(self.steps as isize) } else { self.enters(pit).into() }
    }

    /// The conditions that a board must meet if this move is to be unplayed on it, with `pit_ranges` met afterwards
    /// too. Returns `None` if the move's own pit cannot meet its condition both before and after.
    pub(super) fn unplayed_within(&self, pit_ranges: &[WordRange]) -> Option<Vec<WordRange>> {
        let mut before = pit_ranges.to_vec();
        for (pit, pit_range) in before.iter_mut().enumerate() {
            if self.enters(pit) {
                pit_range.least = pit_range.least.saturating_add(1);
            }
        }
        before[self.pit] = WordRange::exactly(0);
        let can_land = pit_ranges[self.pit].allows(0) && pit_ranges[self.pit].allows(self.steps as u64);
        can_land.then_some(before)
    }
}

/// The moves of up to `most_steps` steps, sorted. They are found by a depth-first search from each pit.
pub(super) fn all_moves(shape: &Shape, most_steps: u64) -> Result<Vec<BitMove>> {
    if shape.vertex_count() > 64 {
        return Err(too_many());
    }
    let playable = shape.playable();
    let all_pits = (1 << shape.pit_count()) - 1;
    let mut moves = Vec::new();
    let mut seen = HashSet::new();
    for pit in playable.pits() {
        // A partial walk is held as its last vertex and the bit set of all its vertices.
        let mut walks = vec![(pit, 1u64 << pit)];
        while let Some((at, visited)) = walks.pop() {
            let steps = visited.count_ones() as usize - 1;
            if shape.is_ruma(at) {
                moves.push(BitMove { pit, steps, drops: visited & all_pits & !(1 << pit) });
            }
            if steps as u64 >= most_steps {
                continue;
            }
            for next in playable.after(at) {
                let longer = (next, visited | 1 << next);
                if visited >> next & 1 == 0 && seen.insert((pit, longer)) {
                    walks.push(longer);
                }
            }
            if seen.len() > MOST_WALKS {
                return Err(too_many());
            }
        }
    }
    moves.sort_unstable();
    moves.dedup();
    Ok(moves)
}

fn too_many() -> Error {
    Error::too_large(format!("blocks of bits take up to 64 vertices and {MOST_WALKS} partial walks"))
}
