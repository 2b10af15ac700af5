//! Finds the numbers `k` for which `k` stones in every pit lose.
//!
//! Nearly every large board wins, and with nearly any choice of pits. So [`descend`] first plays many boards
//! greedily down to a few hundred stones in a pit, where a memoized search soon has the answer. Only if that finds
//! no win is every choice tried from the start. So a number is called a loser only after an exhaustive search.
//! Boards of more than eight pits go straight to [`solve`](super::solve).

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::descent::{BOARDS_AT_ONCE, MOST_STONES, descend};
use crate::error::{Error, Result, until_error};
use crate::hash::mix;
use crate::limits::{Limits, Meter, progress};

const MOST_PITS: usize = 100_000;
/// The size of the hash table of known results, which the threads share. A later board may overwrite an earlier one.
///
/// A slot holds `2·key + 1` for a board that wins, and `2·key` for one that loses. The key has the board's pits as
/// its digits, so no two boards share one. With 9 bits for each pit, `(3, 1)` has the key `3·512 + 1`.
const SLOTS: usize = 1 << 19;
const EMPTY_BOARD_WINS: u64 = 1;
/// A board is remembered only if each pit fits in this many bits, since fuller boards are seldom met twice.
const MOST_BITS_REMEMBERED: usize = 9;

/// Each `k` from 1 to `up_to` for which `k` stones in each of `pits` pits lose, lazily and in order.
///
/// With two pits this is OEIS A007780.
///
/// ```
/// let losers: Vec<u64> = sowing::tchuka::losers(2, 20, &Default::default())?.collect::<Result<_, _>>()?;
/// assert_eq!(losers, [1, 2, 3, 6, 9, 11, 18, 20]);
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] if there are no pits, and [`Error::Limit`] for more than 100,000 pits or more than 10^14
/// stones on a board. The last item is [`Error::Limit`] or [`Error::Cancelled`] if `limits` stop the work.
pub fn losers(pits: usize, up_to: u64, limits: &Limits) -> Result<impl Iterator<Item = Result<u64>> + use<>> {
    if pits == 0 {
        return Err(Error::invalid("Tchuka Ruma needs at least one pit"));
    }
    if pits > MOST_PITS || up_to > MOST_STONES / pits as u64 {
        let most = format!("{MOST_PITS} pits and {MOST_STONES} stones in all");
        return Err(Error::too_large(format!("losers are sought among boards of up to {most}")));
    }
    let among = match pits {
        1 => among::<1>,
        2 => among::<2>,
        3 => among::<3>,
        4 => among::<4>,
        5 => among::<5>,
        6 => among::<6>,
        7 => among::<7>,
        8 => among::<8>,
        _ => among_by_solving,
    };
    let table = (0..SLOTS).map(|_| AtomicU64::new(EMPTY_BOARD_WINS)).collect();
    let task = Task { pits, up_to, table, limits: limits.clone() };
    // Batches grow, so that the first losers come at once and the threads seldom wait for each other.
    let batch_from = move |first: u64| first..(first + (first / 8).clamp(1, 1 << 24)).min(up_to + 1);
    let batches = std::iter::successors(Some(batch_from(1)), move |last| Some(batch_from(last.end)));
    Ok(until_error(batches.take_while(|batch| !batch.is_empty()).flat_map(move |batch| {
        let size = (batch.end - batch.start).div_ceil(8 * rayon::current_num_threads() as u64);
        let starts: Vec<u64> = batch.clone().step_by(size as usize).collect();
        let found: Vec<_> =
            starts.par_iter().map(|&first| among(&task, first..batch.end.min(first + size))).collect();
        found.into_iter().flat_map(|piece| match piece {
            Ok(losers) => losers.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        })
    })))
}

struct Task {
    pits: usize,
    up_to: u64,
    table: Vec<AtomicU64>,
    limits: Limits,
}

fn among_by_solving(task: &Task, range: Range<u64>) -> Result<Vec<u64>> {
    let limits = task.limits.shared_among(rayon::current_num_threads());
    let loser = |stones| {
        let win = super::solve(&std::iter::repeat_n(stones, task.pits).collect(), &limits)?;
        Ok(win.is_none().then_some(stones))
    };
    range.map(loser).filter_map(Result::transpose).collect()
}

fn among<const PITS: usize>(task: &Task, range: Range<u64>) -> Result<Vec<u64>> {
    let mut search = WordSearch { task, stones: range.start, meter: task.limits.meter() };
    let mut losers = Vec::new();
    for first in range.clone().step_by(BOARDS_AT_ONCE) {
        for (stones, small) in (first..range.end).zip(descend::<PITS>(first)) {
            search.stones = stones;
            if !small.map_or(Ok(false), |board| search.wins(board))? && !search.wins([stones; PITS])? {
                losers.push(stones);
            }
        }
    }
    Ok(losers)
}

struct WordSearch<'a> {
    task: &'a Task,
    stones: u64,
    meter: Meter,
}

impl WordSearch<'_> {
    /// Decides whether a board wins, by trying every choice. The recursion is only some hundreds deep, since a turn
    /// banks a share of the stones.
    fn wins<const PITS: usize>(&mut self, board: [u64; PITS]) -> Result<bool> {
        let Self { stones, task, .. } = *self;
        self.meter.tick(64, progress!(stones, task.up_to; "reached {stones} stones in each pit"))?;
        let bits = MOST_BITS_REMEMBERED.min(63 / PITS);
        let all = board.iter().fold(0, |all, pit| all | pit);
        let key = (all >> bits == 0).then(|| board.iter().fold(0, |key, &pit| key << bits | pit));
        let slot = |key| &task.table[mix(key) as usize % SLOTS];
        if let Some(known) = key.map(|key| slot(key).load(Relaxed)).filter(|known| Some(known >> 1) == key) {
            return Ok(known & 1 == 1);
        }
        let mut is_won = all == 0;
        for pit in 0..PITS {
            is_won = is_won || take_turn(board, pit).map_or(Ok(false), |after| self.wins(after))?;
        }
        key.inspect(|&key| slot(key).store(key << 1 | u64::from(is_won), Relaxed));
        Ok(is_won)
    }
}

/// As [`super::take_turn`], for a board whose pits each fit in a word.
fn take_turn<const PITS: usize>(mut board: [u64; PITS], mut pit: usize) -> Option<[u64; PITS]> {
    let mut lifted = Some(std::mem::take(&mut board[pit])).filter(|&stones| stones > 0)?;
    loop {
        let laps = lifted / (PITS as u64 + 1);
        let rest = (lifted % (PITS as u64 + 1)) as usize;
        let back_from_pit =
            |steps: usize, pit: usize| if steps <= pit { pit - steps } else { pit + PITS + 1 - steps };
        for (other, stones) in board.iter_mut().enumerate() {
            *stones += laps + u64::from((1..=rest).contains(&back_from_pit(other, pit)));
        }
        pit = back_from_pit(rest, pit);
        let Some(landing) = board.get_mut(pit) else { return Some(board) };
        lifted = Some(std::mem::take(landing)).filter(|&stones| stones > 1)?;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn descent_follows_the_rules<const PITS: usize>(first: u64) {
        for (stones, small) in (first..).zip(descend::<PITS>(first)) {
            let fullest = |board: &[u64; PITS]| (0..PITS).rev().max_by_key(|&pit| board[pit]).unwrap();
            let mut boards =
                std::iter::successors(Some([stones; PITS]), |board| take_turn(*board, fullest(board)));
            assert!(small.is_none_or(|small| boards.any(|board| board == small)), "{stones}");
        }
        assert!(PITS == 1 || descend::<PITS>(first).iter().any(Option::is_some));
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn descents_are_legal_at_every_size(first in 1..MOST_STONES / 8, shift in 0u32..40) {
            descent_follows_the_rules::<1>((first >> shift) + 1);
            descent_follows_the_rules::<2>((first >> shift) + 1);
            descent_follows_the_rules::<6>((first >> shift) + 1);
            descent_follows_the_rules::<8>((first >> shift) + 1);
        }
    }
}
