//! Removes repeated boards. They are scattered by hash, so that each bucket is sifted within the cache.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::packing::{Packed, Packing};
use super::sieve::{BUCKET_BITS, Sieve};
use super::sweep::Sink;
use crate::game::Walk;

const BUCKETS: usize = 1 << BUCKET_BITS;
/// Fewer boards than this are kept in one list and sorted.
const FEWEST_TO_SCATTER: usize = 4096;
/// The buckets of a larger layer are freed as it is gathered, to keep the peak down.
const MOST_BYTES_TO_REUSE: usize = 16 << 20;

/// The results of one thread's unplays, by total, with repeats.
pub(super) struct Pending<P> {
    heaps: BTreeMap<u64, Heap<P>>,
    /// Emptied buckets, kept because fresh memory is slow to touch.
    spare: Vec<Vec<P>>,
    pub(super) edges: u64,
    /// The boards in all the heaps.
    pub(super) length: usize,
    board_bytes: usize,
}

struct Heap<P> {
    loose: Vec<P>,
    /// None, or [`BUCKETS`] of them.
    buckets: Vec<Vec<P>>,
}

impl<P> Default for Heap<P> {
    fn default() -> Self {
        Self { loose: Vec::new(), buckets: Vec::new() }
    }
}

impl<P: Packed> Heap<P> {
    fn length(&self) -> usize {
        self.loose.len() + self.buckets.iter().map(Vec::len).sum::<usize>()
    }

    fn start_scattering(&mut self, spare: &mut Vec<Vec<P>>) {
        if self.buckets.is_empty() {
            self.buckets = std::mem::take(spare);
            self.buckets.resize(BUCKETS, Vec::new());
            scatter(&mut self.buckets, std::mem::take(&mut self.loose).into_iter());
        }
    }
}

#[inline]
fn scatter<P: Packed>(buckets: &mut [Vec<P>], boards: impl Iterator<Item = P>) {
    let buckets = &mut buckets[..BUCKETS];
    for board in boards {
        buckets[(board.scatter() >> (u64::BITS - BUCKET_BITS)) as usize].push(board);
    }
}

impl<P: Packed> Sink<P, ()> for Pending<P> {
    fn accept(&mut self, stones: u64, boards: &[(P, ())], _: impl FnOnce() -> Walk) {
        self.edges += boards.len() as u64;
        self.length += boards.len();
        let heap = self.heaps.entry(stones).or_default();
        let boards = boards.iter().map(|(board, ())| board.clone());
        if heap.buckets.is_empty() && heap.loose.len() + boards.len() < FEWEST_TO_SCATTER {
            heap.loose.extend(boards);
        } else {
            heap.start_scattering(&mut self.spare);
            scatter(&mut heap.buckets, boards);
        }
    }

    /// A list that doubles as it grows is half as large again as its contents, on average.
    fn footprint(&self) -> usize {
        self.length * self.board_bytes * 3 / 2 + self.heaps.len() * 128
    }
}

impl<P: Packed> Pending<P> {
    pub(super) fn new(packing: &Packing) -> Self {
        Self {
            heaps: BTreeMap::new(),
            spare: Vec::new(),
            edges: 0,
            length: 0,
            board_bytes: packing.footprint::<P>(),
        }
    }

    /// Takes out the distinct boards of the least total that any thread holds.
    pub(super) fn next_layer(threads: &mut [Self]) -> Option<(u64, Vec<P>)> {
        let stones = *threads.iter().filter_map(|pending| pending.heaps.keys().next()).min()?;
        let Heap { loose: mut layer, mut buckets } = Self::merge(threads, stones);
        layer.reserve_exact(buckets.iter().map(Vec::len).sum());
        if layer.capacity() * size_of::<P>() <= MOST_BYTES_TO_REUSE {
            buckets.iter_mut().for_each(|bucket| layer.append(bucket));
            threads[0].spare = buckets;
        } else {
            threads.iter_mut().for_each(|pending| pending.spare = Vec::new());
            buckets.into_iter().for_each(|bucket| layer.extend(bucket));
        }
        Some((stones, layer))
    }

    /// Removes the repeats from all that is pending.
    pub(super) fn compact(threads: &mut [Self]) {
        let totals: std::collections::BTreeSet<u64> =
            threads.iter().flat_map(|pending| pending.heaps.keys()).copied().collect();
        for stones in totals {
            let heap = Self::merge(threads, stones);
            threads[0].length += heap.length();
            threads[0].heaps.insert(stones, heap);
        }
    }

    fn merge(threads: &mut [Self], stones: u64) -> Heap<P> {
        let mut heaps: Vec<Heap<P>> = threads.iter_mut().map(|pending| pending.take(stones)).collect();
        if heaps.iter().all(|heap| heap.buckets.is_empty()) {
            let mut loose: Vec<P> = heaps.into_iter().flat_map(|heap| heap.loose).collect();
            loose.sort_unstable();
            loose.dedup();
            return Heap { loose, buckets: Vec::new() };
        }
        for (heap, pending) in heaps.iter_mut().zip(&mut *threads) {
            heap.start_scattering(&mut pending.spare);
        }
        let mut merged = heaps.remove(0);
        merged.buckets.par_iter_mut().enumerate().with_min_len(8).for_each_init(
            Sieve::default,
            |sieve, (number, bucket)| {
                let others: Vec<&[P]> = heaps.iter().map(|heap| heap.buckets[number].as_slice()).collect();
                sieve.sift(bucket, &others);
            },
        );
        for (mut heap, pending) in heaps.into_iter().zip(&mut threads[1..]) {
            heap.buckets.iter_mut().for_each(Vec::clear);
            pending.spare = heap.buckets;
        }
        merged
    }

    fn take(&mut self, stones: u64) -> Heap<P> {
        let heap = self.heaps.remove(&stones).unwrap_or_default();
        self.length -= heap.length();
        heap
    }
}
