//! Progress messages. They are shown on a terminal, and the latest is kept so that a sudden stop can say how far the
//! work got.

use std::io::IsTerminal;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use sowing::export::printable;

/// No progress is shown for this long, so that a quick run shows none.
const QUIET_START: Duration = Duration::from_secs(1);

static LATEST: Mutex<Option<String>> = Mutex::new(None);
static DISPLAY: Mutex<Option<Display>> = Mutex::new(None);

struct Display {
    started: Instant,
    spinner: Option<ProgressBar>,
}

pub(crate) fn enable() {
    if let (true, Ok(mut display)) = (std::io::stderr().is_terminal(), DISPLAY.lock()) {
        *display = Some(Display { started: Instant::now(), spinner: None });
    }
}

pub(crate) fn remember(progress: &str) {
    let progress = Some(progress.to_owned());
    if let Ok(mut latest) = LATEST.lock() {
        *latest = progress;
    }
}

pub(super) fn latest() -> Option<String> {
    LATEST.lock().ok()?.clone()
}

pub(crate) fn report(progress: &str) {
    remember(progress);
    if let Ok(Some(display)) = DISPLAY.try_lock().as_deref_mut()
        && display.started.elapsed() > QUIET_START
    {
        let style = || {
            ProgressStyle::with_template("{spinner} {wide_msg}").unwrap_or(ProgressStyle::default_spinner())
        };
        let spinner = display.spinner.get_or_insert_with(|| ProgressBar::new_spinner().with_style(style()));
        spinner.set_message(format!("{} s: {}", display.started.elapsed().as_secs(), printable(progress)));
        spinner.tick();
    }
}

/// Removes the progress line from the terminal until the next report.
pub(crate) fn clear() {
    // A thread that is stopped while it draws still holds the lock.
    if let Ok(Some(Display { spinner, .. })) = DISPLAY.try_lock().as_deref_mut()
        && let Some(spinner) = spinner.take()
    {
        spinner.finish_and_clear();
    }
}

/// Removes the progress line for good, because results are about to appear on the terminal.
pub(crate) fn abandon() {
    clear();
    if let Ok(mut display) = DISPLAY.try_lock() {
        *display = None;
    }
}
