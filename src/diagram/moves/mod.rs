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
pub(super) use self::relation::Listed;
pub(crate) use self::relation::Relations;
use crate::limits::HeapSize;

/// What an unplay does at one level: it takes some stones, and if it `lands` any, it must have emptied the pit.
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
/// So two walks that have one effect count once.
pub(super) trait MoveReader {
    type State: Clone + Eq + Hash + HeapSize;

    fn start(&self) -> Self::State;

    /// The changes that it can read at the pit in this place from the top, each with its next state.
    fn changes(&self, place: usize, state: &Self::State) -> Vec<(Change, Self::State)>;

    fn accepts(&self, state: &Self::State) -> bool;
}
