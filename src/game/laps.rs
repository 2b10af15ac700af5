//! Walks on the path and the cycle. On a cycle, one division gives the number of laps, so a long walk need not be
//! followed step by step.

use num_bigint::BigUint;
use num_integer::Integer;

use super::{Board, Walk};
use crate::shape::{Chain, Shape};

/// The shape as a cycle, if it is a cycle with one Ruma on which a move could be too long to list vertex by vertex,
/// when a pit holds this many stones.
pub(super) fn cycle_with_long_walks<'a>(shape: &'a Shape, stones: &BigUint) -> Option<&'a Chain> {
    if !shape.is_infinite() || (stones + 1u32) * shape.vertex_count() <= Walk::LONGEST_SPELLED.into() {
        return None;
    }
    shape.as_chain()
}

impl Chain {
    /// The walk from the pit at `position`, counted from 0, to the Ruma and then `laps` times round.
    pub(crate) fn walk(&self, position: usize, laps: BigUint) -> Walk {
        let down_from = |far: usize| self.pits[..=far].iter().rev().copied().chain([self.ruma]);
        Walk::through(down_from(position)).then_laps(laps, down_from(self.pits.len() - 1))
    }

    /// The walk of the play from a pit with this many stones, if its last stone falls in the Ruma.
    pub(super) fn walk_of_play(&self, pit: usize, stones: &BigUint) -> Option<Walk> {
        let (laps, rest) = stones.div_rem(&(self.pits.len() + 1).into());
        let position = usize::try_from(rest).ok()?.checked_sub(1)?;
        (self.pits[position] == pit).then(|| self.walk(position, laps))
    }

    /// The walk of the one unplay. Each lap takes a stone from every pit, so the first of the least pits is the
    /// first to be found empty.
    pub(super) fn walk_of_unplay(&self, board: &Board) -> Option<Walk> {
        let (least, position) = self.pits.iter().map(|&pit| &board.0[pit]).zip(0..).min()?;
        Some(self.walk(position, least.clone()))
    }
}
