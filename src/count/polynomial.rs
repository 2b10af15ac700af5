//! Polynomials whose coefficients count boards.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::big::{footprint, slot_bits, split_into_slots};
use crate::error::Result;
use crate::limits::Limits;

/// With a factor shorter than this, multiplying term by term is quicker.
const SHORTEST_TO_PACK: usize = 16;

/// Coefficients from the constant up. The last is not zero.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Polynomial(Vec<BigUint>);

impl Polynomial {
    pub(super) fn new(mut coefficients: Vec<BigUint>) -> Self {
        coefficients
            .truncate(coefficients.iter().rposition(|term| !term.is_zero()).map_or(0, |last| last + 1));
        Self(coefficients)
    }

    pub(super) fn coefficients(&self) -> &[BigUint] {
        &self.0
    }

    /// The powers that have a coefficient, each with it.
    pub(super) fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &BigUint)> {
        self.0.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero())
    }

    /// The number with a bit for each power that has a coefficient.
    pub(super) fn support(&self) -> BigUint {
        let bits = |terms: &[BigUint]| {
            terms.iter().rev().fold(0, |bits, term| bits << 1 | u32::from(!term.is_zero()))
        };
        BigUint::new(self.0.chunks(32).map(bits).collect())
    }

    pub(super) fn sum(&self) -> BigUint {
        self.0.iter().sum()
    }

    pub(super) fn footprint(&self) -> usize {
        self.0.iter().map(footprint).sum()
    }

    /// The product without its powers above `most`. Factors are paired off, so that sizes stay balanced.
    pub(super) fn product(factors: &[&Self], most: usize, limits: &Limits) -> Result<Self> {
        match factors {
            [] => Ok(Self(vec![BigUint::one()])),
            [only] => Ok(Self::new(only.0.iter().take(most.saturating_add(1)).cloned().collect())),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                let first = Self::product(left, most, limits)?;
                let is_square =
                    left.len() == right.len() && left.iter().zip(right).all(|(a, b)| std::ptr::eq(*a, *b));
                let second = if is_square { first.clone() } else { Self::product(right, most, limits)? };
                let mut product = first.times(&second, limits)?.0;
                product.truncate(most.saturating_add(1));
                Ok(Self::new(product))
            }
        }
    }

    fn times(&self, other: &Self, limits: &Limits) -> Result<Self> {
        let (bits, terms) = (slot_bits(&(self.sum() * other.sum())), self.0.len() + other.0.len());
        let bytes = terms.saturating_mul(32 + bits as usize);
        limits.check(bytes, || format!("multiplying polynomials into {terms} terms of up to {bits} bits"))?;
        if self.0.len().min(other.0.len()) < SHORTEST_TO_PACK {
            return Ok(self.times_by_terms(other));
        }
        // Kronecker's substitution: one product of long numbers, with a slot for each coefficient.
        Ok(Self::new(split_into_slots(&(self.pack(bits) * other.pack(bits)), bits)))
    }

    fn times_by_terms(&self, other: &Self) -> Self {
        let mut product = vec![BigUint::ZERO; self.0.len() + other.0.len()];
        for (i, a) in self.terms() {
            for (j, b) in other.terms() {
                product[i + j] += a * b;
            }
        }
        Self::new(product)
    }

    fn pack(&self, bits: u64) -> BigUint {
        let slot = |coefficient| {
            BigUint::iter_u32_digits(coefficient).chain(std::iter::repeat(0)).take(bits as usize / 32)
        };
        BigUint::new(self.0.iter().flat_map(slot).collect())
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn polynomials() -> impl Strategy<Value = Polynomial> {
        let digit = prop_oneof![any::<u32>(), Just(u32::MAX)];
        vec(vec(digit, 0..4).prop_map(BigUint::new), 0..60).prop_map(Polynomial::new)
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn packed_products_equal_plain_ones(a in polynomials(), b in polynomials()) {
            prop_assert_eq!(a.times(&b, &Limits::default()).unwrap(), a.times_by_terms(&b));
        }
    }
}
