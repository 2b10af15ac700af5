//! Whether the given bins have any board, decided one residue of `X` at a time.
//!
//! With `X` and `c_i` as in [`window`](super::window), fixing `X` modulo a prime power restricts
//! each `c_i` whose `i` it divides. One pass then finds the values that each `c_i` can still take,
//! as a few intervals. Only prime powers that two moduli share need fixing, and those that given
//! bins share come first. So a clash between distant bins shows without trying the bins between.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::Given;
use crate::error::Result;
use crate::limits::{Limits, progress};
use crate::path::chinese_remainder;
use crate::path::conditions::prime_powers;

/// What an interval costs, in the steps that effort is measured in.
const INTERVAL_COST: u64 = 16;

/// A first and a last value.
type Interval = (u64, u64);

pub(super) enum Verdict {
    Impossible,
    /// The value of `q` at the nearest bin on some board.
    Possible(BigUint),
    Unknown,
}

/// One more digit of `X` in the base of a prime.
struct Digit {
    prime: u64,
    power: u64,
}

/// `c_i ≡ residue (mod modulus)`, as far as the digits so far tell.
#[derive(Clone, Copy)]
struct Class {
    residue: u64,
    modulus: u64,
}

pub(super) struct Residues {
    nearest: u64,
    /// By place, the stones in the bin just before it, if they are given.
    stones: Vec<Option<u64>>,
    digits: Vec<Digit>,
    classes: Vec<Class>,
    /// What the latest pass found that each `c_i` can be: the values of its class in these intervals.
    reached: Vec<Vec<Interval>>,
    spent: u64,
}

impl Residues {
    /// Searches these bins depth first for about `effort` steps, trying the roomiest value of each digit first.
    pub(super) fn decide(
        given: &Given,
        bins: RangeInclusive<u64>,
        effort: u64,
        limits: &Limits,
    ) -> Result<Verdict> {
        // The first passes go through nearly every value of `c_i` at each given bin, and cannot be cut short.
        let (known, places) = (given.range(bins.clone()).count() as u64, bins.end() + 2 - bins.start());
        if (places * (bins.start() + places)).saturating_mul(known) > effort {
            return Ok(Verdict::Unknown);
        }
        Self::new(given, bins).search(effort, limits)
    }

    fn new(given: &Given, bins: RangeInclusive<u64>) -> Self {
        let (nearest, moduli) = (*bins.start(), *bins.start()..=bins.end() + 1);
        let is_given = |bin: u64| bins.contains(&bin) && given.contains_key(&bin);
        // For each prime power: its prime, the moduli that it divides, and those of them beside a given bin.
        let mut uses = BTreeMap::<u64, (u64, usize, usize)>::new();
        for modulus in moduli.clone() {
            for (prime, highest) in prime_powers(modulus) {
                for power in (1..=highest.ilog(prime)).map(|exponent| prime.pow(exponent)) {
                    let (_, all, beside_given) = uses.entry(power).or_insert((prime, 0, 0));
                    *all += 1;
                    *beside_given += usize::from(is_given(modulus) || is_given(modulus - 1));
                }
            }
        }
        let mut shared: Vec<_> = uses.into_iter().filter(|&(_, (_, all, _))| all > 1).collect();
        // A higher power is used no more often, so the digits of one prime stay in order.
        shared.sort_by_key(|&(power, (_, _, beside_given))| (std::cmp::Reverse(beside_given.min(2)), power));
        Self {
            nearest,
            stones: moduli.clone().map(|modulus| given.get(&(modulus - 1)).copied()).collect(),
            digits: shared.into_iter().map(|(power, (prime, ..))| Digit { prime, power }).collect(),
            reached: moduli.clone().map(|_| Vec::new()).collect(),
            classes: moduli.map(|_| Class { residue: 0, modulus: 1 }).collect(),
            spent: 0,
        }
    }

    fn search(mut self, effort: u64, limits: &Limits) -> Result<Verdict> {
        // For each digit that is set, the values still to try, the best last.
        let mut untried: Vec<Vec<u64>> = Vec::new();
        while untried.len() < self.digits.len() {
            let mut ranked = Vec::new();
            for value in 0..self.digits[untried.len()].prime {
                let bytes = self.reached.iter().map(|intervals| size_of_val(intervals.as_slice())).sum();
                let (fixed, digits) = (untried.len(), self.digits.len());
                limits.poll(bytes, progress!(fixed, digits; "fixed {fixed} of {digits} residues"))?;
                if self.spent > effort {
                    return Ok(Verdict::Unknown);
                }
                self.set(untried.len(), value);
                if self.pass_forwards() {
                    ranked.push((self.room(), value));
                }
                self.unset(untried.len());
            }
            ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
            untried.push(ranked.into_iter().map(|(_, value)| value).collect());
            loop {
                let digit = untried.len() - 1;
                if let Some(value) = untried[digit].pop() {
                    break self.set(digit, value);
                }
                untried.pop();
                let Some(earlier) = digit.checked_sub(1) else { return Ok(Verdict::Impossible) };
                self.unset(earlier);
            }
        }
        if !self.pass_forwards() {
            return Ok(Verdict::Impossible);
        }
        let solution = chinese_remainder(self.trace_back().into_iter().zip(self.nearest..))?;
        Ok(solution.map_or(Verdict::Unknown, |(stones, _)| Verdict::Possible(stones / self.nearest)))
    }

    fn classes_of(&mut self, power: u64) -> impl Iterator<Item = &mut Class> {
        let first = self.nearest.next_multiple_of(power) - self.nearest;
        self.classes.iter_mut().skip(first as usize).step_by(power as usize)
    }

    fn set(&mut self, digit: usize, value: u64) {
        let Digit { prime, power } = self.digits[digit];
        for class in self.classes_of(power) {
            while class.residue % power / (power / prime) != value {
                class.residue += class.modulus;
            }
            class.modulus *= prime;
        }
    }

    fn unset(&mut self, digit: usize) {
        let Digit { prime, power } = self.digits[digit];
        for class in self.classes_of(power) {
            class.modulus /= prime;
            class.residue %= class.modulus;
        }
    }

    /// The stones that the bin just before a place may hold.
    fn bin_before(&self, place: usize) -> (u64, u64) {
        self.stones[place].map_or((0, self.nearest + place as u64 - 1), |stones| (stones, stones))
    }

    /// Finds what each `c_i` can be, given those before it. False if some can be nothing.
    fn pass_forwards(&mut self) -> bool {
        self.reached[0] = Vec::from_iter(self.classes[0].within(0, 0));
        for place in 1..self.classes.len() {
            let (class, stride, (_, most)) =
                (self.classes[place], self.classes[place - 1].modulus, self.bin_before(place));
            let mut here = std::mem::take(&mut self.reached[place]);
            here.clear();
            for &(first, last) in &self.reached[place - 1] {
                if self.stones[place].is_some() {
                    here.extend(
                        (first + most..=last + most)
                            .step_by(stride as usize)
                            .filter_map(|sum| class.within(sum, sum)),
                    );
                    self.spent += (last - first) / stride * INTERVAL_COST / 4;
                } else if let Some(interval) = class.within(first, last + most) {
                    // A free bin spans at least the stride, so nothing between the ends is out of reach.
                    append(&mut here, interval, class.modulus);
                }
                self.spent += INTERVAL_COST;
            }
            self.reached[place] = here;
            if self.reached[place].is_empty() {
                return false;
            }
        }
        true
    }

    /// After a pass, a guess at how easy the other digits will be: the sum over the `c_i` of the
    /// logarithm of their range, given also those after them.
    fn room(&mut self) -> f64 {
        let (mut allowed, mut room) = (self.reached[self.reached.len() - 1].clone(), 0.0);
        for place in (1..self.classes.len()).rev() {
            let (class, earlier, (least, most)) =
                (self.classes[place - 1], &self.reached[place - 1], self.bin_before(place));
            let mut sources = Vec::new();
            allowed.drain(..).for_each(|(first, last)| {
                append(&mut sources, (first.saturating_sub(most), last.saturating_sub(least)), 1)
            });
            for (low, high) in sources {
                let overlapping = earlier[earlier.partition_point(|&(_, last)| last < low)..]
                    .iter()
                    .take_while(|&&(first, _)| first <= high);
                allowed.extend(
                    overlapping.filter_map(|&(first, last)| class.within(first.max(low), last.min(high))),
                );
            }
            self.spent += 2 * INTERVAL_COST * allowed.len() as u64;
            room +=
                (allowed.iter().map(|&(first, last)| last - first + class.modulus).sum::<u64>() as f64).ln();
        }
        room
    }

    /// Values of all the `c_i` that the latest pass allows together.
    fn trace_back(&self) -> Vec<u64> {
        let mut sums = vec![self.reached[self.reached.len() - 1][0].0];
        for place in (1..self.classes.len()).rev() {
            let (most, stride) =
                (sums[sums.len() - 1] - self.stones[place].unwrap_or(0), self.classes[place - 1].modulus);
            let earlier = &self.reached[place - 1];
            let greatest = |&(first, last): &(u64, u64)| {
                Some(first + most.min(last).checked_sub(first)? / stride * stride)
            };
            sums.extend(earlier.iter().rev().find_map(greatest));
        }
        sums.reverse();
        sums
    }
}

impl Class {
    /// Its first and last value from `low` to `high`.
    fn within(self, low: u64, high: u64) -> Option<Interval> {
        let first = low + (self.residue + self.modulus - low % self.modulus) % self.modulus;
        Some((first, high - high.checked_sub(first)? % self.modulus))
    }
}

/// Adds an interval that starts and ends no earlier than the last, joining them if they touch.
fn append(intervals: &mut Vec<Interval>, (first, last): Interval, stride: u64) {
    match intervals.last_mut() {
        Some(previous) if first <= previous.1 + stride => previous.1 = last,
        _ => intervals.push((first, last)),
    }
}
