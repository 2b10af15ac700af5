//! What share of large boards wins on a ring with several Rumas, and which totals does it reach?
//!
//! `cargo run --release --example rings -- 300 400` prints the tables of `docs/cycle.md`. The arguments are the number
//! of boards to draw for each figure, and the greatest total to look at.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use sowing::count::{Options, count};
use sowing::solve::{Goal, brief_verdict_for};
use sowing::{BigUint, Board, Limits, Scope, Shape};

/// Each ring in the order of sowing, with `R` for a Ruma and `p` for a pit.
const RINGS: [&str; 5] = ["Rppp", "RpRp", "RpRpp", "RppRpp", "RpRpRp"];
const RINGS_FOR_TOTALS: [&str; 7] = ["RRp", "RpRp", "RRpp", "RRRpp", "RpRpp", "RRppp", "RpRpRp"];

fn main() -> sowing::Result<()> {
    let argument = |number| std::env::args().nth(number).and_then(|text| text.parse::<u32>().ok());
    let boards = argument(1).unwrap_or(3);
    let most_stones = argument(2).unwrap_or(30);

    println!("| Ring | `rm/V` | 4 digits | 16 digits | 64 digits |\n| --- | --- | --- | --- | --- |");
    for word in RINGS {
        let shape = ring(word)?;
        let plays_per_board = (shape.pit_count() * shape.ruma_names().len()) as f64 / word.len() as f64;
        print!("| `{word}` | {plays_per_board:.2} |");
        for digits in [4, 16, 64] {
            print!(" {:.2} |", share_that_wins(&shape, digits, boards)?);
        }
        println!();
    }

    println!("\n| Ring | Totals missed, up to {most_stones} | The first of them |\n| --- | --- | --- |");
    for word in RINGS_FOR_TOTALS {
        let missed = missed_totals(&ring(word)?, most_stones)?;
        let first = Vec::from_iter(missed.iter().take(8).map(u32::to_string));
        println!("| `{word}` | {} | {} |", missed.len(), first.join(", "));
    }
    Ok(())
}

fn ring(word: &str) -> sowing::Result<Shape> {
    let names = Vec::from_iter(word.chars().enumerate().map(|(position, kind)| format!("{kind}{position}")));
    let mut builder = Shape::builder().chain(names.iter().chain(names.first()));
    for ruma in names.iter().filter(|name| name.starts_with('R')) {
        builder = builder.ruma(ruma);
    }
    builder.build()
}

/// Draws each pit uniformly from the numbers below `10^digits`.
fn share_that_wins(shape: &Shape, digits: u32, boards: u32) -> sowing::Result<f64> {
    let mut random = ChaCha8Rng::seed_from_u64(2013);
    let mut random_pit =
        || (0..digits).fold(BigUint::ZERO, |stones, _| stones * 10u32 + random.next_u64() % 10);
    let mut wins = 0;
    for _ in 0..boards {
        let board = Board::from_iter((0..shape.pit_count()).map(|_| random_pit()));
        if brief_verdict_for(shape, &board, Goal::Any, &Limits::default())?.is_winning() {
            wins += 1;
        }
    }
    Ok(f64::from(wins) / f64::from(boards))
}

fn missed_totals(shape: &Shape, most_stones: u32) -> sowing::Result<Vec<u32>> {
    let scope = Scope::all().max_stones(most_stones);
    let counted = count(shape, &scope, &Options::default().by_stones(true), &Limits::default())?;
    let totals = counted.by_stones().unwrap_or_default();
    let is_missed =
        |total: &u32| totals.binary_search_by_key(&&(*total).into(), |(stones, _)| stones).is_err();
    Ok((0..=most_stones).filter(is_missed).collect())
}
