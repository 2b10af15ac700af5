//! Remainder boards and the Chinese Remainder Theorem (Section 4).

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use crate::big::remainder;
use crate::error::{Error, Result};

/// The remainder board `c_2(n), c_3(n), …`, where `c_i(n) = n mod i`. It is endless.
pub fn remainders(stones: &BigUint) -> impl Iterator<Item = u64> + use<> {
    let stones = stones.clone();
    (2..).map(move |modulus| remainder(&stones, modulus))
}

/// The increasing remainder board of Definition 4.1, from index 2. It is endless.
///
/// By Theorem 4.2 its differences are [`bins`](super::bins).
///
/// ```
/// let sums: Vec<_> = sowing::path::increasing_remainders(&29u32.into()).take(9).collect();
/// assert_eq!(sums, [1u32, 2, 5, 9, 11, 15, 21, 29, 29].map(Into::into));
/// ```
pub fn increasing_remainders(stones: &BigUint) -> impl Iterator<Item = BigUint> + use<> {
    remainders(stones).zip(2u64..).scan(BigUint::ZERO, |reached, (wanted, modulus)| {
        *reached += (wanted + modulus - remainder(reached, modulus)) % modulus;
        Some(reached.clone())
    })
}

/// Solves `n ≡ residue (mod modulus)` for each `(residue, modulus)`, where moduli may share factors (Theorem 4.3).
///
/// Gives the least solution and the period, or `None` if two congruences clash.
///
/// ```
/// use sowing::path::chinese_remainder;
///
/// assert_eq!(chinese_remainder([(2, 4), (4, 6)])?, Some((10u32.into(), 12u32.into())));
/// assert_eq!(chinese_remainder([(1, 4), (4, 6)])?, None);
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] if a modulus is 0, unless the congruences before it already clash.
pub fn chinese_remainder(
    congruences: impl IntoIterator<Item = (u64, u64)>,
) -> Result<Option<(BigUint, BigUint)>> {
    solve_congruences(congruences, || Ok(()))
}

/// As [`chinese_remainder`], but calls `before_each` before each congruence and stops if that fails.
pub(super) fn solve_congruences(
    congruences: impl IntoIterator<Item = (u64, u64)>,
    mut before_each: impl FnMut() -> Result<()>,
) -> Result<Option<(BigUint, BigUint)>> {
    let mut least = BigUint::ZERO;
    let mut period = BigUint::one();
    for (residue, modulus) in congruences {
        before_each()?;
        if modulus == 0 {
            return Err(Error::invalid("a modulus must be at least 1"));
        }
        let gap = i128::from(residue) - i128::from(remainder(&least, modulus));
        let bezout = i128::from(remainder(&period, modulus)).extended_gcd(&modulus.into());
        if gap % bezout.gcd != 0 {
            return Ok(None);
        }
        let choices = i128::from(modulus) / bezout.gcd;
        let [gap, inverse] = [gap / bezout.gcd, bezout.x].map(|value| value.rem_euclid(choices) as u128);
        if choices > 1 {
            least += &period * (gap * inverse % choices as u128);
            period *= choices as u64;
        }
    }
    Ok(Some((least, period)))
}
