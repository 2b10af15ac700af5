//! The memory that one call holds.
//!
//! A [`Ledger`] is a running total of bytes. Whatever takes memory owns a [`Charge`], which adds to that total until it
//! is dropped. Every check of the limits compares the total with the cap. So no search needs to know what its callers
//! or its other threads hold.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[derive(Debug, Default)]
pub(super) struct Ledger {
    held: AtomicUsize,
    /// For a step with a cap of its own, the ledger of the whole call.
    outer: Option<Arc<Ledger>>,
}

impl Ledger {
    pub(super) fn within(outer: Option<Arc<Self>>) -> Arc<Self> {
        Arc::new(Self { held: AtomicUsize::new(0), outer })
    }

    #[inline]
    pub(super) fn held(&self) -> usize {
        self.held.load(Relaxed)
    }

    fn replace(&self, old: usize, new: usize) {
        self.held.fetch_add(new.wrapping_sub(old), Relaxed);
        if let Some(outer) = &self.outer {
            outer.replace(old, new);
        }
    }
}

/// Some bytes on a ledger. Raising a charge never fails. If the total passes the cap, the next check of the limits
/// fails.
#[derive(Debug, Default)]
pub(crate) struct Charge {
    ledger: Arc<Ledger>,
    bytes: usize,
    /// The amount that is on the ledger. It is kept a little above `bytes`, so that small changes need no write to the
    /// ledger, which all threads share.
    recorded: usize,
}

impl Charge {
    pub(super) fn new(ledger: Arc<Ledger>, bytes: usize) -> Self {
        ledger.replace(0, bytes);
        Self { ledger, bytes, recorded: bytes }
    }

    #[inline]
    pub(crate) fn set(&mut self, bytes: usize) {
        self.bytes = bytes;
        if bytes > self.recorded || bytes < self.recorded - self.recorded / 4 {
            self.record(bytes + bytes / 32);
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, bytes: usize) {
        self.set(self.bytes + bytes);
    }

    /// Adjusts the charge when one of the things that it covers changes its size from `old` to `new`.
    #[inline]
    pub(super) fn replace(&mut self, old: usize, new: usize) {
        self.set((self.bytes + new).saturating_sub(old));
    }

    #[cold]
    fn record(&mut self, bytes: usize) {
        self.ledger.replace(self.recorded, bytes);
        self.recorded = bytes;
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.ledger.replace(self.recorded, 0);
    }
}
