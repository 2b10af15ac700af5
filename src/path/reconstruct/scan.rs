//! Follows [`Candidates`] through the given bins in increasing order, so that the first to match is the least.

use num_bigint::BigUint;

use super::candidates::Candidates;
use super::{Given, extend_with_range};
use crate::error::Result;
use crate::limits::{Limits, Meter, progress};
use crate::path::least_total;

/// How many candidates are followed together.
const BATCH: usize = 1 << 10;
const WIDE_SPAN: u64 = 1 << 10;

pub(super) struct Scan {
    given: Vec<(u64, u64)>,
    candidates: Candidates,
    /// Candidates that are still to be followed. Of several batches, the least is last.
    waiting: Vec<u64>,
    totals: Vec<BigUint>,
}

impl Scan {
    pub(super) fn new(given: &Given) -> Self {
        let given: Vec<(u64, u64)> = given.iter().map(|(&bin, &stones)| (bin, stones)).collect();
        Self { candidates: Candidates::new(&given), given, waiting: Vec::new(), totals: Vec::new() }
    }

    /// About how many boards there are for each that matches, if bins were independent.
    pub(super) fn log2_rarity(&self) -> f64 {
        self.given.iter().map(|&(bin, _)| ((bin + 1) as f64).log2()).sum()
    }

    /// Goes on for about `effort` steps. True once the first `count` totals are known.
    pub(super) fn advance(&mut self, effort: u64, count: usize, limits: &Limits) -> Result<bool> {
        let anchor = self.given[self.candidates.anchor].0;
        // Beyond this a board's stones would outgrow the arithmetic, and only the other searches go on.
        let last = (1 << 61) / (anchor + 1);
        let (mut spent, mut meter) = (0, limits.meter());
        let span = self.given[self.given.len() - 1].0 - self.given[0].0;
        if span > effort {
            return Ok(false);
        }
        // Across a wide span, following a single candidate is a batch's work already.
        let batch = if span < WIDE_SPAN { usize::MAX } else { (Meter::SLICE / span).max(1) as usize };
        while spent < effort && !(self.waiting.is_empty() && self.candidates.block_end() >= last) {
            let ruled_out = self.candidates.reached * (anchor + 1);
            let reached = progress!(ruled_out; "searched the boards of up to {ruled_out} stones");
            let mut spend = |work| meter.spend(work, 0, reached).map(|()| spent += work);
            if self.waiting.is_empty() {
                let mut work = 0;
                while self.waiting.len() < BATCH
                    && work < Meter::SLICE / 4
                    && self.candidates.block_end() < last
                {
                    work += self.candidates.next_block(&mut self.waiting);
                }
                spend(work)?;
                if batch < self.waiting.len() {
                    self.waiting.sort_unstable_by(|a, b| b.cmp(a));
                }
            }
            let mut matches = Vec::new();
            for starts in self.waiting.split_off(self.waiting.len().saturating_sub(batch)).chunks(BATCH) {
                matches.extend(self.follow(starts.to_vec(), &mut spend)?);
            }
            matches.sort_unstable();
            for quotient in matches {
                let least = |quotient: u64| least_total(self.given[0].0, &quotient.into(), limits);
                extend_with_range(&mut self.totals, least(quotient)?, &least(quotient + 1)?, count);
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

    /// The values of `q` at the nearest given bin, over the matching boards with one of `starts` just beyond the anchor.
    ///
    /// They all take each bin together, so that no step waits for the one before.
    fn follow(&self, mut starts: Vec<u64>, spend: &mut impl FnMut(u64) -> Result<()>) -> Result<Vec<u64>> {
        // Away from the Ruma, each `q` decides the next.
        let (mut reached, mut quotients) = (self.given[self.candidates.anchor].0 + 1, starts.clone());
        for &(given_bin, stones) in &self.given[self.candidates.anchor + 1..] {
            if starts.is_empty() {
                break;
            }
            spend((given_bin + 4 - reached) * starts.len() as u64)?;
            for divisor in (reached + 1..=given_bin).map(Divisor::new) {
                quotients.iter_mut().for_each(|q| *q = q.wrapping_sub(divisor.ceil(*q)));
            }
            let divisor = Divisor::new(given_bin + 1);
            let matches = starts
                .into_iter()
                .zip(quotients)
                .filter(|&(_, q)| divisor.ceil(q) * (given_bin + 1) == q + stones);
            (starts, quotients) = matches.map(|(start, q)| (start, q - divisor.ceil(q))).unzip();
            reached = given_bin + 1;
        }
        // Towards it, one `q` widens to a range, and a given bin picks some out.
        let (mut reached, mut quotients) = (self.given[self.candidates.anchor].0 + 1, starts);
        for &(given_bin, stones) in self.given[..=self.candidates.anchor].iter().rev() {
            if quotients.is_empty() {
                break;
            }
            spend((2 * (reached - given_bin) + 4) * quotients.len() as u64)?;
            let mut ends: Vec<u64> = quotients.iter().flat_map(|&q| [q, q + 1]).collect();
            for divisor in (given_bin + 1..reached).rev().map(Divisor::new) {
                ends.iter_mut().for_each(|q| *q = q.wrapping_add(divisor.ceil(*q)));
            }
            // With `s = ceil(q_bin/(bin+1))`, `q_(bin+1) = s·bin - stones` and `q_bin` is `s` more.
            let divisor = Divisor::new(given_bin);
            let steps = ends
                .chunks_exact(2)
                .flat_map(|range| divisor.ceil(range[0] + stones)..divisor.ceil(range[1] + stones));
            quotients = steps.map(|step| step * (given_bin + 1) - stones).collect();
            reached = given_bin;
        }
        Ok(quotients)
    }
}

/// Divides by multiplying, which is exact while the value times the divisor is below 2^63.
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
