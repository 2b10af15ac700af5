//! The graphs of a file that may hold many.

use super::MarkedGraph;
use crate::error::Result;
use crate::shape::size::Allowance;

/// Collects the graphs of a file. The limits on size apply to all of them together, but the time limit to each one.
pub(super) struct GraphList<'a> {
    allowance: &'a Allowance,
    graphs: Vec<MarkedGraph>,
    vertices: usize,
    edges: usize,
}

impl<'a> GraphList<'a> {
    /// A graph with nothing in it takes as much memory as this many vertices.
    const LEAST_SIZE: usize = 4;

    pub(super) fn new(allowance: &'a Allowance) -> Self {
        Self { allowance, graphs: Vec::new(), vertices: 0, edges: 0 }
    }

    pub(super) fn push(&mut self, graph: MarkedGraph) -> Result<()> {
        self.vertices += graph.vertex_count().max(Self::LEAST_SIZE);
        self.edges += graph.edges.len();
        self.allowance.check(self.vertices, self.edges)?;
        self.allowance.restart_clock();
        self.graphs.push(graph);
        Ok(())
    }

    pub(super) fn finish(self) -> Vec<MarkedGraph> {
        self.graphs
    }
}
