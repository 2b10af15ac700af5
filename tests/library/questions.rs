//! What is asked of the winning boards besides their number: by pit, edges, and up to symmetry.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use sowing::count::{Count, Method, Options, count, winning_boards};
use sowing::{BigUint, Error, Limit, Rule, Scope, Shape, explore, finiteness};

use crate::oracle::{self, Stones, Winning};
use crate::support::*;

#[derive(Debug, PartialEq)]
struct Answers {
    by_pit: Vec<Vec<(u64, u64)>>,
    edges: u64,
    classes: u64,
    symmetries: u64,
}

fn everything() -> Options {
    Options::default().by_pit(true).edges(true).up_to_symmetry(true)
}

fn counted(spec: &str, options: &Options) -> Count {
    count(&family(spec), &Scope::all(), options, &limits()).unwrap()
}

fn answers_in(found: &Count) -> Answers {
    let in_words = |counts: &[(BigUint, BigUint)]| {
        counts.iter().map(|(stones, boards)| (word(stones), word(boards))).collect()
    };
    Answers {
        by_pit: found.by_pit().unwrap().counts().map(in_words).collect(),
        edges: word(found.edges().unwrap()),
        classes: word(found.up_to_symmetry().unwrap().count()),
        symmetries: word(found.up_to_symmetry().unwrap().symmetries()),
    }
}

fn by_brute_force(shape: &Shape, winning: &Winning, pins: &Pins) -> Answers {
    let is_wanted = |board: &&Stones| pins.iter().all(|(&pit, stones)| stones.contains(&(board[pit] as u32)));
    let symmetries = oracle::symmetries(shape, |pit| pins.get(&pit));
    let mut by_pit = vec![BTreeMap::new(); shape.pit_count()];
    let mut edges = 0;
    let mut classes = 0;
    let mut seen = BTreeSet::<Stones>::new();
    for board in winning.keys().filter(is_wanted) {
        for (counts, &stones) in by_pit.iter_mut().zip(board) {
            *counts.entry(stones).or_insert(0) += 1;
        }
        edges += winning[board].1.iter().filter(is_wanted).count() as u64;
        if !seen.contains(board) {
            classes += 1;
            seen.extend(
                symmetries.iter().map(|images| images[..board.len()].iter().map(|&pit| board[pit]).collect()),
            );
        }
    }
    Answers {
        by_pit: by_pit.into_iter().map(Vec::from_iter).collect(),
        edges,
        classes,
        symmetries: symmetries.len() as u64,
    }
}

/// As the oracle has them, for games that are too large for it.
fn explored(shape: &Shape, scope: &Scope) -> Winning {
    let found = listed(shape, scope);
    let board = |id: u64| words(found[id as usize].board());
    found
        .iter()
        .map(|entry| (board(entry.id()), (entry.moves(), entry.plays().map(|(to, _)| board(to)).collect())))
        .collect()
}

/// Asks each method directly, and again of a larger set that is then restricted.
fn every_method_agrees(shape: &Shape, bound: Option<u32>, pins: &Pins, winning: &Winning) {
    let expected = by_brute_force(shape, winning, pins);
    let bounded =
        |more: u32| bound.into_iter().fold(Scope::all(), |scope, most| scope.max_stones(most + more));
    let scope = pins.iter().fold(bounded(0), |scope, (&pit, stones)| scope.pit_range(pit, stones.clone()));
    for method in Method::ALL.iter().copied().map(Some).chain([None]) {
        let options = method.into_iter().fold(everything(), Options::method);
        let is_excused = method.is_some_and(|method| may_refuse(method, shape, false));
        let found = match count(shape, &scope, &options, &limits()) {
            Err(Error::NotApplicable { .. }) if is_excused => continue,
            outcome => outcome.unwrap(),
        };
        assert_eq!(answers_in(&found), expected, "{method:?}");
        let larger = winning_boards(shape, &bounded(1), &options, &limits()).unwrap();
        let found = larger.restrict(&scope, &limits()).unwrap().to_count(&options, &limits()).unwrap();
        assert_eq!(answers_in(&found), expected, "{method:?}, restricted");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_answer_equals_the_brute_force(
        shape in shuffled(prop_oneof![
            small_shape(),
            symmetric(any_shape(3), 6),
            symmetric(acyclic_shape(4, 2, 3), 7),
            symmetric_tree(3, 7),
        ]),
        bound in 0..7u32,
        pins in pins(),
    ) {
        every_method_agrees(&shape, Some(bound), &pins_on(&shape, pins), &oracle::winning(&shape, bound.into()));
    }

    #[test]
    fn every_answer_on_a_larger_game_equals_a_listing(
        shape in shuffled(prop_oneof![
            chain_shape(9),
            acyclic_shape(8, 3, 3),
            symmetric(any_shape(4), 7),
            symmetric(chain_shape(4), 8),
            symmetric(acyclic_shape(5, 3, 3), 8),
            symmetric(symmetric(acyclic_shape(4, 1, 1), 6), 8),
            symmetric_tree(2, 11),
        ]),
        bound in prop::option::weighted(0.4, 6..14u32),
        pins in pins(),
    ) {
        let is_small = || {
            finiteness::check(&shape).is_finite()
                && *count(&shape, &Scope::all(), &Options::default(), &limits()).unwrap().boards() < 5000u32.into()
        };
        let bound = if is_small() { bound } else { Some(bound.unwrap_or(9).min(9)) };
        let winning = explored(&shape, &bound.into_iter().fold(Scope::all(), Scope::max_stones));
        every_method_agrees(&shape, bound, &pins_on(&shape, pins), &winning);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// These are long enough for the known bins to repeat, and for the pass to jump.
    #[test]
    fn long_paths_agree_with_the_tree_method(pins in prop::collection::btree_map(0..40usize, stones_allowed(4), 0..3), bound in 0..1200u32) {
        let scope = pins.into_iter().fold(Scope::all().max_stones(bound), |scope, (pit, stones)| scope.pit_range(pit, stones));
        for shape in [family("path:60"), family("star:3x20")] {
            let by = |method| answers_in(&count(&shape, &scope, &everything().method(method), &limits()).unwrap());
            prop_assert_eq!(by(Method::Formula), by(Method::Tree));
        }
    }
}

fn classes_of(shape: &Shape) -> BigUint {
    let found = count(shape, &Scope::all(), &Options::default().up_to_symmetry(true), &limits()).unwrap();
    found.up_to_symmetry().unwrap().count().clone()
}

#[test]
fn a_fork_has_12_classes_in_all_120_orders_of_its_edges() {
    for order in 0..120 {
        let mut edges = vec![("a", "s"), ("c", "s"), ("d", "c"), ("b", "a"), ("s", "R")];
        let mut builder = Shape::builder().ruma("R");
        // The digits of `order` in the factorial number system choose the edges.
        let mut digits = order;
        while !edges.is_empty() {
            let choices = edges.len();
            let (from, to) = edges.remove(digits % choices);
            digits /= choices;
            builder = builder.edge(from, to);
        }
        assert_eq!(classes_of(&builder.build().unwrap()), 12u32.into(), "order {order}");
    }
}

/// Some of the terms in `docs/sequences.md`.
const PUBLISHED_CLASSES: [(&str, u64); 8] = [
    ("grid:3x3", 178),
    ("grid:4x4", 75_318),
    ("staircase:4", 7808),
    ("tree:2x2", 21),
    ("tree:2x3", 465),
    ("tree:2x4", 37_128),
    ("tree:3x2", 120),
    ("tree:3x3", 240_464),
];

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn the_published_classes_hold_on_shuffled_shapes(shapes in PUBLISHED_CLASSES.map(|(spec, _)| shuffled(Just(family(spec))))) {
        for (shape, (spec, classes)) in shapes.iter().zip(PUBLISHED_CLASSES) {
            prop_assert_eq!(classes_of(shape), classes.into(), "{}", spec);
        }
    }
}

#[test]
fn a_condition_that_leaves_no_board_out_still_breaks_a_symmetry() {
    // The other spokes hold a multiset of the 6 boards of a spoke.
    for (spec, multisets) in [("star:2x3", 6u32), ("star:12x3", 4368)] {
        let star = family(spec);
        for condition in ["s1d1=0..", "s1d1=0..99", "s1d1=..10^100"] {
            let scope = Scope::all().parse_pit(&star, condition).unwrap();
            let found = count(&star, &scope, &Options::default().up_to_symmetry(true), &limits()).unwrap();
            assert_eq!(*found.up_to_symmetry().unwrap().count(), (6 * multisets).into(), "{condition}");
        }
    }
}

#[test]
fn edges_are_those_that_the_explorer_meets() {
    for spec in ["grid:3x4", "grid:4x4", "tree:2x3", "tree:3x2", "tournament:6", "staircase:4", "star:3x4"] {
        let summary = explore::summary(&family(spec), &Scope::all(), &limits()).unwrap();
        assert_eq!(
            counted(spec, &Options::default().edges(true)).edges(),
            Some(&summary.edges().into()),
            "{spec}"
        );
    }
}

#[test]
fn a_large_tree_has_the_same_classes_by_polya_and_by_burnside() {
    let options = Options::default().up_to_symmetry(true).verify(true);
    let pinned = (0..8).fold(Scope::all(), |scope, spoke| scope.pit_range(8 + spoke, 1u32..));
    let bounded = Scope::all().max_stones(12u32);
    let all_but_one = Scope::all().max_stones(23u32);
    let just_all = Scope::all().max_stones(24u32);
    for (spec, scope) in [
        ("tree:2x4", &Scope::all()),
        ("tree:2x4", &bounded),
        ("star:8x2", &bounded),
        ("star:8x2", &pinned),
        ("star:8x2", &all_but_one),
        ("star:8x2", &just_all),
    ] {
        let found = count(&family(spec), scope, &options, &limits()).unwrap();
        assert!(*found.up_to_symmetry().unwrap().symmetries() > 5040u32.into());
        assert_eq!(found.why_unconfirmed(), None, "{spec}");
    }
    // A class of a star is a multiset of the 6 boards of a spoke: C(35, 30).
    let star = counted("star:30x3", &Options::default().up_to_symmetry(true));
    let classes = star.up_to_symmetry().unwrap();
    assert_eq!(
        (classes.count(), classes.symmetries()),
        (&324_632u32.into(), &(1..=30u32).map(BigUint::from).product())
    );
}

#[test]
fn a_small_group_that_moves_too_many_pits_to_list_is_counted_on_a_tree() {
    let spoke = counted("path:2000", &Options::default());
    let ordered: BigUint = (0..7u32).map(|more| spoke.boards() + more).product();
    let star = counted("star:7x2000", &Options::default().up_to_symmetry(true));
    assert_eq!(*star.up_to_symmetry().unwrap().count(), ordered / 5040u32);
}

#[test]
fn symmetries_that_refinement_cannot_see_are_found() {
    let order = |pits, edges: Vec<(usize, usize)>| {
        let to_ruma = (0..pits).map(|pit| (pit, pits));
        let shape = numbered(pits, 1, edges.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).chain(to_ruma));
        let found = count(&shape, &Scope::all().max_stones(1u32), &everything(), &limits()).unwrap();
        let Answers { classes, symmetries, .. } = answers_in(&found);
        (symmetries, classes)
    };
    let ring = |first: usize, length: usize| {
        (0..length).map(move |step| (first + step, first + (step + 1) % length))
    };
    // A hexagon and two triangles.
    assert_eq!(order(12, ring(0, 6).chain(ring(6, 3)).chain(ring(9, 3)).collect()), (12 * 72, 3));
    let petersen =
        ring(0, 5).chain((0..5).flat_map(|step| [(step, step + 5), (step + 5, (step + 2) % 5 + 5)]));
    assert_eq!(order(10, petersen.collect()), (120, 2));
    let on_torus = |steps: &[(usize, usize)]| {
        let from = |cell: usize| {
            steps.iter().map(move |(down, along)| (cell, (cell / 4 + down) % 4 * 4 + (cell + along) % 4))
        };
        (0..16).flat_map(from).collect::<Vec<_>>()
    };
    // The rook's graph and Shrikhande's have the same parameters.
    assert_eq!(order(16, on_torus(&[(0, 1), (0, 2), (1, 0), (2, 0)])), (1152, 2));
    assert_eq!(order(16, on_torus(&[(0, 1), (1, 0), (1, 1)])), (192, 2));
}

#[test]
fn a_group_that_is_too_large_is_refused_before_any_board_is_found() {
    let complete = (0..30).flat_map(|from| (0..=30).map(move |to| (from, to)));
    let shape = numbered(30, 1, complete).with_rule(Rule::Paths);
    let error = count(&shape, &Scope::all(), &everything(), &limits()).unwrap_err();
    assert!(
        matches!(error, Error::Limit { limit: Limit::Size, .. })
            && error.to_string().contains("about 10^32 ways"),
        "{error}"
    );
}

#[test]
fn means_hold_for_counts_beyond_a_double() {
    let star = counted("star:500x3", &Options::default().by_pit(true));
    assert!(star.boards().bits() > 1100);
    let means = star.by_pit().unwrap().means().unwrap();
    assert_eq!([means[0], means[500], means[1000]], [0.5, 1.0, 1.0]);
    let none = count(&family("path:2"), &Scope::all().pit(0, 5u32), &everything(), &limits()).unwrap();
    let vast =
        count(&family("cycle:2"), &Scope::all().max_stones(big("10^400")), &everything(), &limits()).unwrap();
    assert_eq!([none, vast].map(|found| found.by_pit().unwrap().means()), [None, None]);
}
