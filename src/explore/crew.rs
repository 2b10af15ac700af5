//! Shares a layer's batches among threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::packing::{Packed, Packing};
use super::sweep::{Sink, Sweep, Tag};
use crate::error::Result;
use crate::limits::Limits;
use crate::shape::Shape;

/// A batch's boards take about this much, so that the few copies in use stay in cache.
const BATCH_BYTES: usize = 32 << 10;
/// Where walks can repeat each other, each costs more to follow, and a larger batch shares that out.
const BATCH_BYTES_WITH_REPEATS: usize = 256 << 10;

/// A sweep and a sink for each thread.
pub(super) struct Crew<'a, P, T, S> {
    sweeps: Vec<Sweep<'a, P, T>>,
    pub(super) sinks: Vec<S>,
    batch_length: usize,
}

impl<'a, P: Packed, T: Tag, S: Sink<P, T>> Crew<'a, P, T, S> {
    pub(super) fn new(shape: &'a Shape, packing: &Packing, bound: u64, sink: impl Fn() -> S) -> Self {
        let threads = rayon::current_num_threads();
        let batch_bytes = if shape.playable().is_plain() { BATCH_BYTES } else { BATCH_BYTES_WITH_REPEATS };
        Self {
            sweeps: (0..threads).map(|_| Sweep::new(shape, packing, bound)).collect(),
            sinks: (0..threads).map(|_| sink()).collect(),
            batch_length: (batch_bytes / packing.footprint::<P>()).max(64),
        }
    }

    /// Sends every unplay of these boards, which have `stones` each, to some sink.
    pub(super) fn unplay(
        &mut self,
        boards: &[P],
        stones: u64,
        limits: &Limits,
        progress: impl Fn() -> String + Sync,
    ) -> Result<()> {
        let held: Vec<AtomicUsize> =
            self.sinks.iter().map(|sink| AtomicUsize::new(sink.footprint())).collect();
        let (next_start, length) = (AtomicUsize::new(0), self.batch_length);
        let work = |(member, (sweep, sink)): (usize, (&mut Sweep<'a, P, T>, &mut S))| loop {
            let start = next_start.fetch_add(length, Relaxed);
            let Some(batch) =
                boards.get(start..boards.len().min(start + length)).filter(|batch| !batch.is_empty())
            else {
                return Ok(());
            };
            let check = |bytes| {
                held[member].store(bytes, Relaxed);
                limits.check(held.iter().map(|bytes| bytes.load(Relaxed)).sum(), &progress)
            };
            sweep.run(batch, start, stones, sink, check)?;
        };
        if boards.len() <= length {
            self.sweeps.iter_mut().zip(&mut self.sinks).enumerate().take(1).try_for_each(work)
        } else {
            self.sweeps.par_iter_mut().zip(&mut self.sinks).enumerate().try_for_each(work)
        }
    }

    /// Whether no unplay so far has passed the bound, in a game that is finite.
    pub(super) fn is_complete(&self) -> bool {
        !self.sweeps.iter().any(|sweep| sweep.is_cut_short)
    }
}
