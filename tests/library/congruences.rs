//! The congruences of a shape, and the starts of an endless one.

use std::collections::BTreeSet;

use num_integer::Integer;
use proptest::prelude::*;
use sowing::congruence::{Congruence, Congruences, Options, congruences};
use sowing::count::{self, Method};
use sowing::export::Drawing;
use sowing::solve::{Loss, brief_verdict};
use sowing::{BigUint, Board, Error, Limit, Rule, Scope, Shape};

use crate::oracle::{self, Stones};
use crate::support::*;

fn found(shape: &Shape, options: Options) -> Congruences {
    congruences(shape, &options, &limits()).unwrap()
}

fn order(spec: &str) -> BigUint {
    found(&family(spec), Options::default().verify(true)).order().clone()
}

fn starts(shape: &Shape) -> sowing::Result<BigUint> {
    Ok(count::count(shape, &Scope::all(), &count::Options::default().endless(true), &limits())?
        .boards()
        .clone())
}

fn obeys(board: &[u64], congruence: &Congruence) -> bool {
    congruence.pits().iter().map(|&pit| board[pit]).sum::<u64>() % congruence.modulus() == 0
}

/// Every board whose pits hold less than these ends.
fn boards_below(ends: impl Iterator<Item = u64>) -> Vec<Stones> {
    ends.fold(vec![Vec::new()], |boards, end| {
        boards.iter().flat_map(|board| (0..end).map(move |stones| [&board[..], &[stones]].concat())).collect()
    })
}

/// On four pits every modulus divides this.
const PERIOD: u64 = 12;

/// The sums of plays, modulo [`PERIOD`], with any stones in the pits that have no walk.
fn sums_of_plays(shape: &Shape) -> BTreeSet<Stones> {
    let shape = &shape.clone().with_rule(Rule::Walks);
    let pits = shape.pit_count();
    let mut changes = BTreeSet::new();
    for pit in 0..pits {
        let walks = Vec::from_iter((1..=8).flat_map(|steps| oracle::walks(shape, pit, steps)));
        for walk in &walks {
            let mut change = oracle::sown(&vec![0; pits], walk);
            change[pit] += PERIOD - (walk.len() as u64 - 1);
            changes.insert(Stones::from_iter(change.iter().map(|stones| stones % PERIOD)));
        }
        if walks.is_empty() {
            changes.insert((0..pits).map(|other| u64::from(other == pit)).collect());
        }
    }
    let mut sums = BTreeSet::from([vec![0; pits]]);
    for change in changes {
        let mut latest = if sums.contains(&change) { Vec::new() } else { Vec::from_iter(sums.clone()) };
        while let Some(sum) = latest.pop() {
            let next = Stones::from_iter(sum.iter().zip(&change).map(|(a, b)| (a + b) % PERIOD));
            if sums.insert(next.clone()) {
                latest.push(next);
            }
        }
    }
    sums
}

fn tiny_shape() -> impl Strategy<Value = Shape> {
    let tiny =
        prop_oneof![any_shape(4), chain_shape(4), graded_shape(4, 1), graded_shape(3, 2), periodic_shape(4)];
    shuffled(tiny.prop_filter("too many pits", |shape| shape.pit_count() <= 4))
}

fn larger_shape() -> impl Strategy<Value = Shape> {
    shuffled(prop_oneof![any_shape(12), acyclic_shape(12, 3, 2), graded_shape(12, 3), periodic_shape(12)])
}

fn small_graded_shape() -> impl Strategy<Value = Shape> {
    let choices = |shape: &Shape| distances(shape).iter().map(|most| most + 1).product::<usize>();
    shuffled(graded_shape(6, 2).prop_filter("too many boards", move |shape| choices(shape) <= 30_000))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_board_obeys_the_congruences_exactly_when_it_is_a_sum_of_plays(shape in tiny_shape()) {
        let found = found(&shape, Options::default());
        let all = Vec::from_iter(found.iter());
        let boards = boards_below(std::iter::repeat_n(PERIOD, shape.pit_count()));
        let obeying = BTreeSet::from_iter(boards.iter().filter(|board| all.iter().all(|each| obeys(board, each))).cloned());
        prop_assert_eq!(found.order() * obeying.len(), boards.len().into());
        prop_assert_eq!(found.count(), all.len() as u64);
        prop_assert!(obeying == sums_of_plays(&shape));
    }

    #[test]
    fn the_starts_are_the_boards_within_bounds_that_obey_the_closed_pieces(shape in small_graded_shape()) {
        let all = Vec::from_iter(found(&shape, Options::default().endless(true)).iter());
        let mut obeying = boards_below(distances(&shape)[..shape.pit_count()].iter().map(|&most| most as u64 + 1));
        obeying.retain(|board| all.iter().all(|each| obeys(board, each)));
        prop_assert_eq!(starts(&shape).unwrap(), obeying.len().into());
        prop_assert!(oracle::starts(&shape).keys().eq(&obeying));
    }

    #[test]
    fn solve_gives_a_reason_for_each_board_that_breaks_a_congruence(shape in shuffled(periodic_shape(4))) {
        let all = Vec::from_iter(found(&shape, Options::default()).iter());
        let winning = oracle::winning(&shape, 5);
        for board in oracle::all_boards(shape.pit_count(), 5) {
            let verdict = brief_verdict(&shape, &Board::from_iter(board.iter().copied()), &limits()).unwrap();
            prop_assert_eq!(verdict.is_winning(), winning.contains_key(&board));
            prop_assert!(all.iter().all(|each| obeys(&board, each)) || verdict.loss().is_some());
            if let Some(Loss::Congruence { pits, modulus, .. }) = verdict.loss() {
                let sum = |board: &Stones| pits.iter().map(|name| board[shape.pit(name).unwrap()]).sum::<u64>();
                prop_assert!(sum(&board) % modulus != 0 && winning.keys().all(|board| sum(board) % modulus == 0));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn elimination_confirms_the_pieces(shape in larger_shape()) {
        prop_assert!(found(&shape, Options::default().verify(true)).is_verified());
    }

    #[test]
    fn elimination_confirms_the_closed_pieces(shape in shuffled(graded_shape(12, 3))) {
        prop_assert!(found(&shape, Options::default().endless(true).verify(true)).is_verified());
    }
}

#[test]
fn the_orders_of_the_families() {
    assert_eq!(["grid:2x2", "grid:3x3", "grid:4x4"].map(order), [2u32, 24, 720].map(BigUint::from));
    assert_eq!(order("path:20"), (1..=20u32).map(BigUint::from).product());
    assert_eq!(order("tree:2x3"), (2u32.pow(4) * 3u32.pow(8)).into());
    for vertices in 2..40u32 {
        let expected: BigUint = (1..vertices).map(|pit| BigUint::from(pit.gcd(&vertices))).product();
        assert_eq!(order(&format!("cycle:{vertices}")), expected);
    }
    let of_mancala = Vec::from_iter((1..=6).map(|side| word(&order(&format!("mancala:{side}")))));
    assert_eq!(of_mancala, [1, 1, 4, 1, 144, 1]);
}

#[test]
fn an_endless_path_has_the_conditions_of_theorem_4_5_and_the_period_of_corollary_2_3() {
    let path = family("path:59");
    let ours = found(&path, Options::default().endless(true));
    let ours = ours
        .iter()
        .map(|each| (each.modulus(), Vec::from_iter(each.pits().iter().map(|&pit| pit as u64 + 1))));
    let theirs =
        sowing::path::conditions(60).unwrap().map(|each| (each.modulus(), Vec::from_iter(each.bins())));
    assert_eq!(BTreeSet::from_iter(ours), BTreeSet::from_iter(theirs));
    assert_eq!(
        starts(&path).unwrap(),
        (2..=60u32).fold(BigUint::from(1u32), |lcm, next| lcm.lcm(&next.into()))
    );
}

#[test]
fn the_starts_of_a_staircase_are_what_a_larger_one_holds_there() {
    let (small, large) = (family("staircase:2"), family("staircase:4"));
    let pits = Vec::from_iter(small.pit_names().map(|name| large.pit(name).unwrap()));
    let boards = count::winning_boards(&large, &Scope::all(), &Default::default(), &limits()).unwrap();
    assert_eq!(starts(&small).unwrap(), boards.joint(&pits, &limits()).unwrap().counts().len().into());
}

#[test]
fn only_a_graded_shape_can_be_endless_and_only_its_starts_can_be_counted() {
    for shape in [family("wheel:4"), family("tournament:3"), family("cycle:4").with_rule(Rule::Paths)] {
        assert!(starts(&shape).unwrap_err().to_string().contains("only a graded shape"));
    }
    let endless = || count::Options::default().endless(true);
    let path = family("path:3");
    for (scope, options) in [
        (Scope::all().max_stones(3u32), endless()),
        (Scope::all().pit(0, 1u32), endless()),
        (Scope::all(), endless().by_stones(true)),
        (Scope::all(), endless().method(Method::Explore)),
        (Scope::all(), endless().verify(true)),
    ] {
        assert!(matches!(count::count(&path, &scope, &options, &limits()), Err(Error::Invalid { .. })));
    }
    assert!(matches!(
        count::winning_boards(&path, &Scope::all(), &endless(), &limits()),
        Err(Error::Invalid { .. })
    ));
}

#[test]
fn elimination_refuses_a_large_shape_that_the_pieces_take() {
    let ring = family("cycle:1024");
    let verified = congruences(&ring, &Options::default().verify(true), &limits());
    assert!(matches!(verified, Err(Error::Limit { limit: Limit::Size, .. })));
    assert_eq!(found(&ring, Options::default()).order().bits(), 1014);
}

#[test]
fn with_cycles_the_winning_boards_may_obey_more_than_the_plays() {
    let shape = sketch("dcbaR cd").with_rule(Rule::Walks);
    let of_the_plays = found(&shape, Options::default());
    assert!(!of_the_plays.are_exhaustive() && of_the_plays.iter().all(|each| obeys(&[0, 0, 5, 1], &each)));
    assert!(
        listed(&shape, &Scope::all().max_stones(200u32))
            .iter()
            .all(|found| words(found.board())[3].is_multiple_of(2))
    );
    assert!(found(&family("tournament:4"), Options::default()).are_exhaustive());
}

#[test]
fn a_congruence_is_written_and_drawn_with_its_own_pits() {
    let cube = family("hypercube:2");
    let congruence = found(&cube, Options::default()).iter().next().unwrap();
    assert_eq!(congruence.to_string(), "\"11\" ≡ 0 (mod 2)");
    let drawing = Drawing::of(&cube).congruence(&congruence);
    for (picture, shade) in
        [(drawing.to_svg(), "#9cc8ee"), (drawing.to_dot(), "#9cc8ee"), (drawing.to_tikz(), ", sowing summed")]
    {
        let picture = picture.unwrap();
        assert!(
            picture.matches(shade).count() == 1 && picture.contains("a multiple of 2 stones"),
            "{picture}"
        );
    }
    assert!(matches!(
        Drawing::of(&family("path:3")).congruence(&congruence).to_svg(),
        Err(Error::Invalid { .. })
    ));
}
