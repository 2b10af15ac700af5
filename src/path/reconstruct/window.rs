//! Every way to fill in the bins from the nearest given one to the farthest.
//!
//! Let `X` be the stones in bin `a` and beyond, and `c_i` those in bins `a` to `i - 1`. Theorem 3.2
//! asks that `X ≡ c_i (mod i)` for each `i` from `a` on. By Theorem 4.3 there is such an `X`
//! exactly when each `c_i` agrees with the earlier ones modulo the prime powers that they share.
//! So a depth-first search over the `c_i` needs only words, and each leaf gives one `X` in a period.
//!
//! Time is exponential in the bins that are not given, and memory linear in all the bins.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;

use super::Given;
use crate::error::Result;
use crate::limits::{HeapSize, Limits, Meter, Metered, progress};
use crate::path::conditions::prime_powers;
use crate::path::remainders::solve_congruences;

/// What a node costs, in the steps that effort is measured in. It is set high, since this search
/// either ends early or is hopeless, and the scan should have the time.
const NODE_COST: u64 = 64;

pub(super) enum Fillings {
    /// These bins cannot be filled in.
    Impossible(RangeInclusive<u64>),
    /// The least values of `q_a = X/a` that there are.
    Least(Vec<BigUint>),
    /// The least that were met before the effort ran out.
    SoFar(Vec<BigUint>),
}

pub(super) struct Window<'a> {
    given: &'a Given,
    bins: RangeInclusive<u64>,
    /// By `i - a`. They are made as the search reaches them, since a wide window takes seconds to make.
    demands: Metered<Vec<Demand>>,
    /// By prime.
    highest_powers: HashMap<u64, SharedPower>,
}

/// What is asked of one `c_i`.
struct Demand {
    /// `i`.
    modulus: u64,
    /// The stones in bin `i - 1`, if they are given.
    stones: Option<u64>,
    /// The part of the modulus that earlier moduli share.
    shared: u64,
    /// `c_i ≡ Σ weight · c_place (mod shared)`, for each `(place, weight)`.
    sources: Vec<(usize, u64)>,
}

impl HeapSize for Demand {
    fn heap_bytes(&self) -> usize {
        self.sources.heap_bytes()
    }
}

/// A prime power, and an earlier place whose modulus it divides.
#[derive(Clone, Copy)]
struct SharedPower {
    power: u64,
    place: usize,
}

/// The least solutions so far.
struct Solutions {
    quotients: BTreeSet<BigUint>,
    wanted: usize,
    /// Known once there is one.
    period: Option<BigUint>,
}

impl<'a> Window<'a> {
    pub(super) fn new(given: &'a Given, bins: RangeInclusive<u64>, limits: &Limits) -> Self {
        let mut window =
            Self { given, bins, demands: limits.hold(Vec::new()), highest_powers: HashMap::new() };
        window.add_demand();
        window
    }

    /// Searches for about `effort` steps and keeps the least `count` solutions.
    pub(super) fn list(&mut self, effort: u64, count: usize, limits: &Limits) -> Result<Fillings> {
        let nearest = self.nearest_bin();
        let mut meter = limits.meter();
        let mut solutions = Solutions { quotients: BTreeSet::new(), wanted: count, period: None };
        // The `c_i` so far, from `c_a = 0`.
        let mut sums = vec![0];
        let mut deepest = 0;
        let mut spent = 0;
        while spent < effort {
            meter.tick(NODE_COST, progress!(deepest; "filled in bins {nearest} to {}", nearest + deepest))?;
            spent += NODE_COST;
            deepest = deepest.max(sums.len() as u64 - 1);
            if sums.len() == self.demands.len() && !self.add_demand() {
                spent += self.solve(&sums, &mut solutions, &mut meter)?;
            } else if let Some(sum) = self.demands[sums.len()].least_sum(&sums) {
                sums.push(sum);
                continue;
            }
            if !self.backtrack(&mut sums) {
                return Ok(solutions
                    .into_first()
                    .map_or(Fillings::Impossible(nearest..=nearest + deepest), Fillings::Least));
            }
        }
        Ok(Fillings::SoFar(solutions.quotients.into_iter().collect()))
    }

    /// Finds the `X` of a whole filling, and returns the effort that this took.
    fn solve(&self, sums: &[u64], solutions: &mut Solutions, meter: &mut Meter) -> Result<u64> {
        // A modulus that is all shared says nothing new.
        let congruences = (sums.iter().zip(self.demands.iter()))
            .filter(|(_, demand)| demand.shared < demand.modulus)
            .map(|(&sum, demand)| (sum, demand.modulus));
        let cost_each = NODE_COST * (8 + self.demands.len() as u64 / 64);
        let cost = congruences.clone().count() as u64 * cost_each;
        let tick = || meter.tick(cost_each, || "solving the congruences of a board".to_owned());
        if let Some((stones, period)) = solve_congruences(congruences, tick)? {
            solutions.add(stones / self.nearest_bin(), period / self.nearest_bin());
        }
        Ok(cost)
    }

    /// Moves on to the next choice at the deepest place that has one.
    fn backtrack(&self, sums: &mut Vec<u64>) -> bool {
        while let [.., before, last] = sums[..] {
            sums.pop();
            let demand = &self.demands[sums.len()];
            if demand.stones.is_none() && last + demand.shared < before + demand.modulus {
                sums.push(last + demand.shared);
                return true;
            }
        }
        false
    }

    /// False if they are all made.
    fn add_demand(&mut self) -> bool {
        let place = self.demands.len();
        let modulus = self.nearest_bin() + place as u64;
        if modulus > self.bins.end() + 1 {
            return false;
        }
        let mut links = Vec::new();
        for (prime, power) in prime_powers(modulus) {
            let highest = self.highest_powers.entry(prime).or_insert(SharedPower { power: 1, place: 0 });
            if highest.power > 1 {
                links.push(SharedPower { power: power.min(highest.power), place: highest.place });
            }
            if power > highest.power {
                *highest = SharedPower { power, place };
            }
        }
        let shared = links.iter().map(|link| link.power).product();
        let sources = links.iter().map(|link| (link.place, weight(link.power, shared))).collect();
        self.demands.push(Demand {
            modulus,
            stones: self.given.get(&(modulus - 1)).copied(),
            shared,
            sources,
        });
        true
    }

    fn nearest_bin(&self) -> u64 {
        *self.bins.start()
    }

    /// Call this only once some board is known, when making every demand costs little beside finding it.
    pub(super) fn log2_expected_solutions(&mut self) -> f64 {
        while self.add_demand() {}
        let choices = |demand: &Demand| if demand.stones.is_some() { 1 } else { demand.modulus };
        self.demands[1..].iter().map(|demand| (choices(demand) as f64 / demand.shared as f64).log2()).sum()
    }
}

/// The number that is 1 modulo `power`, and 0 modulo the rest of `product`.
fn weight(power: u64, product: u64) -> u64 {
    let rest = (product / power) as i64;
    let inverse = rest.extended_gcd(&(power as i64)).x;
    (rest * inverse).rem_euclid(product as i64) as u64
}

impl Demand {
    fn least_sum(&self, sums: &[u64]) -> Option<u64> {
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

impl Solutions {
    fn add(&mut self, quotient: BigUint, period: BigUint) {
        self.period = Some(period);
        self.quotients.insert(quotient);
        if self.quotients.len() > self.wanted {
            self.quotients.pop_last();
        }
    }

    /// Once the first period has been searched, as many as are wanted, unless there is none.
    fn into_first(self) -> Option<Vec<BigUint>> {
        let period = self.period?;
        let mut first: Vec<BigUint> = self.quotients.into_iter().collect();
        let per_period = first.len();
        while first.len() < self.wanted {
            first.push(&first[first.len() - per_period] + &period);
        }
        Some(first)
    }
}
