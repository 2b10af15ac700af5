use std::collections::HashMap;

use proptest::collection::vec;
use proptest::prelude::*;
use sowing::{Board, tchuka};

use crate::support::*;

/// A turn by the rules, a stone at a time. Place 0 is the Ruma.
fn plain_turn(board: &[u64], mut place: usize) -> Option<Vec<u64>> {
    let mut places = [&[0], board].concat();
    while place > 0 {
        let lifted = Some(std::mem::take(&mut places[place])).filter(|&stones| stones > 0)?;
        for _ in 0..lifted {
            place = place.checked_sub(1).unwrap_or(board.len());
            places[place] += 1;
        }
        if place > 0 && places[place] == 1 {
            return None;
        }
    }
    Some(places.split_off(1))
}

fn plainly_wins(board: Vec<u64>, known: &mut HashMap<Vec<u64>, bool>) -> bool {
    if let Some(&wins) = known.get(&board) {
        return wins;
    }
    let wins = board.iter().all(|&stones| stones == 0)
        || (1..=board.len())
            .filter_map(|pit| plain_turn(&board, pit))
            .any(|after| plainly_wins(after, known));
    *known.entry(board).or_insert(wins)
}

fn losers(pits: usize, up_to: u64) -> Vec<u64> {
    tchuka::losers(pits, up_to, &limits()).unwrap().map(Result::unwrap).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn solving_equals_sowing_a_stone_at_a_time(board in vec(prop_oneof![0..4u64, 0..40u64], 1..6)) {
        let win = tchuka::solve(&board.iter().copied().collect(), &limits()).unwrap();
        prop_assert_eq!(win.is_some(), plainly_wins(board.clone(), &mut HashMap::new()));
        let mut board = board;
        for turn in win.iter().flatten() {
            board = plain_turn(&board, turn.pit()).unwrap();
            prop_assert_eq!(&board, &words(turn.board()));
        }
        prop_assert_eq!(win.is_some(), board.iter().all(|&stones| stones == 0));
    }
}

#[test]
fn losers_equal_the_plain_search() {
    for (pits, up_to) in [(1, 600), (2, 900), (3, 450), (4, 420), (5, 40), (6, 16), (7, 12), (8, 10), (9, 5)]
    {
        let mut known = HashMap::new();
        let plain: Vec<u64> =
            (1..=up_to).filter(|&stones| !plainly_wins(vec![stones; pits], &mut known)).collect();
        assert_eq!(losers(pits, up_to), plain, "{pits}");
    }
    assert_eq!((losers(4, 24), losers(5, 24)), (vec![1, 3, 4, 5, 20], vec![1, 2, 3, 4, 5, 6]));
    assert!(losers(2, 0).is_empty() && tchuka::losers(0, 5, &limits()).is_err());
    assert!(tchuka::losers(2, u64::MAX, &limits()).is_err());
}

#[test]
fn losers_match_the_oeis() {
    let listed = oeis_terms().find(|(id, ..)| *id == "A007780").unwrap().2;
    let (within, beyond) = listed.split_at(listed.partition_point(|&stones| stones <= 200_000));
    assert_eq!(losers(2, 200_000), within);
    assert!(beyond.iter().all(|&stones| tchuka::solve(&[stones; 2].into(), &limits()).unwrap().is_none()));
}

#[test]
fn huge_pits_are_sown_by_division() {
    let solve =
        |stones: &str| tchuka::solve(&Board::from_iter([big(stones), big(stones)]), &limits()).unwrap();
    assert!(solve("3^300").is_none() && solve("2*3^300").is_none());
    assert!(solve("3^300+1").unwrap().last().unwrap().board().is_cleared());
}
