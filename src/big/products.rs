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

/// Multiplies matrices of long numbers, and keeps what later products can use again.
#[derive(Default)]
pub(crate) struct Multiplier {
    #[cfg(feature = "fast-products")]
    fourier: Fourier,
}

impl Multiplier {
    /// Matrices are given by rows. Columns of `left` beyond the rows of `right` are left out.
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
