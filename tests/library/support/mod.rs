//! Shorthands, and the random shapes of the property tests.

mod methods;
mod planar_shapes;
mod random_shapes;
mod rewriting;

use proptest::test_runner::{Config, RngSeed};
use sowing::explore::{self, WinningBoard};
use sowing::game::play;
use sowing::solve::solve;
use sowing::{BigUint, Board, Limits, Scope, Shape};

pub(crate) use self::methods::may_refuse;
pub(crate) use self::planar_shapes::*;
pub(crate) use self::random_shapes::*;
pub(crate) use self::rewriting::*;

/// Runs the same cases every time. `SOWING_SEED` picks others.
pub(crate) fn seeded(cases: u32) -> Config {
    let seed = std::env::var("SOWING_SEED").map_or(2013, |seed| seed.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

pub(crate) fn limits() -> Limits {
    Limits::default()
}

pub(crate) fn family(spec: &str) -> Shape {
    Shape::family(spec).unwrap()
}

pub(crate) fn big(text: &str) -> BigUint {
    sowing::parse_number(text).unwrap()
}

pub(crate) fn word(number: &BigUint) -> u64 {
    number.try_into().unwrap()
}

pub(crate) fn words(board: &Board) -> Vec<u64> {
    board.stones().iter().map(word).collect()
}

pub(crate) fn listed(shape: &Shape, scope: &Scope) -> Vec<WinningBoard> {
    explore::stream(shape, scope, &limits()).unwrap().map(Result::unwrap).collect()
}

/// The number of moves in the win, once each has been checked.
pub(crate) fn moves_to_win(shape: &Shape, board: &Board) -> Option<u64> {
    let win = solve(shape, board, &limits()).unwrap()?;
    let end = win.moves().fold(board.clone(), |board, made| {
        assert_eq!(&play(shape, &board, made.walk()).unwrap(), made.board());
        made.board().clone()
    });
    assert!(end.is_cleared());
    Some(win.walks().len() as u64)
}

/// `"ba aR"` is b → a → R. Capitals are Rumas, and pits come in alphabetical order.
pub(crate) fn sketch(chains: &str) -> Shape {
    let names: std::collections::BTreeSet<String> =
        chains.chars().filter(|&c| c != ' ').map(String::from).collect();
    let (rumas, pits): (Vec<_>, Vec<_>) = names.iter().partition(|name| name.to_uppercase() == **name);
    let builder = rumas.into_iter().fold(Shape::builder().pits(pits), |builder, ruma| builder.ruma(ruma));
    chains
        .split(' ')
        .fold(builder, |builder, chain| builder.chain(chain.chars().map(String::from)))
        .build()
        .unwrap()
}

/// Vertices are named by number, and those from `pits` on are Rumas.
pub(crate) fn numbered(pits: usize, rumas: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Shape {
    let builder = Shape::builder().pits((0..pits).map(|pit| pit.to_string()));
    let builder = (pits..pits + rumas).fold(builder, |builder, ruma| builder.ruma(ruma.to_string()));
    edges
        .into_iter()
        .fold(builder, |builder, (from, to)| builder.edge(from.to_string(), to.to_string()))
        .build()
        .unwrap()
}

/// The A-number, the offset and the terms of each sequence that is on file.
pub(crate) fn oeis_terms() -> impl Iterator<Item = (&'static str, u64, Vec<u64>)> {
    include_str!("../../files/oeis-terms.txt").lines().filter(|line| !line.starts_with('#')).map(|line| {
        let (id, numbers) = line.split_once(' ').unwrap();
        let mut numbers = numbers.split(' ').map(|number| number.parse().unwrap());
        (id, numbers.next().unwrap(), numbers.collect())
    })
}
