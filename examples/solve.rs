//! Reads a shape file, and wins a board in the fewest moves.

use sowing::solve::solve;
use sowing::{Board, Limits, Shape};

fn main() -> sowing::Result<()> {
    let shape = Shape::from_file(concat!(env!("CARGO_MANIFEST_DIR"), "/graphs/two-rumas.ron"))?;
    let board = Board::parse(&shape, "b=2, c=1")?;
    let win = solve(&shape, &board, &Limits::default())?;
    for play in win.iter().flat_map(|win| win.moves()) {
        println!("{} leaves {}", play.walk().describe(&shape), play.board());
    }
    assert_eq!(win.map(|win| win.walks().len()), Some(2));
    Ok(())
}
