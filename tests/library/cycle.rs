use proptest::prelude::*;
use sowing::cycle::{Cycle, common};
use sowing::{BigUint, Board, game, path};

use crate::support::*;

fn cycle(vertices: u64) -> Cycle {
    Cycle::new(vertices).unwrap()
}

#[test]
fn known_totals() {
    let known = [
        (
            3,
            [
                0, 1, 2, 3, 5, 7, 10, 14, 18, 27, 29, 34, 48, 57, 84, 89, 103, 144, 168, 240, 266, 343, 458,
                573, 804, 917, 1255, 1499, 2231, 2268,
            ],
        ),
        (
            4,
            [
                0, 1, 2, 3, 4, 5, 7, 8, 11, 12, 13, 15, 18, 21, 25, 31, 33, 41, 42, 46, 53, 63, 73, 79, 101,
                106, 114, 127, 145, 180,
            ],
        ),
        (
            5,
            [
                0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 13, 14, 17, 18, 19, 20, 22, 24, 26, 29, 33, 37, 41, 42, 47,
                52, 58, 59, 63,
            ],
        ),
        (
            7,
            [
                0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 20, 22, 23, 24, 26, 28, 29,
                30, 33, 34, 37,
            ],
        ),
    ];
    for (vertices, totals) in known {
        assert_eq!(cycle(vertices).totals().take(30).map(|total| word(&total)).collect::<Vec<_>>(), totals);
    }
    assert!(cycle(2).totals().zip(0..200).all(|(total, step)| total + 1u32 == BigUint::from(2u32).pow(step)));
}

#[test]
fn far_steps_of_the_4_cycle() {
    for (step, digits, ending) in
        [(100_000, 4398, "485537521180921217"), (1_000_000, 43940, "782934554267950353")]
    {
        let total = cycle(4).board_at(step, &limits()).unwrap().total().to_string();
        assert!(total.len() == digits && total.ends_with(ending));
    }
}

#[test]
fn single_steps_equal_the_generic_engine() {
    for vertices in 2..=12 {
        let shape = family(&format!("cycle:{vertices}"));
        let unplayed = |board: &Board| {
            Some(game::unplays(&shape, board, None, &limits()).unwrap().remove(0).board().clone())
        };
        assert!(
            std::iter::successors(Some(Board::empty(&shape)), unplayed)
                .take(600)
                .eq(cycle(vertices).boards().take(600))
        );
    }
}

/// On a cycle with one Ruma `unplays` soon divides too. A pit beside it keeps the walk stone by stone.
#[test]
fn single_steps_equal_walking_stone_by_stone() {
    for (vertices, chains) in [(2, "RaR zS"), (3, "RbaR zS"), (4, "RcbaR zS"), (8, "RgfedcbaR zS")] {
        let shape = sketch(chains);
        let beside = |board: Board| Board::from_iter(words(&board).into_iter().chain([1]));
        let boards: Vec<Board> = cycle(vertices)
            .boards()
            .take_while(|board| board.total() < 20_000u32.into())
            .map(beside)
            .collect();
        for pair in boards.windows(2) {
            let unplays = game::unplays(&shape, &pair[0], None, &limits()).unwrap();
            assert!(unplays.iter().map(game::Move::board).eq([&pair[1]]), "{}", pair[0]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_far_board_equals_walking_there(vertices in prop_oneof![2..8u64, 2..40u64], step in prop_oneof![0..300usize, 0..60_000usize]) {
        let walked = cycle(vertices).boards().nth(step).unwrap();
        prop_assert_eq!(cycle(vertices).board_at(step as u64, &limits()).unwrap(), walked);
    }

    #[test]
    fn totals_and_the_numbers_beside_them_are_located(vertices in 2..14u64, step in prop_oneof![0..80usize, 0..20_000usize]) {
        let cycle = cycle(vertices);
        let totals: Vec<BigUint> = cycle.totals().skip(step).take(2).collect();
        let locate = |stones: &BigUint| cycle.locate(stones, &limits()).unwrap();
        prop_assert_eq!(locate(&totals[0]).step(), Some(step as u64));
        for between in [&totals[0] + 1u32, &totals[1] - 1u32].iter().filter(|between| !totals.contains(between)) {
            let location = locate(between);
            prop_assert_eq!((location.step(), location.neighbours()), (None, Some((&totals[0], &totals[1]))));
        }
    }
}

#[test]
fn gaps_are_the_rest_and_start_where_the_path_ends() {
    for vertices in 2..=40 {
        let totals: Vec<u64> =
            cycle(vertices).totals().map(|total| word(&total)).take_while(|&total| total < 2000).collect();
        let missing = cycle(vertices).gaps().flat_map(|gap| word(gap.start())..=word(gap.end()));
        let expected: Vec<u64> = (0..2000).filter(|number| totals.binary_search(number).is_err()).collect();
        assert_eq!(missing.take_while(|&number| number < 2000).collect::<Vec<_>>(), expected);
        assert_eq!(
            (cycle(vertices).first_gap(), word(&path::min_stones(vertices, &limits()).unwrap())),
            (expected[0], expected[0])
        );
    }
}

#[test]
fn the_longest_cycle_starts_as_the_path() {
    let longest = cycle(100_000);
    assert_eq!(longest.totals().nth(200_000), Some(200_000u32.into()));
    let board = longest.board_at(longest.first_gap(), &limits()).unwrap();
    assert_eq!(word(&board.total()), longest.first_gap() + 1);
    assert!(Cycle::new(1).is_err() && Cycle::new(100_001).is_err());
}

#[test]
fn common_totals_are_an_intersection() {
    let most = big("10^30");
    let totals = |vertices| cycle(vertices).totals().take_while(|total| *total <= most).collect::<Vec<_>>();
    let (second, third) = (totals(5), totals(7));
    let expected: Vec<_> =
        totals(4).into_iter().filter(|total| second.contains(total) && third.contains(total)).collect();
    assert_eq!(
        common(&[4, 5, 7].map(cycle), &most, &limits()).map(Result::unwrap).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn stats_count_what_the_orbit_shows() {
    // The totals are 0 1 2 3 4 5 7 8 11, from the plays of Figure 6.
    let stats = cycle(4).stats(9, Some(2), &limits()).unwrap();
    assert_eq!(
        (stats.below_powers_of_ten(), stats.residues(), stats.plays()),
        (&[1, 8][..], Some(&[4, 5][..]), &[4, 3, 1][..])
    );
    assert!(!stats.is_past_first_gap() && (stats.growth() - 11f64.powf(1.0 / 7.0)).abs() < 1e-12);

    for (vertices, growth) in [(2, 2.0), (3, 1.236), (4, 1.106), (7, 1.027)] {
        let stats = cycle(vertices).stats(20_000, None, &limits()).unwrap();
        assert!((stats.growth() - growth).abs() < 0.003 && stats.block_growths().len() == 8);
    }
}

#[test]
fn far_steps_equal_the_recurrence_on_short_and_long_cycles() {
    for (vertices, step) in [(3, 170_000), (6, 220_000), (12, 40_000), (70, 480_000)] {
        let plain = cycle(vertices).totals().nth(step).unwrap();
        assert_eq!(cycle(vertices).board_at(step as u64, &limits()).unwrap().total(), plain);
    }
}

#[test]
fn the_growth_constant_has_the_known_digits_and_fits_the_orbit() {
    for (vertices, known) in
        [(2, "2.00000"), (3, "1.23663569178746"), (4, "1.10640483267280"), (5, "1.060503303"), (12, "1.008")]
    {
        let growth = cycle(vertices).growth(&limits()).unwrap();
        assert!(
            growth.digits().starts_with(known) && growth.value() >= growth.lower_bound() - 1e-15,
            "{growth:?}"
        );
        let measured = cycle(vertices).board_at(400_000, &limits()).unwrap().total().bits() as f64 / 4e5;
        assert!((measured / growth.value().log2() - 1.0).abs() < 0.01, "{vertices}");
    }
    assert!(cycle(1000).growth(&limits()).unwrap_err().to_string().contains("cycle stats"));
}

/// Each step's pit, and the board before it.
fn plays(vertices: u64, steps: usize) -> Vec<(usize, Vec<BigUint>)> {
    let least = |board: Board| {
        let pits = board.stones().to_vec();
        ((0..pits.len()).min_by_key(|&pit| &pits[pit]).unwrap(), pits)
    };
    cycle(vertices).boards().take(steps).map(least).collect()
}

/// The lemma of `docs/cycle.md`, for every set of pits and every round that stays within it.
#[test]
fn a_round_within_k_pits_multiplies_their_sum_plus_k_by_one_and_a_kth() {
    for vertices in 2..=7 {
        let (plays, mut rounds) = (plays(vertices, 600), 0);
        for (start, set) in
            (0..500).flat_map(|start| (1..1u32 << (vertices - 1)).map(move |set| (start, set)))
        {
            let pits: Vec<usize> = (0..32).filter(|pit| set >> pit & 1 == 1).collect();
            let fullest = *pits.iter().max_by_key(|&&pit| &plays[start].1[pit]).unwrap();
            let end =
                (start..).find(|&step| plays[step].0 == fullest || !pits.contains(&plays[step].0)).unwrap();
            if plays[end].0 == fullest {
                let sum = |step: usize| pits.iter().map(|&pit| &plays[step].1[pit] + 1u32).sum::<BigUint>();
                assert!(sum(end + 1) * pits.len() >= sum(start) * (pits.len() + 1));
                rounds += 1;
            }
        }
        assert!(rounds >= 500);
    }
}

#[test]
fn on_an_even_cycle_a_play_in_the_first_pit_leaves_an_odd_total() {
    for vertices in [4, 6, 8] {
        for pair in plays(vertices, 500).windows(2) {
            let is_odd = |pits: &[BigUint]| pits.iter().sum::<BigUint>().bit(0);
            assert!(!is_odd(&pair[0].1[1..]) && (pair[0].0 > 0 || is_odd(&pair[1].1)));
        }
    }
}
