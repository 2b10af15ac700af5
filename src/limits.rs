//! What a search may spend, and how it reports on the way.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use crate::error::{Error, Limit, Result};

const DEFAULT_MAX_MEMORY: u64 = 4 << 30;
const MILLISECONDS_BETWEEN_REPORTS: u64 = 100;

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
    reporter: Option<Arc<Reporter>>,
}

struct Reporter {
    report: Box<dyn Fn(&str) + Send + Sync>,
    started: Instant,
    next_due: AtomicU64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_memory: DEFAULT_MAX_MEMORY, deadline: None, reporter: None }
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

    /// Calls `report` with a line for people on how far the work has got, up to ten times a second.
    #[must_use]
    pub fn with_progress(mut self, report: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.reporter = Some(Arc::new(Reporter {
            report: Box::new(report),
            started: Instant::now(),
            next_due: AtomicU64::new(0),
        }));
        self
    }

    /// Fails if holding `bytes` or going on any longer would pass a limit, and reports progress.
    ///
    /// Searches call this themselves. Call it in a loop over one of the endless iterators.
    pub fn check(&self, bytes: usize, progress: impl FnOnce() -> String) -> Result<()> {
        if bytes as u64 > self.max_memory {
            return Err(Error::limit(Limit::Memory, progress()));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::limit(Limit::Time, progress()));
        }
        if let Some(reporter) = &self.reporter {
            let now = reporter.started.elapsed().as_millis() as u64;
            if now >= reporter.next_due.load(Ordering::Relaxed) {
                reporter.next_due.store(now + MILLISECONDS_BETWEEN_REPORTS, Ordering::Relaxed);
                (reporter.report)(&progress());
            }
        }
        Ok(())
    }

    pub(crate) fn max_memory(&self) -> usize {
        usize::try_from(self.max_memory).unwrap_or(usize::MAX)
    }

    /// The same, with no more than `bytes` of memory.
    pub(crate) fn at_most(&self, bytes: usize) -> Self {
        self.clone().with_max_memory(self.max_memory.min(bytes as u64))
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
