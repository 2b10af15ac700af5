//! How much memory one call may take.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;

use crate::run::{MemoryLimitError, lock};

/// Rust ends the process when an allocation fails, so no work starts with less than this to spare.
const LEAST_MEMORY: u64 = 4 << 20;
/// Asking the system takes far longer than a small call, so its answer is kept for this long.
const ANSWER_LIFE: Duration = Duration::from_millis(100);

static LAST_ANSWER: Mutex<Option<(Instant, u64)>> = Mutex::new(None);

/// The bytes that the caller asked for, or else most of what is free.
pub(crate) fn allowed(py: Python<'_>, asked: Option<u64>, threads: u64) -> PyResult<u64> {
    if !has_hard_limit() {
        return asked.map_or_else(|| enough(recently_usable()), Ok);
    }
    let usable = enough(sowing::usable_memory())?;
    // Near a limit on address space, glibc cannot reserve a thread's heap and takes a page for each allocation.
    let usable = usable.saturating_sub((96 + 32 * threads) << 20).max(usable / 64);
    if asked.is_some_and(|asked| asked > usable) {
        let text =
            c"max_memory is lowered to fit within this process's ulimit, since passing that would end Python";
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), text, 2)?;
    }
    Ok(asked.map_or(usable, |asked| asked.min(usable)))
}

fn enough(usable: u64) -> PyResult<u64> {
    if usable < LEAST_MEMORY {
        return Err(MemoryLimitError::new_err("memory limit reached: the system has too little left"));
    }
    Ok(usable)
}

fn recently_usable() -> u64 {
    let last = *lock(&LAST_ANSWER);
    if let Some((_, bytes)) = last.filter(|(asked, _)| asked.elapsed() < ANSWER_LIFE) {
        return bytes;
    }
    let bytes = sowing::usable_memory();
    *lock(&LAST_ANSWER) = Some((Instant::now(), bytes));
    bytes
}

/// `ulimit -v` or `ulimit -d`.
fn has_hard_limit() -> bool {
    #[cfg(unix)]
    return [rlimit::Resource::AS, rlimit::Resource::DATA]
        .iter()
        .any(|resource| resource.get_soft().is_ok_and(|bytes| bytes != rlimit::INFINITY));
    #[cfg(not(unix))]
    false
}
