//! Checks [`Candidates`] against all the given bins in increasing order, so that the first to match is the least.
//!
//! A candidate is a value of `q` just beyond the anchor. To *follow* it is to apply the recurrence for `q` bin by
//! bin, outwards to the farthest given bin and then inwards to the nearest, and to compare with each given bin on
//! the way.
//!
//! The time is linear in the least total, times the share of candidates that the sieves pass. The memory is that of
//! the sieves' tables.

use num_bigint::BigUint;

use super::candidates::Candidates;
use super::{Given, GivenBin, add_totals};
use crate::error::Result;
use crate::limits::{Limits, Meter, progress};

/// How many candidates are followed together. The whole batch passes one bin before the next, so that the processor
/// can overlap their multiplications.
const BATCH: usize = 1 << 10;
const WIDE_SPAN: u64 = 1 << 10;

/// A callback that is told of work as it is done, and stops the scan by returning an error.
type Spend<'a> = &'a mut dyn FnMut(u64) -> Result<()>;

pub(super) struct Scan {
    given: Vec<GivenBin>,
    candidates: Candidates,
    /// Candidates that are still to be followed. If there are too many to follow at once, they are sorted with the
    /// least last.
    waiting: Vec<u64>,
    totals: Vec<BigUint>,
}

impl Scan {
    pub(super) fn new(given: &Given) -> Self {
        let given: Vec<GivenBin> = given.iter().map(|(&bin, &stones)| GivenBin { bin, stones }).collect();
        Self { candidates: Candidates::new(&given), given, waiting: Vec::new(), totals: Vec::new() }
    }

    /// The logarithm of the number of boards for each one that matches, if the bins were independent and uniform.
    pub(super) fn log2_rarity(&self) -> f64 {
        self.given.iter().map(|given| ((given.bin + 1) as f64).log2()).sum()
    }

    /// Continues the scan for about `effort` steps. Returns true once the first `count` totals are known.
    pub(super) fn advance(&mut self, effort: u64, count: usize, limits: &Limits) -> Result<bool> {
        if self.span() > effort {
            return Ok(false);
        }
        let mut meter = limits.meter();
        let mut spent = 0;
        while spent < effort && (!self.waiting.is_empty() || self.has_more_blocks()) {
            let ruled_out = self.candidates.reached * self.beyond_anchor();
            let spend = &mut |work| {
                spent += work;
                meter.tick(work, progress!(ruled_out; "searched the boards of up to {ruled_out} stones"))
            };
            if self.waiting.is_empty() {
                spend(self.take_blocks())?;
            }
            for quotient in self.next_matches(spend)? {
                add_totals(&mut self.totals, self.given[0].bin, &quotient.into(), count, limits)?;
                if self.totals.len() == count {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The totals found so far, which are the first ones.
    pub(super) fn take_totals(&mut self) -> Vec<BigUint> {
        std::mem::take(&mut self.totals)
    }

    fn span(&self) -> u64 {
        self.given[self.given.len() - 1].bin - self.given[0].bin
    }

    /// The bin at which a candidate is the value of `q`.
    fn beyond_anchor(&self) -> u64 {
        self.given[self.candidates.anchor].bin + 1
    }

    /// The scan ends before the stones beyond the anchor reach 2^61, so that [`Divisor`] stays exact. Only the other
    /// searches go on from there.
    fn has_more_blocks(&self) -> bool {
        self.candidates.block_end() < (1 << 61) / self.beyond_anchor()
    }

    /// The most candidates to follow between two checks of the limits. When the given bins are far apart, even one
    /// candidate is much work.
    fn most_at_once(&self) -> usize {
        if self.span() < WIDE_SPAN { usize::MAX } else { (Meter::SLICE / self.span()).max(1) as usize }
    }

    /// Fills `waiting` from the next blocks of candidates, and returns the work that this took.
    fn take_blocks(&mut self) -> u64 {
        let mut work = 0;
        while self.waiting.len() < BATCH && work < Meter::SLICE / 4 && self.has_more_blocks() {
            work += self.candidates.next_block(&mut self.waiting);
        }
        if self.waiting.len() > self.most_at_once() {
            self.waiting.sort_unstable_by(|a, b| b.cmp(a));
        }
        work
    }

    /// Follows the least of the waiting candidates. Returns `q` at the nearest given bin for each that matches, in
    /// increasing order.
    fn next_matches(&mut self, spend: Spend<'_>) -> Result<Vec<u64>> {
        let least = self.waiting.split_off(self.waiting.len().saturating_sub(self.most_at_once()));
        let mut matches = Vec::new();
        for batch in least.chunks(BATCH) {
            let survivors = self.follow_outwards(batch.to_vec(), spend)?;
            matches.extend(self.follow_inwards(survivors, spend)?);
        }
        matches.sort_unstable();
        Ok(matches)
    }

    /// Keeps the candidates that match the given bins beyond the anchor. In this direction each `q` determines the
    /// next.
    fn follow_outwards(&self, mut candidates: Vec<u64>, spend: Spend<'_>) -> Result<Vec<u64>> {
        let mut at = self.beyond_anchor();
        let mut quotients = candidates.clone();
        for &GivenBin { bin, stones } in &self.given[self.candidates.anchor + 1..] {
            if candidates.is_empty() {
                break;
            }
            spend((bin + 4 - at) * candidates.len() as u64)?;
            // `q_(i+1) = q_i - ceil(q_i/(i+1))`.
            for divisor in (at + 1..=bin).map(Divisor::new) {
                for q in &mut quotients {
                    *q = q.wrapping_sub(divisor.ceil(*q));
                }
            }
            let divisor = Divisor::new(bin + 1);
            let mut kept = 0;
            for index in 0..candidates.len() {
                let q = quotients[index];
                let step = divisor.ceil(q);
                if step * (bin + 1) == q + stones {
                    candidates[kept] = candidates[index];
                    quotients[kept] = q - step;
                    kept += 1;
                }
            }
            candidates.truncate(kept);
            quotients.truncate(kept);
            at = bin + 1;
        }
        Ok(candidates)
    }

    /// Maps values of `q` just beyond the anchor to all the values at the nearest given bin that match the given
    /// bins on the way.
    ///
    /// In this direction one `q` comes from a range of values, and each given bin keeps those that meet its
    /// congruence.
    fn follow_inwards(&self, mut quotients: Vec<u64>, spend: Spend<'_>) -> Result<Vec<u64>> {
        let mut at = self.beyond_anchor();
        for &GivenBin { bin, stones } in self.given[..=self.candidates.anchor].iter().rev() {
            if quotients.is_empty() {
                break;
            }
            spend((2 * (at - bin) + 4) * quotients.len() as u64)?;
            // The least `q_i` that leads to `q_(i+1)` is `q_(i+1) + ceil(q_(i+1)/i)`.
            let mut range_ends: Vec<u64> = quotients.drain(..).flat_map(|q| [q, q + 1]).collect();
            for divisor in (bin + 1..at).rev().map(Divisor::new) {
                for q in &mut range_ends {
                    *q = q.wrapping_add(divisor.ceil(*q));
                }
            }
            // With `step = ceil(q_bin/(bin+1))`, `q_(bin+1) = step·bin - stones`, and `q_bin` is `step` more.
            let divisor = Divisor::new(bin);
            for &[start, end] in range_ends.as_chunks().0 {
                let steps = divisor.ceil(start + stones)..divisor.ceil(end + stones);
                quotients.extend(steps.map(|step| step * (bin + 1) - stones));
            }
            at = bin;
        }
        Ok(quotients)
    }
}

/// Divides by multiplying with a reciprocal, which is exact while the value times the divisor is below 2^63.
struct Divisor {
    less_one: u64,
    reciprocal: u64,
}

impl Divisor {
    fn new(divisor: u64) -> Self {
        Self { less_one: divisor - 1, reciprocal: (1u64 << 63).div_ceil(divisor) }
    }

    #[inline]
    fn ceil(&self, value: u64) -> u64 {
        ((u128::from(value.wrapping_add(self.less_one) << 1) * u128::from(self.reciprocal)) >> 64) as u64
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Divisor;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn multiplying_equals_dividing_up_to_the_limit(divisor in prop_oneof![1..200u64, 1..1_000_002u64], below in 0..3_000_000u64) {
            for value in [below, (1 << 62) / divisor - below] {
                prop_assert_eq!(Divisor::new(divisor).ceil(value), value.div_ceil(divisor));
            }
        }
    }
}
