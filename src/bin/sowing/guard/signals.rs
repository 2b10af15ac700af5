//! Catches the signals that ask a program to end, so that it can clean up first.

#![allow(unsafe_code, reason = "only libc can ask how a signal is handled")]

/// What a shell reports for a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// At the first such signal, calls `clean_up` and then lets the signal end the process. A shell breaks out of a loop
/// only if its program was ended by the signal itself.
///
/// A signal that the program was told to ignore, as by `nohup`, stays ignored.
#[cfg(unix)]
pub(super) fn catch(clean_up: fn()) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};

    // A write past `ulimit -f` then fails as one to a full disk does, and is reported.
    // SAFETY: ignoring a signal runs no code.
    unsafe { libc::signal(SIGXFSZ, libc::SIG_IGN) };

    // The signals are caught only once the thread runs, so that without it they still end the program.
    let (is_ready, wait_until_ready) = std::sync::mpsc::channel::<()>();
    let watch = move || {
        let wanted = [SIGHUP, SIGINT, SIGTERM, SIGXCPU].into_iter().filter(|&signal| !is_ignored(signal));
        let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
        drop(is_ready);
        if let Some(signal) = signals.forever().next() {
            clean_up();
            signal_hook::low_level::emulate_default_handler(signal).ok();
            std::process::exit(INTERRUPTED);
        }
    };
    std::thread::Builder::new().spawn(watch).ok();
    wait_until_ready.recv().ok();
}

#[cfg(unix)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills in the old one.
    unsafe {
        let mut old: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut old) == 0 && old.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
pub(super) fn catch(clean_up: fn()) {
    let handler = move || {
        clean_up();
        std::process::exit(INTERRUPTED);
    };
    ctrlc::set_handler(handler).ok();
}
