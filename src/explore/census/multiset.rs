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
const LONGEST_PIECE: usize = 512;
const SORTED_AT_ONCE: usize = 1 << 17;

/// Its lists are in pieces, so they never copy themselves to grow, and leave the allocator blocks that it can use again.
struct Bucket<K> {
    /// These have no repeats among them.
    sifted: Vec<Vec<K>>,
    /// The boards that have come since.
    full: Vec<Vec<K>>,
    last: Vec<K>,
}

impl<K: Packed> Bucket<K> {
    fn new() -> Self {
        Self { sifted: Vec::new(), full: Vec::new(), last: Vec::new() }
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

    fn sift(&mut self, table: &mut DistinctTable<K>) {
        self.full.push(std::mem::take(&mut self.last));
        let new = table.new_boards(&std::mem::take(&mut self.full), &self.sifted);
        self.sifted.extend(new.chunks(LONGEST_PIECE).map(<[K]>::to_vec));
    }

    fn pieces(&self) -> impl Iterator<Item = &Vec<K>> {
        self.sifted.iter().chain(&self.full).chain([&self.last])
    }

    fn into_pieces(self) -> impl Iterator<Item = Vec<K>> {
        self.sifted.into_iter().chain(self.full).chain([self.last])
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
            self.buckets.resize_with(BUCKETS, Bucket::new);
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
        self.scatter(std::iter::empty());
        for other in &mut others {
            other.scatter(std::iter::empty());
            for (bucket, more) in self.buckets.iter_mut().zip(other.buckets.drain(..)) {
                bucket.full.extend(more.into_pieces());
            }
        }
        let sift = |table: &mut DistinctTable<K>, bucket: &mut Bucket<K>| poll().map(|()| bucket.sift(table));
        self.buckets.par_iter_mut().with_min_len(8).try_for_each_init(DistinctTable::default, sift)?;
        self.set_len(self.buckets.iter().flat_map(Bucket::pieces).map(Vec::len).sum());
        Ok(())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &K> {
        self.loose.iter().chain(self.buckets.iter().flat_map(Bucket::pieces).flatten())
    }

    /// Puts them in one list, in the order that [`Multiset::iter`] then gives.
    pub(super) fn sort(&mut self, poll: Poll<'_>) -> Result<()> {
        self.loose.reserve_exact(self.length - self.loose.len());
        for bucket in self.buckets.drain(..) {
            poll()?;
            bucket.into_pieces().for_each(|piece| self.loose.extend(piece));
        }
        quicksort(&mut self.loose, poll)
    }

    /// Moves about `count` boards to `taken`, so that their memory can be used again. A sorted list is cut at multiples of `count`.
    pub(super) fn take_some(&mut self, count: usize, taken: &mut Vec<K>) {
        taken.clear();
        taken.extend(self.loose.drain(self.loose.len().saturating_sub(1) / count * count..));
        while taken.len() < count
            && let Some(bucket) = self.buckets.pop()
        {
            bucket.into_pieces().for_each(|piece| taken.extend(piece));
        }
        // One long list gives nothing back until it is dropped.
        let is_one_list = self.loose.capacity() > FEWEST_TO_SCATTER;
        self.length -= taken.len();
        if !is_one_list {
            self.set_len(self.length);
        }
    }
}

/// On all threads, and it can be stopped.
fn quicksort<K: Packed>(keys: &mut [K], poll: Poll<'_>) -> Result<()> {
    poll()?;
    if keys.len() <= SORTED_AT_ONCE {
        keys.sort_unstable_by(K::compare);
        return Ok(());
    }
    let (lower, _, upper) = keys.select_nth_unstable_by(keys.len() / 2, K::compare);
    [lower, upper].into_par_iter().try_for_each(|half| quicksort(half, poll))
}
