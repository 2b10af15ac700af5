//! How a search came to each board that it has met.

use crate::game::Walk;
use crate::limits::{HeapSize, Map};

/// The best way to a board so far. A board's number is its place in a [`Map`] of these.
pub(super) struct Route {
    /// What the search is to keep small.
    pub(super) cost: u64,
    /// The number of the board before, and the play from it.
    pub(super) last: Option<(usize, Walk)>,
}

impl Route {
    pub(super) const START: Self = Self { cost: 0, last: None };
}

impl HeapSize for Route {
    fn heap_bytes(&self) -> usize {
        self.last.as_ref().map_or(0, |(_, walk)| size_of_val(walk.head()))
    }
}

/// The plays that lead to the board with this number.
pub(super) fn trace_back<Board>(routes: &Map<Board, Route>, mut board: usize) -> Vec<Walk> {
    let mut walks = Vec::new();
    while let Some((before, walk)) = &routes[board].last {
        walks.push(walk.clone());
        board = *before;
    }
    walks.reverse();
    walks
}
