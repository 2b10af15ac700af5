//! Catches the signals that ask a program to end, except those that it was told to ignore, as by `nohup`.

#![allow(unsafe_code, reason = "only libc can ask how a signal is handled")]

#[cfg(unix)]
pub(super) fn catch(handler: fn()) {
    let is_ignored = |&signal: &libc::c_int| {
        // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills in the old one.
        unsafe {
            let mut old: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut old) == 0 && old.sa_sigaction == libc::SIG_IGN
        }
    };
    let ignored: Vec<_> =
        [libc::SIGHUP, libc::SIGINT, libc::SIGTERM].into_iter().filter(is_ignored).collect();
    ctrlc::set_handler(handler).ok();
    for signal in ignored {
        // SAFETY: ignoring a signal runs no code.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
}

#[cfg(not(unix))]
pub(super) fn catch(handler: fn()) {
    ctrlc::set_handler(handler).ok();
}
