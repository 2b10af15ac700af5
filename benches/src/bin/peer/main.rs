//! The programs that `sowing` is measured against, each written as well as its tool allows.

mod model;
mod promela;
mod rows;

use sowing::Shape;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

fn shape(source: &str) -> sowing::Result<Shape> {
    if source.ends_with(".ron") { Shape::from_file(source) } else { Shape::family(source) }
}

/// Theorem 3.5 one bin at a time, on the quotient so that a word and one division suffice.
fn plain_min_stones(length: u64) -> u64 {
    (1..length).rev().fold(1, |quotient: u64, bin| quotient + quotient.div_ceil(bin))
}

/// Theorem 2.1 one bin at a time, likewise.
fn plain_length(mut quotient: u64) -> u64 {
    let mut bins = 0;
    while quotient > 0 {
        bins += 1;
        quotient -= quotient.div_ceil(bins + 1);
    }
    bins
}

fn main() -> Fallible<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["stateright", source, threads, most] => {
            println!("{}", model::count(&shape(source)?, threads.parse()?, most.parse()?, false))
        }
        ["stateright-rows", source, threads] => {
            let rows = model::count(&shape(source)?, threads.parse()?, 0, true);
            println!("{rows} {}", rows::BYTES_WRITTEN.load(std::sync::atomic::Ordering::Relaxed));
        }
        ["promela", source] => println!("{}", promela::write(&shape(source)?)),
        ["min-stones", length] => println!("{}", plain_min_stones(length.parse()?)),
        ["length", stones] => println!("{}", plain_length(stones.parse()?)),
        _ => {
            return Err(
                "usage: peer stateright SHAPE THREADS MAX_STONES | stateright-rows SHAPE THREADS | promela SHAPE | min-stones L | length N"
                    .into(),
            );
        }
    }
    Ok(())
}
