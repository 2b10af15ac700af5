//! A graph's edges as compressed sparse rows.

use petgraph::graph::NodeIndex;

use crate::error::{Error, Result};

/// Node `i` has edges to `targets[starts[i]..starts[i + 1]]`.
#[derive(Clone)]
pub(super) struct SparseRows {
    pub(super) starts: Vec<u32>,
    pub(super) targets: Vec<u32>,
}

impl SparseRows {
    pub(super) fn of(&self, node: NodeIndex) -> &[u32] {
        match self.starts.get(node.index()..) {
            Some(&[start, end, ..]) => &self.targets[start as usize..end as usize],
            _ => &[],
        }
    }

    /// The reversed edges, by a counting sort.
    pub(super) fn transposed(&self) -> Self {
        let mut starts = vec![0u32; self.starts.len()];
        for &to in &self.targets {
            starts[to as usize] += 1;
        }
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        // `starts` now holds the end of each row. Filling each row backwards moves that entry to the row's start.
        let mut targets = vec![0; self.targets.len()];
        for from in (0..self.starts.len() - 1).rev() {
            for &to in self.of(NodeIndex::new(from)) {
                starts[to as usize] -= 1;
                targets[starts[to as usize] as usize] = from as u32;
            }
        }
        Self { starts, targets }
    }
}

/// Fails unless the boards and the edges can be numbered in 32 bits, as both these rows and petgraph need.
pub(super) fn check_size(boards: u64, edges: u64) -> Result<()> {
    if boards.max(edges) >= u64::from(u32::MAX) {
        return Err(Error::too_large(
            "a game graph in memory may have up to 2^32 - 2 boards and as many edges",
        ));
    }
    Ok(())
}
