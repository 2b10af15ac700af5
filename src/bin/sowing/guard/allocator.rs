//! Counts the heap, so that `--max-memory` is a hard limit and running out is an error, not an abort.

#![allow(unsafe_code, reason = "a global allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicI64, AtomicU8, AtomicUsize, Ordering::Relaxed};

/// A thread updates the shared count only when its own has changed by this many bytes, so that threads seldom
/// contend.
const STEP: i64 = 32 << 10;

static IN_USE: AtomicI64 = AtomicI64::new(0);
static ALLOWED: AtomicI64 = AtomicI64::new(i64::MAX);
/// Memory for the last message, when the system has none left.
static RESERVE: [AtomicU8; 64 << 10] = [const { AtomicU8::new(0) }; _];
static RESERVE_USED: AtomicUsize = AtomicUsize::new(0);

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

/// The bytes that an allocation really takes, with glibc's word of bookkeeping and its rounding. For short names,
/// that overhead is most of the memory.
#[inline]
fn footprint(size: usize) -> i64 {
    (size.saturating_add(8 + 15) & !15).clamp(32, isize::MAX as usize) as i64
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

/// Marks this thread as the one that ends the process, so that running out of memory cannot interrupt its last
/// message.
pub(super) fn mark_stopping() {
    IS_STOPPING.set(true);
}

/// Ends the process, unless this thread is already doing so and needs memory to say why.
#[cold]
fn run_out(reason: &str, help: &str) {
    if !IS_STOPPING.replace(true) {
        super::stop_at_limit(reason, help);
    }
}

/// Handles an allocation that the system refused, by ending the process. A thread that is ending it already gets
/// memory from [`RESERVE`].
#[cold]
fn refused(layout: Layout) -> *mut u8 {
    run_out("the system's memory limit was reached", "no --max-memory can raise this one; see ulimit -v");
    let length = layout.size().saturating_add(layout.align());
    match RESERVE_USED
        .fetch_update(Relaxed, Relaxed, |used| used.checked_add(length).filter(|&end| end <= RESERVE.len()))
    {
        Ok(start) => {
            let block = RESERVE.as_ptr().wrapping_add(start).cast::<u8>().cast_mut();
            block.wrapping_add(block.align_offset(layout.align()))
        }
        Err(_) => std::ptr::null_mut(),
    }
}

/// glibc reserves 64 MB of address space for each thread, which under `ulimit -v` leaves little for the work.
#[cfg(unix)]
pub(super) fn spare_address_space() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: `mallopt` takes two integers, and no other thread has started.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

// SAFETY: each call goes to `System` unchanged, and the counting never unwinds. The exception is a
// thread that is ending the process: it may be handed fresh, zeroed pieces of `RESERVE`, each once, and
// from then on it frees nothing, so no such block ever reaches `System`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(footprint(layout.size()));
        let block = unsafe { System.alloc(layout) };
        if block.is_null() { refused(layout) } else { block }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(footprint(layout.size()));
        let block = unsafe { System.alloc_zeroed(layout) };
        if block.is_null() { refused(layout) } else { block }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let resized = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        if IS_STOPPING.get() {
            let copy = unsafe { self.alloc(resized) };
            if !copy.is_null() {
                unsafe { copy.copy_from_nonoverlapping(block, size.min(layout.size())) };
            }
            return copy;
        }
        count(footprint(size) - footprint(layout.size()));
        let moved = unsafe { System.realloc(block, layout, size) };
        if moved.is_null() { refused(resized) } else { moved }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if !IS_STOPPING.get() {
            count(-footprint(layout.size()));
            unsafe { System.dealloc(block, layout) }
        }
    }
}
