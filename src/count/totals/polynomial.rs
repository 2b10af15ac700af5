//! Polynomials whose coefficients count boards.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::big::{slot_bits, split_into_slots};
use crate::error::Result;
use crate::limits::{HeapSize, Limits};

/// Coefficients from the constant up. The last is not zero.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial(Vec<BigUint>);

impl HeapSize for Polynomial {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl Polynomial {
    pub(crate) fn new(mut coefficients: Vec<BigUint>) -> Self {
        while coefficients.last().is_some_and(BigUint::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub(crate) fn one() -> Self {
        Self(vec![BigUint::one()])
    }

    pub(crate) fn coefficients(&self) -> &[BigUint] {
        &self.0
    }

    /// The degree of the zero polynomial is taken to be 0.
    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(crate) fn coefficient(&self, power: usize) -> &BigUint {
        self.0.get(power).unwrap_or(&BigUint::ZERO)
    }

    /// The terms that are not zero, as `(power, coefficient)`.
    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &BigUint)> {
        self.0.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero())
    }

    /// A bit set in which bit `i` is set if the coefficient of `x^i` is not zero.
    pub(crate) fn support(&self) -> BigUint {
        let mut bits = vec![0u32; self.0.len().div_ceil(32)];
        for (power, _) in self.terms() {
            bits[power / 32] |= 1 << (power % 32);
        }
        BigUint::new(bits)
    }

    pub(crate) fn sum(&self) -> BigUint {
        self.0.iter().sum()
    }

    pub(crate) fn plus(mut self, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len()), BigUint::ZERO);
        for (power, coefficient) in other.terms() {
            self.0[power] += coefficient;
        }
        self
    }

    /// Each coefficient must be a multiple of the divisor.
    pub(super) fn divided_by(self, divisor: usize) -> Self {
        Self(self.0.into_iter().map(|coefficient| coefficient / divisor).collect())
    }

    /// Multiplies by `x^power`, and drops the powers above `highest`.
    pub(crate) fn shifted(self, power: usize, highest: usize) -> Self {
        let coefficients = std::iter::repeat_n(BigUint::ZERO, power).chain(self.0);
        Self::new(coefficients.take(highest.saturating_add(1)).collect())
    }

    /// Substitutes `x^factor` for `x`, and drops the powers above `highest`.
    pub(crate) fn stretched(&self, factor: usize, highest: usize, limits: &Limits) -> Result<Self> {
        let degree = self.degree().min(highest / factor) * factor;
        let bytes = self.heap_bytes() + degree * size_of::<BigUint>();
        limits.poll_for(bytes, || format!("spreading a polynomial over {degree} terms"))?;
        let mut coefficients = vec![BigUint::ZERO; degree + 1];
        for (stretched, coefficient) in coefficients.iter_mut().step_by(factor).zip(&self.0) {
            stretched.clone_from(coefficient);
        }
        Ok(Self::new(coefficients))
    }

    /// The product without its powers above `highest`. Factors are paired off, so that sizes stay balanced.
    pub(crate) fn product(factors: &[&Self], highest: usize, limits: &Limits) -> Result<Self> {
        let terms = highest.saturating_add(1);
        match factors {
            [] => return Ok(Self::one()),
            [only] => return Ok(Self::new(only.0.iter().take(terms).cloned().collect())),
            _ => {}
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let first = Self::product(left, highest, limits)?;
        let is_square =
            left.len() == right.len() && left.iter().zip(right).all(|(a, b)| std::ptr::eq(*a, *b));
        let second = if is_square { first.clone() } else { Self::product(right, highest, limits)? };
        let mut product = first.times(&second, limits)?.0;
        product.truncate(terms);
        Ok(Self::new(product))
    }

    /// The cross-correlation with `P`, the product of `factors`: its coefficient of `x^i` is the sum over `j` of
    /// `self[i + j] * P[j]`.
    ///
    /// It has no power above `highest`.
    pub(crate) fn correlate(&self, factors: &[&Self], highest: usize, limits: &Limits) -> Result<Self> {
        let mut reversed = Self::product(factors, self.0.len(), limits)?;
        reversed.0.reverse();
        let product = if factors.is_empty() { self.clone() } else { self.times(&reversed, limits)? };
        let coefficients = product.0.into_iter().skip(reversed.degree());
        Ok(Self::new(coefficients.take(highest + 1).collect()))
    }

    fn times(&self, other: &Self, limits: &Limits) -> Result<Self> {
        // No coefficient of the product is above the sum of them all.
        let bits = slot_bits(&(self.sum() * other.sum()));
        let terms = self.0.len() + other.0.len();
        let bytes = terms.saturating_mul(32 + bits as usize);
        limits
            .poll_for(bytes, || format!("multiplying polynomials into {terms} terms of up to {bits} bits"))?;
        // Kronecker's substitution: one product of long numbers, with a slot for each coefficient.
        Ok(Self::new(split_into_slots(&(self.pack(bits) * other.pack(bits)), bits)))
    }

    /// The plain check on [`Self::times`].
    #[cfg(test)]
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
        let digits_per_slot = bits as usize / 32;
        let mut digits = Vec::with_capacity(self.0.len() * digits_per_slot);
        for coefficient in &self.0 {
            digits.extend(coefficient.iter_u32_digits().chain(std::iter::repeat(0)).take(digits_per_slot));
        }
        BigUint::new(digits)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{limits, seeded};

    fn polynomials() -> impl Strategy<Value = Polynomial> {
        let digit = prop_oneof![any::<u32>(), Just(u32::MAX)];
        vec(vec(digit, 0..4).prop_map(BigUint::new), 0..60).prop_map(Polynomial::new)
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn packed_products_equal_plain_ones(a in polynomials(), b in polynomials()) {
            prop_assert_eq!(a.times(&b, &limits()).unwrap(), a.times_by_terms(&b));
        }
    }
}
