//! Shares a layer's batches among threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::codec::Codec;
use super::packing::{Packed, Packing};
use super::sweep::{Sink, Sweep, Tag};
use crate::error::Result;
use crate::limits::{Limits, Progress};
use crate::shape::Shape;

/// A batch's boards take about this much, so that the few copies in use stay in cache.
const BATCH_BYTES: usize = 32 << 10;
/// Where walks can repeat each other, each costs more to follow, and a larger batch shares that out.
const BATCH_BYTES_WITH_REPEATS: usize = 256 << 10;

/// A sweep and a sink for each thread.
pub(super) struct Workers<C: Codec, T, S> {
    sweeps: Vec<Sweep<C::Board, T>>,
    pub(super) sinks: Vec<S>,
    pub(super) codec: C,
    words: usize,
    batch_length: usize,
    bound: u64,
}

impl<C: Codec, T: Tag, S: Sink<C::Board, T>> Workers<C, T, S> {
    pub(super) fn new(shape: &Shape, packing: &Packing, bound: u64, sink: impl Fn() -> S) -> Self {
        let threads = rayon::current_num_threads();
        let batch_bytes = if shape.playable().is_plain() { BATCH_BYTES } else { BATCH_BYTES_WITH_REPEATS };
        Self {
            sweeps: (0..threads).map(|_| Sweep::new(shape, packing, bound)).collect(),
            sinks: (0..threads).map(|_| sink()).collect(),
            codec: C::new(packing),
            words: packing.words,
            batch_length: (batch_bytes / packing.footprint::<C::Board>()).max(64),
            bound,
        }
    }

    pub(super) fn empty_key(&self) -> C::Key {
        self.codec.encode(C::Board::empty(self.words))
    }

    /// Sends every unplay of these boards, which have `stones` each, to some sink.
    pub(super) fn unplay(
        &mut self,
        keys: &[C::Key],
        stones: u64,
        limits: &Limits,
        progress: impl Fn() -> Progress + Sync,
    ) -> Result<()> {
        if stones == self.bound && !self.is_complete() {
            return Ok(());
        }
        let held: Vec<AtomicUsize> =
            self.sinks.iter().map(|sink| AtomicUsize::new(sink.footprint())).collect();
        let (next_start, length, codec) = (AtomicUsize::new(0), self.batch_length, &self.codec);
        let work = |(thread, (sweep, sink)): (usize, (&mut Sweep<C::Board, T>, &mut S))| {
            let mut meter = limits.meter();
            loop {
                let start = next_start.fetch_add(length, Relaxed);
                let Some(batch) =
                    keys.get(start..keys.len().min(start + length)).filter(|batch| !batch.is_empty())
                else {
                    return Ok(());
                };
                let look = |bytes| {
                    held[thread].store(bytes, Relaxed);
                    limits.poll(held.iter().map(|bytes| bytes.load(Relaxed)).sum(), &progress)
                };
                for (position, (slot, key)) in sweep.batch(batch.len()).iter_mut().zip(batch).enumerate() {
                    codec.decode(key, &mut slot.0);
                    slot.1 = T::of(start + position);
                }
                sweep.run(batch.len(), stones, sink, &mut meter, look)?;
            }
        };
        if keys.len() <= length {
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
