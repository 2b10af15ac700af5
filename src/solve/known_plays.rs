//! A cache of each pit's walks, for a search that meets the same plays on many boards.

use crate::error::Result;
use crate::game::{Walk, walks_from};
use crate::limits::{Limits, Map, Metered};
use crate::shape::Shape;

/// The walks for each pair of a pit and a number of stones. They do not depend on the rest of the board.
pub(super) struct KnownWalks(Metered<Map<(usize, u64), Vec<Walk>>>);

impl KnownWalks {
    pub(super) fn new(limits: &Limits) -> Self {
        Self(limits.hold(Map::default()))
    }

    pub(super) fn from(
        &mut self,
        shape: &Shape,
        pit: usize,
        stones: u64,
        limits: &Limits,
    ) -> Result<&[Walk]> {
        let number = match self.0.get_index_of(&(pit, stones)) {
            Some(number) => number,
            None => self.0.insert((pit, stones), walks_from(shape, pit, stones, limits)?),
        };
        Ok(&self.0[number])
    }
}

/// The pit of each stone that a walk from [`KnownWalks`] drops.
pub(super) fn pits_entered<'a>(shape: &'a Shape, walk: &'a Walk) -> impl Iterator<Item = usize> + 'a {
    walk.head()[1..].iter().map(|vertex| vertex.index()).filter(|&vertex| !shape.is_ruma(vertex))
}

/// Makes a play on `board`. Returns false, with the play half made, if a pit gets more stones than its longest
/// walk has steps, since that pit could never be emptied.
pub(super) fn sow_within_bounds(shape: &Shape, board: &mut [u64], walk: &Walk) -> bool {
    board[walk.pit()] = 0;
    for pit in pits_entered(shape, walk) {
        board[pit] += 1;
        if shape.playable().longest_walk(pit).is_some_and(|most| board[pit] > most) {
            return false;
        }
    }
    true
}
