//! `N(l)`, the fewest stones on a board of length `l` (Theorem 3.5), in about `1.3 l^(2/3)` steps and constant
//! memory.
//!
//! The least board of length `l` has the quotient `q_l = 1`. Going towards the Ruma, the least quotient that leads
//! to `q_(i+1)` is `q_i = q_(i+1) + ceil(q_(i+1)/i)`, and `N(l) = q_1`. For `l = 6` the quotients are 1, 2, 3, 4, 6,
//! 12, so `N(6) = 12`.
//!
//! Call `s = ceil(q/i)` the *increment*, and `s·i - q` the *slack*. Moving one bin inwards adds `s` to `q` and takes 1
//! from `i`, so it lowers the slack by `2s`. The increment stays the same until the slack would be negative. So one
//! division finds the length of a whole *run* of bins with the same increment.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{PrimInt, Zero};

use crate::error::{Error, Result, until_error};
use crate::limits::{Limits, Meter, progress};

/// Beyond this there are more than 10^12 steps.
const LONGEST: u64 = 10u64.pow(18);

/// `N(l)`, the fewest stones on a winning board of length `l`. About `1.3 l^(2/3)` steps, for `l` up to 10^18.
///
/// # Errors
///
/// [`Error::Limit`] if the length is over 10^18. [`Error::Limit`] or [`Error::Cancelled`] if `limits` stop the work.
pub fn min_stones(length: u64, limits: &Limits) -> Result<BigUint> {
    if length == 0 { Ok(BigUint::ZERO) } else { least_total(length, &1u32.into(), limits) }
}

/// The bounds on `N(l)` from the proof of Theorem 3.6: `l + (l-2) + (l-4) + …` and `1 + 2 + … + l`.
pub fn min_stones_bounds(length: u64) -> std::ops::RangeInclusive<BigUint> {
    let (length, half) = (BigUint::from(length), BigUint::from(length / 2));
    (&half + 1u32) * (&length - half)..=(&length + 1u32) * length / 2u32
}

/// The sequence `S^(k)` of Theorem 3.7: the totals whose first play is in bin `stage` or beyond.
///
/// It ends only after an error. Each term is computed directly, at about the cost of `N(stage)`.
///
/// ```
/// let survivors = sowing::path::sieve(3, &Default::default())?.take(4).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(survivors, [4u32, 6, 10, 12].map(Into::into));
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] if the stage is 0. A term fails as `min_stones(stage, limits)` would.
pub fn sieve(stage: u64, limits: &Limits) -> Result<impl Iterator<Item = Result<BigUint>> + use<>> {
    if stage == 0 {
        return Err(Error::invalid("the stages of the sieve are numbered from 1"));
    }
    let limits = limits.clone();
    Ok(until_error((1u64..).map(move |term| least_total(stage, &term.into(), &limits))))
}

/// The least `n` whose board has `q_bin = quotient`.
pub(super) fn least_total(bin: u64, quotient: &BigUint, limits: &Limits) -> Result<BigUint> {
    if bin > LONGEST {
        return Err(Error::too_large("a board's length may be up to 10^18"));
    }
    if quotient.is_zero() {
        return Ok(BigUint::ZERO);
    }
    let mut meter = limits.meter();
    let mut spend = |work: u64, reached: u64| {
        meter.tick(work, progress!(bin - reached, bin; "came from bin {bin} down to bin {reached}"))
    };
    let mut divisor = bin - 1;
    let mut big = quotient.clone();
    if let Ok(mut word) = u64::try_from(quotient) {
        while divisor > 0 && word < 1 << 62 {
            spend(Meter::SLICE, divisor)?;
            (divisor, word) = descend(divisor, 0, word, 1 << 62);
        }
        big = word.into();
    }
    if let Ok(mut wide) = u128::try_from(&big) {
        while divisor > 0 && wide < 1 << 126 {
            spend(Meter::SLICE, divisor)?;
            let reached = descend(divisor.into(), 0, wide, 1 << 126);
            (divisor, wide) = (reached.0 as u64, reached.1);
        }
        big = wide.into();
    }
    for divisor in (1..=divisor).rev() {
        spend(big.bits(), divisor)?;
        big += big.div_ceil(&divisor.into());
    }
    Ok(big)
}

/// Follows the recurrence towards the Ruma for up to [`Meter::SLICE`] runs, and returns the next divisor and the
/// quotient so far. `divisor` is the `i` of the recurrence, and `quotient` is `q_(i+1)`.
///
/// It stops early once the divisor is `floor` or the quotient reaches `ceiling`. A run adds less than the quotient
/// and the divisor together, so a ceiling at a quarter of the type's range rules out overflow.
pub(super) fn descend<Word: PrimInt>(
    mut divisor: Word,
    floor: Word,
    mut quotient: Word,
    ceiling: Word,
) -> (Word, Word) {
    let one = Word::one();
    for _ in 0..Meter::SLICE {
        if divisor == floor || quotient >= ceiling {
            break;
        }
        let step = (quotient - one) / divisor + one;
        let slack = divisor - one - (quotient - one) % divisor;
        if slack < step + step {
            (quotient, divisor) = (quotient + step, divisor - one);
        } else {
            let bins = (slack / (step + step) + one).min(divisor - floor);
            (quotient, divisor) = (quotient + step * bins, divisor - bins);
        }
    }
    (divisor, quotient)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(300))]

        /// Here a run has up to a few thousand bins, which the plain loop can follow.
        #[test]
        fn wide_runs_equal_the_plain_loop(divisor in (1u128 << 40)..1 << 41, quotient in (1u128 << 68)..1 << 72) {
            let (reached, found) = descend(divisor, 0, quotient, quotient + (1 << 42));
            let plain = (reached + 1..=divisor).rev().fold(quotient, |q, divisor| q + q.div_ceil(divisor));
            prop_assert_eq!(found, plain);
        }

        #[test]
        fn every_width_of_quotient_equals_the_plain_loop(bin in 1..3000u64, digits in any::<u128>(), dropped in 0..128u32) {
            let quotient = BigUint::from(digits >> dropped);
            let plain = (1..bin).rev().fold(&quotient * bin, |stones, bin| stones.next_multiple_of(&bin.into()));
            prop_assert_eq!(least_total(bin, &quotient, &Limits::default()).unwrap(), plain);
        }
    }

    #[test]
    fn wide_quotients_take_whole_runs() {
        // One bin at a time, a call would get through fewer than a million bins.
        let (divisor, _) = descend(10u128.pow(18), 0, 1 << 62, 1 << 126);
        assert!(divisor < 10u128.pow(17));
    }
}
