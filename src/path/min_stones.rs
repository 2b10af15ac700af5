//! `N(l)`, the fewest stones on a board of length `l` (Theorem 3.5), in about `1.3 l^(2/3)` steps.
//!
//! From the far end, `q_l = 1`, `q_i = q_(i+1) + ceil(q_(i+1)/i)` and `N(l) = q_1`. The step
//! `s = ceil(q/i)` stays the same while the slack `s·i - q` lasts, and each bin uses `2s` of it.

use num_bigint::BigUint;
use num_integer::Integer;

use super::STEPS_BETWEEN_CHECKS;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Beyond this there are more than 10^12 steps.
const LONGEST: u64 = 10u64.pow(18);

/// `N(l)`, the fewest stones on a winning board of length `l`. About `1.3 l^(2/3)` steps, for `l` up to 10^18.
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
/// It is endless. Each term is computed directly, at about the cost of `N(stage)`.
///
/// ```
/// let survivors = sowing::path::sieve(3, &Default::default())?.take(4).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(survivors, [4u32, 6, 10, 12].map(Into::into));
/// # Ok::<(), sowing::Error>(())
/// ```
pub fn sieve(stage: u64, limits: &Limits) -> Result<impl Iterator<Item = Result<BigUint>> + use<>> {
    if stage == 0 {
        return Err(Error::invalid("the stages of the sieve are numbered from 1"));
    }
    let limits = limits.clone();
    Ok((1u64..).map(move |term| least_total(stage, &term.into(), &limits)))
}

/// The least `n` whose board has `q_bin = quotient`.
pub(crate) fn least_total(bin: u64, quotient: &BigUint, limits: &Limits) -> Result<BigUint> {
    if bin > LONGEST {
        return Err(Error::too_large("a board's length may be up to 10^18"));
    }
    let check = |reached: u64| limits.check(0, || format!("came from bin {bin} down to bin {reached}"));
    let mut divisor = bin - 1;
    let mut big = quotient.clone();
    if let Ok(mut word) = u64::try_from(quotient) {
        while divisor > 0 && fits_another_step(word) {
            check(divisor)?;
            (divisor, word) = descend_in_words(divisor, word);
        }
        big = word.into();
    }
    if let Ok(mut wide) = u128::try_from(&big) {
        while divisor > 0 && wide < 1 << 126 {
            if divisor.is_multiple_of(STEPS_BETWEEN_CHECKS) {
                check(divisor)?;
            }
            wide += wide.div_ceil(divisor.into());
            divisor -= 1;
        }
        big = wide.into();
    }
    for divisor in (1..=divisor).rev() {
        check(divisor)?;
        big += big.div_ceil(&divisor.into());
    }
    Ok(big)
}

/// A run adds less than `q + divisor`, which keeps below 2^64.
fn fits_another_step(quotient: u64) -> bool {
    quotient < 1 << 62
}

/// Takes some millions of runs. Returns the next divisor and the quotient so far.
fn descend_in_words(mut divisor: u64, mut quotient: u64) -> (u64, u64) {
    if quotient == 0 {
        return (0, 0);
    }
    for _ in 0..STEPS_BETWEEN_CHECKS {
        if divisor == 0 || !fits_another_step(quotient) {
            break;
        }
        let (step, slack) = ((quotient - 1) / divisor + 1, divisor - 1 - (quotient - 1) % divisor);
        if slack < 2 * step {
            quotient += step;
            divisor -= 1;
        } else {
            let bins = slack / (2 * step) + 1;
            quotient += step * bins;
            divisor -= bins;
        }
    }
    (divisor, quotient)
}
