//! Work on long numbers that the `fast-products` feature speeds up. The answers are the same without it.

use num_bigint::{BigInt, BigUint};

#[cfg(feature = "fast-products")]
use super::fourier::{Fourier, decimal_by_halves};

/// The number in decimal, as `to_string` gives it. With the `fast-products` feature, millions of digits are quick.
pub fn decimal(value: &BigUint) -> String {
    if let Ok(word) = u64::try_from(value) {
        return word.to_string();
    }
    #[cfg(feature = "fast-products")]
    if let Some(text) = decimal_by_halves(value) {
        return text;
    }
    value.to_string()
}

/// Multiplies matrices of long numbers, and keeps its tables of roots of unity for later products.
#[derive(Default)]
pub(crate) struct Multiplier {
    #[cfg(feature = "fast-products")]
    fourier: Fourier,
}

impl Multiplier {
    /// The product of two matrices, each given as a list of rows. If `left` has more columns than `right` has rows,
    /// the extra columns are ignored.
    pub(crate) fn multiply(&mut self, left: &[Vec<BigInt>], right: &[Vec<BigInt>]) -> Vec<Vec<BigInt>> {
        #[cfg(feature = "fast-products")]
        if let Some(product) = self.fourier.multiply(left, right) {
            return product;
        }
        plain_product(left, right)
    }
}

pub(super) fn plain_product(left: &[Vec<BigInt>], right: &[Vec<BigInt>]) -> Vec<Vec<BigInt>> {
    let columns = right.first().map_or(0, Vec::len);
    let entry = |row: &[BigInt], column: usize| row.iter().zip(right).map(|(a, b)| a * &b[column]).sum();
    left.iter().map(|row| (0..columns).map(|column| entry(row, column)).collect()).collect()
}
