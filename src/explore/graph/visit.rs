//! Lets petgraph's algorithms run on a [`CompactGraph`].

use std::iter::Map;
use std::ops::Range;

use petgraph::graph::NodeIndex;
use petgraph::visit::{self, EdgeRef};
use petgraph::{Directed, Direction};

use super::compact::CompactGraph;
use super::sparse_rows::SparseRows;

/// A play in a [`CompactGraph`]. Its id is the pair of its ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CompactEdge(NodeIndex, NodeIndex);

impl EdgeRef for CompactEdge {
    type NodeId = NodeIndex;
    type EdgeId = (NodeIndex, NodeIndex);
    type Weight = ();

    fn source(&self) -> NodeIndex {
        self.0
    }

    fn target(&self) -> NodeIndex {
        self.1
    }

    fn weight(&self) -> &() {
        &()
    }

    fn id(&self) -> Self::EdgeId {
        (self.0, self.1)
    }
}

/// The boards that one board plays to, or unplays to.
#[derive(Debug, Clone)]
pub struct CompactNeighbors<'a>(std::slice::Iter<'a, u32>);

impl Iterator for CompactNeighbors<'_> {
    type Item = NodeIndex;

    #[inline]
    fn next(&mut self) -> Option<NodeIndex> {
        self.0.next().map(|&id| id.into())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

/// The edges at one board, or at all of them.
#[derive(Clone)]
pub struct CompactEdges<'a> {
    rows: &'a SparseRows,
    direction: Direction,
    /// The boards whose edges are still to come. `row` holds the remaining edges of the first.
    boards: Range<usize>,
    row: CompactNeighbors<'a>,
}

impl Iterator for CompactEdges<'_> {
    type Item = CompactEdge;

    fn next(&mut self) -> Option<CompactEdge> {
        while !self.boards.is_empty() {
            let board = NodeIndex::new(self.boards.start);
            match (self.row.next(), self.direction) {
                (Some(to), Direction::Outgoing) => return Some(CompactEdge(board, to)),
                (Some(from), Direction::Incoming) => return Some(CompactEdge(from, board)),
                (None, _) => self.boards.start += 1,
            }
            self.row = CompactNeighbors(self.rows.of(NodeIndex::new(self.boards.start)).iter());
        }
        None
    }
}

impl CompactGraph {
    fn rows_towards(&self, direction: Direction) -> &SparseRows {
        if direction == Direction::Outgoing { &self.plays } else { self.unplays() }
    }

    fn edges_at(&self, boards: Range<usize>, direction: Direction) -> CompactEdges<'_> {
        let rows = self.rows_towards(direction);
        CompactEdges {
            rows,
            direction,
            row: CompactNeighbors(rows.of(NodeIndex::new(boards.start)).iter()),
            boards,
        }
    }
}

impl visit::GraphBase for CompactGraph {
    type NodeId = NodeIndex;
    type EdgeId = (NodeIndex, NodeIndex);
}

impl visit::GraphProp for CompactGraph {
    type EdgeType = Directed;
}

impl visit::Data for CompactGraph {
    type NodeWeight = ();
    type EdgeWeight = ();
}

impl visit::NodeCount for CompactGraph {
    fn node_count(&self) -> usize {
        self.node_count()
    }
}

impl visit::EdgeCount for CompactGraph {
    fn edge_count(&self) -> usize {
        self.edge_count()
    }
}

impl visit::NodeIndexable for CompactGraph {
    fn node_bound(&self) -> usize {
        self.node_count()
    }

    fn to_index(&self, board: NodeIndex) -> usize {
        board.index()
    }

    fn from_index(&self, index: usize) -> NodeIndex {
        NodeIndex::new(index)
    }
}

impl visit::NodeCompactIndexable for CompactGraph {}

impl visit::Visitable for CompactGraph {
    type Map = <petgraph::Graph<(), ()> as visit::Visitable>::Map;

    fn visit_map(&self) -> Self::Map {
        Self::Map::with_capacity(self.node_count())
    }

    fn reset_map(&self, map: &mut Self::Map) {
        map.clear();
        map.grow(self.node_count());
    }
}

impl visit::GetAdjacencyMatrix for CompactGraph {
    type AdjMatrix = ();

    fn adjacency_matrix(&self) {}

    fn is_adjacent(&self, (): &(), from: NodeIndex, to: NodeIndex) -> bool {
        self.plays.of(from).binary_search(&(to.index() as u32)).is_ok()
    }
}

impl visit::IntoNodeIdentifiers for &CompactGraph {
    type NodeIdentifiers = Map<Range<usize>, fn(usize) -> NodeIndex>;

    fn node_identifiers(self) -> Self::NodeIdentifiers {
        (0..self.node_count()).map(NodeIndex::new)
    }
}

impl visit::IntoNodeReferences for &CompactGraph {
    type NodeRef = (NodeIndex, ());
    type NodeReferences = Map<Range<usize>, fn(usize) -> Self::NodeRef>;

    fn node_references(self) -> Self::NodeReferences {
        (0..self.node_count()).map(|index| (NodeIndex::new(index), ()))
    }
}

impl<'a> visit::IntoNeighbors for &'a CompactGraph {
    type Neighbors = CompactNeighbors<'a>;

    fn neighbors(self, board: NodeIndex) -> Self::Neighbors {
        CompactNeighbors(self.plays.of(board).iter())
    }
}

impl<'a> visit::IntoNeighborsDirected for &'a CompactGraph {
    type NeighborsDirected = CompactNeighbors<'a>;

    fn neighbors_directed(self, board: NodeIndex, direction: Direction) -> Self::Neighbors {
        CompactNeighbors(self.rows_towards(direction).of(board).iter())
    }
}

impl<'a> visit::IntoEdgeReferences for &'a CompactGraph {
    type EdgeRef = CompactEdge;
    type EdgeReferences = CompactEdges<'a>;

    fn edge_references(self) -> Self::EdgeReferences {
        self.edges_at(0..self.node_count(), Direction::Outgoing)
    }
}

impl<'a> visit::IntoEdges for &'a CompactGraph {
    type Edges = CompactEdges<'a>;

    fn edges(self, board: NodeIndex) -> Self::Edges {
        self.edges_at(board.index()..board.index() + 1, Direction::Outgoing)
    }
}

impl<'a> visit::IntoEdgesDirected for &'a CompactGraph {
    type EdgesDirected = CompactEdges<'a>;

    fn edges_directed(self, board: NodeIndex, direction: Direction) -> Self::Edges {
        self.edges_at(board.index()..board.index() + 1, direction)
    }
}
