//! Takes the states through every step of every row.
//!
//! Once a target is finished, no later step can merge two states that differ in it. So the states are split by that
//! target's field, and each list goes through the remaining steps alone, depth first. Long lists are shared among
//! threads, and the lists soon become short enough for the cache.
//!
//! The target that is finished first ends up in the highest bits of the next row's keys, and its largest value is
//! followed first. So the next row's states come out in decreasing order with no sorting. Their lowest bits hold
//! the target that came last, which is why the next row is taken from the other end.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use num_bigint::BigUint;
use rayon::prelude::*;

use super::states::{Counter, State, States, TwoWords};
use super::steps::{RowSteps, Step};
use super::worker::{Finished, Worker};
use crate::error::Result;
use crate::limits::{Limits, Progress};

/// Up to this many states are taken through the rest of a row by one thread.
const MOST_FOR_ONE_THREAD: usize = 1 << 15;
/// Neighbouring pieces are joined if the result is no longer than this.
const SHORT_PIECE: usize = 1 << 14;

/// A long list of states, in pieces whose memory can be freed one by one.
type Pieces<T> = Vec<States<T>>;

/// `(stones, boards)` for each total that has boards, in increasing order.
pub(super) fn count_by_total(rows: &[RowSteps], limits: &Limits) -> Result<Vec<(u64, BigUint)>> {
    let mut rows = rows.iter().peekable();
    let mut small = vec![limits.hold(vec![State { key: 0, count: TwoWords(1) }])];
    while let Some(row) = rows.next_if(|row| stays_in_two_words(&small, row)) {
        small = next_row(row, small, limits)?;
    }
    let mut large = Vec::new();
    for piece in small {
        limits.poll_for(3 * size_of_val(&piece[..]), || "went over to larger numbers".to_owned())?;
        let widened = piece.iter().map(|state| State { key: state.key, count: BigUint::from(state.count.0) });
        large.push(limits.hold(widened.collect()));
    }
    for row in rows {
        large = next_row(row, large, limits)?;
    }

    // The last row is the Ruma alone, which is never marked. So a key without its lowest bit is a total of stones.
    let of_rumas = large.iter().flat_map(|piece| piece.iter()).rev();
    Ok(of_rumas.map(|state| (state.key >> 1, state.count.clone())).collect())
}

/// Whether every count that this row's steps make is sure to fit in 128 bits.
///
/// Each pit of an old state has at most two outflows. Once those are chosen, a new state fixes the flow on every
/// edge, since the edges between two rows form a forest. So no new count is more than the sum of the old ones,
/// doubled for each pit.
fn stays_in_two_words(states: &Pieces<TwoWords>, row: &RowSteps) -> bool {
    let sum_of =
        |piece: &States<TwoWords>| piece.iter().fold(0u128, |sum, state| sum.saturating_add(state.count.0));
    let sum = states.par_iter().map(sum_of).reduce(|| 0, u128::saturating_add);
    sum.leading_zeros() as usize >= row.width
}

fn next_row<T: Counter>(row: &RowSteps, states: Pieces<T>, limits: &Limits) -> Result<Pieces<T>> {
    let made = AtomicUsize::new(0);
    let progress = || {
        let made = made.load(Relaxed);
        let distance = row.distance;
        Progress::new(
            made,
            format!("followed the flows in to distance {distance}, and found {made} states of the next row"),
        )
    };
    let sweep = RowSweep { row, made: &made, idle_workers: Mutex::default(), limits, progress: &progress };
    sweep.share_out(0, states, Finished { key: 0, most_inflow: row.most_inflow })
}

struct RowSweep<'a, T> {
    row: &'a RowSteps,
    made: &'a AtomicUsize,
    idle_workers: Mutex<Vec<Worker<'a, T>>>,
    limits: &'a Limits,
    progress: &'a (dyn Fn() -> Progress + Sync),
}

impl<'a, T: Counter> RowSweep<'a, T> {
    /// The states of the next row that these lead to. They have been through `taken` steps of this row already.
    fn share_out(&self, taken: usize, states: Pieces<T>, finished: Finished) -> Result<Pieces<T>> {
        let next_step = self.row.steps.get(taken);
        let pieces = self.whole_groups(states, next_step.map_or(0, Step::bits_read))?;
        let length: usize = pieces.iter().map(|piece| piece.len()).sum();
        let Some(step) = next_step.filter(|_| length > MOST_FOR_ONE_THREAD) else {
            let made = self.with_worker(|worker| worker.take_all_steps(taken, &pieces, finished))?;
            self.made.fetch_add(made.len(), Relaxed);
            return Ok(vec![made]);
        };

        let split =
            |piece: States<T>| self.with_worker(|worker| worker.take_one_step(taken, &piece, finished));
        let of_each_piece: Vec<_> = pieces.into_par_iter().map(split).collect::<Result<_>>()?;
        let mut by_bucket = BTreeMap::<usize, Pieces<T>>::new();
        for (bucket, list) in of_each_piece.into_iter().flatten() {
            by_bucket.entry(bucket).or_default().push(list);
        }

        let go_on = |(bucket, states)| self.share_out(taken + 1, states, finished.after(step, bucket));
        let largest_first = Vec::from_iter(by_bucket.into_iter().rev());
        let made: Vec<Pieces<T>> =
            largest_first.into_par_iter().with_max_len(1).map(go_on).collect::<Result<_>>()?;
        Ok(made.into_iter().flatten().collect())
    }

    /// Runs `work` with an idle worker. Workers are used again, since growing their lists afresh would take a fifth
    /// of the time.
    fn with_worker<R>(&self, work: impl FnOnce(&mut Worker<'a, T>) -> Result<R>) -> Result<R> {
        let idle_workers = || self.idle_workers.lock().unwrap_or_else(PoisonError::into_inner);
        let idle = idle_workers().pop();
        let mut worker = idle.unwrap_or_else(|| Worker::new(self.row, self.limits, self.progress));
        let result = work(&mut worker)?;
        idle_workers().push(worker);
        Ok(result)
    }

    /// Joins short pieces, and makes sure that no group of the next step is cut in two, since threads take whole
    /// pieces.
    fn whole_groups(&self, pieces: Pieces<T>, bits_read: u32) -> Result<Pieces<T>> {
        let mut joined: Pieces<T> = Vec::new();
        for mut piece in pieces {
            if let Some(last) = joined.last_mut() {
                let last_group = last[last.len() - 1].key >> bits_read;
                let moved = match last.len() + piece.len() <= SHORT_PIECE {
                    true => piece.len(),
                    false => piece.partition_point(|state| state.key >> bits_read == last_group),
                };
                self.limits.poll_for(2 * moved * size_of::<State<T>>(), self.progress)?;
                last.extend(piece.take_first(moved));
                if !piece.is_empty() {
                    last.shrink_to_fit();
                }
            }
            if !piece.is_empty() {
                joined.push(piece);
            }
        }
        Ok(joined)
    }
}
