//! How `N(l)` compares with `l²/π`, in whole-number arithmetic since a double loses the difference.

use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};
use serde::{Serialize, Serializer};

use super::min_stones;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::serialize::{Decimal, object};

/// The binary digits of π that are computed. `l²` has at most 120 bits, so this leaves over a hundred to spare.
const PI_BITS: usize = 256;
const FRACTION_BITS: usize = 64;

/// `N(l)` beside its asymptote. See [`growth`].
#[derive(Debug, Clone)]
pub struct MinStonesGrowth {
    length: u64,
    min_stones: BigUint,
    /// `(N(l) - l²/π) · 2^FRACTION_BITS`
    scaled_error: BigInt,
}

impl Serialize for MinStonesGrowth {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            "length" => Decimal(self.length),
            "stones" => Decimal(&self.min_stones),
            "error" => self.error_decimal(6),
            "error_over_length" => self.error_over_length(),
            "pi_estimate" => self.pi_estimate(20),
        })
    }
}

impl MinStonesGrowth {
    /// `(N(l) - l²/π) / l`.
    pub fn error_over_length(&self) -> f64 {
        self.error() / self.length as f64
    }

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
///
/// # Errors
///
/// [`Error::Invalid`] if the length is 0, and otherwise as [`min_stones()`].
pub fn growth(length: u64, limits: &Limits) -> Result<MinStonesGrowth> {
    if length == 0 {
        return Err(Error::invalid("lengths start at 1"));
    }
    let min_stones = min_stones(length, limits)?;
    let scaled_pi = 16 * scaled_arctan_of_inverse(5) - 4 * scaled_arctan_of_inverse(239);
    let asymptote = (BigInt::from(length).pow(2) << (PI_BITS + FRACTION_BITS)) / scaled_pi;
    let scaled_error = BigInt::from(&min_stones << FRACTION_BITS) - asymptote;
    Ok(MinStonesGrowth { length, min_stones, scaled_error })
}

/// Up to `points` lengths from a range, evenly spaced on a log scale and ending at its end.
#[doc(hidden)]
pub fn log_spaced(range: std::ops::RangeInclusive<u64>, points: u32) -> Vec<u64> {
    let first = *range.start().max(&1);
    let last = *range.end();
    let low = (first as f64).log10();
    let high = (last as f64).log10();
    let inner =
        |point: u32| 10f64.powf(low + (high - low) * f64::from(point) / f64::from(points - 1)).round() as u64;
    let ends = [last, first].into_iter().take(points as usize);
    let lengths = (1..points.saturating_sub(1)).map(|point| inner(point).max(first).min(last)).chain(ends);
    lengths
        .filter(|length| (first..=last).contains(length))
        .collect::<std::collections::BTreeSet<_>>()
        .into_iter()
        .collect()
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
