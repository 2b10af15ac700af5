//! Counts a sweep's work for a race between methods (see `limits/race.rs`). The sum must not depend on which thread
//! takes which batch, or the winner could change from run to run.

use crate::error::Result;
use crate::explore::packed::Packed;
use crate::limits::{Limits, Meter, Progress};
use crate::shape::Shape;

/// The work, in rough nanoseconds, to follow a walk one step. It is more where walks must be checked for repeats.
const WORK_PER_STEP: u64 = 60;
const WORK_PER_STEP_WITH_REPEATS: u64 = 300;
/// The further work in a step for each group of 64 boards.
const WORK_PER_GROUP: u64 = 3;
/// The work for each word of a result, to store it and look for repeats. It is more for the widest boards, each of
/// which is allocated on the heap.
const WORK_PER_WORD: u64 = 12;
const WORK_PER_WORD_ON_THE_HEAP: u64 = 36;
/// The work to sort one board of a ring by where its unplay ends.
const WORK_PER_ENDING: u64 = 20;

pub(super) struct WorkCounter {
    work_per_step: u64,
    work_per_result: u64,
    pub(super) reported: u64,
    unreported: u64,
    limits: Limits,
}

impl WorkCounter {
    pub(super) fn new(shape: &Shape, board: &impl Packed, limits: &Limits) -> Self {
        let work_per_word = if board.heap_bytes() == 0 { WORK_PER_WORD } else { WORK_PER_WORD_ON_THE_HEAP };
        Self {
            work_per_step: if shape.playable().is_acyclic_with_sink_rumas() {
                WORK_PER_STEP
            } else {
                WORK_PER_STEP_WITH_REPEATS
            },
            work_per_result: work_per_word * board.as_ref().len() as u64,
            reported: 0,
            unreported: 0,
            limits: limits.clone(),
        }
    }

    #[inline]
    pub(super) fn add_step(&mut self, groups: usize) {
        self.unreported += self.work_per_step + groups as u64 * WORK_PER_GROUP;
    }

    /// Counts the work to find where an unplay round a ring ends, for each of some boards.
    pub(super) fn add_endings(&mut self, boards: usize, pits: usize) {
        self.unreported += boards as u64 * (WORK_PER_ENDING + 2 * pits as u64);
    }

    #[inline]
    pub(super) fn add_results(&mut self, boards: usize) {
        self.unreported += boards as u64 * self.work_per_result;
    }

    /// Once enough work has built up, reports it and checks the limits. Fails at a limit, or if the race is lost.
    #[inline]
    pub(super) fn report_if_due(&mut self, progress: impl FnOnce() -> Progress) -> Result<()> {
        if self.unreported < Meter::SLICE {
            return Ok(());
        }
        self.report();
        self.limits.poll(progress)
    }

    pub(super) fn report(&mut self) {
        self.limits.count_work(self.unreported);
        self.reported += std::mem::take(&mut self.unreported);
    }
}
