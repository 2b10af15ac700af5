//! Which totals does the 4-cycle reach?

use sowing::cycle::{Cycle, common};
use sowing::{Limits, parse_number};

fn main() -> sowing::Result<()> {
    let (cycle, limits) = (Cycle::new(4)?, Limits::default());
    for (step, board) in cycle.boards().take(9).enumerate() {
        println!("step {step}: {board}, total {}", board.total());
    }
    assert_eq!(cycle.first_gap(), 6);

    let googol = parse_number("10^100")?;
    if let Some((below, above)) = cycle.locate(&googol, &limits)?.neighbours() {
        println!("a googol falls between\n{below} and\n{above}");
    }
    println!("totals grow by about {:.3} a step", cycle.stats(5000, None, &limits)?.growth());

    let shared = common(&[cycle, Cycle::new(5)?], &googol, &limits).collect::<sowing::Result<Vec<_>>>()?;
    println!("up to a googol, it shares these with the 5-cycle: {shared:?}");
    Ok(())
}
