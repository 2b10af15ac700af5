//! Sums of products of long numbers, by number-theoretic transforms modulo two primes.
//!
//! A number is a polynomial in 32-bit digits. A coefficient of a sum of products is below 2^64 for each
//! pair of digits that meet in it, and the two residues fix it exactly while it is below 2^98.

use std::collections::hash_map::{Entry, HashMap};

use num_bigint::{BigInt, Sign};
use rayon::prelude::*;
use tfhe_ntt::prime64::Plan;

/// Each is just below 2^50, and 1 modulo 2^31. The smaller comes first.
///
/// For each, tfhe-ntt's Barrett reduction needs only one correction, which is the case that it is surest of.
const PRIMES: [u64; 2] = [1125798975111169, 1125818302464001];
/// The inverse of the first prime modulo the second.
const INVERSE: u64 = 58250;
const MOST_DIGIT_PAIRS: usize = 1 << 34;
/// With a factor shorter than this, long multiplication is quicker.
const FEWEST_BITS: u64 = 3000;
/// Shorter transforms are not worth handing to another thread.
const DIGITS_TO_SHARE: usize = 1 << 12;

/// Keeps the roots of unity for each length that has been used.
#[derive(Default)]
pub(crate) struct Fourier(HashMap<usize, Transform>);

/// Transforms of one length.
pub(super) struct Transform([Plan; 2]);

pub(super) type Spectrum = [Vec<u64>; 2];

impl Fourier {
    /// A transform for products of this many digits, unless they are too long for the primes.
    pub(super) fn transform(&mut self, digits: usize) -> Option<&Transform> {
        let length = digits.max(16).next_power_of_two();
        Some(match self.0.entry(length) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(room) => {
                let [first, second] = PRIMES.map(|prime| Plan::try_new(length, prime));
                room.insert(Transform([first?, second?]))
            }
        })
    }

    /// The product of two matrices, given by rows. Columns of `left` beyond the rows of `right` are left out.
    ///
    /// Each entry is transformed once, however many products it is in.
    pub(crate) fn multiply(&mut self, left: &[Vec<BigInt>], right: &[Vec<BigInt>]) -> Vec<Vec<BigInt>> {
        let longest = |matrix: &[Vec<BigInt>]| matrix.iter().flatten().map(BigInt::bits).max().unwrap_or(0);
        let (bits, columns) = ([longest(left), longest(right)], right.first().map_or(0, Vec::len));
        let digits = (bits[0].div_ceil(32) + bits[1].div_ceil(32)) as usize;
        let suits = bits[0].min(bits[1]) >= FEWEST_BITS && digits * right.len() <= MOST_DIGIT_PAIRS;
        let Some(transform) = suits.then(|| self.transform(digits)).flatten() else {
            let entry =
                |row: &[BigInt], column: usize| row.iter().zip(right).map(|(a, b)| a * &b[column]).sum();
            return left.iter().map(|row| (0..columns).map(|column| entry(row, column)).collect()).collect();
        };
        let spectra = |matrix: &[Vec<BigInt>], width: usize| {
            transform.each(matrix.len() * width, |index| {
                let entry = &matrix[index / width][index % width];
                transform.forward(entry.iter_u32_digits(), entry.sign() == Sign::Minus)
            })
        };
        let (rows, inner) = (left.len(), right.len());
        let (left, right) = (spectra(left, inner), spectra(right, columns));
        let entries = transform.each(rows * columns, |index| {
            let pairs = left[index / columns * inner..][..inner]
                .iter()
                .zip(right[index % columns..].iter().step_by(columns));
            carried(transform.sum_of_products(pairs).take(digits))
        });
        let mut entries = entries.into_iter();
        (0..rows).map(|_| entries.by_ref().take(columns).collect()).collect()
    }
}

impl Transform {
    /// Does `count` jobs that each take a transform or so.
    pub(super) fn each<T: Send>(&self, count: usize, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
        if self.0[0].ntt_size() < DIGITS_TO_SHARE {
            return (0..count).map(job).collect();
        }
        (0..count).into_par_iter().map(job).collect()
    }

    pub(super) fn forward(&self, digits: impl Iterator<Item = u32>, is_negative: bool) -> Spectrum {
        let mut first = Vec::with_capacity(self.0[0].ntt_size());
        first.extend(digits.map(u64::from));
        first.resize(self.0[0].ntt_size(), 0);
        let mut spectrum = [first.clone(), first];
        for (values, plan) in spectrum.iter_mut().zip(&self.0) {
            if is_negative {
                values
                    .iter_mut()
                    .for_each(|digit| *digit = if *digit == 0 { 0 } else { plan.modulus() - *digit });
            }
            plan.fwd(values);
        }
        spectrum
    }

    /// The coefficients, from the lowest.
    pub(super) fn sum_of_products<'a, Pairs>(&self, pairs: Pairs) -> impl Iterator<Item = i128> + use<Pairs>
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

/// The number nearest 0 with these residues, by Garner's formula and Shoup's product.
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

/// The value at 2^32 of a polynomial.
fn carried(coefficients: impl Iterator<Item = i128>) -> BigInt {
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
    // The digits are in two's complement.
    digits.iter_mut().for_each(|digit| *digit = !*digit);
    BigInt::new(Sign::Minus, digits) - 1
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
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
            for (row, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let plain: BigInt = (0..3).map(|inner| &left[row][inner] * &right[inner][column]).sum();
                prop_assert_eq!(&product[row][column], &plain);
            }
        }

        #[test]
        fn residues_fix_every_coefficient(number in -(1i128 << 98)..1 << 98, shift in 0u32..98) {
            let [first, second] = PRIMES.map(|prime| (number >> shift).rem_euclid(prime.into()) as u64);
            prop_assert_eq!(with_residues(first, second), number >> shift);
        }
    }
}
