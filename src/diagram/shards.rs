//! A hash table in shards that grow one at a time, so that growing never stalls a search or triples its memory.

use hashbrown::HashTable;

use crate::limits::HeapSize;

const SHARDS: usize = 64;

pub(super) struct ShardedTable<T>(Box<[HashTable<T>; SHARDS]>);

impl<T> ShardedTable<T> {
    pub(super) fn new() -> Self {
        Self(Box::new(std::array::from_fn(|_| HashTable::new())))
    }

    /// The shard for a hash. A `HashTable` uses the highest and the lowest bits, so the shard is chosen by bits in
    /// between.
    #[inline]
    pub(super) fn shard(&mut self, hash: u64) -> &mut HashTable<T> {
        &mut self.0[(hash >> 40) as usize % SHARDS]
    }

    pub(super) fn len(&self) -> usize {
        self.0.iter().map(HashTable::len).sum()
    }
}

impl<T> HeapSize for ShardedTable<T> {
    /// Includes a quarter extra, for the shards that will grow before the limits are next checked.
    fn heap_bytes(&self) -> usize {
        self.0.iter().map(HashTable::allocation_size).sum::<usize>() / 4 * 5
    }
}
