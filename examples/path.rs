//! The paper's formulas for the path: a huge board, an estimate of π, and a board from three of its bins.

use sowing::path::{self, Search};
use sowing::{Limits, parse_number};

fn main() -> sowing::Result<()> {
    let limits = Limits::default();
    let first_bins: Vec<u64> = path::bins(&parse_number("10^100")?).take(10).collect();
    println!("the board with a googol of stones starts {first_bins:?}");

    let growth = path::growth(1_000_000, &limits)?;
    println!("N(10^6) = {}, so π is about {}", growth.min_stones(), growth.pi_estimate(6));

    let found = path::reconstruct(&[(2, 1), (6, 2), (8, 3)], &Search::default(), &limits)?;
    println!("the least board with b2 = 1, b6 = 2 and b8 = 3 has {} stones", found.solutions()[0]);
    assert_eq!(found.solutions(), [202u32.into()]);
    Ok(())
}
