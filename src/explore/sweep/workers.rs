//! Shares a layer's batches among threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Sink, Sweep, Tag};
use crate::error::Result;
use crate::explore::packed::{Codec, Packed, Packing};
use crate::limits::{HeapSize, Limits, Progress};
use crate::shape::Shape;

/// A batch's boards take about this much, so that the few copies in use stay in cache.
const BATCH_BYTES: usize = 32 << 10;
/// Where walks can repeat each other, each costs more to follow, and a larger batch shares that out.
const BATCH_BYTES_WITH_REPEATS: usize = 256 << 10;
const SHORTEST_BATCH: usize = 64;

/// A sweep and a sink for each thread.
pub(crate) struct Workers<C: Codec, T, S> {
    sweeps: Vec<Sweep<C::Board, T>>,
    pub(crate) sinks: Vec<S>,
    pub(crate) codec: C,
    pub(crate) empty_key: C::Key,
    batch_length: usize,
    bound: u64,
    limits: Limits,
}

impl<C: Codec, T: Tag, S: Sink<C::Board, T>> Workers<C, T, S> {
    pub(crate) fn new(
        shape: &Shape,
        packing: &Packing,
        bound: u64,
        limits: &Limits,
        sink: impl Fn() -> S,
    ) -> Self {
        let threads = rayon::current_num_threads();
        let batch_bytes = if shape.playable().is_plain() { BATCH_BYTES } else { BATCH_BYTES_WITH_REPEATS };
        let codec = C::new(packing);
        let empty = C::Board::empty(packing.words);
        Self {
            sweeps: (0..threads).map(|_| Sweep::new(shape, packing, bound, limits)).collect(),
            sinks: (0..threads).map(|_| sink()).collect(),
            batch_length: (batch_bytes / empty.bytes()).max(SHORTEST_BATCH),
            empty_key: codec.encode(empty),
            codec,
            bound,
            limits: limits.clone(),
        }
    }

    /// Sends every unplay of these boards, which have `stones` each, to some sink.
    pub(crate) fn unplay(
        &mut self,
        keys: &[C::Key],
        boards_in_layer: usize,
        stones: u64,
        progress: impl Fn() -> Progress + Sync,
    ) -> Result<()> {
        if stones == self.bound && !self.is_complete() {
            return Ok(());
        }
        let next_start = AtomicUsize::new(0);
        let take_batches = |(sweep, sink): (&mut Sweep<C::Board, T>, &mut S)| {
            let mut meter = self.limits.outside_any_race().meter();
            sweep.tally.counts_walks = boards_in_layer <= self.batch_length;
            loop {
                let start = next_start.fetch_add(self.batch_length, Relaxed);
                if start >= keys.len() {
                    return Ok(());
                }
                let batch = &keys[start..keys.len().min(start + self.batch_length)];
                let slots = sweep.new_batch(batch.len(), stones);
                for (index, ((board, tag), key)) in slots.iter_mut().zip(batch).enumerate() {
                    self.codec.decode(key, board);
                    *tag = T::of(start + index);
                }
                sweep.unplay_batch(batch.len(), sink, &mut meter, &progress)?;
            }
        };
        // A long, thin game would spend its time waking the other threads.
        if keys.len() <= self.batch_length {
            return take_batches((&mut self.sweeps[0], &mut self.sinks[0]));
        }
        self.sweeps.par_iter_mut().zip(&mut self.sinks).try_for_each(take_batches)
    }

    /// So far, as a race counts it.
    pub(crate) fn work(&self) -> u64 {
        self.sweeps.iter().map(|sweep| sweep.tally.reported).sum()
    }

    /// Whether no unplay so far has passed the bound, in a game that is finite.
    pub(crate) fn is_complete(&self) -> bool {
        !self.sweeps.iter().any(|sweep| sweep.is_cut_short)
    }
}
