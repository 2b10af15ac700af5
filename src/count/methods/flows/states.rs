//! States packed into words, each with the number of flows that lead to it.

use num_bigint::BigUint;
use num_traits::Zero;

use super::capacity::Capacity;
use crate::limits::{HeapSize, Metered};

/// So that a shift by all of them is still within a word.
pub(super) const MOST_KEY_BITS: u32 = 63;

/// The bits of a key that hold one pit: its amount, and below that its mark.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub(super) bits: u32,
}

impl Field {
    /// For a pit that is always empty.
    pub(super) const NONE: Self = Self { bits: 0 };

    pub(super) fn holding(capacity: Capacity) -> Self {
        capacity.most().checked_ilog2().map_or(Self::NONE, |log| Self { bits: log + 2 })
    }

    #[inline]
    pub(super) fn pack(amount: usize, is_marked: bool) -> u64 {
        (amount as u64) << 1 | u64::from(is_marked)
    }

    /// The amount and the mark in the lowest bits of a key.
    #[inline]
    pub(super) fn unpack(self, key: u64) -> (usize, bool) {
        let own = key & ((1 << self.bits) - 1);
        ((own >> 1) as usize, own & 1 == 1)
    }
}

/// The pit that is to be taken next has the lowest bits of the key.
pub(super) struct State<T> {
    pub(super) key: u64,
    pub(super) flows: T,
}

impl<T: HeapSize> HeapSize for State<T> {
    fn heap_bytes(&self) -> usize {
        self.flows.heap_bytes()
    }
}

/// In decreasing order of their keys.
pub(super) type States<T> = Metered<Vec<State<T>>>;

/// A number of flows.
pub(super) trait Tally: Clone + Default + HeapSize + Send + Sync {
    fn add(&mut self, other: &Self);

    /// Takes away what was added before.
    fn subtract(&mut self, other: &Self);

    fn is_zero(&self) -> bool;
}

/// A `u128` that needs no padding beside a key, which saves a quarter of the memory.
#[derive(Clone, Copy, Default)]
#[repr(Rust, packed(8))]
pub(super) struct TwoWords(pub(super) u128);

impl HeapSize for TwoWords {}

impl Tally for TwoWords {
    #[inline]
    fn add(&mut self, other: &Self) {
        self.0 += other.0;
    }

    #[inline]
    fn subtract(&mut self, other: &Self) {
        self.0 -= other.0;
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl Tally for BigUint {
    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn subtract(&mut self, other: &Self) {
        *self -= other;
    }

    fn is_zero(&self) -> bool {
        Zero::is_zero(self)
    }
}
