//! Counts a sweep's work for a race, in a way that does not depend on how the boards fall into batches.

use crate::error::Result;
use crate::limits::{Limits, Meter, Progress};

/// For each word of a board: to take it one step, and to store a result and look for repeats of it.
const WORK_PER_STEP: u64 = 1;
const WORK_PER_RESULT: u64 = 5;
/// To follow a walk one step, for however many boards.
const WORK_PER_WALK: u64 = 60;
const WORK_PER_WALK_WITH_REPEATS: u64 = 400;

pub(super) struct Tally {
    /// Whether the batch is a whole layer. Only then is the number of its walks the same in every run.
    pub(super) counts_walks: bool,
    words: u64,
    work_per_walk: u64,
    pub(super) reported: u64,
    unreported: u64,
    limits: Limits,
}

impl Tally {
    pub(super) fn new(words: usize, has_repeats: bool, limits: &Limits) -> Self {
        Self {
            counts_walks: false,
            words: words as u64,
            work_per_walk: if has_repeats { WORK_PER_WALK_WITH_REPEATS } else { WORK_PER_WALK },
            reported: 0,
            unreported: 0,
            limits: limits.clone(),
        }
    }

    #[inline]
    pub(super) fn add_step(&mut self, boards: usize) {
        self.unreported += boards as u64 * self.words * WORK_PER_STEP;
        if self.counts_walks {
            self.unreported += self.work_per_walk;
        }
    }

    #[inline]
    pub(super) fn add_results(&mut self, boards: usize) {
        self.unreported += boards as u64 * self.words * WORK_PER_RESULT;
    }

    /// Fails if the race is lost.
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
