//! Shares a layer's batches among threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Sink, Sweep, Tag};
use crate::error::Result;
use crate::explore::packed::{Codec, Packed, Packing};
use crate::limits::{HeapSize, Limits, Progress};
use crate::shape::Shape;

/// The boards of a batch take about this many bytes, so that they and their bit slices stay in the cache.
const BATCH_BYTES: usize = 64 << 10;
/// Where walks must be checked for repeats, each step costs more, and a larger batch spreads that cost over more
/// boards.
const BATCH_BYTES_WITH_REPEATS: usize = 256 << 10;
const SHORTEST_BATCH: usize = 64;
const SHORTEST_ROUND: usize = 1 << 16;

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
        let batch_bytes = if shape.playable().is_acyclic_with_sink_rumas() {
            BATCH_BYTES
        } else {
            BATCH_BYTES_WITH_REPEATS
        };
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
        stones: u64,
        progress: impl Fn() -> Progress + Sync,
    ) -> Result<()> {
        if stones == self.bound && !self.is_complete() {
            return Ok(());
        }
        let next_start = AtomicUsize::new(0);
        let take_batches = |(sweep, sink): (&mut Sweep<C::Board, T>, &mut S)| {
            let mut meter = self.limits.outside_any_race().meter();
            loop {
                let start = next_start.fetch_add(self.batch_length, Relaxed);
                if start >= keys.len() {
                    return Ok(());
                }
                let indices = start..keys.len().min(start + self.batch_length);
                for (board, key) in sweep.new_batch(indices.clone(), stones).iter_mut().zip(&keys[indices]) {
                    self.codec.decode(key, board);
                }
                sweep.unplay_batch(sink, &mut meter, &progress)?;
            }
        };
        // Keep a small layer on this thread. Otherwise a game of many small layers would spend its time waking the
        // other threads.
        if keys.len() <= self.batch_length {
            return take_batches((&mut self.sweeps[0], &mut self.sinks[0]));
        }
        self.sweeps.par_iter_mut().zip(&mut self.sinks).try_for_each(take_batches)
    }

    /// How many boards to pass to [`Workers::unplay`] at a time: a whole number of batches, and enough to keep all
    /// threads busy.
    pub(crate) fn boards_per_round(&self) -> usize {
        self.batch_length * (2 * self.sweeps.len()).max(SHORTEST_ROUND / self.batch_length)
    }

    /// The work done so far, as a race counts it.
    pub(crate) fn work(&self) -> u64 {
        self.sweeps.iter().map(|sweep| sweep.work_counter.reported).sum()
    }

    /// True if the game is finite and no unplay so far has passed the bound on stones.
    pub(crate) fn is_complete(&self) -> bool {
        !self.sweeps.iter().any(|sweep| sweep.is_cut_short)
    }
}
