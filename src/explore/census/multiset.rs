//! The boards of one total, with repeats. They are scattered by hash, so that equal boards share a bucket, and each
//! bucket is small enough to sift within the cache.

use rayon::prelude::*;

use super::Poll;
use super::distinct::{BUCKET_BITS, DistinctTable};
use crate::error::Result;
use crate::explore::packed::Packed;
use crate::limits::{Charge, Limits};

const BUCKETS: usize = 1 << BUCKET_BITS;
/// Fewer boards than this are kept in one list and sorted.
const FEWEST_TO_SCATTER: usize = 4096;
const LONGEST_PIECE: usize = 1024;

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

pub(super) struct Multiset<K> {
    loose: Vec<K>,
    /// None, or [`BUCKETS`] of them.
    buckets: Vec<Bucket<K>>,
    length: usize,
    key_bytes: usize,
    charge: Charge,
}

impl<K: Packed> Multiset<K> {
    pub(super) fn new(key_bytes: usize, limits: &Limits) -> Self {
        Self { loose: Vec::new(), buckets: Vec::new(), length: 0, key_bytes, charge: limits.charge(0) }
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    fn set_len(&mut self, length: usize) {
        self.length = length;
        // Each bucket has a part-filled piece, or the list has grown by doubling.
        let spare = length.min(BUCKETS * LONGEST_PIECE / 2);
        self.charge.set(size_of::<Self>() + (length + spare) * self.key_bytes);
    }

    pub(super) fn add(&mut self, count: usize, keys: impl Iterator<Item = K>) {
        self.set_len(self.length + count);
        if self.buckets.is_empty() && self.length < FEWEST_TO_SCATTER {
            self.loose.extend(keys);
        } else {
            self.scatter(keys);
        }
    }

    fn scatter(&mut self, keys: impl Iterator<Item = K>) {
        if self.buckets.is_empty() {
            self.buckets.resize_with(BUCKETS, || Bucket::of(&[]));
        }
        let buckets = &mut self.buckets[..BUCKETS];
        let mut add = |key: K| buckets[(key.scatter() >> (u64::BITS - BUCKET_BITS)) as usize].push(key);
        std::mem::take(&mut self.loose).into_iter().for_each(&mut add);
        keys.for_each(add);
    }

    /// Takes in the boards of some others, and then keeps one copy of each.
    pub(super) fn merge_without_repeats(&mut self, mut others: Vec<Self>, poll: Poll<'_>) -> Result<()> {
        if self.buckets.is_empty() && others.iter().all(|other| other.buckets.is_empty()) {
            self.loose.extend(others.into_iter().flat_map(|other| other.loose));
            self.loose.sort_unstable();
            self.loose.dedup();
            self.set_len(self.loose.len());
            return Ok(());
        }
        let mut by_bucket: Vec<Vec<Vec<K>>> = vec![Vec::new(); BUCKETS];
        for set in others.iter_mut().chain([&mut *self]) {
            set.scatter(std::iter::empty());
            for (pieces, bucket) in by_bucket.iter_mut().zip(set.buckets.drain(..)) {
                pieces.extend(bucket.into_pieces());
            }
        }
        let sift = |table: &mut DistinctTable<K>, pieces: Vec<Vec<K>>| {
            poll()?;
            Ok(Bucket::of(table.distinct(&pieces)))
        };
        let sifted = by_bucket.into_par_iter().with_min_len(8).map_init(DistinctTable::default, sift);
        self.buckets = sifted.collect::<Result<_>>()?;
        self.set_len(self.buckets.iter().flat_map(|bucket| &bucket.full).map(Vec::len).sum());
        Ok(())
    }

    pub(super) fn into_vec(self, poll: Poll<'_>) -> Result<Vec<K>> {
        let mut keys = self.loose;
        keys.reserve_exact(self.length - keys.len());
        for bucket in self.buckets {
            poll()?;
            for piece in bucket.into_pieces() {
                keys.extend(piece);
            }
        }
        Ok(keys)
    }
}
