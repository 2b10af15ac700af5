//! A state packed into a 64-bit *key*, with the number of flows that lead to it.
//!
//! Each pit has a *field* of bits, which holds `2·amount + mark`. For example, let the first pit to be taken have
//! the inflow 5 and a mark, in a field of 4 bits, and let the second have the inflow 2 and no mark. The key is
//! `100_1011` in binary.

use num_bigint::BigUint;
use num_traits::Zero;

use super::capacity::Capacity;
use crate::limits::{HeapSize, Metered};

/// One less than 64, so that shifting a key by its whole length is still defined.
pub(super) const MOST_KEY_BITS: u32 = 63;

/// The width of the field that holds one pit.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub(super) bits: u32,
}

impl Field {
    /// A pit whose amount is always 0 needs no bits.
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
    /// The number of flows on the edges so far that give this state.
    pub(super) count: T,
}

impl<T: HeapSize> HeapSize for State<T> {
    fn heap_bytes(&self) -> usize {
        self.count.heap_bytes()
    }
}

/// A list of states, which is always in decreasing order of their keys.
pub(super) type States<T> = Metered<Vec<State<T>>>;

/// A type for counts of flows: 128 bits for as long as that is sure to be enough, and then a big integer.
pub(super) trait Counter: Clone + Default + HeapSize + Send + Sync {
    fn add(&mut self, other: &Self);

    /// Takes away a count that was added before, so the result is never negative.
    fn subtract(&mut self, other: &Self);

    fn is_zero(&self) -> bool;
}

/// A `u128` that needs no padding beside a key, which saves a quarter of the memory.
#[derive(Clone, Copy, Default)]
#[repr(Rust, packed(8))]
pub(super) struct TwoWords(pub(super) u128);

impl HeapSize for TwoWords {}

impl Counter for TwoWords {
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

impl Counter for BigUint {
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
