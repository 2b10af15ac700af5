//! A shape's moves, in forms that can be read a level at a time beside a diagram of boards.
//!
//! `changes` lists the moves of any shape, and `relation` holds such a list as a diagram. `descents` needs no list,
//! but only serves where every edge leads down.

mod changes;
mod descents;
mod relation;

use std::hash::Hash;

pub(crate) use self::changes::{MovesByRumas, list};
pub(super) use self::descents::Descents;
pub(super) use self::relation::ListedMoves;
pub(crate) use self::relation::Relations;
use crate::limits::HeapSize;

/// What an unplay does to one pit. It first `takes` some stones. If it ends in this pit, the pit must then be empty,
/// and it `lands` its stones there. Otherwise `lands` is 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Change {
    takes: u16,
    lands: u16,
}

impl HeapSize for Change {}

impl Change {
    pub(super) const NONE: Self = Self { takes: 0, lands: 0 };

    /// What the pit then holds, if the change can be made.
    #[inline]
    pub(super) fn applied_to(self, stones: u64) -> Option<u64> {
        let left = stones.checked_sub(self.takes.into())?;
        (self.lands == 0 || left == 0).then_some(left + u64::from(self.lands))
    }
}

/// A deterministic automaton that reads a change for each pit from the top down, and accepts the unplays.
///
/// Being deterministic, it accepts two walks with the same effect only once.
pub(super) trait MoveReader {
    type State: Clone + Eq + Hash + HeapSize;

    fn start(&self) -> Self::State;

    /// The changes that can be read at the pit with this index from the top, each with the state that follows it.
    fn changes(&self, index: usize, state: &Self::State) -> Vec<(Change, Self::State)>;

    fn accepts(&self, state: &Self::State) -> bool;
}
