//! Enumerates game graphs: whole, as a stream, or as counts alone.
//!
//! Unplays only add stones, so the game graph is built one total at a time from the empty board.
//! Boards are packed into words and unplayed in batches on all threads. Time is linear in the
//! edges, and memory in the largest layer. The path and the cycle use their formulas instead.

mod buckets;
mod census;
mod chain;
mod crew;
mod listing;
mod matching;
mod packing;
mod sieve;
mod stream;
mod sweep;

use num_bigint::BigUint;
use petgraph::graph::{DiGraph, NodeIndex};

pub(crate) use census::census;
pub(crate) use chain::ChainEnd;
pub use stream::{Stream, WinningBoard, stream};

use crate::error::{Error, Result};
use crate::game::{Board, Scope, Walk};
use crate::limits::Limits;
use crate::shape::Shape;

/// The size of a game graph. See [`summary`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Summary {
    boards: u64,
    edges: u64,
    max_stones: Option<BigUint>,
    is_complete: bool,
}

impl Summary {
    /// The number of winning boards in the scope.
    pub fn boards(&self) -> u64 {
        self.boards
    }

    /// The number of pairs of them that a play joins.
    pub fn edges(&self) -> u64 {
        self.edges
    }

    /// The most stones on any of them. `None` if known pits leave no board.
    pub fn max_stones(&self) -> Option<&BigUint> {
        self.max_stones.as_ref()
    }

    /// False if the bound on stones left out a winning board, whether or not it has the known pits.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// Counts the boards and edges of a game graph without keeping them.
///
/// ```
/// use sowing::{Limits, Scope, Shape, explore};
///
/// let summary = explore::summary(&Shape::family("grid:3x3")?, &Scope::all(), &Limits::default())?;
/// assert_eq!((summary.boards(), summary.edges()), (336, 940));
/// # Ok::<(), sowing::Error>(())
/// ```
pub fn summary(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Summary> {
    scope.check(shape)?;
    if !scope.pins.is_empty() {
        return stream(shape, scope, limits)?.visit(|_| Ok(()));
    }
    if let Some(chain) = shape.as_chain() {
        let ChainEnd { step, stones, is_complete } = ChainEnd::of(chain, scope, limits)?;
        return Ok(Summary { boards: step + 1, edges: step, max_stones: Some(stones), is_complete });
    }
    let census = census(shape, scope, limits)?;
    Ok(Summary {
        boards: census.by_stones.iter().map(|&(_, boards)| boards).sum(),
        edges: census.edges,
        max_stones: Some(census.last_total.into()),
        is_complete: census.is_complete,
    })
}

/// A node of a [`GameGraph`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Position {
    board: Board,
    moves: u64,
}

impl Position {
    /// The board.
    pub fn board(&self) -> &Board {
        &self.board
    }

    /// The fewest moves that win it.
    pub fn moves(&self) -> u64 {
        self.moves
    }
}

/// The winning boards and the plays between them. See [`game_graph`].
#[derive(Debug, Clone)]
pub struct GameGraph {
    graph: DiGraph<Position, Walk>,
    is_complete: bool,
}

impl GameGraph {
    /// The graph. Nodes come in the order of [`stream()`], and edges point as plays do.
    pub fn graph(&self) -> &DiGraph<Position, Walk> {
        &self.graph
    }

    /// The graph, to keep.
    pub fn into_graph(self) -> DiGraph<Position, Walk> {
        self.graph
    }

    /// False if the bound on stones left out a winning board, whether or not it has the known pits.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// The whole game graph in memory, at about 24 bytes for each pit of each board and 50 for each edge.
///
/// ```
/// use sowing::{Limits, Scope, Shape, explore};
///
/// let game = explore::game_graph(&Shape::family("star:2x3")?, &Scope::all(), &Limits::default())?;
/// assert_eq!(game.graph().node_count(), 6 * 6);
/// # Ok::<(), sowing::Error>(())
/// ```
pub fn game_graph(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<GameGraph> {
    let mut boards = stream(shape, scope, limits)?;
    let (mut graph, mut bytes) = (DiGraph::new(), 0);
    for found in &mut boards {
        let found = found?;
        bytes += found.footprint();
        let WinningBoard { id, board, moves, plays } = found;
        limits.check(bytes, || format!("kept {id} boards of the game graph"))?;
        if graph.node_count().max(graph.edge_count() + plays.len()) >= u32::MAX as usize - 1 {
            return Err(Error::too_large(
                "a game graph in memory may have up to 2^32 - 2 boards and as many edges",
            ));
        }
        let from = graph.add_node(Position { board, moves });
        for (to, walk) in plays {
            graph.add_edge(from, NodeIndex::new(to as usize), walk);
        }
    }
    Ok(GameGraph { graph, is_complete: boards.is_complete() })
}
