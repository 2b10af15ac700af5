//! The ways to win from a board, and the most that it can bank.

use proptest::prelude::*;
use sowing::game::{play, plays};
use sowing::solve::{best, wins};
use sowing::{BigUint, Board, Scope, Shape, cycle, path};

use crate::oracle;
use crate::support::*;

/// The stones that are banked, once each move has been checked.
fn banked(shape: &Shape, board: &Board) -> BigUint {
    let best = best(shape, board, &limits()).unwrap();
    let left = best.walks().iter().fold(board.clone(), |board, walk| play(shape, &board, walk).unwrap());
    assert_eq!((&left, board.total() - left.total()), (best.left(), best.banked()));
    assert!(plays(shape, &left, &limits()).unwrap().is_empty());
    best.banked()
}

fn agrees_on_every_board(shape: &Shape, most: u64, step: usize) {
    for (stones, (ways, most_banked)) in oracle::outcomes(shape, most).into_iter().step_by(step) {
        let board = Board::from_iter(stones);
        assert_eq!(wins(shape, &board, &limits()).unwrap(), ways.into(), "{board}");
        assert_eq!(banked(shape, &board), most_banked.into(), "{board}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_small_board_equals_the_brute_force(shape in small_shape()) {
        agrees_on_every_board(&shape, 6, 1);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn fuller_boards_equal_the_brute_force(shape in prop_oneof![acyclic_shape(5, 3, 3), acyclic_shape(6, 1, 1), chain_shape(4)]) {
        agrees_on_every_board(&shape, 12, 29);
    }

    #[test]
    fn wins_are_the_paths_of_the_game_graph(shape in prop_oneof![any_shape(6), acyclic_shape(8, 3, 3), acyclic_shape(10, 2, 1)]) {
        agrees_with_the_game_graph(&shape, 11);
    }
}

fn agrees_with_the_game_graph(shape: &Shape, most: u32) {
    let found = listed(shape, &Scope::all().max_stones(most));
    let mut paths = vec![BigUint::from(1u32)];
    for entry in &found[1..] {
        paths.push(entry.plays().map(|(to, _)| &paths[to as usize]).sum());
    }
    for (entry, paths) in found.iter().zip(paths).rev().step_by(found.len() / 10 + 1) {
        assert_eq!(wins(shape, entry.board(), &limits()).unwrap(), paths, "{}", entry.board());
    }
}

#[test]
fn wins_by_flows_are_the_paths_of_the_game_graph() {
    let crossed = sketch("fdbaR dcaS feb ec");
    for shape in [family("grid:3x4"), family("staircase:4"), family("tree:2x3"), crossed] {
        agrees_with_the_game_graph(&shape, 99);
    }
}

#[test]
fn a_lost_board_of_the_path_banks_all_that_it_can() {
    agrees_on_every_board(&family("path:5"), 13, 1);
    // The second pit is too full for ever, and the third is played over it.
    assert_eq!(
        banked(&family("path:3"), &Board::from_iter([0u32.into(), big("10^30"), 3u32.into()])),
        2u32.into()
    );
    let mut bins = Vec::from_iter(path::bins(&5000u32.into()));
    bins.push(1);
    assert_eq!(banked(&family(&format!("path:{}", bins.len())), &Board::from_iter(bins)), 5000u32.into());
}

#[test]
fn an_edge_that_no_walk_can_use_does_not_save_a_pit_that_is_too_full() {
    for shape in [sketch("baR cac"), sketch("baR cac dSd")] {
        let board = Board::parse(&shape, "a=2,b=2").unwrap();
        assert_eq!(
            (wins(&shape, &board, &limits()).unwrap(), moves_to_win(&shape, &board)),
            (BigUint::ZERO, None)
        );
    }
}

#[test]
fn huge_boards_on_a_cycle_are_played_in_laps() {
    let shape = family("cycle:4");
    let board = cycle::Cycle::new(4).unwrap().board_at(300, &limits()).unwrap();
    assert_eq!(
        (wins(&shape, &board, &limits()).unwrap(), banked(&shape, &board)),
        (1u32.into(), board.total())
    );
    // Its one play leaves a multiple of 4 in each pit, and so no other.
    let lost = Board::from_iter(["10^20+1", "0", "0"].map(big));
    assert_eq!(
        (wins(&shape, &lost, &limits()).unwrap(), banked(&shape, &lost)),
        (BigUint::ZERO, big("25e18+1"))
    );
}
