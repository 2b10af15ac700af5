//! Lets a long loop check its limits without reading the clock at every step.

use super::{Limits, Progress};
use crate::error::Result;

/// Counts the work of a loop, and looks at the clock once enough has been done.
///
/// Work is in rough nanoseconds: 1 for an operation on a word, 100 for a miss of the cache. A guess
/// that is a hundred times too low still stops the loop within some tens of milliseconds.
///
/// ```
/// let mut meter = sowing::Limits::default().meter();
/// for (step, total) in sowing::cycle::Cycle::new(4)?.totals().take(1000).enumerate() {
///     meter.spend(total.bits(), 0, || format!("reached step {step}"))?;
/// }
/// # Ok::<(), sowing::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Meter {
    limits: Limits,
    /// The work that may be done before the next check. It starts at 0, so that even a very short loop checks the
    /// limits once.
    credit: u64,
    /// The credit just after the last check.
    granted: u64,
}

impl Meter {
    /// The work between two checks of the limits, which is about a quarter of a millisecond.
    pub(crate) const SLICE: u64 = 1 << 18;

    pub(super) fn new(limits: Limits) -> Self {
        Self { limits, credit: 0, granted: 0 }
    }

    /// Counts `work` done while holding `bytes`, and fails at a limit. `progress` is seldom called.
    ///
    /// # Errors
    ///
    /// Fails as [`Limits::check`] does. Memory is checked on every call, but the deadline and cancelling only once
    /// enough work has been counted.
    #[inline]
    pub fn spend<P: Into<Progress>>(
        &mut self,
        work: u64,
        bytes: usize,
        progress: impl FnOnce() -> P,
    ) -> Result<()> {
        if self.is_due(work) || !self.limits.has_memory_for(bytes) {
            return self.limits.poll_for(bytes, progress);
        }
        Ok(())
    }

    /// As [`Meter::spend`], for a search whose memory is all on its ledger.
    #[inline]
    pub(crate) fn tick<P: Into<Progress>>(&mut self, work: u64, progress: impl FnOnce() -> P) -> Result<()> {
        self.spend(work, 0, progress)
    }

    /// Counts work, and returns whether a check of the limits is due. The caller must then make that check itself.
    #[inline]
    pub(crate) fn is_due(&mut self, work: u64) -> bool {
        match self.credit.checked_sub(work) {
            Some(left) => {
                self.credit = left;
                false
            }
            None => {
                self.start_a_slice(work);
                true
            }
        }
    }

    #[cold]
    fn start_a_slice(&mut self, last_work: u64) {
        self.limits.count_work(last_work.saturating_add(self.granted - self.credit));
        self.credit = Self::SLICE;
        self.granted = Self::SLICE;
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }
}
