//! What can be settled about the nodes of a GraphML graph only once all of it is read.

use hashbrown::HashSet;

use crate::error::{Error, Result};
use crate::messages::{counted, quoted};
use crate::shape::import::MarkedGraph;
use crate::shape::normalise;

#[derive(Default)]
pub(super) struct Nodes {
    /// The nodes that have a `<node>` element. An edge may name a node before that element comes.
    pub(super) declared: HashSet<usize>,
    /// The nodes that hold a nested graph, which yEd calls groups.
    pub(super) groups: HashSet<usize>,
}

impl Nodes {
    pub(super) fn settle(self, graph: &mut MarkedGraph) -> Result<()> {
        if let Some(node) = (0..graph.vertex_count()).find(|node| !self.declared.contains(node)) {
            let name = quoted(graph.name_of(node));
            return Err(Error::invalid(format!(
                "an edge of this graph names {name}, but no node has that id"
            )));
        }
        drop_groups(graph, self.groups);
        name_by_labels(graph);
        Ok(())
    }
}

/// Removes each group that is on no edge, since it is only a box drawn round other nodes.
fn drop_groups(graph: &mut MarkedGraph, mut groups: HashSet<usize>) {
    for edge in &graph.edges {
        groups.remove(&(edge.from as usize));
        groups.remove(&(edge.to as usize));
    }
    if groups.is_empty() {
        return;
    }
    let mut new_number = Vec::new();
    for (node, (id, attributes)) in std::mem::take(&mut graph.vertices).into_iter().enumerate() {
        new_number.push(graph.vertex_count() as u32);
        if !groups.contains(&node) {
            graph.vertices.insert(id, attributes);
        }
    }
    for edge in &mut graph.edges {
        edge.from = new_number[edge.from as usize];
        edge.to = new_number[edge.to as usize];
    }
    graph.skip(counted(groups.len() as u64, "group"));
}

/// Names the nodes by their labels if every id is a generated one, such as yEd's and igraph's `n0` and `n2::n1`.
fn name_by_labels(graph: &mut MarkedGraph) {
    let is_made_up =
        |piece: &str| piece.strip_prefix('n').is_some_and(|digits| digits.parse::<u64>().is_ok());
    if !graph.vertices.keys().all(|id| id.split("::").all(is_made_up)) {
        return;
    }
    let labels = graph.vertices.values().filter_map(|vertex| vertex.label.as_deref());
    let labels: HashSet<String> = labels.filter(|label| !label.is_empty()).map(normalise).collect();
    if labels.len() == graph.vertex_count() {
        for vertex in graph.vertices.values_mut().filter(|vertex| vertex.name.is_none()) {
            vertex.name = vertex.label.clone();
        }
    } else if !labels.is_empty() {
        graph.note("the nodes are named by their ids, since some labels are missing or the same");
    }
}
