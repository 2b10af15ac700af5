use proptest::prelude::*;
use sowing::game::play;
use sowing::solve::solve;
use sowing::{Board, Error, Scope, Shape, count, cycle};

use crate::oracle;
use crate::support::*;

/// The number of moves in the win, once each has been checked.
fn moves_to_win(shape: &Shape, board: &Board) -> Option<u64> {
    let win = solve(shape, board, &limits()).unwrap()?;
    let end = win.moves().fold(board.clone(), |board, made| {
        assert_eq!(&play(shape, &board, made.walk()).unwrap(), made.board());
        made.board().clone()
    });
    assert!(end.is_cleared());
    Some(win.walks().len() as u64)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_small_board_is_decided_legally_and_in_the_fewest_moves(shape in small_shape()) {
        let winning = oracle::winning(&shape, 6);
        for stones in oracle::all_boards(shape.pit_count(), 6) {
            prop_assert_eq!(moves_to_win(&shape, &stones.iter().copied().collect()), winning.get(&stones).map(|found| found.0), "{:?}", stones);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn full_boards_and_their_neighbours_agree_with_the_explorer(shape in prop_oneof![acyclic_shape(7, 3, 3), acyclic_shape(9, 1, 1), chain_shape(7)]) {
        let found = listed(&shape, &Scope::all().max_stones(20u32));
        for (pit, entry) in (0..shape.pit_count()).cycle().zip(found.iter().rev().take(12)) {
            prop_assert_eq!(moves_to_win(&shape, entry.board()), Some(entry.moves()));
            let mut stones = words(entry.board());
            stones[pit] = stones[pit].saturating_sub(1);
            let neighbour = Board::from_iter(stones);
            prop_assert_eq!(moves_to_win(&shape, &neighbour), found.iter().find(|other| *other.board() == neighbour).map(|other| other.moves()));
        }
    }
}

#[test]
fn passing_through_a_ruma_saves_a_move() {
    assert_eq!(moves_to_win(&sketch("bRS bcR"), &[2, 0].into()), Some(1));
}

#[test]
fn boards_of_a_large_grid_and_their_neighbours_are_decided() {
    let grid = family("grid:5x5");
    let mut losing = 0;
    for (pit, board) in count::sample(&grid, &Scope::all(), 1, &limits()).unwrap().take(12).enumerate() {
        assert_eq!(moves_to_win(&grid, &board), Some(word(&board.total())));
        let mut stones = words(&board);
        stones[23 - pit] += 1;
        let scope =
            stones.iter().enumerate().fold(Scope::all(), |scope, (pit, &stones)| scope.pit(pit, stones));
        let wins = count::count(&grid, &scope, &Default::default(), &limits()).unwrap().least().is_some();
        assert_eq!(moves_to_win(&grid, &stones.into_iter().collect()).is_some(), wins);
        losing += usize::from(!wins);
    }
    assert!(losing > 0);
}

#[test]
fn a_huge_board_on_a_cycle_is_solved_in_laps() {
    let pits = cycle::Cycle::new(4).unwrap().board_at(1200, &limits()).unwrap().stones().to_vec();
    assert!(pits.iter().any(|stones| *stones > big("10^50")));
    // Here the pit nearest the Ruma comes last.
    let shape = sketch("RabcR");
    assert_eq!(moves_to_win(&shape, &pits.iter().rev().cloned().collect()), Some(1200));
    assert_eq!(moves_to_win(&shape, &pits.into_iter().collect()), None);
}

#[test]
fn a_search_that_meets_its_limit_does_not_say_not_winning() {
    let outcome = solve(&sketch("RaR RbcR ab"), &[41, 40, 43].into(), &limits().with_max_memory(20_000));
    assert!(matches!(outcome, Err(Error::Limit { .. })));
}

#[test]
fn a_pit_that_can_never_be_sown_settles_it_at_once() {
    // Every walk from d has an even length, and nothing sows into d.
    let stuck = solve(&sketch("RaR RbR da"), &[41, 43, 3].into(), &limits().with_max_memory(20_000));
    assert!(stuck.unwrap().is_none());
    let no_memory = limits().with_max_memory(0);
    assert!(solve(&sketch("RaR RbcR ad"), &[41, 40, 43, 1].into(), &no_memory).unwrap().is_none());
    assert!(
        solve(&sketch("cbaR ca"), &Board::from_iter(["0", "0", "10^40"].map(big)), &no_memory)
            .unwrap()
            .is_none()
    );
}
