//! The game graph as a petgraph `Graph`, with a whole board at each node and a walk on each edge.

use petgraph::graph::{DiGraph, NodeIndex};

use super::sparse_rows::check_size;
use super::stream::{WinningBoard, stream};
use crate::error::Result;
use crate::game::{Board, Scope, Walk};
use crate::limits::{HeapSize, Limits, progress};
use crate::shape::Shape;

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
    /// The graph. Nodes come in the order of [`stream`], and edges point as plays do.
    pub fn graph(&self) -> &DiGraph<Position, Walk> {
        &self.graph
    }

    /// Takes ownership of the graph.
    pub fn into_graph(self) -> DiGraph<Position, Walk> {
        self.graph
    }

    /// False if the bound on stones left out a winning board, even one that fails the scope's conditions on pits.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// The whole game graph in memory, at about 24 bytes for each pit of each board and 50 for each edge.
///
/// [`compact_graph`](super::compact_graph) takes about a twentieth of that.
///
/// ```
/// use sowing::{Limits, Scope, Shape, explore};
///
/// let game = explore::game_graph(&Shape::family("star:2x3")?, &Scope::all(), &Limits::default())?;
/// assert_eq!(game.graph().node_count(), 6 * 6);
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// Fails as [`summary`](crate::explore::summary()) does, and with [`Error::Limit`](crate::Error::Limit) if there are
/// more than 2^32 - 2 boards or edges.
pub fn game_graph(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<GameGraph> {
    let limits = &limits.for_call();
    let mut boards = stream(shape, scope, limits)?;
    let mut graph = DiGraph::new();
    let mut charge = limits.charge(0);
    let mut meter = limits.meter();
    for found in &mut boards {
        let found = found?;
        charge.add(found.bytes());
        let WinningBoard { id, board, moves, plays } = found;
        meter.tick(100, progress!(id; "kept {id} boards of the game graph"))?;
        check_size(id + 1, (graph.edge_count() + plays.len()) as u64)?;
        let from = graph.add_node(Position { board, moves });
        for (to, walk) in plays {
            graph.add_edge(from, NodeIndex::new(to as usize), walk);
        }
    }
    Ok(GameGraph { graph, is_complete: boards.is_complete() })
}
