//! Removes repeated boards. They are scattered by hash, so that each bucket is sifted within the cache.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::packing::{Packed, Packing};
use super::sweep::Sink;
use crate::game::Walk;

const BUCKET_BITS: u32 = 8;
const BUCKETS: usize = 1 << BUCKET_BITS;
/// Fewer boards than this are kept in one list and sorted.
const FEWEST_TO_SCATTER: usize = 4096;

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
        buckets.iter_mut().for_each(|bucket| layer.append(bucket));
        threads[0].spare = buckets;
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
                sieve.sift(bucket, heaps.iter().map(|heap| heap.buckets[number].as_slice()));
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

/// An open-addressed table of whole boards. No unplay leaves the empty board, so that marks a free slot.
struct Sieve<P> {
    slots: Vec<P>,
    distinct: Vec<P>,
}

impl<P> Default for Sieve<P> {
    fn default() -> Self {
        Self { slots: Vec::new(), distinct: Vec::new() }
    }
}

impl<P: Packed> Sieve<P> {
    /// Leaves in `bucket` one copy of each board that it or `others` hold.
    fn sift<'a>(&mut self, bucket: &mut Vec<P>, others: impl Iterator<Item = &'a [P]> + Clone) {
        let Some(sample) = bucket.first().or_else(|| others.clone().flatten().next()) else { return };
        let free = P::empty(sample.as_ref().len());
        let length = bucket.len() + others.clone().map(<[P]>::len).sum::<usize>();
        let size = (length + length / 4 + 1).next_power_of_two();
        self.slots.truncate(size);
        self.slots.iter_mut().for_each(|slot| slot.clone_from(&free));
        self.slots.resize(size, free.clone());
        if self.distinct.len() < length {
            self.distinct.resize(length, free);
        }
        let found = self.insert_all(bucket, 0);
        let found = others.fold(found, |found, boards| self.insert_all(boards, found));
        bucket.clear();
        bucket.extend_from_slice(&self.distinct[..found]);
    }

    #[inline(never)]
    fn insert_all(&mut self, boards: &[P], mut found: usize) -> usize {
        let (slots, distinct) = (self.slots.as_mut_slice(), self.distinct.as_mut_slice());
        let (shift, last) = (u64::BITS - slots.len().ilog2(), slots.len() - 1);
        for board in boards {
            let mut slot = (board.scatter() << BUCKET_BITS >> shift) as usize;
            // Whether a board is new cannot be predicted, so it decides no branch: only a collision does.
            while std::hint::black_box(!slots[slot].is_cleared() & (slots[slot] != *board)) {
                slot = slot.wrapping_add(1) & last;
            }
            distinct[found].clone_from(board);
            found = found.wrapping_add(usize::from(slots[slot].is_cleared()));
            slots[slot].clone_from(board);
        }
        found
    }
}
