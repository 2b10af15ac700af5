//! Counts the heap, so that `--max-memory` is a hard limit and running out is an error, not an abort.

#![allow(unsafe_code, reason = "a global allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use crate::failure::LIMIT_REACHED;

/// A thread reports to the shared count in steps of this, so that threads seldom contend.
const STEP: i64 = 32 << 10;

static IN_USE: AtomicI64 = AtomicI64::new(0);
static ALLOWED: AtomicI64 = AtomicI64::new(i64::MAX);

thread_local! {
    static UNREPORTED: Cell<i64> = const { Cell::new(0) };
    static IS_STOPPING: Cell<bool> = const { Cell::new(false) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Allows this many bytes more than are in use now.
pub(super) fn allow(bytes: u64) {
    ALLOWED.store(IN_USE.load(Relaxed).saturating_add_unsigned(bytes), Relaxed);
}

#[inline]
fn count(change: i64) {
    let unreported = UNREPORTED.get().saturating_add(change);
    if unreported.unsigned_abs() < STEP as u64 {
        return UNREPORTED.set(unreported);
    }
    UNREPORTED.set(0);
    if IN_USE.fetch_add(unreported, Relaxed).saturating_add(unreported) > ALLOWED.load(Relaxed) && change > 0
    {
        run_out("memory limit reached", "raise it with --max-memory");
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        run_out("the system's memory limit was reached", "no --max-memory can raise this one; see ulimit -v");
    }
    block
}

#[cold]
fn run_out(reason: &str, help: &str) {
    // Reporting allocates too.
    if !IS_STOPPING.replace(true) {
        super::stop(LIMIT_REACHED, reason, Some(help));
    }
}

// SAFETY: each call goes to `System` unchanged and returns its result. The counting never unwinds:
// it returns, or it exits the process.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as i64);
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as i64);
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as i64 - layout.size() as i64);
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as i64));
        unsafe { System.dealloc(block, layout) }
    }
}
