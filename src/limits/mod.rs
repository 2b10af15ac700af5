//! What a search may spend, and how it reports on the way.

mod meter;
mod progress;
#[cfg(feature = "system-memory")]
mod system;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

pub use meter::Meter;
pub use progress::Progress;
pub(crate) use progress::progress;
#[cfg(feature = "system-memory")]
pub use system::usable_memory;

use self::progress::Reporter;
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
        Self { max_memory: DEFAULT_MAX_MEMORY, deadline: None, cancels: Vec::new(), reporter: None }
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
        self.poll(bytes, progress)
    }

    /// A meter for one loop under these limits.
    pub fn meter(&self) -> Meter {
        Meter::new(self.clone())
    }

    #[cold]
    pub(crate) fn poll<P: Into<Progress>>(&self, bytes: usize, progress: impl FnOnce() -> P) -> Result<()> {
        let progress = || progress().into();
        if self.cancels.iter().any(Cancel::is_cancelled) {
            return Err(Error::Cancelled { detail: progress().to_string() });
        }
        if !self.has_room_for(bytes) {
            return Err(Error::limit(Limit::Memory, progress().text()));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::limit(Limit::Time, progress().text()));
        }
        if let Some(reporter) = &self.reporter {
            reporter.offer(progress);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn has_room_for(&self, bytes: usize) -> bool {
        bytes as u64 <= self.max_memory
    }

    pub(crate) fn max_memory(&self) -> usize {
        usize::try_from(self.max_memory).unwrap_or(usize::MAX)
    }

    /// The same, with no more than `bytes` of memory.
    pub(crate) fn at_most(&self, bytes: usize) -> Self {
        self.clone().with_max_memory(self.max_memory.min(bytes as u64))
    }

    /// The same, for work whose progress is not the caller's.
    pub(crate) fn silent(self) -> Self {
        Self { reporter: None, ..self }
    }

    /// What is left for an inner search while its caller holds `bytes`.
    pub(crate) fn less(&self, bytes: usize) -> Self {
        self.clone().with_max_memory(self.max_memory.saturating_sub(bytes as u64))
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
