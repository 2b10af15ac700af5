//! Takes states through the steps of a row on one thread, depth first.

use super::split::{Buckets, Splitter};
use super::states::{Field, State, States, Tally};
use super::steps::{RowSteps, Step};
use crate::error::Result;
use crate::limits::{Limits, Progress};

/// The pits of the next row that are finished.
#[derive(Clone, Copy)]
pub(super) struct Finished {
    pub(super) key: u64,
    /// What the others may still take in.
    pub(super) room: usize,
}

impl Finished {
    /// For the states in one bucket of a step.
    pub(super) fn after(self, step: &Step, bucket: usize) -> Self {
        if !step.finishes_target {
            return self;
        }
        let field = Field::holding(step.target_after);
        let (amount, _) = field.unpack(bucket as u64);
        Self { key: self.key << field.bits | bucket as u64, room: self.room - amount }
    }
}

/// Its lists are empty between calls.
pub(super) struct Worker<'a, T> {
    row: &'a RowSteps,
    splitter: Splitter<'a, T>,
    /// For each step.
    buckets: Vec<Buckets<T>>,
    made: States<T>,
}

impl<'a, T: Tally> Worker<'a, T> {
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

    /// The buckets that are not empty after the step that follows `taken` others.
    pub(super) fn take_one_step(
        &mut self,
        taken: usize,
        states: &[State<T>],
        finished: Finished,
    ) -> Result<Vec<(usize, States<T>)>> {
        let buckets = &mut self.buckets[taken];
        self.splitter.apply(&self.row.steps[taken], states, finished.room, buckets)?;
        let mut lists = Vec::new();
        for bucket in buckets.used.drain(..) {
            lists.push((bucket, self.splitter.take_all(&mut buckets.lists[bucket])?));
        }
        Ok(lists)
    }

    /// The states of the next row that these lead to.
    pub(super) fn take_all_steps(
        &mut self,
        taken: usize,
        pieces: &[States<T>],
        finished: Finished,
    ) -> Result<States<T>> {
        let Self { row, splitter, buckets, made, .. } = self;
        Descent { splitter, last: row.last, made }.follow(
            &row.steps[taken..],
            &mut buckets[taken..],
            pieces,
            finished,
        )?;
        splitter.take_all(made)
    }
}

struct Descent<'w, 'a, T> {
    splitter: &'w mut Splitter<'a, T>,
    last: Field,
    made: &'w mut States<T>,
}

impl<T: Tally> Descent<'_, '_, T> {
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
                self.splitter.ask_for_a_copy_of(piece)?;
                for state in piece.iter() {
                    self.made.push(State { key: others | state.key, flows: state.flows.clone() });
                }
            }
            return Ok(());
        };
        for piece in pieces {
            self.splitter.apply(step, piece, finished.room, own)?;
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
