//! Enumerates game graphs: whole, as a stream, or as counts alone.
//!
//! The winning boards are those that unplays reach from the empty board (Section 5 of the paper). The search finds them
//! one *layer* at a time, where a layer is the winning boards with one total of stones. Every unplay adds stones. So
//! once all boards of smaller totals have been unplayed, every board of the next layer has been found, perhaps many
//! times. The search removes those repeats, by comparing whole boards, and then unplays that layer. This is a
//! breadth-first search with delayed duplicate detection, as in Korf, "Best-first frontier search with delayed
//! duplicate detection" (AAAI 2004).
//!
//! Time is linear in the edges, and memory in the edges into the largest layer. The path and the cycle need no search,
//! and use their formulas instead.

// The modules are in reading order. `packed` stores a board and `sweep` unplays it. `census` is the search that only
// counts edges, and `listing` is the search that keeps them. `graph` and `summary` hand the results to users.
mod packed;

mod sweep;

mod census;

mod chain_end;
mod listing;

mod graph;
mod summary;

pub(crate) use census::{Keep, census, census_until_a_match};
pub(crate) use chain_end::ChainEnd;
pub use graph::{
    CompactEdge, CompactEdges, CompactGraph, CompactNeighbors, GameGraph, Position, Stream, WinningBoard,
    compact_graph, game_graph, stream,
};
pub(crate) use listing::{Layer, Listing, Segment};
pub(crate) use packed::BoardList;
pub use summary::{Summary, summary};
