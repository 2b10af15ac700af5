//! Where a method of counting must answer, so that no test of it can pass by refusals.

use sowing::count::Method;
use sowing::petgraph::Direction::{self, Incoming, Outgoing};
use sowing::petgraph::algo::is_cyclic_directed;
use sowing::petgraph::graph::NodeIndex;
use sowing::{Shape, finiteness};

/// False where it is plain from the edges that the method applies.
///
/// `asks_only_for_numbers` means that no pit is known, and that nothing is wanted but the counts by stones.
pub(crate) fn may_refuse(method: Method, shape: &Shape, asks_only_for_numbers: bool) -> bool {
    let graph = shape.graph();
    let degree =
        |vertex, direction: Direction| graph.neighbors_directed(NodeIndex::new(vertex), direction).count();
    let pits = || 0..shape.pit_count();
    let rumas = || shape.pit_count()..graph.node_count();

    let has_no_fork = pits().all(|pit| degree(pit, Outgoing) <= 1);
    let is_in_tree = has_no_fork && rumas().all(|ruma| degree(ruma, Outgoing) == 0);
    let is_paths = is_in_tree && pits().all(|pit| degree(pit, Incoming) <= 1);
    let is_cycles =
        (0..graph.node_count()).all(|vertex| degree(vertex, Incoming) == 1 && degree(vertex, Outgoing) == 1);
    match method {
        Method::Formula => !(is_paths || (is_cycles && rumas().len() == 1)),
        Method::Tree => !is_in_tree,
        Method::Flows => !(is_in_tree && asks_only_for_numbers),
        Method::Diagram => is_cyclic_directed(graph),
        Method::Blocks => !finiteness::check(shape).is_finite(),
        _ => false,
    }
}
