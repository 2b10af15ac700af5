//! Removes repeated boards. They are scattered by hash, so that each bucket is handled within the cache.

use std::collections::{BTreeMap, BTreeSet};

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
const LONGEST_PIECE: usize = 1024;

/// Called between buckets, and may end the work.
type Poll<'a> = &'a (dyn Fn() -> Result<()> + Sync);
/// A total and its boards.
type Layer<K> = (u64, Vec<K>);

/// A list in pieces, which never copies itself to grow and leaves the allocator blocks that it can use again.
struct Bucket<K> {
    full: Vec<Vec<K>>,
    last: Vec<K>,
}

impl<K: Clone> Bucket<K> {
    fn of(keys: &[K]) -> Self {
        Self { full: keys.chunks(LONGEST_PIECE).map(<[K]>::to_vec).collect(), last: Vec::new() }
    }

    #[inline]
    fn push(&mut self, key: K) {
        if self.last.len() == self.last.capacity() {
            self.add_piece();
        }
        self.last.push(key);
    }

    #[cold]
    fn add_piece(&mut self) {
        let next = Vec::with_capacity((4 * self.last.len()).clamp(32, LONGEST_PIECE));
        self.full.push(std::mem::replace(&mut self.last, next));
    }

    fn into_pieces(self) -> impl Iterator<Item = Vec<K>> {
        self.full.into_iter().chain([self.last])
    }
}

/// Boards of one total, with repeats.
struct Multiset<K> {
    loose: Vec<K>,
    /// None, or [`BUCKETS`] of them.
    buckets: Vec<Bucket<K>>,
    length: usize,
}

impl<K> Default for Multiset<K> {
    fn default() -> Self {
        Self { loose: Vec::new(), buckets: Vec::new(), length: 0 }
    }
}

impl<K: Packed> Multiset<K> {
    fn scatter(&mut self, keys: impl Iterator<Item = K>) {
        if self.buckets.is_empty() {
            self.buckets.resize_with(BUCKETS, || Bucket::of(&[]));
        }
        let buckets = &mut self.buckets[..BUCKETS];
        let mut add = |key: K| buckets[(key.scatter() >> (u64::BITS - BUCKET_BITS)) as usize].push(key);
        std::mem::take(&mut self.loose).into_iter().for_each(&mut add);
        keys.for_each(add);
    }
}

/// The results of one thread's unplays, by total.
pub(super) struct Pending<C: Codec> {
    codec: C,
    sets: BTreeMap<u64, Multiset<C::Key>>,
    encoded: Vec<C::Key>,
    pub(super) edges: u64,
    /// The boards in all the sets.
    pub(super) length: usize,
    key_bytes: usize,
}

impl<C: Codec> Sink<C::Board, ()> for Pending<C> {
    fn accept(&mut self, stones: u64, boards: &[(C::Board, ())], _: impl FnOnce() -> Walk) {
        self.edges += boards.len() as u64;
        self.length += boards.len();
        let set = self.sets.entry(stones).or_default();
        set.length += boards.len();
        let keys = self.codec.encode_all(boards, &mut self.encoded);
        if set.buckets.is_empty() && set.length < FEWEST_TO_SCATTER {
            set.loose.extend(keys)
        } else {
            set.scatter(keys)
        }
    }

    /// Each set has a part-filled piece for each bucket, or a list that has grown by doubling.
    fn footprint(&self) -> usize {
        let spare = (self.sets.len() * BUCKETS * LONGEST_PIECE / 2).min(self.length);
        (self.length + spare) * self.key_bytes + self.sets.len() * 128
    }
}

impl<C: Codec> Pending<C> {
    pub(super) fn new(packing: &Packing) -> Self {
        let (codec, key_bytes) = (C::new(packing), packing.footprint::<C::Key>());
        Self { codec, sets: BTreeMap::new(), encoded: Vec::new(), edges: 0, length: 0, key_bytes }
    }

    /// Takes out the distinct boards of the least total that any thread holds.
    pub(super) fn next_layer(threads: &mut [Self], poll: Poll<'_>) -> Result<Option<Layer<C::Key>>> {
        let Some(&stones) = threads.iter().filter_map(|pending| pending.sets.keys().next()).min() else {
            return Ok(None);
        };
        let Multiset { loose: mut layer, buckets, length } = Self::merge(threads, stones, poll)?;
        layer.reserve_exact(length - layer.len());
        for bucket in buckets {
            poll()?;
            bucket.into_pieces().for_each(|piece| layer.extend(piece));
        }
        Ok(Some((stones, layer)))
    }

    /// Removes the repeats from all that is pending.
    pub(super) fn compact(threads: &mut [Self], poll: Poll<'_>) -> Result<()> {
        let totals: BTreeSet<u64> = threads.iter().flat_map(|pending| pending.sets.keys()).copied().collect();
        for stones in totals {
            let set = Self::merge(threads, stones, poll)?;
            threads[0].length += set.length;
            threads[0].sets.insert(stones, set);
        }
        Ok(())
    }

    fn merge(threads: &mut [Self], stones: u64, poll: Poll<'_>) -> Result<Multiset<C::Key>> {
        let sets: Vec<Multiset<C::Key>> = threads.iter_mut().map(|pending| pending.take(stones)).collect();
        if sets.iter().all(|set| set.buckets.is_empty()) {
            let mut loose: Vec<C::Key> = sets.into_iter().flat_map(|set| set.loose).collect();
            loose.sort_unstable();
            loose.dedup();
            return Ok(Multiset { length: loose.len(), loose, buckets: Vec::new() });
        }
        let mut by_bucket: Vec<Vec<Vec<C::Key>>> = vec![Vec::new(); BUCKETS];
        for mut set in sets {
            set.scatter(std::iter::empty());
            by_bucket
                .iter_mut()
                .zip(set.buckets)
                .for_each(|(pieces, bucket)| pieces.extend(bucket.into_pieces()));
        }
        let distinct =
            by_bucket.into_par_iter().with_min_len(8).map_init(DistinctTable::default, |table, pieces| {
                poll().map(|()| Bucket::of(table.distinct(&pieces)))
            });
        let buckets: Vec<Bucket<C::Key>> = distinct.collect::<Result<_>>()?;
        let length = buckets.iter().flat_map(|bucket| &bucket.full).map(Vec::len).sum();
        Ok(Multiset { loose: Vec::new(), buckets, length })
    }

    fn take(&mut self, stones: u64) -> Multiset<C::Key> {
        let set = self.sets.remove(&stones).unwrap_or_default();
        self.length -= set.length;
        set
    }
}
