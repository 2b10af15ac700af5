//! Sums of products of long numbers, by number-theoretic transforms modulo two primes.
//!
//! A number is the value at 2^32 of the polynomial whose coefficients are its 32-bit digits. We multiply and add the
//! polynomials modulo each prime, recover each coefficient from its two residues by the Chinese Remainder Theorem,
//! and then propagate the carries. Each pair of digits adds less than 2^64 to a coefficient, and the residues
//! determine a coefficient whose absolute value is below 2^98. So the result is exact while at most 2^34 pairs meet
//! in one coefficient.
//!
//! A product of `n` digits takes time of the order of `n log n`, and memory linear in `n`.

mod radix;

use std::collections::hash_map::{Entry, HashMap};

use num_bigint::{BigInt, Sign};
use rayon::prelude::*;
use tfhe_ntt::prime64::Plan;

pub(super) use self::radix::decimal_by_halves;

/// Each prime is just below 2^50, and is 1 modulo 2^31 so that it has the roots of unity for long transforms. The
/// smaller comes first.
///
/// They are chosen so that tfhe-ntt's Barrett reduction needs only one correction step, which is its most reliable
/// case. A test checks this.
const PRIMES: [u64; 2] = [1125798975111169, 1125818302464001];
/// The inverse of the first prime modulo the second.
const INVERSE: u64 = 58250;
const MOST_DIGIT_PAIRS: u64 = 1 << 34;
/// With a factor shorter than this, long multiplication is quicker.
const FEWEST_BITS: u64 = 3000;
/// Shorter transforms are not worth handing to another thread.
const DIGITS_TO_SHARE: usize = 1 << 12;

/// Keeps the roots of unity for each length that has been used.
#[derive(Default)]
pub(super) struct Fourier(HashMap<usize, Transform>);

/// The transforms of one length: tfhe-ntt's precomputed tables for each prime.
struct Transform([Plan; 2]);

/// The transform of one polynomial, modulo each prime.
type Spectrum = [Vec<u64>; 2];

impl Fourier {
    /// A transform for products of this many digits, unless they are too long for the primes.
    fn transform(&mut self, digits: usize) -> Option<&Transform> {
        let length = digits.max(16).next_power_of_two();
        Some(match self.0.entry(length) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(vacant) => {
                let [first, second] = PRIMES.map(|prime| Plan::try_new(length, prime));
                vacant.insert(Transform([first?, second?]))
            }
        })
    }

    /// The product of two matrices, or `None` if their entries are too short for transforms to be quicker, or too
    /// long for the primes.
    ///
    /// Each entry is transformed once, however many products it is in.
    pub(super) fn multiply(
        &mut self,
        left: &[Vec<BigInt>],
        right: &[Vec<BigInt>],
    ) -> Option<Vec<Vec<BigInt>>> {
        let longest = |matrix: &[Vec<BigInt>]| matrix.iter().flatten().map(BigInt::bits).max().unwrap_or(0);
        let left_bits = longest(left);
        let right_bits = longest(right);
        let digits = (left_bits.div_ceil(32) + right_bits.div_ceil(32)) as usize;
        let inner = right.len();
        if left_bits.min(right_bits) < FEWEST_BITS || digits as u64 * inner as u64 > MOST_DIGIT_PAIRS {
            return None;
        }
        let transform = self.transform(digits)?;
        let spectra = |matrix: &[Vec<BigInt>], width: usize| {
            transform.each(matrix.len() * width, |index| {
                let entry = &matrix[index / width][index % width];
                transform.forward(entry.iter_u32_digits(), entry.sign())
            })
        };
        let rows = left.len();
        let columns = right.first()?.len();
        let left = spectra(left, inner);
        let right = spectra(right, columns);
        let entries = transform.each(rows * columns, |index| {
            let row = left[index / columns * inner..][..inner].iter();
            let column = right[index % columns..].iter().step_by(columns);
            propagate_carries(transform.sum_of_products(row.zip(column)).take(digits))
        });
        let mut entries = entries.into_iter();
        Some((0..rows).map(|_| entries.by_ref().take(columns).collect()).collect())
    }
}

impl Transform {
    /// Runs `count` jobs that each cost about one transform, in parallel if the transforms are long enough.
    fn each<T: Send>(&self, count: usize, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        if self.0[0].ntt_size() < DIGITS_TO_SHARE {
            return (0..count).map(job).collect();
        }
        (0..count).into_par_iter().map(job).collect()
    }

    fn forward(&self, digits: impl Iterator<Item = u32>, sign: Sign) -> Spectrum {
        let mut first = Vec::with_capacity(self.0[0].ntt_size());
        first.extend(digits.map(u64::from));
        first.resize(self.0[0].ntt_size(), 0);
        let mut spectrum = [first.clone(), first];
        for (values, plan) in spectrum.iter_mut().zip(&self.0) {
            if sign == Sign::Minus {
                values
                    .iter_mut()
                    .for_each(|digit| *digit = if *digit == 0 { 0 } else { plan.modulus() - *digit });
            }
            plan.fwd(values);
        }
        spectrum
    }

    /// The coefficients, from the lowest, of the sum of the products of these pairs of transformed polynomials.
    fn sum_of_products<'a, Pairs>(&self, pairs: Pairs) -> impl Iterator<Item = i128> + use<Pairs>
    where
        Pairs: Iterator<Item = (&'a Spectrum, &'a Spectrum)> + Clone,
    {
        let [first, second] = [0, 1].map(|prime| {
            let plan = &self.0[prime];
            let mut sum = vec![0; plan.ntt_size()];
            pairs
                .clone()
                .for_each(|(left, right)| plan.mul_accumulate(&mut sum, &left[prime], &right[prime]));
            plan.inv(&mut sum);
            plan.normalize(&mut sum);
            sum
        });
        first.into_iter().zip(second).map(|(first, second)| with_residues(first, second))
    }
}

/// The number nearest 0 with these residues modulo the two primes, by Garner's formula. Its one modular product is
/// by Shoup's method, which needs no division.
#[inline]
fn with_residues(first: u64, second: u64) -> i128 {
    const SCALED_INVERSE: u128 = ((INVERSE as u128) << 64) / PRIMES[1] as u128;
    let difference = second.wrapping_add(PRIMES[1]).wrapping_sub(first);
    let quotient = (u128::from(difference).wrapping_mul(SCALED_INVERSE) >> 64) as u64;
    let times = difference.wrapping_mul(INVERSE).wrapping_sub(quotient.wrapping_mul(PRIMES[1]));
    let times = times.min(times.wrapping_sub(PRIMES[1]));
    let times = if times > PRIMES[1] / 2 { times.wrapping_sub(PRIMES[1]) } else { times } as i64;
    i128::from(times).wrapping_mul(PRIMES[0].into()).wrapping_add(first.into())
}

/// The value at 2^32 of the polynomial with these coefficients, from the lowest.
fn propagate_carries(coefficients: impl Iterator<Item = i128>) -> BigInt {
    let mut carry = 0i128;
    let mut digits: Vec<u32> = (coefficients.chain([0; 4]))
        .map(|coefficient| {
            let sum = carry + coefficient;
            carry = sum >> 32;
            sum as u32
        })
        .collect();
    if carry == 0 {
        return BigInt::new(Sign::Plus, digits);
    }
    // The number is negative, and its digits are in two's complement.
    digits.iter_mut().for_each(|digit| *digit = !*digit);
    BigInt::new(Sign::Minus, digits) - 1
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::big::products::plain_product;
    use crate::testing::seeded;

    fn matrix(rows: usize, columns: usize) -> impl Strategy<Value = Vec<Vec<BigInt>>> {
        let digits =
            prop_oneof![vec(any::<u32>(), 0..260), vec(Just(u32::MAX), 126..130), vec(0u32..2, 0..260)];
        let sign = prop::sample::select(&[Sign::Plus, Sign::Minus]);
        vec(vec((sign, digits).prop_map(|(sign, digits)| BigInt::new(sign, digits)), columns), rows)
    }

    /// The condition in tfhe-ntt's `BarrettInit64`, for its two widths of word.
    #[test]
    fn one_correction_is_enough_for_each_prime() {
        for prime in PRIMES.map(u128::from) {
            let bits = prime.ilog2() + 1;
            for word in [52, 64] {
                assert!((1 << (bits + word - 1)) % prime <= prime - (1 << (bits - 1)), "{prime} {word}");
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn products_equal_long_multiplication(left in matrix(2, 4), right in matrix(3, 2)) {
            let product = Fourier::default().multiply(&left, &right);
            prop_assume!(product.is_some());
            prop_assert_eq!(product, Some(plain_product(&left, &right)));
        }

        #[test]
        fn residues_fix_every_coefficient(number in -(1i128 << 98)..1 << 98, shift in 0u32..98) {
            let [first, second] = PRIMES.map(|prime| (number >> shift).rem_euclid(prime.into()) as u64);
            prop_assert_eq!(with_residues(first, second), number >> shift);
        }
    }
}
