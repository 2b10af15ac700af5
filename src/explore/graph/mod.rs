//! The forms in which a user is given a [`Listing`](super::Listing).

mod compact;
mod full;
mod sparse_rows;
mod stream;
mod visit;

pub use compact::{CompactGraph, compact_graph};
pub use full::{GameGraph, Position, game_graph};
pub use stream::{Stream, WinningBoard, stream};
pub use visit::{CompactEdge, CompactEdges, CompactNeighbors};
