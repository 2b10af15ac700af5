//! The game on an acyclic shape for SPIN: a byte for each pit, and one indivisible step for each walk.

use sowing::Shape;
use sowing::petgraph::Incoming;
use sowing::petgraph::graph::NodeIndex;

pub fn write(shape: &Shape) -> String {
    let graph = shape.graph();
    let is_pit = |vertex: &&NodeIndex| !graph[**vertex].is_ruma();
    let mut walks: Vec<Vec<NodeIndex>> =
        graph.node_indices().filter(|&vertex| graph[vertex].is_ruma()).map(|ruma| vec![ruma]).collect();
    let mut steps = String::new();
    while let Some(walk) = walks.pop() {
        for next in graph.neighbors_directed(walk[walk.len() - 1], Incoming) {
            if is_pit(&&next) {
                let passed = || walk.iter().filter(is_pit).map(|pit| pit.index());
                let guard: String = passed().map(|pit| format!(" && b{pit} > 0")).collect();
                let taken: String = passed().map(|pit| format!("; b{pit}--")).collect();
                steps += &format!(
                    "  :: d_step {{ b{0} == 0{guard} -> b{0} = {1}{taken} }}\n",
                    next.index(),
                    walk.len()
                );
            }
            walks.push([&walk[..], &[next]].concat());
        }
    }
    // SPIN leaves a variable that is never read out of the state, but each of these is in a guard.
    let pits: Vec<String> = (0..shape.pit_count()).map(|pit| format!("b{pit}")).collect();
    format!("byte {};\nactive proctype unplay() {{\n  do\n{steps}  od\n}}", pits.join(", "))
}
