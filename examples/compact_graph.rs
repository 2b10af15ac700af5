//! Runs petgraph's algorithms on a whole game graph: `cargo run --release --example compact_graph grid:4x5`.

use sowing::petgraph::Incoming;
use sowing::petgraph::algo::toposort;
use sowing::petgraph::visit::{IntoNeighbors, IntoNeighborsDirected, IntoNodeIdentifiers};
use sowing::{BigUint, Limits, Scope, Shape, explore};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let family =
        std::env::args().skip(1).find(|argument| argument.contains(':')).unwrap_or("grid:3x3".into());
    let game = explore::compact_graph(&Shape::family(&family)?, &Scope::all(), &Limits::default())?;
    println!("{} boards and {} edges", game.node_count(), game.edge_count());

    let last: Vec<_> = game
        .node_identifiers()
        .filter(|&id| game.neighbors_directed(id, Incoming).next().is_none())
        .collect();
    println!("{} boards have no unplay", last.len());

    // A board has as many wins as the boards that it plays to have between them.
    let order = toposort(&game, None).map_err(|_| "a game graph has no cycle")?;
    let mut wins = vec![BigUint::ZERO; game.node_count()];
    for &id in order.iter().rev() {
        wins[id.index()] =
            game.neighbors(id).map(|next| &wins[next.index()]).sum::<BigUint>().max(1u32.into());
    }
    let fullest = *last.last().ok_or("a finite game has a last board")?;
    println!("{} can be won in {} ways", game.board(fullest).ok_or("it is a board")?, wins[fullest.index()]);
    Ok(())
}
