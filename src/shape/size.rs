//! How large a shape may be, checked before its memory is taken.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use web_time::Instant;

use crate::error::{Error, Limit, Result};
use crate::limits::{Limits, progress};

/// How deep brackets or elements may nest in a file of any format.
pub(super) const MAX_NESTING: usize = 64;
const MAX_VERTICES: usize = 20_000_000;
const MAX_EDGES: usize = 50_000_000;
const MAX_FILE_BYTES: u64 = 512 << 20;
/// A file's bytes and its text are held together, and each may have grown by doubling.
const COPIES_OF_A_FILE: u64 = 4;

/// Roughly the most bytes that a shape takes while its walks and its cycles are worked out.
pub(super) fn estimated_bytes(vertices: usize, edges: usize) -> usize {
    240 * vertices + 64 * edges
}

/// The limits within which a shape is read or built: the fixed limits on size, and the caller's on memory and time.
pub(crate) struct Allowance {
    limits: Limits,
    /// The time that each graph of a file may take to read, and when the present one began.
    clock: Option<(Duration, Rc<Cell<Instant>>)>,
}

impl Allowance {
    pub(super) fn new(limits: &Limits) -> Self {
        Self { limits: limits.clone(), clock: None }
    }

    /// Sets the time that each graph of a file may take to read.
    pub(super) fn timing_each_graph(self, time: Option<Duration>) -> Self {
        Self { clock: time.map(|time| (time, Rc::new(Cell::new(Instant::now())))), ..self }
    }

    /// Restarts the time limit. A reader calls this when it goes on to the next graph.
    pub(super) fn restart_clock(&self) {
        if let Some((_, started)) = &self.clock {
            started.set(Instant::now());
        }
    }

    /// The allowance that remains while a reader holds `bytes` of memory.
    pub(super) fn less(&self, bytes: usize) -> Self {
        Self { limits: self.limits.less(bytes), clock: self.clock.clone() }
    }

    /// The fixed limits alone.
    pub(super) fn fixed() -> Self {
        Self::new(&Limits::default().with_max_memory(u64::MAX))
    }

    /// Fails if a shape of this size would pass a limit, or if the time is up.
    pub(super) fn check(&self, vertices: usize, edges: usize) -> Result<()> {
        if vertices > MAX_VERTICES || edges > MAX_EDGES {
            return Err(Error::too_large(format!(
                "a shape may have up to {MAX_VERTICES} vertices and {MAX_EDGES} edges"
            )));
        }
        self.check_clock()?;
        self.limits.poll_for(
            estimated_bytes(vertices, edges),
            progress!(vertices; "the shape has {vertices} vertices or more"),
        )
    }

    /// Fails if a reader's working tables of this size would pass the memory limit, or if the time is up.
    pub(super) fn check_bytes(&self, bytes: usize) -> Result<()> {
        self.check_clock()?;
        self.limits.poll_for(bytes, progress!(bytes; "reading the shape took {bytes} bytes"))
    }

    fn check_clock(&self) -> Result<()> {
        match &self.clock {
            Some((time, started)) if started.get().elapsed() >= *time => {
                Err(Error::limit(Limit::Time, "the shape was still being read"))
            }
            _ => Ok(()),
        }
    }

    /// Collects items whose memory has been checked already, and looks at the clock now and then.
    pub(super) fn collect<T, C: FromIterator<T>>(&self, items: impl IntoIterator<Item = T>) -> Result<C> {
        let checked = items.into_iter().enumerate().map(|(count, item)| {
            if count % 4096 == 4095 {
                self.check_clock()?;
                self.limits.poll(|| "the shape was still being made".to_owned())?;
            }
            Ok(item)
        });
        checked.collect()
    }

    /// The most bytes that a file may have.
    pub(super) fn most_text(&self) -> u64 {
        MAX_FILE_BYTES.min(self.limits.max_memory() as u64 / COPIES_OF_A_FILE)
    }

    pub(super) fn check_text(&self, bytes: u64) -> Result<()> {
        if bytes > MAX_FILE_BYTES {
            return Err(Error::too_large(format!(
                "a shape file may have up to {} MiB",
                MAX_FILE_BYTES >> 20
            )));
        }
        self.limits.poll_for(
            (bytes * COPIES_OF_A_FILE) as usize,
            progress!(bytes; "the file has {bytes} bytes or more"),
        )
    }
}
