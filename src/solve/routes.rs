//! Records how a search reached each board, so that the moves can be traced back from the last one.

use super::known_plays::PlayId;
use crate::limits::{HeapSize, Map};

/// The best way to a board so far. A search keeps a [`Map`] from boards to routes, and a board's number is its
/// index in that map.
pub(super) struct Route {
    /// The quantity that the search minimises, such as the number of moves.
    pub(super) cost: u64,
    /// The number of the previous board and the play from it, or `None` at the start.
    pub(super) last: Option<(usize, PlayId)>,
}

impl Route {
    pub(super) const START: Self = Self { cost: 0, last: None };
}

impl HeapSize for Route {}

/// The plays that lead to the board with this number.
pub(super) fn trace_back<Board>(routes: &Map<Board, Route>, mut board: usize) -> Vec<PlayId> {
    let mut plays = Vec::new();
    while let Some((before, play)) = routes[board].last {
        plays.push(play);
        board = before;
    }
    plays.reverse();
    plays
}
