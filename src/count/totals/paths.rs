//! Counts the boards within a bound when some parts are long paths, without listing the paths' totals.
//!
//! A path with `n` boards has one for each total below `n`, and so the polynomial `(1 - x^n)/(1 - x)`. The
//! coefficients of `1/(1 - x)^k` up to `x^s` add up to `C(s + k, k)`. So `k` paths need only the terms of the product
//! of their numerators, which are few.

use num_bigint::{BigInt, BigUint};
use num_traits::{CheckedSub, One};

use super::Distribution;
use crate::error::Result;
use crate::limits::{Limits, Map, Meter, Metered, progress};

/// A path with more boards than this goes to [`count_with_paths`], and is not written out as a polynomial.
pub(crate) const LONGEST_PATH_LISTED: u64 = 1 << 8;

/// The number of ways to choose one board from `others` and one from each path, with at most `bound` stones in all.
///
/// Each path is given by its number of boards.
pub(crate) fn count_with_paths(
    others: &Distribution,
    paths: &[u64],
    bound: &BigUint,
    limits: &Limits,
) -> Result<BigUint> {
    let numerator = numerator(paths, bound, limits)?;
    let mut meter = limits.meter();
    let mut count = BigInt::ZERO;
    for (power, coefficient) in numerator.iter() {
        for (stones, boards) in &others.0 {
            let Some(left) = bound.checked_sub(&(power + stones)) else { break };
            let ways = times_binomial(boards.clone(), &left, paths.len() as u64, &mut meter)?;
            count += coefficient * BigInt::from(ways);
        }
    }
    Ok(count.into_parts().1)
}

/// The product of `1 - x^n` over the paths, up to `x^bound`, as the coefficient of each power.
fn numerator(paths: &[u64], bound: &BigUint, limits: &Limits) -> Result<Metered<Map<BigUint, BigInt>>> {
    let mut meter = limits.meter();
    let mut product = limits.hold(Map::from_iter([(BigUint::ZERO, BigInt::one())]));
    for (done, &boards) in paths.iter().enumerate() {
        let terms = product.iter().map(|(power, coefficient)| (power + boards, coefficient.clone()));
        let mut shifted = limits.hold(terms.filter(|(power, _)| power <= bound).collect::<Vec<_>>());
        while let Some((power, coefficient)) = shifted.pop() {
            meter.tick(200 + done as u64, progress!(done; "combined {done} paths"))?;
            product.change_entry(power, |sum| *sum -= coefficient);
        }
    }
    Ok(product)
}

/// `number · C(left + paths, paths)`. Each division is exact.
fn times_binomial(mut number: BigUint, left: &BigUint, paths: u64, meter: &mut Meter) -> Result<BigUint> {
    for path in 1..=paths {
        meter.tick(64 + number.bits() / 8, || format!("adding up the boards of {paths} paths"))?;
        number = number * (left + path) / path;
    }
    Ok(number)
}
