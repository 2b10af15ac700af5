//! A fast hash function for the tables in hot loops. A hash only picks a slot, and keys are then compared in full,
//! so a collision cannot change an answer.

/// 2^64 divided by the golden ratio, an odd number whose multiples spread well.
pub(crate) const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// Spreads every bit of a word over the whole result.
#[inline]
pub(crate) fn mix(word: u64) -> u64 {
    let product = u128::from(word) * u128::from(GOLDEN);
    (product >> 64) as u64 ^ product as u64
}
