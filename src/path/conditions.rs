//! The congruences that neighbouring bins obey (Theorem 4.5), with bins numbered from 2 as `β` is.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Serialize, Serializer};

use super::check_bin;
use crate::error::Result;
use crate::primes::prime_power_divisors;
use crate::serialize::object;

/// `m_i + m_(i-1) + … + m_(i-d+1) ≡ 0 (mod d)`, for a prime power `d` that properly divides `i`.
///
/// Here `m_i` is `β_i`, the stones in bin `i - 1`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Condition {
    index: u64,
    modulus: u64,
}

impl Serialize for Condition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (first, last) = self.beta_indices().into_inner();
        object!(serializer, { "first" => first, "last" => last, "modulus" => self.modulus, "condition" => self.to_string() })
    }
}

impl Condition {
    /// The `β` indices that are summed.
    pub fn beta_indices(&self) -> RangeInclusive<u64> {
        self.index - self.modulus + 1..=self.index
    }

    /// The bins that are summed, numbered from 1.
    pub fn bins(&self) -> RangeInclusive<u64> {
        self.index - self.modulus..=self.index - 1
    }

    /// The prime power that divides their sum.
    pub fn modulus(&self) -> u64 {
        self.modulus
    }

    /// The conditions whose farthest `β` index is `index`, in increasing order of modulus.
    pub(super) fn ending_at(index: u64) -> Vec<Self> {
        let divisors = prime_power_divisors(index).into_iter().map(|divisor| divisor.power);
        let mut moduli: Vec<u64> = divisors.filter(|&power| power < index).collect();
        moduli.sort_unstable();
        moduli.into_iter().map(|modulus| Self { index, modulus }).collect()
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |index| format!("m{index}");
        let terms: Vec<String> = if self.modulus <= 5 {
            self.beta_indices().rev().map(term).collect()
        } else {
            vec![term(self.index), term(self.index - 1), "…".into(), term(*self.beta_indices().start())]
        };
        write!(f, "{} ≡ 0 (mod {})", terms.join(" + "), self.modulus)
    }
}

/// The conditions under which `m_2, …, m_k`, with each `m_i < i`, start a winning board (Theorem 4.5).
///
/// ```
/// let first = sowing::path::conditions(12)?.next().unwrap();
/// assert_eq!(first.to_string(), "m4 + m3 ≡ 0 (mod 2)");
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Limit`](crate::Error::Limit) if `last_beta_index` is over 1,000,001, which is bin one million.
pub fn conditions(last_beta_index: u64) -> Result<impl Iterator<Item = Condition>> {
    check_bin(last_beta_index.max(2) - 1)?;
    Ok((2..=last_beta_index).flat_map(Condition::ending_at))
}
