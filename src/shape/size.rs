//! How large a shape may be, checked before its memory is taken.

use crate::error::{Error, Result};
use crate::limits::{Limits, progress};

const MAX_VERTICES: usize = 20_000_000;
const MAX_EDGES: usize = 50_000_000;
const MAX_FILE_BYTES: u64 = 512 << 20;
/// A file's bytes and its text are held together, and each may have grown by doubling.
const COPIES_OF_A_FILE: u64 = 4;

/// Roughly the most bytes that a shape takes while its walks and its cycles are worked out.
pub(super) fn footprint(vertices: usize, edges: usize) -> usize {
    240 * vertices + 64 * edges
}

/// The fixed limits on size, and a caller's own.
pub(crate) struct Allowance(Limits);

impl Allowance {
    pub(super) fn new(limits: &Limits) -> Self {
        Self(limits.clone())
    }

    /// The fixed limits alone.
    pub(super) fn fixed() -> Self {
        Self(Limits::default().with_max_memory(u64::MAX))
    }

    pub(super) fn check(&self, vertices: usize, edges: usize) -> Result<()> {
        if vertices > MAX_VERTICES || edges > MAX_EDGES {
            return Err(Error::too_large(format!(
                "a shape may have up to {MAX_VERTICES} vertices and {MAX_EDGES} edges"
            )));
        }
        self.0.poll(
            footprint(vertices, edges),
            progress!(vertices; "the shape has {vertices} vertices or more"),
        )
    }

    pub(super) fn most_text(&self) -> u64 {
        MAX_FILE_BYTES.min(self.0.max_memory() as u64 / COPIES_OF_A_FILE)
    }

    pub(super) fn check_text(&self, bytes: u64) -> Result<()> {
        if bytes > MAX_FILE_BYTES {
            return Err(Error::too_large(format!(
                "a shape file may have up to {} MiB",
                MAX_FILE_BYTES >> 20
            )));
        }
        self.0
            .poll((bytes * COPIES_OF_A_FILE) as usize, progress!(bytes; "the file has {bytes} bytes or more"))
    }
}
