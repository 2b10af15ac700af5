//! Decides whether any board has the given bins, by fixing one residue of `X` at a time.
//!
//! `X` and `c_i` are as in [`window`](super::window), so that `X ≡ c_i (mod i)` for each *modulus* `i`. Fixing `X`
//! modulo a prime power restricts each `c_i` whose `i` is a multiple of that power, and
//! [`intervals`](super::intervals) then finds the values that the `c_i` can still take. By Theorem 4.3, only a prime
//! power that divides two of the moduli needs fixing. The powers that divide moduli beside given bins are fixed
//! first, so a contradiction between distant given bins shows without trying every filling of the bins between.
//!
//! The search is depth-first, so its time is exponential at worst. Its memory is at most an interval for each value
//! of each `c_i`.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::Given;
use super::intervals::{PossibleSums, ResidueClass};
use crate::error::Result;
use crate::limits::{Limits, progress};
use crate::path::chinese_remainder;
use crate::primes::prime_powers;

pub(super) enum Existence {
    Impossible,
    /// Some board has the given bins, and this value of `q` at the nearest of them.
    Possible(BigUint),
    Unknown,
}

/// Searches these bins for about `effort` steps.
pub(super) fn decide(
    given: &Given,
    bins: RangeInclusive<u64>,
    effort: u64,
    limits: &Limits,
) -> Result<Existence> {
    let nearest = *bins.start();
    let moduli = bins.end() + 2 - nearest;
    let known = given.range(bins.clone()).count() as u64;
    // The first passes go through nearly every value of `c_i` at each given bin, and cannot be interrupted. So the
    // search starts only if the effort covers them.
    if (moduli * (nearest + moduli)).saturating_mul(known) > effort {
        return Ok(Existence::Unknown);
    }
    let stones = (nearest..nearest + moduli).map(|modulus| given.get(&(modulus - 1)).copied()).collect();
    let sums = PossibleSums::new(nearest, stones, limits);
    DigitSearch { nearest, digits: shared_digits(given, bins), sums, effort, limits }.run()
}

/// One digit of `X` in the base `prime`, namely `(X mod power) / (power / prime)`.
///
/// It extends what is known of `X` from modulo `power / prime` to modulo `power`. For `X = 14`, which is 112 in base
/// 3, the digit of the power 3 is 2, and that of the power 9 is 1.
#[derive(Clone, Copy)]
struct PrimeDigit {
    prime: u64,
    power: u64,
    /// How many moduli the power divides.
    uses: usize,
    /// How many of those moduli `i` have bin `i` or bin `i - 1` given.
    uses_beside_given: usize,
}

/// The digits whose powers divide at least two moduli, in the order in which the search fixes them.
fn shared_digits(given: &Given, bins: RangeInclusive<u64>) -> Vec<PrimeDigit> {
    let is_given = |bin: u64| bins.contains(&bin) && given.contains_key(&bin);
    let mut by_power = BTreeMap::new();
    for modulus in *bins.start()..=bins.end() + 1 {
        for (prime, highest) in prime_powers(modulus) {
            for exponent in 1..=highest.ilog(prime) {
                let power = prime.pow(exponent);
                let digit = by_power.entry(power).or_insert(PrimeDigit {
                    prime,
                    power,
                    uses: 0,
                    uses_beside_given: 0,
                });
                digit.uses += 1;
                digit.uses_beside_given += usize::from(is_given(modulus) || is_given(modulus - 1));
            }
        }
    }
    let mut digits: Vec<PrimeDigit> = by_power.into_values().filter(|digit| digit.uses > 1).collect();
    // A higher power divides no more moduli than a lower one, so the digits of one prime stay in increasing order.
    digits.sort_by_key(|digit| (Reverse(digit.uses_beside_given.min(2)), digit.power));
    digits
}

struct DigitSearch<'a> {
    nearest: u64,
    digits: Vec<PrimeDigit>,
    sums: PossibleSums,
    effort: u64,
    limits: &'a Limits,
}

impl DigitSearch<'_> {
    fn run(mut self) -> Result<Existence> {
        // For each digit that is set, the values still to try.
        let mut untried = Vec::new();
        while untried.len() < self.digits.len() {
            let Some(values) = self.possible_values(untried.len())? else { return Ok(Existence::Unknown) };
            untried.push(values);
            if !self.set_next_value(&mut untried) {
                return Ok(Existence::Impossible);
            }
        }
        if !self.sums.pass_forwards() {
            return Ok(Existence::Impossible);
        }
        Ok(match chinese_remainder(self.sums.trace_back().into_iter().zip(self.nearest..))? {
            Some((stones, _)) => Existence::Possible(stones / self.nearest),
            None => Existence::Unknown,
        })
    }

    /// The values of a digit that leave every `c_i` some value, with the most promising last. `None` once the effort
    /// has run out.
    fn possible_values(&mut self, digit: usize) -> Result<Option<Vec<u64>>> {
        let digits = self.digits.len();
        let mut ranked = Vec::new();
        for value in 0..self.digits[digit].prime {
            self.limits.poll(progress!(digit, digits; "fixed {digit} of {digits} residues"))?;
            if self.sums.spent > self.effort {
                return Ok(None);
            }
            self.set(digit, value);
            if self.sums.pass_forwards() {
                ranked.push((self.sums.slack(), value));
            }
            self.unset(digit);
        }
        ranked.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        Ok(Some(ranked.into_iter().map(|(_, value)| value).collect()))
    }

    /// Gives the last digit its next value, or else backtracks to an earlier digit. Returns false if no digit has a
    /// value left.
    fn set_next_value(&mut self, untried: &mut Vec<Vec<u64>>) -> bool {
        while let Some(values) = untried.last_mut() {
            if let Some(value) = values.pop() {
                self.set(untried.len() - 1, value);
                return true;
            }
            untried.pop();
            if let Some(earlier) = untried.len().checked_sub(1) {
                self.unset(earlier);
            }
        }
        false
    }

    fn set(&mut self, digit: usize, value: u64) {
        let PrimeDigit { prime, power, .. } = self.digits[digit];
        for class in self.classes_of(power) {
            while class.residue % power / (power / prime) != value {
                class.residue += class.modulus;
            }
            class.modulus *= prime;
        }
    }

    fn unset(&mut self, digit: usize) {
        let PrimeDigit { prime, power, .. } = self.digits[digit];
        for class in self.classes_of(power) {
            class.modulus /= prime;
            class.residue %= class.modulus;
        }
    }

    /// The residue classes of the `c_i` whose `i` is a multiple of `power`.
    fn classes_of(&mut self, power: u64) -> impl Iterator<Item = &mut ResidueClass> {
        let first = self.nearest.next_multiple_of(power) - self.nearest;
        self.sums.classes.iter_mut().skip(first as usize).step_by(power as usize)
    }
}
