//! Converts long numbers to decimal by divide and conquer.
//!
//! The number is cut into pieces of `k` bits, and each is converted to the base 10^9. Neighbouring pieces are then
//! joined as `high·2^k + low`, with the product and the sum both taken in that base, and `k` doubles until one piece
//! is left. No long division is needed, and `n` digits take time of the order of `n log² n`.

use std::fmt::Write;

use num_bigint::{BigUint, Sign};

use super::Fourier;

const BASE: u32 = 1_000_000_000;
/// A piece of this many 32-bit digits has at most 128 digits in [`BASE`], and nearly that many, so that products
/// fill transforms whose lengths are powers of two.
const PIECE: usize = 119;
/// For a number with fewer bits than this, num-bigint's own conversion is quicker.
const FEWEST_BITS: u64 = 1 << 16;

/// The number in decimal, or `None` if it is too short for this method to be quicker, or too long for the
/// transforms.
pub(crate) fn decimal_by_halves(value: &BigUint) -> Option<String> {
    if value.bits() < FEWEST_BITS { None } else { by_halves(value) }
}

fn by_halves(value: &BigUint) -> Option<String> {
    let mut pieces: Vec<_> =
        value.to_u32_digits().chunks(PIECE).map(|piece| in_base(&BigUint::from_slice(piece))).collect();
    let mut power = in_base(&(BigUint::from(1u32) << (32 * PIECE)));
    let mut fourier = Fourier::default();
    while pieces.len() > 1 {
        let transform = fourier.transform(2 * power.len())?;
        let scale = transform.forward(power.iter().copied(), Sign::Plus);
        let scaled = |high: &[u32], low: &[u32]| {
            let high = transform.forward(high.iter().copied(), Sign::Plus);
            propagate_carries(transform.sum_of_products([(&high, &scale)].into_iter()), low)
        };
        pieces = transform.each(pieces.len().div_ceil(2), |pair| {
            let low = &pieces[2 * pair];
            pieces.get(2 * pair + 1).map_or_else(|| low.clone(), |high| scaled(high, low))
        });
        if pieces.len() > 1 {
            power = scaled(&power, &[]);
        }
    }
    let (leading, rest) = pieces.first()?.split_last()?;
    let mut text = leading.to_string();
    rest.iter().rev().try_for_each(|digit| write!(text, "{digit:09}")).ok()?;
    Some(text)
}

/// The digits in [`BASE`], from the lowest.
fn in_base(value: &BigUint) -> Vec<u32> {
    let group = |digits: &[u8]| digits.iter().rev().fold(0, |group, &digit| group * 10 + u32::from(digit));
    value.to_radix_le(10).chunks(9).map(group).collect()
}

/// The digits in [`BASE`] of `low` plus the value of a polynomial at [`BASE`].
///
/// The sum is below the square of the current `2^k`, which the transform is long enough for, so no carry is left at
/// the end.
fn propagate_carries(coefficients: impl Iterator<Item = i128>, low: &[u32]) -> Vec<u32> {
    let mut carry = 0u128;
    let mut digits: Vec<u32> = (coefficients.zip(low.iter().chain(std::iter::repeat(&0))))
        .map(|(coefficient, &low)| {
            let sum = carry + coefficient as u128 + u128::from(low);
            carry = sum / u128::from(BASE);
            (sum - carry * u128::from(BASE)) as u32
        })
        .collect();
    digits.truncate(digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1));
    digits
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn halves_equal_the_plain_conversion(base in 2u32..12, exponent in 2u32..20_000, less in 0u32..2) {
            let value = BigUint::from(base).pow(exponent) - less;
            prop_assert_eq!(by_halves(&value), Some(value.to_string()));
        }
    }
}
