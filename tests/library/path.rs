use proptest::collection::vec;
use proptest::prelude::*;
use sowing::path::{self, Sequence};
use sowing::{BigUint, Board, Error, game};

use crate::support::*;

pub(crate) fn board(stones: u64, bins: usize) -> Vec<u64> {
    path::bins(&stones.into()).chain(std::iter::repeat(0)).take(bins).collect()
}

fn min_stones(length: u64) -> BigUint {
    path::min_stones(length, &limits()).unwrap()
}

fn length(stones: &BigUint) -> u64 {
    path::length(stones, &limits()).unwrap()
}

/// Theorem 3.5 as printed: round up to a multiple of each bin in turn.
fn plain_min_stones(length: u64) -> u128 {
    (1..u128::from(length)).rev().fold(length.into(), u128::next_multiple_of)
}

/// Theorem 2.1 as printed.
fn plain_bins(stones: &BigUint, bins: u64) -> Vec<u64> {
    let mut left = stones.clone();
    let take = |bin: u64| {
        let stones = &left % (bin + 1);
        left -= &stones;
        word(&stones)
    };
    (1..=bins).map(take).collect()
}

fn spelled_runs(stones: &BigUint) -> impl Iterator<Item = u64> {
    path::runs(stones)
        .unwrap()
        .flat_map(|run| (0..run.length()).map(move |bin| run.first_stones() + bin * run.difference()))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn min_stones_equals_the_plain_loop_and_lies_within_its_bounds(length in prop_oneof![0..300u64, 0..100_000u64]) {
        prop_assert_eq!(min_stones(length), plain_min_stones(length).into());
        prop_assert!(path::min_stones_bounds(length).contains(&min_stones(length)));
    }

    #[test]
    fn runs_and_length_equal_the_bins_one_by_one(stones in prop_oneof![0..3000u64, 0..1_000_000_000u64]) {
        let bins: Vec<u64> = path::bins(&stones.into()).collect();
        prop_assert_eq!(&spelled_runs(&stones.into()).collect::<Vec<_>>(), &bins);
        prop_assert_eq!((length(&stones.into()), bins.iter().sum::<u64>()), (bins.len() as u64, stones));
    }

    #[test]
    fn bins_and_runs_of_big_totals_are_those_of_theorem_2_1(digits in vec(any::<u32>(), 0..12)) {
        let stones = BigUint::new(digits);
        let expected = plain_bins(&stones, 200);
        prop_assert_eq!(&path::bins(&stones).chain(std::iter::repeat(0)).take(200).collect::<Vec<_>>(), &expected);
        if stones <= big("10^36") {
            prop_assert_eq!(spelled_runs(&stones).chain(std::iter::repeat(0)).take(200).collect::<Vec<_>>(), expected);
        }
    }

    #[test]
    fn the_winning_test_accepts_exactly_the_board_of_each_total(bins in vec(0..6u64, 0..6)) {
        let stones: u64 = bins.iter().sum();
        prop_assert_eq!(path::is_winning(&bins), board(stones, bins.len()) == bins);
        prop_assert!(path::is_winning(&board(stones, 30)));
    }

    #[test]
    fn the_chinese_remainder_theorem_equals_a_scan(congruences in vec((0..20u64, 1..13u64), 0..4)) {
        let solutions: Vec<u64> = (0..2 * 1320).filter(|n| congruences.iter().all(|(residue, modulus)| n % modulus == residue % modulus)).take(2).collect();
        let expected = solutions.first().map(|&least| (least.into(), (solutions[1] - least).into()));
        prop_assert_eq!(path::chinese_remainder(congruences).unwrap(), expected);
    }
}

#[test]
fn the_formulas_equal_the_generic_engine() {
    let shape = family("path:40");
    let (mut current, mut played) = (Board::empty(&shape), Vec::new());
    for stones in 1..=500u64 {
        let [made] = &game::unplays(&shape, &current, None, &limits()).unwrap()[..] else {
            panic!("one unplay")
        };
        current = made.board().clone();
        played.insert(0, made.pit() as u64 + 1);
        assert_eq!(words(&current), board(stones, 40));
    }
    assert_eq!(path::winning_moves(&500u32.into()).collect::<Vec<_>>(), played);
}

const FIGURE_2: [(u64, [u64; 6]); 18] = [
    (0, [0, 0, 0, 0, 0, 0]),
    (1, [1, 0, 0, 0, 0, 0]),
    (2, [0, 2, 0, 0, 0, 0]),
    (2, [1, 2, 0, 0, 0, 0]),
    (3, [0, 1, 3, 0, 0, 0]),
    (3, [1, 1, 3, 0, 0, 0]),
    (4, [0, 0, 2, 4, 0, 0]),
    (4, [1, 0, 2, 4, 0, 0]),
    (4, [0, 2, 2, 4, 0, 0]),
    (4, [1, 2, 2, 4, 0, 0]),
    (5, [0, 1, 1, 3, 5, 0]),
    (5, [1, 1, 1, 3, 5, 0]),
    (6, [0, 0, 0, 2, 4, 6]),
    (6, [1, 0, 0, 2, 4, 6]),
    (6, [0, 2, 0, 2, 4, 6]),
    (6, [1, 2, 0, 2, 4, 6]),
    (6, [0, 1, 3, 2, 4, 6]),
    (6, [1, 1, 3, 2, 4, 6]),
];

/// Row 15 is also Examples 2.2 and 3.3.
#[test]
fn figure_2_lists_the_first_boards() {
    let found = listed(&family("path:6"), &sowing::Scope::all());
    assert_eq!(found.len(), FIGURE_2.len());
    for ((stones, (last_bin, bins)), entry) in (0u64..).zip(FIGURE_2).zip(found) {
        assert_eq!((length(&stones.into()), board(stones, 6)), (last_bin, bins.to_vec()));
        assert!(path::is_winning(&bins) && words(entry.board()) == bins);
    }
}

#[test]
fn figure_3_and_example_3_4_have_the_six_boards_of_length_six() {
    let of_length = |length| path::boards_of_length(length, &limits()).unwrap().collect::<Vec<_>>();
    assert_eq!(of_length(6), FIGURE_2[12..].iter().map(|(_, bins)| bins.to_vec()).collect::<Vec<_>>());
    assert_eq!(min_stones(6), 12u32.into());
    for length in 0..60 {
        let totals = word(&min_stones(length))..word(&min_stones(length + 1));
        assert_eq!(
            of_length(length),
            totals.map(|stones| board(stones, length as usize)).collect::<Vec<_>>()
        );
    }
}

#[test]
fn corollary_2_3_gives_the_least_period() {
    assert_eq!([1, 2, 3].map(|bins| word(&path::period(bins).unwrap())), [2, 6, 12]);
    for bins in 1..=9 {
        let least = (1..).find(|&stones| board(stones, bins) == board(0, bins)).unwrap();
        assert_eq!(path::period(bins as u64).unwrap(), least.into());
        assert!((0..50).all(|stones| board(stones, bins) == board(stones + least, bins)));
    }
}

#[test]
fn theorem_3_6_bounds_are_the_sums_in_its_proof() {
    for length in 0..30u64 {
        let sums = (0..=length).rev().step_by(2).sum::<u64>().into()..=(1..=length).sum::<u64>().into();
        assert_eq!(path::min_stones_bounds(length), sums);
    }
}

#[test]
fn the_sieve_matches_its_tables_and_theorem_3_7() {
    let sieve = |stage, terms| {
        path::sieve(stage, &limits())
            .unwrap()
            .take(terms)
            .map(|term| word(&term.unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(sieve(2, 9), [2, 4, 6, 8, 10, 12, 14, 16, 18]);
    assert_eq!(sieve(3, 9), [4, 6, 10, 12, 16, 18, 22, 24, 28]);
    assert_eq!(sieve(4, 9), [6, 10, 12, 18, 22, 24, 30, 34, 36]);
    assert_eq!(sieve(5, 9), [10, 12, 18, 22, 30, 34, 36, 42, 48]);
    let mut left: Vec<u64> = (1..3000).collect();
    for stage in 1..40 {
        assert_eq!(sieve(stage, left.len()), left);
        left = (0..)
            .zip(left)
            .filter(|(position, _)| position % (stage + 1) != 0)
            .map(|(_, stones)| stones)
            .collect();
    }
}

#[test]
fn figure_4_and_theorem_4_2_link_the_remainder_boards() {
    let increasing = |stones: u64, terms| {
        path::increasing_remainders(&stones.into()).take(terms).map(|sum| word(&sum)).collect::<Vec<_>>()
    };
    let figure = [
        [0, 0, 0, 0, 0, 0],
        [1, 1, 1, 1, 1, 1],
        [0, 2, 2, 2, 2, 2],
        [1, 3, 3, 3, 3, 3],
        [0, 1, 4, 4, 4, 4],
        [1, 2, 5, 5, 5, 5],
        [0, 0, 2, 6, 6, 6],
        [1, 1, 3, 7, 7, 7],
        [0, 2, 4, 8, 8, 8],
        [1, 3, 5, 9, 9, 9],
        [0, 1, 2, 5, 10, 10],
        [1, 2, 3, 6, 11, 11],
        [0, 0, 0, 2, 6, 12],
        [1, 1, 1, 3, 7, 13],
        [0, 2, 2, 4, 8, 14],
        [1, 3, 3, 5, 9, 15],
        [0, 1, 4, 6, 10, 16],
        [1, 2, 5, 7, 11, 17],
    ];
    for (stones, row) in (0u64..).zip(figure) {
        assert_eq!(increasing(stones, 6), row);
        assert!(
            path::remainders(&stones.into())
                .zip(2..8)
                .all(|(remainder, modulus)| remainder == stones % modulus)
        );
    }
    assert_eq!(path::remainders(&29u32.into()).take(10).collect::<Vec<_>>(), [1, 2, 1, 4, 5, 1, 5, 2, 9, 7]);
    assert_eq!(increasing(29, 10), [1, 2, 5, 9, 11, 15, 21, 29, 29, 29]);
    assert_eq!(board(29, 10), [1, 1, 3, 4, 2, 4, 6, 8, 0, 0]);
    for stones in 0..400 {
        assert_eq!(
            increasing(stones, 40),
            (1..=40).map(|bins| board(stones, bins).iter().sum()).collect::<Vec<u64>>()
        );
    }
}

#[test]
fn figure_5_lists_the_conditions_and_they_admit_exactly_one_period() {
    let listed: Vec<_> = path::conditions(12)
        .unwrap()
        .map(|condition| (*condition.beta_indices().end(), condition.modulus()))
        .collect();
    assert_eq!(
        listed,
        [(4, 2), (6, 2), (6, 3), (8, 2), (8, 4), (9, 3), (10, 2), (10, 5), (12, 2), (12, 3), (12, 4)]
    );

    let conditions: Vec<_> = path::conditions(8).unwrap().collect();
    let starts = (2..=8).fold(vec![vec![]], |starts: Vec<Vec<u64>>, index| {
        starts
            .iter()
            .flat_map(|start| (0..index).map(move |stones| [&start[..], &[stones]].concat()))
            .collect()
    });
    let obeys = |start: &Vec<u64>| {
        conditions.iter().all(|condition| {
            condition.beta_indices().map(|index| start[index as usize - 2]).sum::<u64>() % condition.modulus()
                == 0
        })
    };
    let mut realised: Vec<_> = (0..840).map(|stones| board(stones, 7)).collect();
    realised.sort();
    assert_eq!(starts.into_iter().filter(obeys).collect::<Vec<_>>(), realised);
}

#[test]
fn the_worked_reconstructions_of_section_4() {
    for sums in [&[0, 1, 2, 2, 4, 6][..], &[0, 1, 2, 2, 4, 6, 2, 4]] {
        assert_eq!(path::chinese_remainder(sums.iter().copied().zip(2..)).unwrap().unwrap().0, 202u32.into());
    }
    assert_eq!(
        board(202, 25),
        [0, 1, 1, 0, 2, 2, 4, 3, 9, 4, 8, 12, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 0]
    );
    assert_eq!(board(34, 11), [0, 1, 1, 2, 0, 2, 4, 6, 8, 10, 0]);
}

#[test]
fn large_values_computed_apart_from_this_crate() {
    for (last_bin, stones) in [
        (1000, "318570"),
        (1_000_000, "318310503562"),
        (100_000_000, "3183098919332854"),
        (1_000_000_000, "318309886063239022"),
    ] {
        assert_eq!(min_stones(last_bin), big(stones));
        assert_eq!((length(&big(stones)), length(&(big(stones) - 1u32))), (last_bin, last_bin - 1));
    }
}

#[test]
fn the_error_at_a_trillion_is_beyond_a_double() {
    let growth = path::growth(10u64.pow(12), &limits()).unwrap();
    assert_eq!(growth.min_stones(), &big("318309886183767909313542"));
    // 10^24/π = 318309886183790671537767.526745…
    assert_eq!(growth.error_decimal(4), "-22762224225.5267");
    assert!((growth.error() + 22_762_224_225.526_745).abs() < 1e-4);
}

#[test]
fn sequences_match_the_oeis() {
    for &sequence in Sequence::ALL {
        let (id, offset, terms) = oeis_terms().find(|(id, ..)| *id == sequence.id()).unwrap();
        assert_eq!([id, sequence.name()].map(|name| name.parse::<Sequence>().unwrap()), [sequence; 2]);
        let ours = sequence.terms(&limits()).take(terms.len()).map(|term| word(&term.unwrap()));
        assert_eq!((sequence.offset(), ours.collect()), (offset, terms));
    }
}

#[test]
fn the_array_follows_knuths_recurrence_and_has_each_number_once() {
    fn of_order(order: u64, row: u64, column: u64) -> u64 {
        let Some(below @ 1..) = order.checked_sub(1) else { return row + 1 };
        let (blocks, rest) = (row / below, row % below);
        let moved = u64::from(column + rest >= below);
        of_order(below, blocks * order + rest + moved, column - moved)
    }
    let mut entries = Vec::new();
    for (row, column) in (0..70).flat_map(|row| (0..70).map(move |column| (row, column))) {
        entries.push(word(&path::array(row, column, &limits()).unwrap()));
        assert_eq!(entries.last(), Some(&of_order(150, row, column)));
        assert_eq!(path::locate(of_order(150, row, column), &limits()).unwrap(), (row, column));
    }
    entries.sort_unstable();
    assert!(entries.into_iter().take(1000).eq(1..=1000));
    assert!(
        path::array(u64::MAX, u64::MAX, &limits()).is_err() && path::array(0, u64::MAX, &limits()).is_err()
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_number_is_in_the_array_where_it_is_located(digits in 1..=1u64 << 40, dropped in 0..40u32) {
        let number = (digits >> dropped).max(1);
        let (row, column) = path::locate(number, &limits()).unwrap();
        prop_assert_eq!(path::array(row, column, &limits()).unwrap(), number.into());
    }
}

#[test]
fn the_first_row_and_nothing_below_1_is_located() {
    assert_eq!(path::locate(318_310_503_562, &limits()).unwrap(), (0, 999_999));
    assert!(matches!(path::locate(0, &limits()), Err(Error::Invalid { .. })));
}

#[test]
fn what_could_never_finish_is_refused() {
    assert!(matches!(path::length(&big("10^40"), &limits()), Err(Error::Limit { .. })));
    assert!(matches!(path::min_stones(u64::MAX, &limits()), Err(Error::Limit { .. })));
    assert!(matches!(path::period(u64::MAX), Err(Error::Limit { .. })));
    assert!(path::boards_of_length(u64::MAX, &limits()).is_err());
}
