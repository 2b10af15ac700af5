//! The counts by the stones in several pits at once.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::Index;
use sowing::count::{Joint, Method, Options, count};
use sowing::{Error, Scope, Shape};

use crate::oracle::{self, Stones};
use crate::support::*;

const MOST_STONES: u64 = 7;

fn in_words(joint: &Joint) -> Vec<(Stones, u64)> {
    joint
        .counts()
        .iter()
        .map(|(combination, boards)| (combination.iter().map(word).collect(), word(boards)))
        .collect()
}

fn tally(boards: impl Iterator<Item = Stones>, pits: &[usize]) -> Vec<(Stones, u64)> {
    let mut counts = BTreeMap::new();
    for board in boards {
        *counts.entry(Stones::from_iter(pits.iter().map(|&pit| board[pit]))).or_insert(0) += 1;
    }
    Vec::from_iter(counts)
}

fn joint_of(shape: &Shape, scope: &Scope, pits: &[usize]) -> sowing::Result<Joint> {
    Ok(count(shape, scope, &Options::default().joint(pits), &limits())?.joint().unwrap().clone())
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_method_gives_the_joint_counts_of_brute_force(shape in shuffled(small_shape()), picks: [Index; 3], runs in pins()) {
        let mut pits = Vec::new();
        for pit in picks.map(|pick| pick.index(shape.pit_count())) {
            pits.extend(Some(pit).filter(|pit| !pits.contains(pit)));
        }
        let mut scope = Scope::all().max_stones(MOST_STONES);
        for (pit, stones) in pins_on(&shape, runs) {
            scope = scope.pit_range(pit, stones);
        }
        let winning = oracle::winning(&shape, MOST_STONES).into_keys();
        let expected = tally(winning.filter(|board| scope.contains(&board.iter().copied().collect())), &pits);
        prop_assert_eq!(&in_words(&joint_of(&shape, &scope, &pits).unwrap()), &expected);
        for &method in Method::ALL {
            match count(&shape, &scope, &Options::default().joint(&pits).method(method), &limits()) {
                Ok(counted) => prop_assert_eq!(&in_words(counted.joint().unwrap()), &expected, "{}", method),
                Err(error) => prop_assert!(method != Method::Explore && matches!(error, Error::NotApplicable { .. }), "{error}"),
            }
        }
    }
}

#[test]
fn pits_that_hold_many_different_numbers_are_counted_too() {
    let (ring, scope) = (family("mancala:1"), Scope::all().max_stones(100u32));
    let boards = listed(&ring, &scope).into_iter().map(|found| words(found.board()));
    assert_eq!(in_words(&joint_of(&ring, &scope, &[1, 0]).unwrap()), tally(boards, &[1, 0]));
}

#[test]
fn the_missing_combinations_are_those_within_the_bounds_that_never_occur() {
    let missing = |shape: &Shape, scope: Scope, pits: &[usize]| -> Vec<Stones> {
        joint_of(shape, &scope, pits)
            .unwrap()
            .missing()
            .map(|stones| stones.iter().map(word).collect())
            .collect()
    };
    let path = family("path:3");
    assert_eq!(missing(&path, Scope::all(), &[2]), [[1], [2]]);
    assert_eq!(missing(&path, Scope::all().max_stones(2u32), &[0, 1]), [[0, 1], [1, 1]]);
    assert_eq!(
        missing(&path, Scope::all().pit_range(2, 2u32..), &[2, 1]),
        [[2, 0], [2, 1], [2, 2], [3, 0], [3, 2]]
    );
    assert!(missing(&path, Scope::all().pit(0, 5u32), &[0, 1]).is_empty());
    assert_eq!(missing(&family("cycle:2"), Scope::all().max_stones(5u32), &[0]), [[2], [4], [5]]);
}

#[test]
fn the_pits_must_be_the_shapes_and_different() {
    for pits in [&[][..], &[3], &[1, 1]] {
        assert!(matches!(joint_of(&family("path:3"), &Scope::all(), pits), Err(Error::Invalid { .. })));
    }
    let with_commas = Shape::builder().ruma("R").chain(["0,1", "a", "R"]).build().unwrap();
    assert_eq!(with_commas.parse_pits("a, 0,1").unwrap(), [1, 0]);
    assert!(with_commas.parse_pits("a,0,2").unwrap_err().to_string().contains("no pit \"0\""));
}
