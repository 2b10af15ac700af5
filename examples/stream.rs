//! Streams a game without keeping it, to find the board with the most plays.

use sowing::{Limits, Scope, Shape, explore};

fn main() -> sowing::Result<()> {
    let grid = Shape::family("grid:3x4")?;
    let (mut boards, mut most_plays) = (0, 0);
    for found in explore::stream(&grid, &Scope::all(), &Limits::default())? {
        let found = found?;
        boards += 1;
        if found.plays().len() > most_plays {
            most_plays = found.plays().len();
            println!("{} sets a record for plays: {most_plays}", found.board());
        }
    }
    assert_eq!(boards, 3852);
    Ok(())
}
