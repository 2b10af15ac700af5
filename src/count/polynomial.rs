//! Polynomials whose coefficients count boards.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::big::footprint;
use crate::error::Result;
use crate::limits::Limits;

/// With a factor shorter than this, multiplying term by term is quicker.
const SHORTEST_TO_PACK: usize = 16;

/// Coefficients from the constant up. The last is not zero.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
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
                let second = if left == right { first.clone() } else { Self::product(right, most, limits)? };
                let mut product = first.times(&second, limits)?.0;
                product.truncate(most.saturating_add(1));
                Ok(Self::new(product))
            }
        }
    }

    fn times(&self, other: &Self, limits: &Limits) -> Result<Self> {
        let (bits, terms) = (Self::bits_for(&(self.sum() * other.sum())), self.0.len() + other.0.len());
        let bytes = terms.saturating_mul(32 + bits as usize);
        limits.check(bytes, || format!("multiplying polynomials into {terms} terms of up to {bits} bits"))?;
        if self.0.len().min(other.0.len()) < SHORTEST_TO_PACK {
            return Ok(self.times_by_terms(other));
        }
        // Kronecker's substitution: one product of long numbers, with a slot for each coefficient.
        Ok(Self::unpack(&(self.pack(bits) * other.pack(bits)), bits))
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

    /// A slot width, in whole 32-bit digits, that holds any coefficient up to `most`.
    pub(super) fn bits_for(most: &BigUint) -> u64 {
        most.bits().max(1).next_multiple_of(32)
    }

    fn pack(&self, bits: u64) -> BigUint {
        let slot = |coefficient| {
            BigUint::iter_u32_digits(coefficient).chain(std::iter::repeat(0)).take(bits as usize / 32)
        };
        BigUint::new(self.0.iter().flat_map(slot).collect())
    }

    /// The polynomial whose value at `2^bits` is `packed`.
    pub(super) fn unpack(packed: &BigUint, bits: u64) -> Self {
        Self::new(packed.to_u32_digits().chunks(bits as usize / 32).map(BigUint::from_slice).collect())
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
