//! Operations on a diagram recurse once for each level, so a shape with many levels needs a thread with a larger
//! stack.

use crate::error::{Error, Limit, Result};
use crate::limits::{HAS_THREADS, Limits};

const LEVELS_ON_ANY_STACK: usize = 100;
/// A browser's stack cannot be enlarged, but it holds this many levels.
const LEVELS_WITHOUT_THREADS: usize = 400;
const BYTES_PER_LEVEL: usize = 4 << 10;

/// Does `work` on a stack that is deep enough for this many levels.
pub(crate) fn with_stack_for<T: Send>(
    levels: usize,
    limits: &Limits,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    if levels <= if HAS_THREADS { LEVELS_ON_ANY_STACK } else { LEVELS_WITHOUT_THREADS } {
        return work();
    }
    if !HAS_THREADS {
        let limit = format!("in a browser, a diagram may have up to {LEVELS_WITHOUT_THREADS} levels");
        return Err(Error::too_large(limit));
    }
    let bytes = (1 << 20) + levels * BYTES_PER_LEVEL;
    let describe_failure = || format!("no memory for the stack of a diagram of {levels} levels");
    let _stack = limits.reserve(bytes, describe_failure)?;
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(bytes);
        let worker =
            thread.spawn_scoped(scope, work).map_err(|_| Error::limit(Limit::Memory, describe_failure()))?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
