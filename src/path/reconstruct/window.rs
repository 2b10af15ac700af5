//! Every way to fill in the bins from the nearest given one to the farthest.
//!
//! Let `X` be the stones in bin `a` and beyond, and `c_i` those in bins `a` to `i - 1`. Theorem 3.2
//! asks that `X ≡ c_i (mod i)` for each `i` from `a` on. By Theorem 4.3 there is such an `X`
//! exactly when each `c_i` agrees with the earlier ones modulo the prime powers that they share.
//! So a depth-first search over the `c_i` needs only words, and each leaf gives one `X` in a period.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;

use super::Given;
use crate::error::Result;
use crate::limits::Limits;
use crate::path::chinese_remainder;
use crate::path::conditions::prime_powers;

const STEPS_BETWEEN_CHECKS: u64 = 1 << 20;
/// What a node costs, in the steps that effort is measured in. It is set high, since this search
/// either ends early or is hopeless, and the scan should have the time.
const NODE_COST: u64 = 64;

pub(super) enum Outcome {
    /// These bins cannot be filled in.
    Impossible(RangeInclusive<u64>),
    /// The least values of `q_a = X/a` that there are.
    All(Vec<BigUint>),
    /// The least that were met before the effort ran out.
    Some(Vec<BigUint>),
}

pub(super) struct Window {
    places: Vec<Place>,
}

/// What is asked of one `c_i`.
struct Place {
    modulus: u64,
    /// The stones in bin `i - 1`, if they are given.
    stones: Option<u64>,
    /// The part of the modulus that earlier moduli share.
    shared: u64,
    /// `c_i ≡ Σ weight · c_place (mod shared)`, for each `(place, weight)`.
    sources: Vec<(usize, u64)>,
}

impl Window {
    pub(super) fn new(given: &Given, bins: RangeInclusive<u64>) -> Self {
        // For each prime, its highest power so far and the place that has it.
        let mut highest = HashMap::<u64, (u64, usize)>::new();
        let mut places = Vec::new();
        for modulus in *bins.start()..=bins.end() + 1 {
            let mut links = Vec::new();
            for (prime, power) in prime_powers(modulus) {
                let earlier = highest.entry(prime).or_insert((1, 0));
                if earlier.0 > 1 {
                    links.push((earlier.1, power.min(earlier.0)));
                }
                if power > earlier.0 {
                    *earlier = (power, places.len());
                }
            }
            let shared: u64 = links.iter().map(|&(_, power)| power).product();
            // 1 modulo this power and 0 modulo the others.
            let weight = |power: u64| {
                let others = (shared / power) as i64;
                (others * others.extended_gcd(&(power as i64)).x).rem_euclid(shared as i64) as u64
            };
            let sources = links.iter().map(|&(place, power)| (place, weight(power))).collect();
            places.push(Place { modulus, stones: given.get(&(modulus - 1)).copied(), shared, sources });
        }
        Self { places }
    }

    pub(super) fn nearest_bin(&self) -> u64 {
        self.places[0].modulus
    }

    pub(super) fn log2_expected_solutions(&self) -> f64 {
        let choices = |place: &Place| if place.stones.is_some() { 1 } else { place.modulus };
        self.places[1..].iter().map(|place| (choices(place) as f64 / place.shared as f64).log2()).sum()
    }

    /// Searches for about `effort` steps and keeps the least `count` solutions.
    pub(super) fn list(&self, effort: u64, count: usize, limits: &Limits) -> Result<Outcome> {
        let free_places = self.places.iter().filter(|place| place.shared < place.modulus).count() as u64;
        let leaf_cost = free_places * NODE_COST * (8 + self.places.len() as u64 / 64);
        let (mut least, mut period) = (BTreeSet::new(), None);
        let (mut sums, mut deepest) = (vec![0u64], 0);
        let (mut spent, mut next_check) = (0, 0);
        while spent < effort {
            if spent >= next_check {
                limits.check(0, || {
                    format!(
                        "filled in bins {} to {}",
                        self.nearest_bin(),
                        self.nearest_bin() + deepest as u64
                    )
                })?;
                next_check = spent + STEPS_BETWEEN_CHECKS;
            }
            spent += NODE_COST;
            deepest = deepest.max(sums.len() - 1);
            match self.places.get(sums.len()) {
                Some(place) => {
                    if let Some(sum) = place.first_sum(&sums) {
                        sums.push(sum);
                        continue;
                    }
                }
                None => {
                    spent += leaf_cost;
                    let congruences =
                        self.places.iter().zip(&sums).filter(|(place, _)| place.shared < place.modulus);
                    if let Some((stones, lcm)) =
                        chinese_remainder(congruences.map(|(place, &sum)| (sum, place.modulus)))?
                    {
                        period = Some(lcm / self.nearest_bin());
                        least.insert(stones / self.nearest_bin());
                        if least.len() > count {
                            least.pop_last();
                        }
                    }
                }
            }
            if !self.backtrack(&mut sums) {
                return Ok(match period {
                    Some(period) => Outcome::All(repeated(least, &period, count)),
                    None => Outcome::Impossible(self.nearest_bin()..=self.nearest_bin() + deepest as u64),
                });
            }
        }
        Ok(Outcome::Some(least.into_iter().collect()))
    }

    /// Moves on to the next choice at the deepest place that has one.
    fn backtrack(&self, sums: &mut Vec<u64>) -> bool {
        while let [.., before, last] = sums[..] {
            sums.pop();
            let place = &self.places[sums.len()];
            if place.stones.is_none() && last + place.shared < before + place.modulus {
                sums.push(last + place.shared);
                return true;
            }
        }
        false
    }
}

impl Place {
    fn first_sum(&self, sums: &[u64]) -> Option<u64> {
        let before = sums[sums.len() - 1];
        // Sums are below 2^40 and weights below 2^20, so this stays well within a word.
        let wanted: u64 = self.sources.iter().map(|&(place, weight)| weight * sums[place]).sum();
        let fewest = (wanted + (self.shared - 1) * before) % self.shared;
        match self.stones {
            Some(stones) => (stones % self.shared == fewest).then_some(before + stones),
            None => Some(before + fewest),
        }
    }
}

/// The first `count` values, given all those in the first period if there are fewer.
fn repeated(least: BTreeSet<BigUint>, period: &BigUint, count: usize) -> Vec<BigUint> {
    let mut values: Vec<BigUint> = least.into_iter().collect();
    let per_period = values.len();
    while values.len() < count {
        values.push(&values[values.len() - per_period] + period);
    }
    values
}
