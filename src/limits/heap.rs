//! How much memory a value takes.

use std::mem::needs_drop;

use hashbrown::DefaultHashBuilder;
use indexmap::{IndexMap, IndexSet};
use num_bigint::{BigInt, BigUint};

/// A hash map whose entries are numbered in the order that they came.
pub(crate) type Map<K, V> = IndexMap<K, V, DefaultHashBuilder>;
/// A hash set whose entries are numbered in the order that they came.
pub(crate) type Set<K> = IndexSet<K, DefaultHashBuilder>;

/// The bytes that the allocator adds to each block.
const BLOCK_OVERHEAD: usize = 16;
/// The bytes that a hash table adds to each entry, for its hash and its share of the index.
const ENTRY_OVERHEAD: usize = 20;

pub(crate) trait HeapSize {
    /// Roughly the bytes that the value owns on the heap.
    fn heap_bytes(&self) -> usize {
        0
    }

    /// The bytes on the heap, plus the size of the value itself.
    fn bytes(&self) -> usize
    where
        Self: Sized,
    {
        size_of::<Self>() + self.heap_bytes()
    }
}

impl HeapSize for () {}
impl HeapSize for bool {}
impl HeapSize for u8 {}
impl HeapSize for u16 {}
impl HeapSize for u32 {}
impl HeapSize for u64 {}
impl HeapSize for usize {}
impl HeapSize for petgraph::graph::NodeIndex {}
impl<const N: usize> HeapSize for [u64; N] {}
impl<T: ?Sized> HeapSize for &T {}

/// The bytes of a heap block that can hold `capacity` values of `T`.
#[inline]
pub(super) fn block<T>(capacity: usize) -> usize {
    if capacity == 0 { 0 } else { BLOCK_OVERHEAD + capacity * size_of::<T>() }
}

/// The bytes of a hash table of `T`. A table that is nearly full is counted at twice its size, so that a search stops
/// before a doubling takes it past the limit.
#[inline]
pub(super) fn table<T>(length: usize, capacity: usize) -> usize {
    let slots = if length > capacity - capacity / 16 { 2 * capacity } else { capacity };
    slots * (size_of::<T>() + ENTRY_OVERHEAD)
}

fn of_items<'a, T: HeapSize + 'a>(items: impl IntoIterator<Item = &'a T>) -> usize {
    if needs_drop::<T>() { items.into_iter().map(T::heap_bytes).sum() } else { 0 }
}

/// The heap bytes of a big integer. One that fits in a word is stored inline, and has none.
fn of_digits(bits: u64) -> usize {
    if bits > 64 { block::<u64>(bits.div_ceil(64) as usize) } else { 0 }
}

impl HeapSize for BigUint {
    fn heap_bytes(&self) -> usize {
        of_digits(self.bits())
    }
}

impl HeapSize for BigInt {
    fn heap_bytes(&self) -> usize {
        of_digits(self.bits())
    }
}

impl<T: HeapSize> HeapSize for Option<T> {
    fn heap_bytes(&self) -> usize {
        self.as_ref().map_or(0, T::heap_bytes)
    }
}

impl<A: HeapSize, B: HeapSize> HeapSize for (A, B) {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes() + self.1.heap_bytes()
    }
}

impl<T: HeapSize> HeapSize for Vec<T> {
    fn heap_bytes(&self) -> usize {
        block::<T>(self.capacity()) + of_items(self)
    }
}

impl<T: HeapSize> HeapSize for Box<[T]> {
    fn heap_bytes(&self) -> usize {
        block::<T>(self.len()) + of_items(self)
    }
}

impl<K: HeapSize, V: HeapSize> HeapSize for Map<K, V> {
    fn heap_bytes(&self) -> usize {
        table::<(K, V)>(self.len(), self.capacity()) + of_items(self.keys()) + of_items(self.values())
    }
}

impl<K: HeapSize> HeapSize for Set<K> {
    fn heap_bytes(&self) -> usize {
        table::<K>(self.len(), self.capacity()) + of_items(self)
    }
}
