//! Removes repeated boards. They are scattered by hash, so that each bucket is handled within the cache.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::codec::Codec;
use super::distinct::{BUCKET_BITS, DistinctTable};
use super::packing::{Packed, Packing};
use super::sweep::Sink;
use crate::error::Result;
use crate::game::Walk;

const BUCKETS: usize = 1 << BUCKET_BITS;
/// Fewer boards than this are kept in one list and sorted.
const FEWEST_TO_SCATTER: usize = 4096;
/// The buckets of a larger layer are freed as it is gathered, to keep the peak down.
const MOST_BYTES_TO_REUSE: usize = 16 << 20;

/// Called between buckets, and may end the work.
type Poll<'a> = &'a (dyn Fn() -> Result<()> + Sync);
/// A total and its boards.
type Layer<K> = (u64, Vec<K>);

/// The results of one thread's unplays, by total, with repeats.
pub(super) struct Pending<C: Codec> {
    codec: C,
    sets: BTreeMap<u64, Multiset<C::Key>>,
    /// Emptied buckets, kept because fresh memory is slow to touch.
    spare: Vec<Vec<C::Key>>,
    pub(super) edges: u64,
    /// The boards in all the sets.
    pub(super) length: usize,
    board_bytes: usize,
}

struct Multiset<P> {
    loose: Vec<P>,
    /// None, or [`BUCKETS`] of them.
    buckets: Vec<Vec<P>>,
}

impl<P> Default for Multiset<P> {
    fn default() -> Self {
        Self { loose: Vec::new(), buckets: Vec::new() }
    }
}

impl<P: Packed> Multiset<P> {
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

impl<C: Codec> Sink<C::Board, ()> for Pending<C> {
    fn accept(&mut self, stones: u64, boards: &[(C::Board, ())], _: impl FnOnce() -> Walk) {
        self.edges += boards.len() as u64;
        self.length += boards.len();
        let set = self.sets.entry(stones).or_default();
        let boards = boards.iter().map(|(board, ())| self.codec.encode(board));
        if set.buckets.is_empty() && set.loose.len() + boards.len() < FEWEST_TO_SCATTER {
            set.loose.extend(boards);
        } else {
            set.start_scattering(&mut self.spare);
            scatter(&mut set.buckets, boards);
        }
    }

    /// A list that doubles as it grows is half as large again as its contents, on average.
    fn footprint(&self) -> usize {
        self.length * self.board_bytes * 3 / 2 + self.sets.len() * 128
    }
}

impl<C: Codec> Pending<C> {
    pub(super) fn new(packing: &Packing) -> Self {
        Self {
            codec: C::new(packing),
            sets: BTreeMap::new(),
            spare: Vec::new(),
            edges: 0,
            length: 0,
            board_bytes: packing.footprint::<C::Key>(),
        }
    }

    /// Takes out the distinct boards of the least total that any thread holds.
    pub(super) fn next_layer(threads: &mut [Self], poll: Poll<'_>) -> Result<Option<Layer<C::Key>>> {
        let Some(&stones) = threads.iter().filter_map(|pending| pending.sets.keys().next()).min() else {
            return Ok(None);
        };
        let Multiset { loose: mut layer, mut buckets } = Self::merge(threads, stones, poll)?;
        layer.reserve_exact(buckets.iter().map(Vec::len).sum());
        if layer.capacity() * size_of::<C::Key>() <= MOST_BYTES_TO_REUSE {
            buckets.iter_mut().for_each(|bucket| layer.append(bucket));
            threads[0].spare = buckets;
        } else {
            threads.iter_mut().for_each(|pending| pending.spare = Vec::new());
            buckets.into_iter().try_for_each(|bucket| poll().map(|()| layer.extend(bucket)))?;
        }
        Ok(Some((stones, layer)))
    }

    /// Removes the repeats from all that is pending.
    pub(super) fn compact(threads: &mut [Self], poll: Poll<'_>) -> Result<()> {
        let totals: std::collections::BTreeSet<u64> =
            threads.iter().flat_map(|pending| pending.sets.keys()).copied().collect();
        for stones in totals {
            let set = Self::merge(threads, stones, poll)?;
            threads[0].length += set.length();
            threads[0].sets.insert(stones, set);
        }
        Ok(())
    }

    fn merge(threads: &mut [Self], stones: u64, poll: Poll<'_>) -> Result<Multiset<C::Key>> {
        let mut sets: Vec<Multiset<C::Key>> =
            threads.iter_mut().map(|pending| pending.take(stones)).collect();
        if sets.iter().all(|set| set.buckets.is_empty()) {
            let mut loose: Vec<C::Key> = sets.into_iter().flat_map(|set| set.loose).collect();
            loose.sort_unstable();
            loose.dedup();
            return Ok(Multiset { loose, buckets: Vec::new() });
        }
        for (set, pending) in sets.iter_mut().zip(&mut *threads) {
            set.start_scattering(&mut pending.spare);
        }
        let mut merged = sets.remove(0);
        merged.buckets.par_iter_mut().enumerate().with_min_len(8).try_for_each_init(
            DistinctTable::default,
            |table, (number, bucket)| {
                let others: Vec<&[C::Key]> = sets.iter().map(|set| set.buckets[number].as_slice()).collect();
                table.keep_distinct(bucket, &others);
                poll()
            },
        )?;
        for (mut set, pending) in sets.into_iter().zip(&mut threads[1..]) {
            set.buckets.iter_mut().for_each(Vec::clear);
            pending.spare = set.buckets;
        }
        Ok(merged)
    }

    fn take(&mut self, stones: u64) -> Multiset<C::Key> {
        let set = self.sets.remove(&stones).unwrap_or_default();
        self.length -= set.length();
        set
    }
}
