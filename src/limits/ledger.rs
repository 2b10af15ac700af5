//! The memory that one call holds.
//!
//! Whatever takes memory owns a [`Charge`], which is on the call's [`Ledger`] until it is dropped. Every look at the
//! limits compares the ledger with the cap. So no search needs to know what its callers or its other threads hold.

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

/// Some bytes on a ledger. A change never fails: the next look at the limits does.
#[derive(Debug, Default)]
pub(crate) struct Charge {
    ledger: Arc<Ledger>,
    bytes: usize,
    /// What the ledger has been told. It runs a little ahead, so that threads seldom write to the ledger.
    entered: usize,
}

impl Charge {
    pub(super) fn new(ledger: Arc<Ledger>, bytes: usize) -> Self {
        ledger.replace(0, bytes);
        Self { ledger, bytes, entered: bytes }
    }

    #[inline]
    pub(crate) fn set(&mut self, bytes: usize) {
        self.bytes = bytes;
        if bytes > self.entered || bytes < self.entered - self.entered / 4 {
            self.enter(bytes + bytes / 32);
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, bytes: usize) {
        self.set(self.bytes + bytes);
    }

    /// For one of the things that it covers, which has changed its size.
    #[inline]
    pub(super) fn replace(&mut self, old: usize, new: usize) {
        self.set((self.bytes + new).saturating_sub(old));
    }

    #[cold]
    fn enter(&mut self, bytes: usize) {
        self.ledger.replace(self.entered, bytes);
        self.entered = bytes;
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.ledger.replace(self.entered, 0);
    }
}
