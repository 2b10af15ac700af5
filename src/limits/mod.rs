//! Limits on the memory and time of a search, cancelling, and reports of progress.
//!
//! A search keeps whatever grows in [`Metered`] containers, which record their size on a [`Ledger`]. Its loops tell a
//! [`Meter`] how much work they do, and every so often the meter checks the ledger, the clock and the [`Cancel`]
//! switches.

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

use web_time::Instant;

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
use self::race::Participant;
use crate::error::{Error, Limit, Result};

const DEFAULT_MAX_MEMORY: u64 = 4 << 30;
/// Whether this system can start a thread. WebAssembly cannot.
pub(crate) const HAS_THREADS: bool = !cfg!(target_family = "wasm");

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
    /// A partial result, such as the best win so far. If set, it is reported in place of the progress.
    finding: Option<Arc<str>>,
    /// The memory that the present call holds. It is `None` in a user's limits, so that each call that is given them
    /// opens its own ledger and has all the memory.
    ledger: Option<Arc<Ledger>>,
    /// Set if this work is one of the searches in a race.
    participant: Option<Participant>,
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

    /// Whether [`Cancel::cancel`] has been called on this switch or on a clone of it.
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
            participant: None,
        }
    }
}

impl Limits {
    /// Caps the bytes that a search holds. The search estimates these from the sizes of its tables.
    #[must_use]
    pub fn with_max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = bytes;
        self
    }

    /// Stops any work that is still going on at `deadline`.
    #[must_use]
    pub fn with_deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// Stops any work once `cancel` is cancelled. Switches that were given earlier still work too.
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

    /// As [`Limits::with_progress`], but `report` gets numbers as well as the line. Either call replaces any earlier
    /// `report`.
    #[must_use]
    pub fn with_progress_numbers(mut self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.reporter = Some(Arc::new(Reporter::new(report)));
        self
    }

    /// Fails if holding `bytes` or going on any longer would pass a limit, and reports progress.
    ///
    /// Searches call this themselves. Call it, or use a [`Meter`], in a loop over one of the endless iterators.
    ///
    /// # Errors
    ///
    /// [`Error::Cancelled`] if a [`Cancel`] has been cancelled, and [`Error::Limit`] if `bytes` is over the limit on
    /// memory or the deadline has passed.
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

    /// As [`Limits::poll`], but also fails if `bytes` more would pass the limit on memory. It does not charge for them.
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
        if let Some(participant) = &self.participant {
            participant.wait_if_ahead()?;
        }
        if self.cancels.iter().any(Cancel::is_cancelled) {
            return Err(Error::Cancelled { detail: progress().to_string() });
        }
        if !self.has_memory_for(bytes) {
            return Err(Error::limit(Limit::Memory, progress().text()));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::limit(Limit::Time, progress().text()));
        }
        if let Some(reporter) = &self.reporter
            && self.participant.as_ref().is_none_or(Participant::may_report)
        {
            reporter.offer(progress);
        }
        Ok(())
    }

    /// Records a partial result. From now on `line` replaces the progress, both in reports and in the error at a limit.
    pub(crate) fn set_finding(&mut self, line: String) {
        self.finding = Some(line.into());
    }

    /// The same limits with no reports, for inner work whose progress would mean nothing to the caller.
    pub(crate) fn silent(self) -> Self {
        Self { reporter: None, ..self }
    }
}

/// Methods for a search in a race (see `race.rs`). Outside a race they have no effect.
impl Limits {
    pub(crate) fn is_in_a_race(&self) -> bool {
        self.participant.is_some()
    }

    /// Adds to the work that the race has counted for this search. A [`Meter`] calls this itself. The sum over a search
    /// must not depend on how threads share the work.
    pub(crate) fn count_work(&self, work: u64) {
        if let Some(participant) = &self.participant {
            participant.count_work(work);
        }
    }

    /// Says that at least about this much work is still to come.
    pub(crate) fn expect_work(&self, work: u64) {
        if let Some(participant) = &self.participant {
            participant.expect_work(work);
        }
    }

    /// Counts only half of this search's work. A search that spreads over the cores calls this before it starts, since
    /// it takes less time than another with the same work. The share is fixed, so that every machine has the same winner.
    pub(crate) fn halve_work(&self) {
        if let Some(participant) = &self.participant {
            participant.halve_work();
        }
    }

    /// The same limits, for work that the race must not count because its amount depends on the threads.
    pub(crate) fn outside_any_race(&self) -> Self {
        Self { participant: None, ..self.clone() }
    }
}

/// Methods that account for memory.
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

    /// The limits for one of several `calls` that run side by side, each with an equal share of the memory and its own
    /// ledger.
    pub(crate) fn shared_among(&self, calls: usize) -> Self {
        Self { max_memory: self.max_memory / calls as u64, ledger: None, ..self.clone() }
    }

    /// The same limits with `bytes` less memory, to allow for something that an earlier call made and that is still
    /// held.
    pub(crate) fn less(&self, bytes: usize) -> Self {
        self.clone().with_max_memory(self.max_memory.saturating_sub(bytes as u64))
    }

    /// Puts `bytes` on the ledger until the charge is dropped. Use it for memory that no [`Metered`] container holds.
    pub(crate) fn charge(&self, bytes: usize) -> Charge {
        debug_assert!(self.ledger.is_some(), "a search must start with `for_call`");
        Charge::new(self.ledger.clone().unwrap_or_default(), bytes)
    }

    /// Charges for memory that is about to be allocated, or fails if that would pass the limit.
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
    fn has_memory_for(&self, bytes: usize) -> bool {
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
