//! Counts the multisets of `k` boards from a set, by their total stones.
//!
//! If the polynomial `C` counts the boards by stones, and `H_k` the multisets of size `k`, then Newton's identity
//! gives `k H_k = C(x) H_(k-1) + C(x^2) H_(k-2) + … + C(x^k)`. Used directly, that takes `k^2/2` products of
//! polynomials. If `C` has few terms, it is quicker to keep each term's *share* of the right-hand side, and to update
//! it from one size to the next.

use super::Polynomial;
use crate::error::Result;
use crate::limits::{Limits, progress};

/// `by_terms` is used if `C` has at most this many times `k` terms. For each size it makes one addition for each
/// term, where `by_products` makes one product, which costs more, for each smaller size.
const MOST_TERMS_PER_SIZE: usize = 4;

/// `H_k` up to the power `highest`, where `k` is `size`.
pub(crate) fn multisets(
    boards: &Polynomial,
    size: usize,
    highest: usize,
    limits: &Limits,
) -> Result<Polynomial> {
    if boards.terms().count() <= MOST_TERMS_PER_SIZE * size {
        by_terms(boards, size, highest, limits)
    } else {
        by_products(boards, size, highest, limits)
    }
}

fn by_products(boards: &Polynomial, size: usize, highest: usize, limits: &Limits) -> Result<Polynomial> {
    let mut by_size = limits.hold(vec![Polynomial::one()]);
    for members in 1..=size {
        let mut sum = Polynomial::default();
        for cycle in 1..=members {
            let repeated = boards.stretched(cycle, highest, limits)?;
            sum = sum.plus(&Polynomial::product(&[&repeated, &by_size[members - cycle]], highest, limits)?);
        }
        by_size.push(sum.divided_by(members));
    }
    Ok(by_size.pop().unwrap_or_default())
}

/// For size `k`, the share of a term `c x^t` is `c x^t H_(k-1)`, plus `x^t` times that term's share for size `k - 1`.
fn by_terms(boards: &Polynomial, size: usize, highest: usize, limits: &Limits) -> Result<Polynomial> {
    let mut meter = limits.meter();
    let mut shares = limits.hold(vec![Polynomial::default(); boards.terms().count()]);
    let mut latest = Polynomial::one();
    for members in 1..=size {
        let counted = progress!(members, size; "counted the classes of {members} of {size} equal subtrees");
        let mut sum = Polynomial::default();
        for (number, (power, count)) in boards.terms().enumerate() {
            meter.tick(100 * (1 + latest.degree() + power) as u64, counted)?;
            let new = Polynomial::new(latest.coefficients().iter().map(|ways| ways * count).collect());
            shares.change_item(number, |share| *share = new.plus(share).shifted(power, highest));
            sum = sum.plus(&shares[number]);
        }
        latest = sum.divided_by(members);
    }
    Ok(latest)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{limits, seeded};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn shares_equal_products(counts in vec(0..5u32, 0..7), size in 0..9usize, highest in 0..50usize) {
            let boards = Polynomial::new(counts.into_iter().map(Into::into).collect());
            prop_assert_eq!(by_terms(&boards, size, highest, &limits()).unwrap(), by_products(&boards, size, highest, &limits()).unwrap());
        }
    }
}
