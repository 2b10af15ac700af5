//! The least winning board that fits some known pits, on any shape.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use sowing::solve::{Obstacle, Reconstruction, Search, reconstruct};
use sowing::{Board, Error, Limit, Scope, Shape};

use crate::oracle::{self, Stones};
use crate::support::*;

/// A pit, a number of stones to take modulo one more than the most that the pit ever holds, and how many more may do.
type Known = Vec<(Index, u64, u64)>;

fn known_pits() -> impl Strategy<Value = Known> {
    vec((any::<Index>(), 0..60u64, prop_oneof![4 => Just(0), 1 => 1..3u64]), 1..5)
}

fn scope_of(known: &Known, boards: &BTreeMap<Stones, u64>) -> Scope {
    let pits = boards.keys().next().unwrap().len();
    let by_pit =
        BTreeMap::from_iter(known.iter().map(|&(pit, stones, more)| (pit.index(pits), (stones, more))));
    by_pit.into_iter().fold(Scope::all(), |scope, (pit, (stones, more))| {
        let least = stones % (boards.keys().map(|board| board[pit]).max().unwrap() + 1);
        scope.pit_range(pit, least..=least + more)
    })
}

fn with_totals(boards: impl Iterator<Item = Stones>) -> BTreeMap<Stones, u64> {
    boards.map(|board| (board.clone(), board.iter().sum())).collect()
}

/// `boards` has every board that the search may give, with its total.
fn assert_is_least(found: &Reconstruction, scope: &Scope, boards: &BTreeMap<Stones, u64>) {
    let fits = |board: &Stones| scope.contains(&Board::from_iter(board.iter().copied()));
    let least = boards.iter().filter(|(board, _)| fits(board)).map(|(_, &total)| total).min();
    assert_eq!(found.stones().map(word), least, "{scope:?}");
    assert_eq!(found.is_least_proven(), least.is_some());
    assert_eq!(found.obstacle().is_some(), least.is_none());
    if let Some(board) = found.board().map(words) {
        assert!(fits(&board) && boards.get(&board).copied() == least, "{board:?}");
    }
}

fn found(spec: &str, known: &[&str], search: Search) -> sowing::Result<Reconstruction> {
    let shape = family(spec);
    reconstruct(&shape, &Scope::parse(&shape, None, known)?, &search, &limits())
}

fn reason(spec: &str, known: &[&str], search: Search) -> String {
    found(spec, known, search).unwrap().obstacle().unwrap().to_string()
}

fn finite_shape() -> impl Strategy<Value = Shape> {
    let side_by_side =
        (acyclic_shape(4, 2, 2), chain_shape(3)).prop_map(|(first, second)| beside(&first, &second));
    let shapes = prop_oneof![
        acyclic_shape(6, 3, 3),
        graded_shape(4, 3),
        graded_shape(9, 1),
        side_by_side,
        any_shape(5)
    ];
    shuffled(shapes.prop_filter("infinite", |shape| sowing::finiteness::check(shape).is_finite()))
}

fn endless_shape() -> impl Strategy<Value = Shape> {
    let choices = |shape: &Shape| distances(shape).iter().map(|most| most + 1).product::<usize>();
    let shapes = prop_oneof![3 => graded_shape(6, 2), 1 => graded_shape(6, 1)];
    shuffled(shapes.prop_filter("too many boards", move |shape| choices(shape) <= 20_000))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn within_a_bound_the_board_is_the_least_of_brute_force(shape in shuffled(small_shape()), questions in vec(known_pits(), 6)) {
        let boards = with_totals(oracle::winning(&shape, 8).into_keys());
        for known in questions {
            let scope = scope_of(&known, &boards).max_stones(8u32);
            assert_is_least(&reconstruct(&shape, &scope, &Search::default(), &limits()).unwrap(), &scope, &boards);
        }
    }

    #[test]
    fn in_a_finite_game_the_board_is_the_least_of_the_listing(shape in finite_shape(), questions in vec(known_pits(), 6)) {
        let boards = with_totals(listed(&shape, &Scope::all()).iter().map(|found| words(found.board())));
        for known in questions {
            let scope = scope_of(&known, &boards);
            assert_is_least(&reconstruct(&shape, &scope, &Search::default(), &limits()).unwrap(), &scope, &boards);
        }
    }

    #[test]
    fn on_an_endless_shape_the_start_is_the_first_that_unplays_reach(shape in endless_shape(), questions in vec(known_pits(), 6)) {
        let starts = oracle::starts(&shape);
        for known in questions {
            let scope = scope_of(&known, &starts);
            assert_is_least(&reconstruct(&shape, &scope, &Search::default().endless(true), &limits()).unwrap(), &scope, &starts);
        }
    }

    #[test]
    fn an_infinite_game_needs_no_bound(shape in shuffled(prop_oneof![any_shape(4), chain_shape(4)]), board: Index, pit: Index) {
        let boards = with_totals(oracle::winning(&shape, 8).into_keys());
        let pit = pit.index(shape.pit_count());
        let scope = Scope::all().pit(pit, board.get(&Vec::from_iter(boards.keys()))[pit]);
        assert_is_least(&reconstruct(&shape, &scope, &Search::default(), &limits()).unwrap(), &scope, &boards);
    }

    #[test]
    fn with_little_effort_it_never_guesses(shape in finite_shape(), known in known_pits(), effort in 1..200_000u64) {
        let boards = with_totals(listed(&shape, &Scope::all()).iter().map(|found| words(found.board())));
        let scope = scope_of(&known, &boards);
        let least = reconstruct(&shape, &scope, &Search::default(), &limits()).unwrap();
        match reconstruct(&shape, &scope, &Search::default().effort(effort), &limits()) {
            Ok(found) => {
                prop_assert!(found.lower_bound() <= least.stones() && least.stones() <= found.stones());
                prop_assert!(found.board().is_none_or(|board| scope.contains(board) && boards.contains_key(&words(board))));
            }
            Err(error) => prop_assert!(matches!(error, Error::Limit { limit: Limit::Effort, .. }), "{error}"),
        }
    }
}

#[test]
fn the_far_corner_of_a_large_grid() {
    let found = found("grid:10x10", &["r9c9=18"], Search::default()).unwrap();
    assert!(found.is_least_proven());
    assert_eq!(moves_to_win(&family("grid:10x10"), found.board().unwrap()), Some(108));
}

#[test]
fn a_path_gives_what_its_own_search_does() {
    let theirs =
        sowing::path::reconstruct(&[(20, 5), (50, 2), (70, 3), (96, 1)], &Default::default(), &limits())
            .unwrap();
    for farthest in ["b96=1", "b96=1..2"] {
        let known = ["b20=5", "b50=2", "b70=3", farthest];
        let ours = found("path:100", &known, Search::default().endless(true)).unwrap();
        assert!(ours.is_least_proven() && ours.stones() <= theirs.solutions().first());
        assert_eq!(
            ours.stones() == theirs.solutions().first(),
            word(&ours.board().unwrap().stones()[95]) == 1
        );
        assert!(found("path:100", &known, Search::default()).unwrap().obstacle().is_some());
    }
}

#[test]
fn each_obstacle_is_named() {
    let endless = || Search::default().endless(true);
    assert!(reason("grid:3x3", &["r1c1=3"], Search::default()).contains("\"r1c1\" never holds more than 2"));
    assert_eq!(
        reason("tree:2x3", &["t3=1", "t7=0", "t8=0"], Search::default()),
        "every winning board has t3 + t7 + t8 ≡ 0 (mod 2), and here that sum is 1"
    );
    assert!(
        reason("path:9", &["b9=1..8"], Search::default())
            .ends_with("(mod 9), and here that sum is from 1 to 8")
    );
    assert!(
        reason("path:10", &["b4=2", "b7=3"], Search::default())
            .contains("154 stones, and needs a longer path")
    );
    assert!(reason("mancala:3", &["a2=1", "a3=10^40"], Search::default()).contains("a2 + a3 ≡ 0 (mod 2)"));
    let whole_board = ["r0c1=0", "r0c2=1", "r1c0=0", "r1c1=1", "r1c2=0"];
    assert!(reason("grid:2x3", &whole_board, Search::default()).contains("has no play"));
    assert!(reason("cycle:3", &["b1=3..4", "b2=0"], Search::default()).contains("ruled out"));
    // No congruence has only these bins, but `b4` would have to be odd, and 2 modulo 3.
    for known in [&["b3=0", "b5=1"][..], &["b2=0..1", "b3=0", "b5=1"]] {
        assert_eq!(found("path:5", known, endless()).unwrap().obstacle(), Some(&Obstacle::Incompatible));
    }
}

#[test]
fn a_bound_on_stones_is_shared_by_the_parts() {
    let star = family("star:2x3");
    let within = |most: u32| {
        let scope = Scope::parse(&star, Some(&most.into()), &["s1d3=3", "s2d3=3"]).unwrap();
        reconstruct(&star, &scope, &Search::default(), &limits()).unwrap()
    };
    assert_eq!(within(8).stones(), Some(&8u32.into()));
    assert!(matches!(within(7).obstacle(), Some(Obstacle::TooFewStones { .. })));
}

#[test]
fn out_of_effort_there_is_a_board_with_a_lower_bound_or_an_error() {
    let known = ["r9c9=7", "r6c3=2", "r3c8=4"];
    let unproven = (20..32)
        .filter_map(|bits| found("grid:14x14", &known, Search::default().effort(1 << bits)).ok())
        .next()
        .unwrap();
    assert!(unproven.lower_bound() < unproven.stones() && !unproven.is_least_proven());
    assert!(moves_to_win(&family("grid:14x14"), unproven.board().unwrap()).is_some());
    for (spec, known) in
        [("grid:14x14", &known[..]), ("cycle:4", &["b1=1", "b2=100"]), ("mancala:2", &["a1=9999"])]
    {
        let outcome = found(spec, known, Search::default().effort(100_000));
        assert!(matches!(outcome, Err(Error::Limit { limit: Limit::Effort, .. })), "{spec}");
    }
}

#[test]
fn the_effort_and_the_bound_hold_where_one_board_has_very_many_moves() {
    let shape = sketch("baRSR").with_rule(sowing::Rule::Walks);
    let scope = Scope::all().pit(1, 1_000_000_000u32);
    let outcome =
        reconstruct(&shape, &scope, &Search::default().effort(1000), &limits().with_max_memory(10 << 20));
    assert!(matches!(outcome, Err(Error::Limit { limit: Limit::Effort, .. })));
    let ring = family("mancala:2");
    let scope = Scope::parse(&ring, Some(&5u32.into()), &["a1=10^20", "a2=10^20", "b1=1", "b2=1"]).unwrap();
    let found = reconstruct(&ring, &scope, &Search::default(), &limits()).unwrap();
    assert!(matches!(found.obstacle(), Some(Obstacle::TooFewStones { .. })));
}

#[test]
fn a_board_by_name_is_read_back() {
    let path = family("path:3");
    for board in [Board::from([0, 1, 3]), Board::empty(&path)] {
        assert_eq!(Board::parse(&path, &board.by_name(&path)).unwrap(), board);
    }
}
