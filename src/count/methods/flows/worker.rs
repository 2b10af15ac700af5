//! Takes states through the steps of a row on one thread, depth first.
//!
//! All the states in one list agree in the targets that are finished. So those targets are not in their keys, but are
//! held once, in [`Finished`]. After the last step they are put back, above the last target's field.

use super::split::{Buckets, Splitter};
use super::states::{Counter, Field, State, States};
use super::steps::{RowSteps, Step};
use crate::error::Result;
use crate::limits::{Limits, Progress};

/// The targets that are finished, for all the states of one list.
#[derive(Clone, Copy)]
pub(super) struct Finished {
    /// Their fields, with the latest in the lowest bits.
    pub(super) key: u64,
    /// A bound on the sum of the inflows of the other targets.
    pub(super) most_inflow: usize,
}

impl Finished {
    /// The finished targets of the states that a step has put in this bucket.
    pub(super) fn after(self, step: &Step, bucket: usize) -> Self {
        if !step.finishes_target {
            return self;
        }
        let field = Field::holding(step.target_after);
        let (amount, _) = field.unpack(bucket as u64);
        Self { key: self.key << field.bits | bucket as u64, most_inflow: self.most_inflow - amount }
    }
}

/// The lists that one thread works with. They are empty between calls, and keep their capacity.
pub(super) struct Worker<'a, T> {
    row: &'a RowSteps,
    splitter: Splitter<'a, T>,
    /// The buckets of each step.
    buckets: Vec<Buckets<T>>,
    made: States<T>,
}

impl<'a, T: Counter> Worker<'a, T> {
    pub(super) fn new(
        row: &'a RowSteps,
        limits: &'a Limits,
        progress: &'a (dyn Fn() -> Progress + Sync),
    ) -> Self {
        Self {
            row,
            splitter: Splitter::new(limits, progress),
            buckets: row.steps.iter().map(|_| Buckets::new(limits)).collect(),
            made: limits.hold(Vec::new()),
        }
    }

    /// Applies the step with the index `taken`, and returns each bucket that is not empty with its number.
    pub(super) fn take_one_step(
        &mut self,
        taken: usize,
        states: &[State<T>],
        finished: Finished,
    ) -> Result<Vec<(usize, States<T>)>> {
        let buckets = &mut self.buckets[taken];
        self.splitter.apply(&self.row.steps[taken], states, finished.most_inflow, buckets)?;
        let mut lists = Vec::new();
        for bucket in buckets.used.drain(..) {
            lists.push((bucket, self.splitter.take_all(&mut buckets.lists[bucket])?));
        }
        Ok(lists)
    }

    /// Applies every step from the index `taken` on, and returns the states of the next row.
    pub(super) fn take_all_steps(
        &mut self,
        taken: usize,
        pieces: &[States<T>],
        finished: Finished,
    ) -> Result<States<T>> {
        let Self { row, splitter, buckets, made, .. } = self;
        DepthFirstPass { splitter, last: row.last, made }.follow(
            &row.steps[taken..],
            &mut buckets[taken..],
            pieces,
            finished,
        )?;
        splitter.take_all(made)
    }
}

struct DepthFirstPass<'w, 'a, T> {
    splitter: &'w mut Splitter<'a, T>,
    last: Field,
    made: &'w mut States<T>,
}

impl<T: Counter> DepthFirstPass<'_, '_, T> {
    fn follow(
        &mut self,
        steps: &[Step],
        buckets: &mut [Buckets<T>],
        pieces: &[States<T>],
        finished: Finished,
    ) -> Result<()> {
        let ([step, later_steps @ ..], [own, later_buckets @ ..]) = (steps, buckets) else {
            let others = finished.key << self.last.bits;
            for piece in pieces {
                self.splitter.check_memory_to_copy(piece)?;
                for state in piece.iter() {
                    self.made.push(State { key: others | state.key, count: state.count.clone() });
                }
            }
            return Ok(());
        };
        for piece in pieces {
            self.splitter.apply(step, piece, finished.most_inflow, own)?;
        }
        own.used.sort_unstable();
        while let Some(bucket) = own.used.pop() {
            self.follow(
                later_steps,
                later_buckets,
                &own.lists[bucket..=bucket],
                finished.after(step, bucket),
            )?;
            own.lists[bucket].clear();
        }
        Ok(())
    }
}
