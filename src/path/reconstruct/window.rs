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
use crate::limits::{Limits, progress};
use crate::path::conditions::prime_powers;
use crate::path::remainders::solve_congruences;

/// What a node costs, in the steps that effort is measured in. It is set high, since this search
/// either ends early or is hopeless, and the scan should have the time.
const NODE_COST: u64 = 64;
const PLACE_BYTES: usize = 192;

pub(super) enum Outcome {
    /// These bins cannot be filled in.
    Impossible(RangeInclusive<u64>),
    /// The least values of `q_a = X/a` that there are.
    All(Vec<BigUint>),
    /// The least that were met before the effort ran out.
    Some(Vec<BigUint>),
}

pub(super) struct Window<'a> {
    given: &'a Given,
    bins: RangeInclusive<u64>,
    /// Made as the search reaches them, since a wide window takes seconds to make.
    places: Vec<Place>,
    /// For each prime, its highest power so far and the place that has it.
    highest: HashMap<u64, (u64, usize)>,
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

impl<'a> Window<'a> {
    pub(super) fn new(given: &'a Given, bins: RangeInclusive<u64>) -> Self {
        let mut window = Self { given, bins, places: Vec::new(), highest: HashMap::new() };
        window.add_place();
        window
    }

    /// False if all the places are made.
    fn add_place(&mut self) -> bool {
        let modulus = self.nearest_bin() + self.places.len() as u64;
        if modulus > self.bins.end() + 1 {
            return false;
        }
        let mut links = Vec::new();
        for (prime, power) in prime_powers(modulus) {
            let earlier = self.highest.entry(prime).or_insert((1, 0));
            if earlier.0 > 1 {
                links.push((earlier.1, power.min(earlier.0)));
            }
            if power > earlier.0 {
                *earlier = (power, self.places.len());
            }
        }
        let shared: u64 = links.iter().map(|&(_, power)| power).product();
        // 1 modulo this power and 0 modulo the others.
        let weight = |power: u64| {
            let others = (shared / power) as i64;
            (others * others.extended_gcd(&(power as i64)).x).rem_euclid(shared as i64) as u64
        };
        let sources = links.iter().map(|&(place, power)| (place, weight(power))).collect();
        self.places.push(Place { modulus, stones: self.given.get(&(modulus - 1)).copied(), shared, sources });
        true
    }

    pub(super) fn nearest_bin(&self) -> u64 {
        *self.bins.start()
    }

    /// Call this only once some board is known, when making every place costs little beside finding it.
    pub(super) fn log2_expected_solutions(&mut self) -> f64 {
        while self.add_place() {}
        let choices = |place: &Place| if place.stones.is_some() { 1 } else { place.modulus };
        self.places[1..].iter().map(|place| (choices(place) as f64 / place.shared as f64).log2()).sum()
    }

    /// Searches for about `effort` steps and keeps the least `count` solutions.
    pub(super) fn list(&mut self, effort: u64, count: usize, limits: &Limits) -> Result<Outcome> {
        let (mut least, mut period) = (BTreeSet::new(), None);
        let (mut sums, mut deepest) = (vec![0u64], 0);
        let (mut spent, mut meter, nearest) = (0, limits.meter(), self.nearest_bin());
        while spent < effort {
            let reached = progress!(deepest; "filled in bins {nearest} to {}", nearest + deepest as u64);
            meter.spend(NODE_COST, self.places.len() * PLACE_BYTES, reached)?;
            spent += NODE_COST;
            deepest = deepest.max(sums.len() - 1);
            if sums.len() == self.places.len() {
                self.add_place();
            }
            match self.places.get(sums.len()) {
                Some(place) => {
                    if let Some(sum) = place.first_sum(&sums) {
                        sums.push(sum);
                        continue;
                    }
                }
                None => {
                    let free =
                        self.places.iter().zip(&sums).filter(|(place, _)| place.shared < place.modulus);
                    let cost_each = NODE_COST * (8 + self.places.len() as u64 / 64);
                    spent += free.clone().count() as u64 * cost_each;
                    let congruences = free.map(|(place, &sum)| (sum, place.modulus));
                    let spend =
                        || meter.spend(cost_each, 0, || "solving the congruences of a board".to_owned());
                    if let Some((stones, lcm)) = solve_congruences(congruences, spend)? {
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
