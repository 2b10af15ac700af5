//! What a search may spend, and how it reports on the way.
//!
//! A search keeps what grows in [`Metered`] containers, and tells a [`Meter`] of its work.

mod heap;
mod ledger;
mod meter;
mod metered;
mod progress;
mod race;
#[cfg(feature = "system-memory")]
mod system;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

pub(crate) use heap::{HeapSize, Map, Set};
pub(crate) use ledger::Charge;
pub use meter::Meter;
pub(crate) use metered::Metered;
pub use progress::Progress;
pub(crate) use progress::progress;
pub(crate) use race::{Outcome, race};
#[cfg(feature = "system-memory")]
pub use system::usable_memory;

use self::ledger::Ledger;
use self::progress::Reporter;
use self::race::Lane;
use crate::error::{Error, Limit, Result};

const DEFAULT_MAX_MEMORY: u64 = 4 << 30;

/// Limits on memory and time. Work that meets one ends in [`Error::Limit`], with how far it got.
///
/// The default allows 4 GiB and any time. Parallel work runs on the current [rayon] pool.
///
/// ```
/// use sowing::{Error, Limits, Scope, Shape, explore};
///
/// let limits = Limits::default().with_max_memory(100_000);
/// let outcome = explore::summary(&Shape::family("grid:5x5")?, &Scope::all(), &limits);
/// assert!(matches!(outcome, Err(Error::Limit { .. })));
/// # Ok::<(), Error>(())
/// ```
///
/// [rayon]: https://docs.rs/rayon
#[derive(Clone)]
pub struct Limits {
    max_memory: u64,
    deadline: Option<Instant>,
    cancels: Vec<Cancel>,
    reporter: Option<Arc<Reporter>>,
    /// What is reported in place of the progress.
    finding: Option<Arc<str>>,
    /// `None` in a user's limits, so that each call that is given them has all the memory.
    ledger: Option<Arc<Ledger>>,
    /// If this work is in a race.
    lane: Option<Lane>,
}

/// A switch that stops work from another thread. Its clones are the same switch.
///
/// ```
/// use sowing::{Cancel, Error, Limits, Scope, Shape, explore};
///
/// let cancel = Cancel::default();
/// let (grid, limits) = (Shape::family("grid:6x6")?, Limits::default().with_cancel(&cancel));
/// let worker = std::thread::spawn(move || explore::summary(&grid, &Scope::all(), &limits));
/// cancel.cancel();
/// assert!(matches!(worker.join().unwrap(), Err(Error::Cancelled { .. })));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Makes all work under this switch, now and later, end in [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether it has been thrown.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_memory: DEFAULT_MAX_MEMORY,
            deadline: None,
            cancels: Vec::new(),
            reporter: None,
            finding: None,
            ledger: None,
            lane: None,
        }
    }
}

impl Limits {
    /// Caps the bytes that a search holds, by its own reckoning of its tables.
    #[must_use]
    pub fn with_max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = bytes;
        self
    }

    /// Stops any work that is still going on at this moment.
    #[must_use]
    pub fn with_deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// Stops any work that is going on once this switch, or one that was given before, is thrown.
    #[must_use]
    pub fn with_cancel(mut self, cancel: &Cancel) -> Self {
        self.cancels.push(cancel.clone());
        self
    }

    /// Calls `report` with a line for people on how far the work has got, up to ten times a second.
    #[must_use]
    pub fn with_progress(self, report: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.with_progress_numbers(move |progress| report(progress.text()))
    }

    /// As [`Limits::with_progress`] and in its place, with numbers beside the line.
    #[must_use]
    pub fn with_progress_numbers(mut self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.reporter = Some(Arc::new(Reporter::new(report)));
        self
    }

    /// Fails if holding `bytes` or going on any longer would pass a limit, and reports progress.
    ///
    /// Searches call this themselves. Call it, or use a [`Meter`], in a loop over one of the endless iterators.
    pub fn check(&self, bytes: usize, progress: impl FnOnce() -> String) -> Result<()> {
        self.poll_for(bytes, progress)
    }

    /// A meter for one loop under these limits.
    pub fn meter(&self) -> Meter {
        Meter::new(self.clone())
    }

    /// Fails at any limit, and reports progress.
    pub(crate) fn poll<P: Into<Progress>>(&self, progress: impl FnOnce() -> P) -> Result<()> {
        self.poll_for(0, progress)
    }

    /// The same, before taking `bytes` more for a moment.
    #[cold]
    pub(crate) fn poll_for<P: Into<Progress>>(
        &self,
        bytes: usize,
        progress: impl FnOnce() -> P,
    ) -> Result<()> {
        let progress = || match &self.finding {
            Some(finding) => finding.to_string().into(),
            None => progress().into(),
        };
        if let Some(lane) = &self.lane {
            lane.wait_for_turn()?;
        }
        if self.cancels.iter().any(Cancel::is_cancelled) {
            return Err(Error::Cancelled { detail: progress().to_string() });
        }
        if !self.has_room_for(bytes) {
            return Err(Error::limit(Limit::Memory, progress().text()));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::limit(Limit::Time, progress().text()));
        }
        if let Some(reporter) = &self.reporter
            && self.lane.as_ref().is_none_or(Lane::may_report)
        {
            reporter.offer(progress);
        }
        Ok(())
    }

    /// From now on this line stands for the progress, in reports and in the error at a limit.
    pub(crate) fn set_finding(&mut self, line: String) {
        self.finding = Some(line.into());
    }

    /// For work whose progress is not the caller's.
    pub(crate) fn silent(self) -> Self {
        Self { reporter: None, ..self }
    }
}

/// Races. Outside one, these do nothing.
impl Limits {
    pub(crate) fn is_in_a_race(&self) -> bool {
        self.lane.is_some()
    }

    /// A [`Meter`] calls this itself. The sum over a search must not depend on how threads share the work.
    pub(crate) fn count_work(&self, work: u64) {
        if let Some(lane) = &self.lane {
            lane.count_work(work);
        }
    }

    /// Says that at least about this much work is still to come.
    pub(crate) fn expect_work(&self, work: u64) {
        if let Some(lane) = &self.lane {
            lane.expect_work(work);
        }
    }

    /// For work that does depend on the threads, and so must not count.
    pub(crate) fn outside_any_race(&self) -> Self {
        Self { lane: None, ..self.clone() }
    }
}

/// Memory.
impl Limits {
    /// Opens a ledger, unless this call is within another that has one. Every public search starts with this.
    pub(crate) fn for_call(&self) -> Self {
        Self { ledger: Some(self.ledger.clone().unwrap_or_default()), ..self.clone() }
    }

    /// The limits for a step that may add up to `bytes` to what is held.
    pub(crate) fn for_step(&self, bytes: usize) -> Self {
        let left = self.max_memory().saturating_sub(self.held());
        let ledger = Some(Ledger::within(self.ledger.clone()));
        Self { max_memory: left.min(bytes) as u64, ledger, ..self.clone() }
    }

    /// The limits for each of some calls that run side by side.
    pub(crate) fn shared_among(&self, calls: usize) -> Self {
        Self { max_memory: self.max_memory / calls as u64, ledger: None, ..self.clone() }
    }

    /// What is left beside something that was made in an earlier call, and takes `bytes`.
    pub(crate) fn less(&self, bytes: usize) -> Self {
        self.clone().with_max_memory(self.max_memory.saturating_sub(bytes as u64))
    }

    /// For memory that no [`Metered`] container holds.
    pub(crate) fn charge(&self, bytes: usize) -> Charge {
        debug_assert!(self.ledger.is_some(), "a search must start with `for_call`");
        Charge::new(self.ledger.clone().unwrap_or_default(), bytes)
    }

    /// Charges for memory that is about to be taken, if there is room for it.
    pub(crate) fn reserve<P: Into<Progress>>(
        &self,
        bytes: usize,
        progress: impl FnOnce() -> P,
    ) -> Result<Charge> {
        self.poll_for(bytes, progress)?;
        Ok(self.charge(bytes))
    }

    #[inline]
    pub(crate) fn held(&self) -> usize {
        self.ledger.as_ref().map_or(0, |ledger| ledger.held())
    }

    #[inline]
    fn has_room_for(&self, bytes: usize) -> bool {
        self.held().saturating_add(bytes) as u64 <= self.max_memory
    }

    pub(crate) fn max_memory(&self) -> usize {
        usize::try_from(self.max_memory).unwrap_or(usize::MAX)
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("max_memory", &self.max_memory)
            .field("deadline", &self.deadline)
            .finish_non_exhaustive()
    }
}
