use proptest::prelude::*;
use sowing::shape::{Loader, RumaChoice};
use sowing::solve::{brief_verdict, decide, solve};
use sowing::{Board, Error, Scope, Shape, count, cycle};

use crate::oracle;
use crate::support::*;

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_small_board_is_decided_legally_and_in_the_fewest_moves(shape in small_shape()) {
        let winning = oracle::winning(&shape, 6);
        for stones in oracle::all_boards(shape.pit_count(), 6) {
            let board = stones.iter().copied().collect();
            let fewest_moves = winning.get(&stones).map(|found| found.0);
            prop_assert_eq!(moves_to_win(&shape, &board), fewest_moves, "{}", board);
            prop_assert_eq!(brief_verdict(&shape, &board, &limits()).unwrap().fewest_moves(), fewest_moves, "{}", board);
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

#[test]
fn a_simple_loss_is_explained() {
    for (shape, board, reason) in [
        ("path:3", "0,3,0", "pit \"b2\" is too full, since no walk from it takes more than 2"),
        ("grid:2x2", "0,0,1", "pit \"r1c1\" has no play, and no stone can reach it"),
        (
            "grid:2x3",
            "0,2,0,2,3",
            "the pits at distance 2, like \"r1c1\", and those behind them hold 7, but stones leave them only 2 at a time",
        ),
    ] {
        let (shape, board) = (family(shape), board.parse().unwrap());
        assert_eq!(decide(&shape, &board, &limits()).unwrap().loss().unwrap().to_string(), reason);
    }
}

#[test]
fn a_board_of_a_long_cycle_that_has_no_play_loses_without_its_orbit() {
    let (cycle, few_looks) = (family("cycle:5000"), limits().with_max_memory(1 << 20));
    assert!(solve(&cycle, &Board::parse(&cycle, "b1=10^900").unwrap(), &few_looks).unwrap().is_none());
}

#[test]
fn the_walks_of_all_the_parts_count_towards_memory() {
    let (star, board) =
        (family("star:500x3"), Board::from_iter([1u32, 1, 3].into_iter().flat_map(|stones| [stones; 500])));
    assert_eq!(moves_to_win(&star, &board), Some(2500));
    assert!(matches!(solve(&star, &board, &limits().with_max_memory(100_000)), Err(Error::Limit { .. })));
}

proptest! {
    #![proptest_config(seeded(60))]

    /// The reduction in docs/solving-methods.md.
    #[test]
    fn a_board_wins_exactly_when_its_sets_have_an_exact_cover(sets in prop::collection::vec(prop::sample::subsequence(Vec::from_iter(0..9u32), 3), 5..14)) {
        let elements = (0..9).map(|element| format!("e{element}"));
        let pits = elements.chain((0..sets.len()).map(|set| format!("s{set}"))).chain(["b2".into(), "b1".into()]);
        let mut shape = Shape::builder().ruma("R").pits(pits).chain(["b2", "b1", "R"]);
        for (set, elements) in sets.iter().enumerate() {
            shape = elements.iter().fold(shape.edge(format!("s{set}"), "b2"), |shape, element| shape.edge(format!("e{element}"), format!("s{set}")));
        }
        let board = Board::from_iter([4u32; 9].into_iter().chain(vec![0; sets.len() + 2]));
        let masks: Vec<u32> = sets.iter().map(|set| set.iter().map(|element| 1 << element).sum()).collect();
        let has_cover = masks.iter().any(|a| masks.iter().any(|b| masks.iter().any(|c| a | b | c == 511)));
        prop_assert_eq!(moves_to_win(&shape.build().unwrap(), &board).is_some(), has_cover);
    }
}

#[test]
fn full_boards_of_large_shapes_are_won() {
    for shape in [family("grid:6x6"), family("grid:3x4").undirected().unwrap().with_rule(sowing::Rule::Paths)]
    {
        let mut board = Board::empty(&shape);
        for choice in 1usize.. {
            let unplays = sowing::game::unplays(&shape, &board, None, &limits()).unwrap();
            let Some(made) = (choice * choice).checked_rem(unplays.len()).map(|place| &unplays[place]) else {
                break;
            };
            board = made.board().clone();
        }
        assert_eq!(moves_to_win(&shape, &board), Some(word(&board.total())));
    }
}

#[test]
fn an_easy_win_on_a_dense_shape_needs_no_list_of_plays() {
    let shape = family("tournament:14").undirected().unwrap().with_rule(sowing::Rule::Paths);
    let win = solve(&shape, &[3; 14].into(), &limits().with_max_memory(1 << 20)).unwrap();
    assert_eq!(win.map(|win| win.walks().len()), Some(42));
}

#[test]
fn a_win_that_is_not_proved_shortest_is_only_mentioned() {
    let shape = family("tournament:14").undirected().unwrap();
    let error = solve(&shape, &[3; 14].into(), &limits().with_max_memory(1 << 20)).unwrap_err();
    assert!(
        matches!(error, Error::Limit { .. }) && error.to_string().contains(": the board wins in"),
        "{error}"
    );
}

/// The fewest moves are also CP-SAT's.
#[test]
fn a_ruma_in_the_middle_of_a_large_shape_is_passed_as_often_as_can_be() {
    let grid = Loader::default()
        .rumas(RumaChoice::Names(vec!["R".into(), "r3c3".into()]))
        .family("grid:7x7")
        .unwrap();
    let stones = [
        1, 1, 3, 4, 4, 6, 1, 1, 3, 1, 2, 4, 7, 2, 3, 4, 3, 5, 6, 8, 3, 2, 2, 7, 1, 3, 2, 2, 4, 1, 2, 1, 4, 4,
        5, 6, 2, 2, 2, 5, 6, 7, 8, 3, 3, 4, 6,
    ];
    assert_eq!(moves_to_win(&grid, &stones.into()), Some(165));
}

#[test]
fn a_win_on_one_part_is_not_called_a_win_of_the_board() {
    let mut shape = Shape::builder().ruma("0");
    for from in 0..15 {
        for to in (0..15).filter(|&to| to != from) {
            shape = shape.edge(from.to_string(), to.to_string());
        }
    }
    let shape = shape.ruma("S").edge("apart", "S").build().unwrap();
    let board = Board::from_iter(shape.pit_names().map(|name| if name == "apart" { 1u64 } else { 3 }));
    let error = solve(&shape, &board, &limits().with_max_memory(1 << 20)).unwrap_err().to_string();
    assert!(error.contains(": one independent part of the board wins in"), "{error}");
}
