use std::collections::BTreeMap;

use proptest::collection::{btree_map, btree_set};
use proptest::prelude::*;
use sowing::path::{self, Obstacle, Reconstruction, Search};
use sowing::{BigUint, Error, Limit};

use crate::path::board;
use crate::support::*;

fn reconstruct(bins: &[(u64, u64)], count: usize) -> Reconstruction {
    let found = path::reconstruct(bins, &Search::default().count(count), &limits()).unwrap();
    assert!(found.solutions().iter().all(|stones| has_bins(stones, bins)));
    assert_eq!(found.solutions().is_empty(), found.obstacle().is_some());
    found
}

fn has_bins(stones: &BigUint, bins: &[(u64, u64)]) -> bool {
    let farthest = bins.iter().map(|&(bin, _)| bin as usize).max().unwrap();
    let board: Vec<u64> = path::bins(stones).chain(std::iter::repeat(0)).take(farthest).collect();
    bins.iter().all(|&(bin, stones)| board[bin as usize - 1] == stones)
}

fn within_range(bins: BTreeMap<u64, u64>) -> Vec<(u64, u64)> {
    bins.into_iter().map(|(bin, stones)| (bin, stones % (bin + 1))).collect()
}

/// One whole period of the first twelve bins.
static PERIOD: std::sync::LazyLock<Vec<Vec<u64>>> =
    std::sync::LazyLock::new(|| (0..360_360).map(|stones| board(stones, 12)).collect());

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn solutions_equal_a_scan_of_a_whole_period(bins in btree_map(1..=12u64, any::<u64>(), 1..8).prop_map(within_range)) {
        let matches = (0u64..).zip(&*PERIOD).filter(|(_, board)| bins.iter().all(|&(bin, stones)| board[bin as usize - 1] == stones));
        let first: Vec<u64> = matches.map(|(stones, _)| stones).take(6).collect();
        let expected: Vec<u64> = (0..6).flat_map(|lap| first.iter().map(move |stones| stones + lap * 360_360)).take(6).collect();
        let found = reconstruct(&bins, 6);
        prop_assert_eq!(found.solutions().iter().map(word).collect::<Vec<_>>(), expected);
        prop_assert_eq!(found.is_least_proven(), !first.is_empty());
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn far_bins_of_a_real_board_give_the_first_board_that_has_them(stones in 0..30_000u64, bins in btree_set(1..=100u64, 1..6)) {
        let source = board(stones, 100);
        let bins: Vec<_> = bins.into_iter().map(|bin| (bin, source[bin as usize - 1])).collect();
        let first = (0..=stones).map(BigUint::from).find(|stones| has_bins(stones, &bins));
        let found = reconstruct(&bins, 1);
        prop_assert!(found.is_least_proven());
        prop_assert_eq!(found.solutions().first(), first.as_ref());
    }

    #[test]
    fn five_bins_up_to_100_and_any_up_to_22_are_settled(
        bins in prop_oneof![btree_map(1..=100u64, any::<u64>(), 5), btree_map(85..=100u64, any::<u64>(), 5), btree_map(1..=22u64, any::<u64>(), 4..12)],
    ) {
        let found = reconstruct(&within_range(bins), 1);
        prop_assert!(found.is_least_proven() || found.obstacle().is_some());
    }
}

#[test]
fn the_examples_of_section_4_and_one_far_case() {
    let known = [
        (&[(3, 2), (6, 5)][..], Some(18)),
        (&[(3, 1), (6, 0)], Some(10)),
        (&[(4, 1), (5, 2)], None),
        (&[(2, 1), (6, 2)], Some(34)),
        (&[(2, 1), (6, 2), (8, 3)], Some(202)),
        (&[(5, 0), (6, 1), (7, 1), (9, 0)], None),
        (&[(5, 0), (6, 1), (7, 1), (9, 1)], Some(1174)),
        (&[(35, 7), (37, 21), (75, 33), (84, 15), (89, 30)], Some(160_014_960)),
    ];
    for (bins, least) in known {
        assert_eq!(reconstruct(bins, 1).solutions().first().map(word), least, "{bins:?}");
    }
    // Remark 4.6 says that m9 is then 7, and Example 4.4 that every pair below occurs.
    assert_eq!(board(1174, 8)[7], 7);
    assert!((0..=3).all(|x| (0..=6).all(|y| reconstruct(&[(3, x), (6, y)], 1).is_least_proven())));
}

#[test]
fn each_no_comes_with_its_proof() {
    let obstacle = |bins| reconstruct(bins, 1).obstacle().cloned().unwrap();
    assert!(matches!(obstacle(&[(3, 4)]), Obstacle::Overfull { bin: 3, .. }));
    assert!(
        matches!(obstacle(&[(96, 1), (97, 2)]), Obstacle::Broken { condition, .. } if condition.bins() == (96..=97))
    );
    let unfillable = obstacle(&[(5, 0), (6, 1), (7, 1), (9, 0)]);
    assert!(matches!(unfillable, Obstacle::Exhausted { bins, .. } if bins == (5..=9)));
    // Bins far before a contradiction must not hide it.
    let hidden = reconstruct(
        &[(2, 1), (55, 0), (56, 1), (57, 1), (59, 0), (60, 3), (61, 1), (63, 0), (64, 0), (65, 0)],
        1,
    );
    assert!(matches!(hidden.obstacle(), Some(Obstacle::Exhausted { .. })), "{hidden:?}");
}

#[test]
fn all_of_the_first_thousand_bins_give_back_their_total() {
    let stones = big("7^500");
    assert!(stones < path::period(1000).unwrap());
    let bins: Vec<_> = (1..=1000).zip(path::bins(&stones)).collect();
    let found = reconstruct(&bins, 2);
    assert!(found.is_least_proven());
    assert_eq!(found.solutions(), [stones.clone(), stones + path::period(1000).unwrap()]);
}

#[test]
fn corollary_4_7_every_prime_index_has_a_board() {
    let primes = (2..=1000u64).filter(|n| (2..*n).all(|d| n % d != 0));
    let found = reconstruct(&primes.map(|prime| (prime - 1, 123_456_789 % prime / 2)).collect::<Vec<_>>(), 1);
    assert!(!found.solutions().is_empty());
}

#[test]
fn a_search_with_no_board_and_no_proof_is_a_limit_not_a_no() {
    let bins: Vec<_> = (1..=40).map(|step| (step * 6 - 1, step)).collect();
    let outcome = path::reconstruct(&bins, &Search::default().effort(1), &limits());
    assert!(matches!(outcome, Err(Error::Limit { limit: Limit::Effort, .. })), "{outcome:?}");
}

#[test]
fn senseless_requests_are_errors() {
    for bins in [&[][..], &[(0, 0)], &[(3, 1), (3, 2)], &[(u64::MAX, 0)]] {
        assert!(path::reconstruct(bins, &Search::default(), &limits()).is_err());
    }
}

#[test]
fn bins_far_apart_are_given_up_within_a_small_effort_and_found_within_the_default() {
    let (bins, little_memory) = ([(1, 1), (1_000_000, 5)], limits().with_max_memory(2 << 20));
    let outcome = path::reconstruct(&bins, &Search::default().effort(1), &little_memory);
    assert!(matches!(outcome, Err(Error::Limit { limit: Limit::Effort, .. })), "{outcome:?}");
    assert!(reconstruct(&[(1, 1), (30_000, 5)], 1).is_least_proven());
}
