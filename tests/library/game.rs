use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use sowing::game::{Move, Walk, play, plays, unplay, unplays};
use sowing::petgraph::graph::NodeIndex;
use sowing::{BigUint, Board, Error, Rule, Shape};

use crate::oracle;
use crate::support::*;

fn results(moves: &[Move]) -> BTreeSet<Vec<u64>> {
    let distinct: BTreeSet<_> = moves.iter().map(|made| words(made.board())).collect();
    assert_eq!(distinct.len(), moves.len(), "two moves leave the same board");
    distinct
}

fn shape_and_board() -> impl Strategy<Value = (Shape, Vec<u64>)> {
    small_shape()
        .prop_flat_map(|shape| (vec(prop_oneof![0..2u64, 0..5u64], shape.pit_count()), Just(shape)))
        .prop_map(|(board, shape)| (shape, board))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn plays_are_those_of_the_rules_and_unplay_undoes_each((shape, stones) in shape_and_board()) {
        let board = Board::from_iter(stones.clone());
        let found = plays(&shape, &board, &limits()).unwrap();
        prop_assert_eq!(results(&found), oracle::plays(&shape, &stones));
        for made in found {
            prop_assert_eq!(&play(&shape, &board, made.walk()).unwrap(), made.board());
            prop_assert_eq!(&unplay(&shape, made.board(), made.walk()).unwrap(), &board);
            let back = unplays(&shape, made.board(), Some(&board.total()), &limits()).unwrap();
            prop_assert!(results(&back).contains(&stones));
        }
    }

    #[test]
    fn play_undoes_each_unplay((shape, stones) in shape_and_board()) {
        let board = Board::from_iter(stones.iter().map(|stones| stones % 3));
        let most = board.total() + 3u32;
        for made in unplays(&shape, &board, Some(&most), &limits()).unwrap() {
            prop_assert!(made.board().total() <= most);
            prop_assert_eq!(&play(&shape, made.board(), made.walk()).unwrap(), &board);
        }
    }

    #[test]
    fn unplays_without_a_bound_are_all_of_them_or_truly_endless(shape in any_shape(2), stones in vec(0..2u64, 2)) {
        let board = Board::from_iter(stones.into_iter().take(shape.pit_count()));
        let within = |most: u32| unplays(&shape, &board, Some(&most.into()), &limits()).unwrap();
        match unplays(&shape, &board, None, &limits()) {
            Ok(all) => prop_assert_eq!(all, within(40)),
            Err(error) => {
                let is_infinite = matches!(error, Error::InfiniteUnplays { .. });
                prop_assert!(is_infinite && within(30).len() < within(40).len());
            }
        }
    }

    #[test]
    fn a_walk_is_accepted_exactly_when_the_rule_allows_it(shape in any_shape(3), steps in 1..6u64) {
        let legal = oracle::walks(&shape, 0, steps);
        for walk in oracle::walks(&shape.clone().with_rule(Rule::Walks), 0, steps) {
            prop_assert_eq!(Walk::new(&shape, walk.iter().copied().map(NodeIndex::new)).is_ok(), legal.contains(&walk));
        }
    }

    /// A pit beside the cycle keeps the shape from being taken for one.
    #[test]
    fn laps_by_division_equal_laps_stone_by_stone(stones in vec(990..1030u64, 3)) {
        let (cycle, beside) = (sketch("RcbaR"), sketch("RcbaR dS"));
        let (board, longer) = (Board::from_iter(stones.clone()), Board::from_iter([stones, vec![1]].concat()));
        let on_cycle = |moves: Vec<Move>| {
            let moves = moves.into_iter().filter(|made| made.pit() < 3);
            moves.map(|made| (words(made.board())[..3].to_vec(), made.walk().vertices().count())).collect::<Vec<_>>()
        };
        prop_assert_eq!(on_cycle(plays(&cycle, &board, &limits()).unwrap()), on_cycle(plays(&beside, &longer, &limits()).unwrap()));
        prop_assert_eq!(on_cycle(unplays(&cycle, &board, None, &limits()).unwrap()), on_cycle(unplays(&beside, &longer, None, &limits()).unwrap()));
    }
}

#[test]
fn figure_1_is_a_game_on_three_bins() {
    let path = family("path:3");
    let game = [([0, 1, 3], 2), ([1, 2, 0], 0), ([0, 2, 0], 1), ([1, 0, 0], 0), ([0, 0, 0], 0)];
    for pair in game.windows(2) {
        let found = plays(&path, &pair[0].0.into(), &limits()).unwrap();
        assert_eq!(found.iter().find(|made| made.pit() == pair[0].1).unwrap().board(), &pair[1].0.into());
    }
}

#[test]
fn an_unplay_does_not_circle_in_a_loop_of_rumas_that_no_pit_reaches() {
    let shape = sketch("aR STSR").with_rule(Rule::Walks);
    assert_eq!(results(&unplays(&shape, &[0].into(), None, &limits()).unwrap()), [vec![1]].into());
}

#[test]
fn a_loop_of_rumas_behind_a_full_pit_gives_no_unplays_and_behind_an_empty_one_no_end() {
    let shape = sketch("aRSR").with_rule(Rule::Walks);
    assert_eq!(unplays(&shape, &[1].into(), None, &limits()).unwrap(), []);
    assert_eq!(unplays(&shape, &[1].into(), Some(&big("10^30")), &limits()).unwrap(), []);
    let error = unplays(&shape, &[0].into(), None, &limits()).unwrap_err();
    assert_eq!(error.to_string(), "this board has infinitely many unplays, because of the cycle R → S → R");
}

#[test]
fn a_huge_move_on_a_cycle_is_laps_and_a_remainder() {
    let cycle = family("cycle:4");
    let board = Board::from_iter([big("10^50+1"), BigUint::ZERO, BigUint::ZERO]);
    let [made] = &plays(&cycle, &board, &limits()).unwrap()[..] else { panic!("one pit, one play") };
    assert_eq!(made.walk().describe(&cycle), format!("b1 → R + {} laps", big("25e48")));
    assert_eq!(made.board(), &Board::from_iter(vec![big("25e48"); 3]));
    assert_eq!(unplay(&cycle, made.board(), made.walk()).unwrap(), board);
    assert!(play(&cycle.with_rule(Rule::Paths), &board, made.walk()).is_err());
}

#[test]
fn a_walk_is_the_same_in_laps_as_spelled_out() {
    let cycle = family("cycle:4");
    let there = plays(&cycle, &[3601, 0, 0].into(), &limits()).unwrap().remove(0);
    let back = unplays(&cycle, there.board(), None, &limits()).unwrap().remove(0);
    let spelled = Walk::new(&cycle, there.walk().vertices()).unwrap();
    assert!(back.walk().laps().is_some() && spelled.laps().is_none());
    assert!(there.walk() == back.walk() && there.walk() == &spelled);
    assert_ne!(plays(&cycle, &[3605, 0, 0].into(), &limits()).unwrap()[0].walk(), &spelled);
}

#[test]
fn moves_that_do_not_fit_are_errors() {
    let path = family("path:3");
    let walk = |vertices: &[usize]| Walk::new(&path, vertices.iter().copied().map(NodeIndex::new));
    for bad in [&[][..], &[0], &[3], &[1, 3], &[1, 0], &[0, 9]] {
        assert!(walk(bad).is_err(), "{bad:?}");
    }
    let from_second = walk(&[1, 0, 3]).unwrap();
    assert!(play(&path, &[0, 1, 0].into(), &from_second).is_err());
    assert!(play(&path, &[0, 2].into(), &from_second).is_err());
    assert!(unplay(&path, &[0, 0, 0].into(), &from_second).is_err());
    assert!(unplay(&path, &[1, 1, 0].into(), &from_second).is_err());
}

#[test]
fn a_range_of_stones_may_leave_out_either_end() {
    use std::ops::Bound::{Excluded, Unbounded};
    let allowed =
        |scope: sowing::Scope| Vec::from_iter((0..4).filter(|&stones| scope.contains(&[stones].into())));
    let all = sowing::Scope::all;
    assert_eq!(allowed(all().pit_range(0, 1u32..3)), [1, 2]);
    assert_eq!(allowed(all().pit_range::<u32>(0, (Excluded(1), Unbounded))), [2, 3]);
    assert!(allowed(all().pit_range(0, ..0u32)).is_empty());
}
