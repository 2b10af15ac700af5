//! Random shapes, and shorthands.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use sowing::explore::{self, WinningBoard};
use sowing::game::play;
use sowing::solve::solve;
use sowing::{BigUint, Board, Limits, Rule, Scope, Shape};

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

/// Any digraph, self-loops too, under any rule.
pub(crate) fn any_shape(most_pits: usize) -> impl Strategy<Value = Shape> {
    (1..=most_pits, 1..=3usize, select(Rule::ALL)).prop_flat_map(|(pits, rumas, rule)| {
        let vertex = || 0..pits + rumas;
        vec((vertex(), vertex()), pits..=2 * (pits + rumas) + 2)
            .prop_map(move |edges| numbered(pits, rumas, edges).with_rule(rule))
    })
}

/// A shape whose vertices each lead to a few that come before them in a shuffled order, from a Ruma on.
pub(crate) fn acyclic_shape(
    most_pits: usize,
    most_rumas: usize,
    most_exits: usize,
) -> impl Strategy<Value = Shape> {
    (1..=most_pits, 1..=most_rumas).prop_flat_map(move |(pits, rumas)| {
        let others = Just((0..pits + rumas - 1).collect::<Vec<_>>()).prop_shuffle();
        let exits = vec(vec(any::<prop::sample::Index>(), 1..=most_exits), pits + rumas - 1);
        (others, exits).prop_map(move |(others, exits)| {
            let order: Vec<usize> = [pits + rumas - 1].into_iter().chain(others).collect();
            let edges = exits.iter().enumerate().flat_map(|(before, exits)| {
                let order = &order;
                exits.iter().map(move |exit| (order[before + 1], order[exit.index(before + 1)]))
            });
            numbered(pits, rumas, edges)
        })
    })
}

/// A path or a cycle with its pits in any order, under any rule.
pub(crate) fn chain_shape(most_pits: usize) -> impl Strategy<Value = Shape> {
    (1..=most_pits, any::<bool>(), select(Rule::ALL)).prop_flat_map(|(pits, wraps, rule)| {
        Just((0..pits).collect::<Vec<_>>()).prop_shuffle().prop_map(move |order| {
            let round: Vec<usize> = wraps.then_some(pits).into_iter().chain(order).chain([pits]).collect();
            numbered(pits, 1, round.windows(2).map(|pair| (pair[0], pair[1]))).with_rule(rule)
        })
    })
}

/// An in-tree in which some edges run back too, where no walk can use them. Beside it may lie a cycle through a Ruma.
fn tree_with_edges_back(most_pits: usize) -> impl Strategy<Value = Shape> {
    let parents = vec((any::<prop::sample::Index>(), any::<bool>()), 1..most_pits - 1);
    (parents, any::<bool>(), select(&[Rule::Laps, Rule::Paths][..])).prop_map(|(parents, has_cycle, rule)| {
        let last = parents.len() + 1;
        let mut edges = vec![(0, last + 1), (last, last + 2)];
        edges.extend(has_cycle.then_some((last + 2, last)));
        for (pit, (parent, runs_back)) in (1..).zip(parents) {
            edges.push((pit, parent.index(pit)));
            edges.extend(runs_back.then_some((parent.index(pit), pit)));
        }
        numbered(last + 1, 2, edges).with_rule(rule)
    })
}

/// Each kind of shape that has code of its own.
pub(crate) fn small_shape() -> impl Strategy<Value = Shape> {
    prop_oneof![4 => any_shape(4), 2 => acyclic_shape(5, 3, 3), 1 => acyclic_shape(5, 1, 1), 1 => chain_shape(5), 1 => tree_with_edges_back(5)]
}

/// One number below `end`, or a range that starts there.
pub(crate) fn stones_allowed(end: u32) -> impl Strategy<Value = std::ops::RangeInclusive<u32>> {
    (0..end, select(&[0, 0, 0, 1, 2, 3, 1000][..])).prop_map(|(least, more)| least..=least + more)
}

/// The A-number, the offset and the terms of each sequence that is on file.
pub(crate) fn oeis_terms() -> impl Iterator<Item = (&'static str, u64, Vec<u64>)> {
    include_str!("../files/oeis-terms.txt").lines().filter(|line| !line.starts_with('#')).map(|line| {
        let (id, numbers) = line.split_once(' ').unwrap();
        let mut numbers = numbers.split(' ').map(|number| number.parse().unwrap());
        (id, numbers.next().unwrap(), numbers.collect())
    })
}
