//! Counts a family's winning boards, and then those with a known pit.

use sowing::count::{Options, count};
use sowing::{Limits, Scope, Shape};

fn main() -> sowing::Result<()> {
    let (options, limits) = (Options::default(), Limits::default());
    for side in 2..=5 {
        let grid = Shape::family(&format!("grid:{side}x{side}"))?;
        println!(
            "grid:{side}x{side} has {} winning boards",
            count(&grid, &Scope::all(), &options, &limits)?.boards()
        );
    }

    let grid = Shape::family("grid:5x5")?;
    let with_corner =
        |stones: u32| count(&grid, &Scope::all().pit(grid.pit("r4c4")?, stones), &options, &limits);
    let (full, empty) = (with_corner(8)?, with_corner(0)?);
    if let Some(least) = full.least() {
        println!("{} have stones in the far corner, and the least is {least}", full.boards());
    }
    // Nothing sows into the far corner, so it is full or empty.
    assert_eq!(full.boards() + empty.boards(), 1_771_400_104u64.into());
    Ok(())
}
