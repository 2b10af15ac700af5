//! Ends the process cleanly on Ctrl-C, or at a limit that the library's own checks did not catch.
//!
//! The library adds up the sizes of its tables and looks at the clock between steps. This module enforces the limits
//! on the work that those checks miss, such as parsing, output or one long multiplication.

mod allocator;
pub(crate) mod progress;
mod signals;

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::failure::{LIMIT_REACHED, say};

/// How long the library gets to notice the deadline by itself.
const GRACE: Duration = Duration::from_millis(500);

static IS_TIMED: AtomicBool = AtomicBool::new(true);
static ENDS_BY_SIGNAL: AtomicBool = AtomicBool::new(false);
static IS_ENDING: AtomicBool = AtomicBool::new(false);
static UNFINISHED: Mutex<Vec<(PathBuf, Unfinished)>> = Mutex::new(Vec::new());

/// What becomes of a file that is never finished.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unfinished {
    Remove,
    Keep,
}

pub(crate) fn start(max_memory: u64, timeout: Option<Duration>) {
    // The answer is right without the threads that watch for signals and the clock, so failing to start them is not
    // an error.
    signals::catch(|| {
        if ENDS_BY_SIGNAL.load(Ordering::Relaxed) {
            stand_down()
        } else {
            report_and_clean_up("interrupted", None)
        }
    });
    if let Some(timeout) = timeout {
        let watch = move || {
            std::thread::sleep(timeout.saturating_add(GRACE));
            if IS_TIMED.load(Ordering::Relaxed) {
                stop_at_limit("time limit reached", "raise it with --timeout");
            }
        };
        std::thread::Builder::new().spawn(watch).ok();
    }
    allocator::allow(max_memory);
}

/// Disables the overall time limit, for a command such as `survey`, whose timeout applies to each shape.
pub(crate) fn leave_untimed() {
    IS_TIMED.store(false, Ordering::Relaxed);
}

/// Makes Ctrl-C no error, for a command such as `play`, which has no other end.
pub(crate) fn expect_a_signal() {
    ENDS_BY_SIGNAL.store(true, Ordering::Relaxed);
}

/// Called when the command has succeeded or failed. It cleans up, and ensures that no limit or signal cuts the final
/// report short.
pub(crate) fn stand_down() {
    begin_ending();
    progress::clear();
    settle_unfinished();
}

/// Saves address space if the system limits it. Call this before any thread starts.
pub(crate) fn prepare() {
    #[cfg(unix)]
    if [rlimit::Resource::AS, rlimit::Resource::DATA]
        .iter()
        .any(|limit| limit.get_soft().is_ok_and(|bytes| bytes != rlimit::INFINITY))
    {
        allocator::spare_address_space();
    }
}

/// Says whether to remove or keep a file if the process ends before it is finished. This replaces any earlier
/// choice.
pub(crate) fn watch_file(path: &Path, fate: Unfinished) {
    let entry = (path.to_owned(), fate);
    if let Ok(mut files) = UNFINISHED.lock() {
        files.retain(|(watched, _)| watched != path);
        files.push(entry);
    }
}

pub(crate) fn release_file(path: &Path) {
    if let Ok(mut files) = UNFINISHED.lock() {
        files.retain(|(watched, _)| watched != path);
    }
}

fn settle_unfinished() {
    // This thread may have been stopped while it held the lock.
    let Ok(mut files) = UNFINISHED.try_lock() else { return };
    for (path, fate) in files.drain(..) {
        if fate == Unfinished::Keep && path.metadata().is_ok_and(|file| file.len() > 0) {
            say("note", &format!("the rows that were finished are in {}", path.display()));
        } else {
            std::fs::remove_file(path).ok();
        }
    }
}

/// Lets the first thread that calls this go on to end the process, and blocks any later one for ever.
fn begin_ending() {
    allocator::allow(u64::MAX);
    if IS_ENDING.swap(true, Ordering::SeqCst) {
        loop {
            std::thread::sleep(Duration::MAX);
        }
    }
}

fn stop_at_limit(reason: &str, help: &str) -> ! {
    report_and_clean_up(reason, Some(help));
    std::process::exit(LIMIT_REACHED.into())
}

/// Tells the user why the work stopped, and deals with unfinished files. The caller must then end the process.
fn report_and_clean_up(reason: &str, help: Option<&str>) {
    allocator::mark_stopping();
    begin_ending();
    progress::abandon();
    say(
        "error",
        &format!("{reason}{}", progress::latest().map_or(String::new(), |latest| format!(": {latest}"))),
    );
    if let Some(help) = help {
        say("help", help);
    }
    settle_unfinished();
}
