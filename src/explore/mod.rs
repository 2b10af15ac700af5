//! Enumerates game graphs: whole, as a stream, or as counts alone.
//!
//! The winning boards are those that unplays reach from the empty board (Section 5 of the paper). Every unplay adds
//! stones. So once all boards of smaller totals have been unplayed, every board of the next total has been found.
//! That total's repeats are removed, by comparing whole boards, and it is unplayed in its turn. This is a
//! breadth-first search with delayed duplicate detection, as in Korf, "Best-first frontier search with delayed
//! duplicate detection" (AAAI 2004).
//!
//! Time is linear in the edges, and memory in the edges into the largest layer. The path and the cycle use their
//! formulas instead.

// In reading order: how a board is stored, how it is unplayed, the search without edges, the search with them, and
// what users are given.
mod packed;

mod sweep;

mod census;

mod chain_end;
mod listing;

mod graph;
mod summary;

pub(crate) use census::{Keep, census};
pub(crate) use chain_end::ChainEnd;
pub use graph::{
    CompactEdge, CompactEdges, CompactGraph, CompactNeighbors, GameGraph, Position, Stream, WinningBoard,
    compact_graph, game_graph, stream,
};
pub(crate) use listing::{Layer, Listing, Page};
pub(crate) use packed::BoardList;
pub use summary::{Summary, summary};
