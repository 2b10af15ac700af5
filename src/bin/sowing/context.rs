//! What every command is handed: its limits, its files, and a way to tell the user things.

use std::time::Instant;

use sowing::Limits;

use crate::args::GlobalArgs;
use crate::failure::{Failure, LIMIT_REACHED, Outcome, say};
use crate::guard::{self, progress};
use crate::output::Claims;

const MOST_THREADS: u64 = 1024;

pub(crate) struct Context {
    pub(crate) limits: Limits,
    /// The limits without the deadline, for a command such as `survey`, whose timeout applies to each shape.
    pub(crate) untimed_limits: Limits,
    /// The bytes that the library may hold.
    pub(crate) max_memory: u64,
    pub(crate) global: GlobalArgs,
    pub(crate) claims: Claims,
}

impl Context {
    pub(crate) fn start(global: GlobalArgs) -> Outcome<Self> {
        if global.threads.is_some_and(|threads| threads > MOST_THREADS) {
            return Err(Failure::too_large(format!("--threads may be up to {MOST_THREADS}")));
        }
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(global.threads.unwrap_or(0) as usize).build_global();
        pool.map_err(|error| Failure::Other {
            code: LIMIT_REACHED,
            message: format!("a system limit prevents starting threads ({error}); lower --threads"),
        })?;

        let max_memory = global.max_memory.unwrap_or_else(sowing::usable_memory);
        guard::start(max_memory, global.timeout);
        if !global.quiet {
            progress::enable();
        }
        // The library gets 70% of the memory. The rest is for the shape, the output, and the old copy of a table
        // while it grows.
        let max_memory = max_memory / 10 * 7;
        let untimed_limits = Limits::default().with_max_memory(max_memory).with_progress(progress::report);
        let deadline = global.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let limits = deadline.into_iter().fold(untimed_limits.clone(), Limits::with_deadline);
        Ok(Self { limits, untimed_limits, max_memory, global, claims: Claims::default() })
    }

    pub(crate) fn tell(&self, label: &str, message: &str) {
        if !self.global.quiet {
            say(label, message);
        }
    }

    /// Tells the user that a result is incomplete, for formats that cannot say so themselves.
    pub(crate) fn note_if_cut_short(&self, is_complete: bool) {
        if !is_complete {
            self.tell("note", "not complete: --max-stones left winning boards out");
        }
    }
}
