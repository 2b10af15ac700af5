//! Runs the library on other threads, while the caller's watches for Ctrl-C and passes progress on.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use sowing::{Cancel, Error, Limit, Progress};

use crate::memory;

pyo3::import_exception!(sowing.errors, InputError);
pyo3::import_exception!(sowing.errors, InfiniteGameError);
pyo3::import_exception!(sowing.errors, LimitError);
pyo3::import_exception!(sowing.errors, MemoryLimitError);
pyo3::import_exception!(sowing.errors, TimeLimitError);
pyo3::import_exception!(sowing.errors, DisagreementError);

const BETWEEN_LOOKS: Duration = Duration::from_millis(40);

/// Pools that no call is using, with the process that made them. A fork inherits the list but not the threads.
static IDLE_POOLS: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());

pub(crate) fn exception(error: Error) -> PyErr {
    let mut message = error.to_string();
    if let Error::Limit { has_a_win: true, .. } = error {
        message += "; any=True stops at the first win";
    }
    match error {
        Error::Limit { limit: Limit::Memory, .. } => MemoryLimitError::new_err(message),
        Error::Limit { limit: Limit::Time, .. } => TimeLimitError::new_err(message),
        Error::Limit { .. } | Error::TooLargeToDraw { .. } | Error::Cancelled { .. } => {
            LimitError::new_err(message)
        }
        Error::Infinite { .. } | Error::InfiniteUnplays { .. } => {
            InfiniteGameError::new_err(message + "; give max_stones")
        }
        Error::NoRuma { .. } => InputError::new_err(message + "; give rumas"),
        Error::Disagreement { .. } => DisagreementError::new_err(message),
        Error::Read { source, .. } | Error::Write { source, .. } => match source.raw_os_error() {
            // There the number is a Win32 code, from which Python works out `errno`.
            Some(number) if cfg!(windows) => PyOSError::new_err((0, message, None::<&str>, number)),
            Some(number) => PyOSError::new_err((number, message)),
            None => PyOSError::new_err(message),
        },
        _ => InputError::new_err(message),
    }
}

pub(crate) fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The limits of one call, or of one iterator.
#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Limits {
    deadline: Option<Instant>,
    max_memory: Option<u64>,
    report: Option<Py<PyAny>>,
    cancel: Cancel,
    latest: Arc<Mutex<Option<Progress>>>,
}

#[pymethods]
impl Limits {
    #[new]
    fn new(timeout: Option<f64>, max_memory: Option<u64>, report: Option<Py<PyAny>>) -> Self {
        let deadline = timeout
            .and_then(|seconds| Instant::now().checked_add(Duration::try_from_secs_f64(seconds).ok()?));
        Self { deadline, max_memory, report, cancel: Cancel::default(), latest: Arc::default() }
    }
}

impl Limits {
    /// Does the work without the GIL.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&sowing::Limits) -> sowing::Result<T> + Send,
    ) -> PyResult<T> {
        // Each call has a pool to itself, so that it never waits for another thread's call to end.
        let (process, idle) = (std::process::id(), lock(&IDLE_POOLS).pop());
        let pool = match idle {
            Some((owner, pool)) if owner == process => pool,
            inherited => {
                std::mem::forget(inherited);
                let pool = ThreadPoolBuilder::new().stack_size(8 << 20).build();
                pool.map_err(|error| MemoryLimitError::new_err(format!("cannot start threads: {error}")))?
            }
        };
        let outcome = self
            .library_limits(py, pool.current_num_threads() as u64)
            .and_then(|limits| py.detach(|| self.watch(&pool, || work(&limits))));
        lock(&IDLE_POOLS).push((process, pool));
        outcome
    }

    fn library_limits(&self, py: Python<'_>, threads: u64) -> PyResult<sowing::Limits> {
        // The rest is for tables that are old and new at once while they grow.
        let bytes = memory::allowed(py, self.max_memory, threads)? / 10 * 7;
        let latest = self.latest.clone();
        let limits = sowing::Limits::default()
            .with_max_memory(bytes)
            .with_cancel(&self.cancel)
            .with_progress_numbers(move |progress| *lock(&latest) = Some(progress.clone()));
        Ok(self.deadline.into_iter().fold(limits, sowing::Limits::with_deadline))
    }

    fn watch<T: Send>(
        &self,
        pool: &ThreadPool,
        work: impl FnOnce() -> sowing::Result<T> + Send,
    ) -> PyResult<T> {
        let (sender, receiver) = channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| _ = sender.send(catch_unwind(AssertUnwindSafe(work))));
            loop {
                match receiver.recv_timeout(BETWEEN_LOOKS) {
                    Ok(Ok(outcome)) => return self.pass_progress_on().and(outcome.map_err(exception)),
                    Err(RecvTimeoutError::Timeout) => {}
                    _ => return Err(PyRuntimeError::new_err("sowing has a fault; please report this call")),
                }
                let look = Python::attach(|py| py.check_signals()).and_then(|()| self.pass_progress_on());
                look.inspect_err(|_| self.cancel.cancel())?;
            }
        })
    }

    fn pass_progress_on(&self) -> PyResult<()> {
        let Some((report, progress)) = self.report.as_ref().zip(lock(&self.latest).take()) else {
            return Ok(());
        };
        Python::attach(|py| report.call1(py, (progress.done(), progress.total(), progress.text())).map(drop))
    }
}
