//! The boards of one total, with repeats. A large multiset is radix partitioned into buckets by the high bits of a
//! hash. Equal boards then share a bucket, and each bucket is small enough for its repeats to be removed within the
//! cache.

use rayon::prelude::*;

use super::Poll;
use super::distinct::{BUCKET_BITS, DistinctTable};
use crate::error::Result;
use crate::explore::packed::Packed;
use crate::limits::{Charge, Limits};

const BUCKETS: usize = 1 << BUCKET_BITS;
/// Fewer boards than this are kept in one list and sorted.
const FEWEST_TO_PARTITION: usize = 4096;
const LONGEST_PIECE: usize = 512;
const SORTED_AT_ONCE: usize = 1 << 17;

/// The boards whose hashes share their high bits. They are stored in short pieces, so that a bucket never copies its
/// boards in order to grow, and the blocks that it frees are easy for the allocator to reuse.
struct Bucket<K> {
    /// The boards that were left when repeats were last removed.
    distinct: Vec<Vec<K>>,
    /// The boards that have been added since, in finished pieces. `last` is the piece that is being filled.
    full: Vec<Vec<K>>,
    last: Vec<K>,
}

impl<K: Packed> Bucket<K> {
    fn new() -> Self {
        Self { distinct: Vec::new(), full: Vec::new(), last: Vec::new() }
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

    fn remove_repeats(&mut self, table: &mut DistinctTable<K>) {
        self.full.push(std::mem::take(&mut self.last));
        let new = table.new_boards(&std::mem::take(&mut self.full), &self.distinct);
        self.distinct.extend(new.chunks(LONGEST_PIECE).map(<[K]>::to_vec));
    }

    fn pieces(&self) -> impl Iterator<Item = &Vec<K>> {
        self.distinct.iter().chain(&self.full).chain([&self.last])
    }

    fn into_pieces(self) -> impl Iterator<Item = Vec<K>> {
        self.distinct.into_iter().chain(self.full).chain([self.last])
    }
}

pub(super) struct Multiset<K> {
    /// The boards that are in no bucket, because the multiset is small or has been sorted.
    unpartitioned: Vec<K>,
    /// Empty until the multiset is partitioned, when it gets [`BUCKETS`] buckets.
    buckets: Vec<Bucket<K>>,
    length: usize,
    key_bytes: usize,
    charge: Charge,
}

impl<K: Packed> Multiset<K> {
    pub(super) fn new(key_bytes: usize, limits: &Limits) -> Self {
        Self {
            unpartitioned: Vec::new(),
            buckets: Vec::new(),
            length: 0,
            key_bytes,
            charge: limits.charge(0),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    fn set_len(&mut self, length: usize) {
        self.length = length;
        // Allow for spare capacity: each bucket has a partly filled piece, and a single list grows by doubling.
        let spare = length.min(BUCKETS * LONGEST_PIECE / 2);
        self.charge.set(size_of::<Self>() + (length + spare) * self.key_bytes);
    }

    pub(super) fn add(&mut self, count: usize, keys: impl Iterator<Item = K>) {
        self.set_len(self.length + count);
        if self.buckets.is_empty() && self.length < FEWEST_TO_PARTITION {
            self.unpartitioned.extend(keys);
        } else {
            self.partition(keys);
        }
    }

    fn partition(&mut self, keys: impl Iterator<Item = K>) {
        if self.buckets.is_empty() {
            self.buckets.resize_with(BUCKETS, Bucket::new);
        }
        let buckets = &mut self.buckets[..BUCKETS];
        let mut add = |key: K| buckets[(key.quick_hash() >> (u64::BITS - BUCKET_BITS)) as usize].push(key);
        std::mem::take(&mut self.unpartitioned).into_iter().for_each(&mut add);
        keys.for_each(add);
    }

    /// Adds the boards of `others` to this multiset, and then keeps one copy of each board.
    pub(super) fn merge_without_repeats(&mut self, mut others: Vec<Self>, poll: Poll<'_>) -> Result<()> {
        if self.buckets.is_empty() && others.iter().all(|other| other.buckets.is_empty()) {
            self.unpartitioned.extend(others.into_iter().flat_map(|other| other.unpartitioned));
            self.unpartitioned.sort_unstable();
            self.unpartitioned.dedup();
            self.set_len(self.unpartitioned.len());
            return Ok(());
        }
        // Adding no keys still moves any unpartitioned boards into buckets.
        self.partition(std::iter::empty());
        for other in &mut others {
            other.partition(std::iter::empty());
            for (bucket, more) in self.buckets.iter_mut().zip(other.buckets.drain(..)) {
                bucket.full.extend(more.into_pieces());
            }
        }
        let remove_repeats = |table: &mut DistinctTable<K>, bucket: &mut Bucket<K>| {
            poll().map(|()| bucket.remove_repeats(table))
        };
        self.buckets
            .par_iter_mut()
            .with_min_len(8)
            .try_for_each_init(DistinctTable::default, remove_repeats)?;
        self.set_len(self.buckets.iter().flat_map(Bucket::pieces).map(Vec::len).sum());
        Ok(())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &K> {
        self.unpartitioned.iter().chain(self.buckets.iter().flat_map(Bucket::pieces).flatten())
    }

    /// Moves all the boards to one sorted list, so that [`Multiset::iter`] gives them in order.
    pub(super) fn sort(&mut self, poll: Poll<'_>) -> Result<()> {
        self.unpartitioned.reserve_exact(self.length - self.unpartitioned.len());
        for bucket in self.buckets.drain(..) {
            poll()?;
            bucket.into_pieces().for_each(|piece| self.unpartitioned.extend(piece));
        }
        quicksort(&mut self.unpartitioned, poll)
    }

    /// Moves about `count` boards to `taken`, so that their memory can be used again. A sorted list is cut at multiples
    /// of `count`, so that the batches are the same for any number of threads.
    pub(super) fn take_some(&mut self, count: usize, taken: &mut Vec<K>) {
        taken.clear();
        taken.extend(self.unpartitioned.drain(self.unpartitioned.len().saturating_sub(1) / count * count..));
        while taken.len() < count
            && let Some(bucket) = self.buckets.pop()
        {
            bucket.into_pieces().for_each(|piece| taken.extend(piece));
        }
        // A single long list frees no memory until it is dropped, so its charge must stay as it is.
        let is_one_list = self.unpartitioned.capacity() > FEWEST_TO_PARTITION;
        self.length -= taken.len();
        if !is_one_list {
            self.set_len(self.length);
        }
    }
}

/// A parallel quicksort that checks the limits as it goes, which rayon's own sort cannot do.
fn quicksort<K: Packed>(keys: &mut [K], poll: Poll<'_>) -> Result<()> {
    poll()?;
    if keys.len() <= SORTED_AT_ONCE {
        keys.sort_unstable_by(K::compare);
        return Ok(());
    }
    let (lower, _, upper) = keys.select_nth_unstable_by(keys.len() / 2, K::compare);
    [lower, upper].into_par_iter().try_for_each(|half| quicksort(half, poll))
}
