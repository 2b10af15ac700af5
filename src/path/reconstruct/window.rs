//! Lists every way to fill in the *window*: the bins from the nearest given one, `a`, to the farthest.
//!
//! Let `X` be the number of stones in bin `a` and beyond, and let the prefix sum `c_i` be the number in bins `a` to
//! `i - 1`. Theorem 3.2 asks that `X ≡ c_i (mod i)` for each `i` from `a` on. By Theorem 4.3 there is such an `X`
//! exactly when each `c_i` agrees with the earlier ones modulo the prime powers that their moduli share. So a
//! depth-first search over the `c_i` needs no big numbers until it reaches a leaf, and each leaf gives one `X` in
//! each period.
//!
//! For example, let bin 3 hold 1 and bin 6 be empty, so that `c_3 = 0`, `c_4 = 1` and `c_7 = c_6`. Then `c_6` must
//! agree with `c_3` modulo 3 and with `c_4` modulo 2. One filling has `c_5 = 4` and `c_6 = 9`, and its congruences
//! give `X = 9`.
//!
//! The time is exponential in the number of bins that are not given, and the memory is linear in the width of the
//! window.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;

use super::Given;
use crate::error::Result;
use crate::limits::{HeapSize, Limits, Meter, Metered, progress};
use crate::path::remainders::solve_congruences;
use crate::primes::prime_powers;

/// What a node costs, in the steps that effort is measured in. It is set high, since this search
/// either ends early or is hopeless, and the scan should have the time.
const NODE_COST: u64 = 64;

pub(super) enum Fillings {
    /// These bins cannot be filled in.
    Impossible(RangeInclusive<u64>),
    /// The least values of `q_a = X/a` that there are.
    Least(Vec<BigUint>),
    /// The least values of `q_a` that were met before the effort ran out.
    SoFar(Vec<BigUint>),
}

pub(super) struct Window<'a> {
    given: &'a Given,
    bins: RangeInclusive<u64>,
    /// The constraint on each `c_i`, indexed by the offset `i - a`. Each is made when the search first reaches it,
    /// since making all those of a wide window takes seconds.
    constraints: Metered<Vec<Constraint>>,
    /// For each prime, its highest power that divides any modulus so far.
    highest_powers: HashMap<u64, SharedPower>,
}

/// The constraints on one prefix sum `c_i`.
struct Constraint {
    /// `i`.
    modulus: u64,
    /// The stones in bin `i - 1`, if they are given.
    stones: Option<u64>,
    /// The gcd of the modulus and the lcm of the earlier moduli. The earlier sums determine `c_i` modulo this.
    shared: u64,
    /// Pairs `(offset, weight)` such that `c_i ≡ Σ weight · c_(a+offset) (mod shared)`, by the Chinese Remainder
    /// Theorem.
    sources: Vec<(usize, u64)>,
}

impl HeapSize for Constraint {
    fn heap_bytes(&self) -> usize {
        self.sources.heap_bytes()
    }
}

/// A prime power, and the offset of an earlier modulus that it divides.
#[derive(Clone, Copy)]
struct SharedPower {
    power: u64,
    offset: usize,
}

/// The least solutions so far.
struct Solutions {
    quotients: BTreeSet<BigUint>,
    wanted: usize,
    /// The period of the solutions in `q_a`, which is known once there is a solution.
    period: Option<BigUint>,
}

impl<'a> Window<'a> {
    pub(super) fn new(given: &'a Given, bins: RangeInclusive<u64>, limits: &Limits) -> Self {
        let mut window =
            Self { given, bins, constraints: limits.hold(Vec::new()), highest_powers: HashMap::new() };
        window.add_constraint();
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
            if sums.len() == self.constraints.len() && !self.add_constraint() {
                spent += self.solve(&sums, &mut solutions, &mut meter)?;
            } else if let Some(sum) = self.constraints[sums.len()].least_sum(&sums) {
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
        // If the earlier moduli share the whole of a modulus, its congruence follows from theirs.
        let congruences = (sums.iter().zip(self.constraints.iter()))
            .filter(|(_, constraint)| constraint.shared < constraint.modulus)
            .map(|(&sum, constraint)| (sum, constraint.modulus));
        let cost_each = NODE_COST * (8 + self.constraints.len() as u64 / 64);
        let cost = congruences.clone().count() as u64 * cost_each;
        let tick = || meter.tick(cost_each, || "solving the congruences of a board".to_owned());
        if let Some((stones, period)) = solve_congruences(congruences, tick)? {
            solutions.add(stones / self.nearest_bin(), period / self.nearest_bin());
        }
        Ok(cost)
    }

    /// Moves to the next value of the last sum that has one, and drops the sums after it. Returns false if there is
    /// none.
    fn backtrack(&self, sums: &mut Vec<u64>) -> bool {
        while let [.., before, last] = sums[..] {
            sums.pop();
            let constraint = &self.constraints[sums.len()];
            if constraint.stones.is_none() && last + constraint.shared < before + constraint.modulus {
                sums.push(last + constraint.shared);
                return true;
            }
        }
        false
    }

    /// Makes the constraint on the next `c_i`. Returns false if the window has no more.
    fn add_constraint(&mut self) -> bool {
        let offset = self.constraints.len();
        let modulus = self.nearest_bin() + offset as u64;
        if modulus > self.bins.end() + 1 {
            return false;
        }
        let mut links = Vec::new();
        for (prime, power) in prime_powers(modulus) {
            let highest = self.highest_powers.entry(prime).or_insert(SharedPower { power: 1, offset: 0 });
            if highest.power > 1 {
                links.push(SharedPower { power: power.min(highest.power), offset: highest.offset });
            }
            if power > highest.power {
                *highest = SharedPower { power, offset };
            }
        }
        let shared = links.iter().map(|link| link.power).product();
        let sources = links.iter().map(|link| (link.offset, weight(link.power, shared))).collect();
        self.constraints.push(Constraint {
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

    /// The logarithm of the expected number of fillings, if each congruence held at random.
    ///
    /// This makes every constraint. So call it only once some board is known, when that costs little beside finding
    /// the board.
    pub(super) fn log2_expected_solutions(&mut self) -> f64 {
        while self.add_constraint() {}
        let choices =
            |constraint: &Constraint| if constraint.stones.is_some() { 1 } else { constraint.modulus };
        self.constraints[1..]
            .iter()
            .map(|constraint| (choices(constraint) as f64 / constraint.shared as f64).log2())
            .sum()
    }
}

/// The number that is 1 modulo `power`, and 0 modulo the rest of `product`.
fn weight(power: u64, product: u64) -> u64 {
    let rest = (product / power) as i64;
    let inverse = rest.extended_gcd(&(power as i64)).x;
    (rest * inverse).rem_euclid(product as i64) as u64
}

impl Constraint {
    /// The least value of `c_i` that meets this constraint after these earlier sums, if there is one.
    fn least_sum(&self, sums: &[u64]) -> Option<u64> {
        let before = sums[sums.len() - 1];
        // Sums are below 2^40 and weights below 2^20, so this stays well within a word.
        let wanted: u64 = self.sources.iter().map(|&(offset, weight)| weight * sums[offset]).sum();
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

    /// The first `wanted` solutions, or `None` if there is none. The whole first period must have been searched, and
    /// later solutions are found by adding the period.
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
