//! Builds a shape in code, checks that its game is finite, and studies the game graph with petgraph.

use sowing::petgraph::Direction::Incoming;
use sowing::{Limits, Scope, Shape, explore, finiteness};

fn main() -> sowing::Result<()> {
    let diamond = Shape::builder()
        .ruma("R")
        .pits(["a", "b", "c"])
        .chain(["c", "a", "R"])
        .chain(["c", "b", "R"])
        .build()?;
    assert!(finiteness::check(&diamond).is_finite());

    let game = explore::game_graph(&diamond, &Scope::all(), &Limits::default())?;
    let graph = game.graph();
    println!("{} winning boards and {} edges", graph.node_count(), graph.edge_count());
    for node in graph.externals(Incoming) {
        println!("{} has no unplay, and wins in {} moves", graph[node].board(), graph[node].moves());
    }
    assert_eq!((graph.node_count(), graph.edge_count()), (8, 12));
    Ok(())
}
