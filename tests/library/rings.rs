//! Rings with any number of Rumas, wins that need not be shortest, and the outcomes of plays.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use sowing::count::{Method, Options, count};
use sowing::export::PlaysDrawing;
use sowing::game::{play, plays, unplay, unplays};
use sowing::solve::{Goal, best, brief_verdict, brief_verdict_for, decide_for, outcomes};
use sowing::{BigUint, Board, Error, Rule, Scope, Shape, explore};

use crate::oracle::{self, Stones};
use crate::support::*;

fn board_of(stones: &[u64]) -> Board {
    stones.iter().copied().collect()
}

/// The same game on a shape that is not a ring, and so takes each walk a step at a time.
fn with_a_pit_apart(ring: &Shape) -> Shape {
    beside(ring, &sketch("aR"))
}

/// The number of moves in a win of the kind asked for, once each has been checked, and whether it is called shortest.
fn checked_win(shape: &Shape, board: &Board, goal: Goal) -> Option<(u64, bool)> {
    let verdict = decide_for(shape, board, goal, &limits()).unwrap();
    let win = verdict.win()?;
    assert!(
        win.walks().iter().fold(board.clone(), |board, walk| play(shape, &board, walk).unwrap()).is_cleared()
    );
    Some((win.walks().len() as u64, win.is_shortest()))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn dividing_gives_the_moves_of_single_steps(ring in shuffled(ring_shape(4, 3)), stones in vec(150..1300u64, 4)) {
        let stones = &stones[..ring.pit_count()];
        let (board, stepped) = (board_of(stones), with_a_pit_apart(&ring));
        let on_both = board_of(&[stones, &[1]].concat());
        let on_the_ring = |moves: Vec<sowing::game::Move>| -> BTreeSet<Stones> {
            moves.iter().filter(|made| made.pit() < stones.len()).map(|made| words(made.board())[..stones.len()].to_vec()).collect()
        };
        let (forwards, backwards) = (plays(&ring, &board, &limits()).unwrap(), unplays(&ring, &board, None, &limits()).unwrap());
        for made in &forwards {
            prop_assert_eq!(&unplay(&ring, made.board(), made.walk()).unwrap(), &board);
        }
        prop_assert_eq!(on_the_ring(forwards), on_the_ring(plays(&stepped, &on_both, &limits()).unwrap()));
        prop_assert_eq!(on_the_ring(backwards), on_the_ring(unplays(&stepped, &on_both, None, &limits()).unwrap()));
    }

    #[test]
    fn the_explorer_skips_laps_rightly(ring in shuffled(ring_shape(2, 3))) {
        let most = BigUint::from([1500u32, 150][ring.pit_count() - 1]);
        let mut expected = BTreeSet::from([Board::empty(&ring)]);
        let mut edges = 0u64;
        let mut pending = vec![Board::empty(&ring)];
        while let Some(board) = pending.pop() {
            for made in unplays(&ring, &board, Some(&most), &limits()).unwrap() {
                edges += 1;
                if expected.insert(made.board().clone()) {
                    pending.push(made.board().clone());
                }
            }
        }
        let scope = Scope::all().max_stones(most);
        let summary = explore::summary(&ring, &scope, &limits()).unwrap();
        prop_assert_eq!((summary.boards(), summary.edges()), (expected.len() as u64, edges));
        let found = listed(&ring, &scope);
        prop_assert!(BTreeSet::from_iter(found.iter().map(|found| found.board().clone())) == expected);
        for from in found.iter().rev().take(50) {
            for (to, walk) in from.plays() {
                prop_assert_eq!(&play(&ring, from.board(), walk).unwrap(), found[to as usize].board());
            }
        }
    }

    #[test]
    fn a_ring_is_solved_as_brute_force_solves_it(ring in shuffled(ring_shape(3, 3))) {
        let winning = oracle::winning(&ring, 14);
        for (stones, (_, banked)) in oracle::outcomes(&ring, 14) {
            let (board, fewest) = (board_of(&stones), winning.get(&stones).map(|&(fewest, _)| fewest));
            prop_assert_eq!(checked_win(&ring, &board, Goal::Shortest), fewest.map(|moves| (moves, true)));
            prop_assert_eq!(best(&ring, &board, &limits()).unwrap().banked(), banked.into());
        }
    }

    #[test]
    fn the_two_searches_meet_at_the_fewest_moves_of_the_listing(ring in shuffled(ring_shape(3, 3)), picks: [Index; 10]) {
        let found = listed(&ring, &Scope::all().max_stones(60u32));
        for found in picks.map(|pick| pick.get(&found)) {
            prop_assert_eq!(brief_verdict(&ring, found.board(), &limits()).unwrap().fewest_moves(), Some(found.moves()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_win_is_a_win_and_is_called_shortest_only_if_it_is(shape in shuffled(small_shape()), picks: [Index; 30]) {
        let winning = oracle::winning(&shape, 7);
        let (all, winners) = (oracle::all_boards(shape.pit_count(), 7), Vec::from_iter(winning.keys().cloned()));
        for (number, pick) in picks.iter().enumerate() {
            let stones = pick.get(if number % 2 == 0 { &all } else { &winners });
            let fewest = winning.get(stones).map(|&(fewest, _)| fewest);
            let found = checked_win(&shape, &board_of(stones), Goal::Any);
            prop_assert_eq!(found.is_some(), fewest.is_some());
            prop_assert!(found.is_none_or(|(moves, is_shortest)| !is_shortest || Some(moves) == fewest));
            let brief = brief_verdict_for(&shape, &board_of(stones), Goal::Any, &limits()).unwrap();
            prop_assert_eq!(brief.moves_found(), found.map(|(moves, _)| moves));
            prop_assert_eq!(brief.fewest_moves(), fewest.filter(|_| found.is_some_and(|(_, is_shortest)| is_shortest)));
        }
    }

    #[test]
    fn the_outcomes_are_those_of_brute_force(shape in shuffled(small_shape()), pick: Index) {
        let winning = oracle::winning(&shape, 7);
        let stones = *pick.get(&Vec::from_iter(winning.keys()));
        let found = outcomes(&shape, &board_of(stones), Some(&7u32.into()), Goal::Shortest, &limits()).unwrap();
        let found = found.moves().plays().iter().zip(found.verdicts()).map(|(made, left)| (words(made.board()), left.fewest_moves()));
        let expected = oracle::plays(&shape, stones).into_iter().map(|left| (left.clone(), winning.get(&left).map(|&(fewest, _)| fewest)));
        prop_assert_eq!(BTreeMap::from_iter(found), BTreeMap::from_iter(expected));
    }

    /// Such a bound lets a count drop edges.
    #[test]
    fn a_very_low_bound_counts_as_the_listing_does(shape in shuffled(prop_oneof![any_shape(7), acyclic_shape(7, 3, 3)]), most in 0..4u32, runs in pins()) {
        let mut scope = Scope::all().max_stones(most);
        for (pit, stones) in pins_on(&shape, runs) {
            scope = scope.pit_range(pit, stones);
        }
        let counted = count(&shape, &scope, &Options::default().edges(true).verify(true), &limits()).unwrap();
        let summary = explore::summary(&shape, &scope, &limits()).unwrap();
        prop_assert_eq!((word(counted.boards()), word(counted.edges().unwrap())), (summary.boards(), summary.edges()));
        prop_assert_eq!(counted.is_complete(), summary.is_complete());
    }

    /// The explorer leaves a loop of Rumas once it can end no unplay.
    #[test]
    fn loops_of_rumas_are_explored_as_brute_force_does(shape in acyclic_shape(4, 3, 2), loops in vec(any::<(Index, Index)>(), 1..4)) {
        let (pits, rumas) = (shape.pit_count(), shape.ruma_names().len());
        let edges = shape.graph().raw_edges().iter().map(|edge| (edge.source().index(), edge.target().index()));
        let loops = loops.iter().map(|(from, to)| (pits + from.index(rumas), pits + to.index(rumas)));
        let shape = numbered(pits, rumas, edges.chain(loops)).with_rule(Rule::Walks);
        let winning = oracle::winning(&shape, 6);
        let summary = explore::summary(&shape, &Scope::all().max_stones(6u32), &limits()).unwrap();
        let edges: usize = winning.values().map(|(_, next)| next.len()).sum();
        prop_assert_eq!((summary.boards(), summary.edges()), (winning.len() as u64, edges as u64));
    }
}

#[test]
fn a_board_of_a_hundred_digits_is_won() {
    let mancala = family("mancala:2");
    let mut board = Board::empty(&mancala);
    let enough = big("10^100");
    for turn in 0usize.. {
        let choices = unplays(&mancala, &board, None, &limits()).unwrap();
        board = choices[turn.count_ones() as usize % choices.len()].board().clone();
        if board.total() > enough {
            break;
        }
    }
    assert!(checked_win(&mancala, &board, Goal::Any).is_some_and(|(_, is_shortest)| !is_shortest));
    let outcome = brief_verdict(&mancala, &board, &limits().with_max_memory(30 << 20));
    assert!(matches!(outcome, Err(Error::Limit { has_a_win: true, .. })));
}

#[test]
fn with_one_pit_the_totals_are_the_numbers_with_no_digit_0() {
    let ring = sketch("aRSTa");
    let options = Options::default().by_stones(true).method(Method::Explore);
    let counted = count(&ring, &Scope::all().max_stones(100_000u32), &options, &limits()).unwrap();
    let has_no_zero = |total: &u32| !BigUint::from(*total).to_str_radix(4).contains('0');
    let expected =
        [0].into_iter().chain((1..=100_000).filter(has_no_zero)).map(|total| (total.into(), 1u32.into()));
    assert_eq!(counted.by_stones().unwrap(), Vec::from_iter(expected));
}

#[test]
fn small_games_with_long_walks_are_quick() {
    let counted = |shape: &Shape, most: u32| {
        word(count(shape, &Scope::all().max_stones(most), &Options::default(), &limits()).unwrap().boards())
    };
    assert_eq!(counted(&sketch("aRR").with_rule(Rule::Walks), 10_000), 10_001);
    assert_eq!(counted(&family("wheel:30000"), 1), 30_001);
    assert_eq!(moves_to_win(&sketch("aRa bRb"), &[300, 301].into()), Some(10));
    assert_eq!(moves_to_win(&sketch("aaR").with_rule(Rule::Walks), &[1000].into()), Some(1000));
}

#[test]
fn a_walk_on_a_two_way_edge_is_drawn_the_way_that_it_goes() {
    let shape = sketch("RabR").undirected().unwrap().with_rule(Rule::Paths);
    let board = Board::from([0, 2]);
    let walk = plays(&shape, &board, &limits()).unwrap()[0].walk().clone();
    let picture = PlaysDrawing::new(&shape, &board, std::slice::from_ref(&walk)).unwrap().to_tikz().unwrap();
    assert!(
        picture.contains("[sowing edge, sowing marked] (v1) -- (v0)")
            && picture.contains("[sowing edge, sowing marked] (v0) -- (v2)")
    );
    assert!(matches!(PlaysDrawing::new(&shape, &[1, 1].into(), &[walk]), Err(Error::Invalid { .. })));
}

#[test]
fn a_limit_neither_loses_a_win_that_would_do_nor_speaks_of_the_wrong_board() {
    let (mancala, board) = (family("mancala:2"), Board::from([8225, 4394, 588, 449]));
    let little = limits().with_max_memory(200_000);
    assert!(brief_verdict_for(&mancala, &board, Goal::Any, &little).unwrap().is_winning());
    let error = outcomes(&mancala, &board, None, Goal::Shortest, &little).unwrap_err();
    assert!(error.to_string().contains("after the play "), "{error}");
}
