//! Helpers for big numbers.

#[cfg(feature = "fast-products")]
mod fourier;
mod products;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

pub(crate) use products::Multiplier;
pub use products::decimal;

use crate::error::Result;
use crate::limits::Limits;

/// The logarithm to base 10 of a number that may be far beyond a double's range.
pub(crate) fn log10(value: &BigUint) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    let leading = (value >> dropped).to_f64().unwrap_or(f64::NAN);
    leading.log10() + dropped as f64 * std::f64::consts::LOG10_2
}

/// The value, or `u64::MAX` for anything larger.
pub(crate) fn saturating_u64(value: &BigUint) -> u64 {
    value.to_u64().unwrap_or(u64::MAX)
}

/// The value, or `usize::MAX` on a machine whose addresses are too short for it.
pub(crate) fn saturating_usize(value: u64) -> usize {
    usize::try_from(value).unwrap_or(usize::MAX)
}

/// The remainder on division by a word.
pub(crate) fn remainder(value: &BigUint, modulus: u64) -> u64 {
    let modulus = u128::from(modulus);
    value.iter_u64_digits().rev().fold(0, |rest, digit| (rest << 64 | u128::from(digit)) % modulus) as u64
}

/// The product of the factors. They are multiplied in pairs, again and again, which keeps the operands of similar
/// length.
pub(crate) fn product(mut factors: Vec<BigUint>, limits: &Limits) -> Result<BigUint> {
    let mut meter = limits.meter();
    while factors.len() > 2 {
        let multiply = |pair: &[BigUint]| {
            meter.tick(32 + pair[0].bits(), || format!("multiplying {} numbers", factors.len()))?;
            Ok(pair.iter().product())
        };
        factors = factors.chunks(2).map(multiply).collect::<Result<_>>()?;
    }
    Ok(factors.iter().product())
}

/// `C(a + b, a)`: the ways to shuffle a list of `a` things with one of `b`.
pub(crate) fn binomial(a: u64, b: u64, limits: &Limits) -> Result<BigUint> {
    let fewer = a.min(b);
    let bytes = saturating_usize(fewer).saturating_mul(4 * size_of::<BigUint>());
    let _factors = limits.reserve(bytes, || format!("multiplying {fewer} numbers"))?;
    let above =
        product((1..=fewer).map(|step| (u128::from(a.max(b)) + u128::from(step)).into()).collect(), limits)?;
    Ok(above / product((1..=fewer).map(BigUint::from).collect(), limits)?)
}

/// The number with these digits in the base 2^64, from the lowest.
pub(crate) fn from_words(digits: impl Iterator<Item = u64>) -> BigUint {
    BigUint::new(digits.flat_map(|digit| [digit as u32, (digit >> 32) as u32]).collect())
}

/// Whether `rank < count`. If not, subtracts `count`, so that `rank` becomes a rank among the things after those
/// `count`.
pub(crate) fn falls_within(rank: &mut BigUint, count: &BigUint) -> bool {
    let is_within = *rank < *count;
    if !is_within {
        *rank -= count;
    }
    is_within
}

/// The bits of a slot that can hold any number up to `most`, when many numbers are packed into one. It is a multiple
/// of 32.
pub(crate) fn slot_bits(most: &BigUint) -> u64 {
    most.bits().max(1).next_multiple_of(32)
}

/// The digits of a number in the base `2^bits`, from the lowest, where `bits` is from [`slot_bits`].
pub(crate) fn split_into_slots(packed: &BigUint, bits: u64) -> Vec<BigUint> {
    packed.to_u32_digits().chunks(bits as usize / 32).map(BigUint::from_slice).collect()
}
