//! The board `b(n)` bin by bin (Theorem 2.1), and what follows from it directly.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use super::{check_bin, min_stones};
use crate::big::product;
use crate::error::Result;
use crate::limits::Limits;
use crate::primes::prime_powers;

/// The bins of `b(n)` up to its last stone, lazily (Theorem 2.1).
///
/// Each bin costs one division of `n` by a word, and there are about `sqrt(πn)` of them.
pub fn bins(stones: &BigUint) -> impl Iterator<Item = u64> + use<> {
    let mut quotient = stones.clone();
    (2u64..).map_while(move |modulus| {
        let (taken, excess) = match u64::try_from(&quotient) {
            Ok(0) => return None,
            Ok(word) => (BigUint::from(word / modulus), word % modulus),
            Err(_) => {
                let (taken, excess) = quotient.div_rem(&modulus.into());
                (taken, excess.iter_u64_digits().next().unwrap_or(0))
            }
        };
        quotient -= taken + u64::from(excess > 0);
        Some(if excess > 0 { modulus - excess } else { 0 })
    })
}

/// Whether these bins, with nothing beyond them, are a winning board (Theorem 3.2). Linear time.
///
/// ```
/// assert!(sowing::path::is_winning(&[0, 1, 3]));
/// assert!(!sowing::path::is_winning(&[1, 1, 0]));
/// ```
pub fn is_winning(bins: &[u64]) -> bool {
    let mut beyond = 0u128;
    bins.iter().enumerate().rev().all(|(before, &stones)| {
        let bin = before as u128 + 1;
        beyond += u128::from(stones);
        u128::from(stones) <= bin && beyond.is_multiple_of(bin)
    })
}

/// The period in `n` of the first `bins` bins: `lcm(2, …, bins + 1)` (Corollary 2.3). For up to a million bins.
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if `bins` is 0, and [`Error::Limit`](crate::Error::Limit) if it is over
/// a million.
pub fn period(bins: u64) -> Result<BigUint> {
    check_bin(bins)?;
    let factors: Vec<BigUint> = (2..=bins + 1)
        .filter_map(|modulus| match prime_powers(modulus)[..] {
            [(prime, _)] => Some(prime.into()),
            _ => None,
        })
        .collect();
    product(factors, &Limits::default())
}

/// Every winning board whose last stone is in bin `length`, lazily and by total (Section 3).
///
/// # Errors
///
/// [`Error::Limit`](crate::Error::Limit) if one such board would not fit in memory, and otherwise as
/// [`min_stones()`].
pub fn boards_of_length(length: u64, limits: &Limits) -> Result<impl Iterator<Item = Vec<u64>> + use<>> {
    let bytes = usize::try_from(length).unwrap_or(usize::MAX).saturating_mul(2 * size_of::<u64>());
    limits.check(bytes, || format!("one board of length {length} is too large to hold"))?;
    let least: Vec<u64> = bins(&min_stones(length, limits)?).collect();
    // An unplay gives the board with one more stone. That board has the same length as long as some bin is empty.
    Ok(std::iter::successors(Some(least), |board| {
        let empty = board.iter().position(|&stones| stones == 0)?;
        let mut next = board.clone();
        next[..empty].iter_mut().for_each(|stones| *stones -= 1);
        next[empty] = empty as u64 + 1;
        Some(next)
    }))
}

/// The bins to play, in order, to win `b(n)`: `p(n-1), …, p(0)` (Section 1.1). Lazy, as there are `n`.
///
/// ```
/// assert_eq!(sowing::path::winning_moves(&4u32.into()).collect::<Vec<_>>(), [3, 1, 2, 1]);
/// ```
pub fn winning_moves(stones: &BigUint) -> impl Iterator<Item = u64> + use<> {
    let mut left = stones.clone();
    std::iter::from_fn(move || {
        (!left.is_zero()).then(|| {
            left -= 1u32;
            first_empty_bin(&left)
        })
    })
}

/// `p(n)`, the bin that the unplay from `b(n)` fills.
pub(crate) fn first_empty_bin(stones: &BigUint) -> u64 {
    bins(stones).take_while(|&stones| stones > 0).count() as u64 + 1
}
