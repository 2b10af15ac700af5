//! How `N(l)` compares with `l²/π`, in whole-number arithmetic since a double loses the difference.

use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};

use super::min_stones;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// `l²` has at most 120 bits, so this leaves over a hundred to spare.
const PI_BITS: usize = 256;
const FRACTION_BITS: usize = 64;

/// `N(l)` beside its asymptote. See [`growth`].
#[derive(Debug, Clone)]
pub struct Growth {
    length: u64,
    min_stones: BigUint,
    /// `(N(l) - l²/π) · 2^FRACTION_BITS`
    scaled_error: BigInt,
}

impl Growth {
    /// `N(l)`.
    pub fn min_stones(&self) -> &BigUint {
        &self.min_stones
    }

    /// `N(l) - l²/π`, to a double's precision.
    pub fn error(&self) -> f64 {
        self.scaled_error.to_f64().unwrap_or(f64::NAN) / 2f64.powi(FRACTION_BITS as i32)
    }

    /// `N(l) - l²/π` written out, rounded to `places` decimals (at most 15).
    pub fn error_decimal(&self, places: u8) -> String {
        decimal(&self.scaled_error, &(BigUint::from(1u32) << FRACTION_BITS), places.min(15))
    }

    /// `l²/N(l)`, which tends to π, written out and rounded to `places` decimals.
    pub fn pi_estimate(&self, places: u8) -> String {
        decimal(&BigInt::from(self.length).pow(2), &self.min_stones, places)
    }
}

/// Compares `N(l)` with `l²/π`, at the cost of [`min_stones()`].
///
/// ```
/// let growth = sowing::path::growth(1000, &Default::default())?;
/// assert_eq!(growth.error_decimal(3), "260.114");
/// assert_eq!(growth.pi_estimate(3), "3.139");
/// # Ok::<(), sowing::Error>(())
/// ```
pub fn growth(length: u64, limits: &Limits) -> Result<Growth> {
    if length == 0 {
        return Err(Error::invalid("lengths start at 1"));
    }
    let min_stones = min_stones(length, limits)?;
    let scaled_pi = 16 * scaled_arctan_of_inverse(5) - 4 * scaled_arctan_of_inverse(239);
    let asymptote = (BigInt::from(length).pow(2) << (PI_BITS + FRACTION_BITS)) / scaled_pi;
    let scaled_error = BigInt::from(&min_stones << FRACTION_BITS) - asymptote;
    Ok(Growth { length, min_stones, scaled_error })
}

/// `arctan(1/x) · 2^PI_BITS` by its Taylor series, for Machin's formula.
fn scaled_arctan_of_inverse(x: i32) -> BigInt {
    let powers =
        std::iter::successors(Some((BigInt::from(1) << PI_BITS) / x), |power| Some(power / -(x * x)));
    powers.take_while(|power| !power.is_zero()).zip((1i32..).step_by(2)).map(|(power, odd)| power / odd).sum()
}

fn decimal(numerator: &BigInt, denominator: &BigUint, places: u8) -> String {
    let scaled =
        (numerator.magnitude() * BigUint::from(10u32).pow(places.into()) + denominator / 2u32) / denominator;
    let places = usize::from(places);
    let digits = format!("{scaled:0width$}", width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if *numerator < BigInt::ZERO { "-" } else { "" };
    format!("{sign}{whole}{}{fraction}", if places > 0 { "." } else { "" })
}
