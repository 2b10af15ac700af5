//! How far a piece of work has got.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use web_time::Instant;

const MILLISECONDS_BETWEEN_REPORTS: u64 = 100;

/// How far the present stage of some work has got, as a sentence and as numbers.
///
/// The sentence says what is being counted. The numbers start afresh with each stage.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Progress {
    text: String,
    done: Option<u64>,
    total: Option<u64>,
}

impl Progress {
    pub(crate) fn new(done: impl TryInto<u64>, text: String) -> Self {
        Self { text, done: done.try_into().ok(), total: None }
    }

    pub(crate) fn of(self, total: impl TryInto<u64>) -> Self {
        Self { total: total.try_into().ok(), ..self }
    }

    /// A line for people.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// How many boards, levels or steps are done, if this stage counts any.
    pub fn done(&self) -> Option<u64> {
        self.done
    }

    /// How many there are in all, if that is known.
    pub fn total(&self) -> Option<u64> {
        self.total
    }
}

impl From<String> for Progress {
    fn from(text: String) -> Self {
        Self { text, done: None, total: None }
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A closure that makes a [`Progress`]: `progress!(done, total; "format", arguments)`, where the total may be left out.
macro_rules! progress {
    ($done:expr $(, $total:expr)?; $($text:tt)+) => {
        || $crate::limits::Progress::new($done, format!($($text)+))$(.of($total))?
    };
}
pub(crate) use progress;

/// Passes progress on to a caller, but not too often.
pub(super) struct Reporter {
    report: Box<dyn Fn(&Progress) + Send + Sync>,
    started: Instant,
    next_due: AtomicU64,
}

impl Reporter {
    pub(super) fn new(report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { report: Box::new(report), started: Instant::now(), next_due: AtomicU64::new(0) }
    }

    pub(super) fn offer(&self, progress: impl FnOnce() -> Progress) {
        let now = self.started.elapsed().as_millis() as u64;
        if now >= self.next_due.load(Relaxed) {
            self.next_due.store(now + MILLISECONDS_BETWEEN_REPORTS, Relaxed);
            (self.report)(&progress());
        }
    }
}
