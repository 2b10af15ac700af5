//! Helpers for big numbers.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// The logarithm of a number that may be far beyond a double's range.
pub(crate) fn log10(value: &BigUint) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    let leading = (value >> dropped).to_f64().unwrap_or(f64::NAN);
    leading.log10() + dropped as f64 * std::f64::consts::LOG10_2
}

/// The value, or `u64::MAX` for anything larger.
pub(crate) fn saturating_u64(value: &BigUint) -> u64 {
    value.to_u64().unwrap_or(u64::MAX)
}

/// The remainder on division by a word.
pub(crate) fn remainder(value: &BigUint, modulus: u64) -> u64 {
    let modulus = u128::from(modulus);
    value.iter_u64_digits().rev().fold(0, |rest, digit| (rest << 64 | u128::from(digit)) % modulus) as u64
}

/// Roughly the bytes that a big number occupies.
pub(crate) fn footprint(value: &BigUint) -> usize {
    let heap = if value.bits() > 64 { 16 + value.bits() as usize / 8 } else { 0 };
    size_of::<BigUint>() + heap
}

/// Multiplies in pairs, which keeps the operands balanced.
pub(crate) fn product(mut factors: Vec<BigUint>) -> BigUint {
    while factors.len() > 2 {
        factors = factors.chunks(2).map(|pair| pair.iter().product()).collect();
    }
    factors.iter().product()
}

/// The number in decimal.
pub(crate) fn decimal(value: &BigUint) -> String {
    u64::try_from(value).map_or_else(|_| value.to_string(), |word| word.to_string())
}
