//! Candidates in increasing order, so that the first to pass is the least.
//!
//! Bin `i` holds `b` exactly when `q_(i+1) ≡ -b (mod i)`. One given bin, the anchor, so fixes the
//! candidates as an arithmetic progression. Each other given bin is a few bins away, and those
//! hold few stones, so it rules out most candidates in a periodic pattern. The patterns are tested
//! 64 candidates at a time, and what survives is followed exactly.

use std::ops::Range;

use num_bigint::BigUint;

use super::{Given, extend_with_range};
use crate::error::Result;
use crate::limits::Limits;
use crate::path::least_total;

/// How many given bins on each side of an anchor are tried as filters.
const FILTERS_EACH_SIDE: usize = 4;
/// A filter's table has about the square of its bin in bits.
const FARTHEST_FILTER: u64 = 2000;
const WORDS_BETWEEN_CHECKS: u64 = 1 << 12;

pub(super) struct Scan {
    given: Vec<(u64, u64)>,
    /// The anchor's position in `given`.
    anchor: usize,
    tables: Vec<Table>,
    next_candidate: u64,
    totals: Vec<BigUint>,
}

/// A candidate `q` can match only if `((anchor + 1)·q + shift) mod modulus ≤ spread`.
struct Filter {
    modulus: u64,
    shift: u64,
    spread: u64,
}

/// A filter's verdicts on one period of candidates, and 64 more.
struct Table {
    bits: Vec<u64>,
    period: u64,
    position: u64,
}

impl Scan {
    pub(super) fn new(given: &Given) -> Self {
        let given: Vec<(u64, u64)> = given.iter().map(|(&bin, &stones)| (bin, stones)).collect();
        let cost = |anchor| log2_survivors(&given, anchor);
        let anchor = (0..given.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
        let tables = filters(&given, anchor).map(|filter| Table::new(&filter, given[anchor])).collect();
        Self { given, anchor, tables, next_candidate: 0, totals: Vec::new() }
    }

    /// What the first solution would cost if bins were independent.
    pub(super) fn log2_expected_effort(&self) -> f64 {
        let all: f64 = self.given.iter().map(|&(bin, _)| ((bin + 1) as f64).log2()).sum();
        all - ((self.given[self.anchor].0 * 64) as f64).log2()
    }

    /// Goes on for about `effort` steps. True once the first `count` totals are known.
    pub(super) fn advance(&mut self, effort: u64, count: usize, limits: &Limits) -> Result<bool> {
        let mut spent = 0;
        while spent < effort {
            if self.next_candidate.is_multiple_of(64 * WORDS_BETWEEN_CHECKS) || self.tables.is_empty() {
                limits.check(0, || format!("ruled out {} candidates", self.next_candidate))?;
            }
            let mut survivors =
                self.tables.iter_mut().fold(u64::MAX, |passed, table| passed & table.next_word());
            while survivors != 0 {
                let candidate = self.next_candidate + u64::from(survivors.trailing_zeros());
                survivors &= survivors - 1;
                for quotient in self.follow(quotient_of(self.given[self.anchor], candidate), &mut spent) {
                    let least = |quotient: u128| least_total(self.given[0].0, &quotient.into(), limits);
                    extend_with_range(&mut self.totals, least(quotient)?, &least(quotient + 1)?, count);
                    if self.totals.len() == count {
                        return Ok(true);
                    }
                }
            }
            self.next_candidate += 64;
            spent += 1;
        }
        Ok(false)
    }

    /// The totals found so far, which are the first ones.
    pub(super) fn take_totals(&mut self) -> Vec<BigUint> {
        std::mem::take(&mut self.totals)
    }

    /// The values of `q` at the nearest given bin, over the matching boards that have `start` just beyond the anchor.
    fn follow(&self, start: u128, spent: &mut u64) -> Vec<u128> {
        // Away from the Ruma, each `q` decides the next.
        let (mut bin, mut quotient) = (self.given[self.anchor].0 + 1, start);
        for &(given_bin, stones) in &self.given[self.anchor + 1..] {
            *spent += given_bin + 1 - bin;
            quotient =
                (bin..given_bin).fold(quotient, |quotient, bin| quotient - div_ceil(quotient, bin + 1));
            let step = div_ceil(quotient, given_bin + 1);
            if step * u128::from(given_bin + 1) - quotient != stones.into() {
                return Vec::new();
            }
            (bin, quotient) = (given_bin + 1, quotient - step);
        }
        // Towards it, one `q` widens to a range, and a given bin picks some out.
        let (mut bin, mut quotients) = (self.given[self.anchor].0 + 1, vec![start]);
        for &(given_bin, stones) in self.given[..=self.anchor].iter().rev() {
            *spent += 4 + 2 * (bin - given_bin) * quotients.len() as u64;
            let least = |quotient| (given_bin + 1..bin).rev().fold(quotient, |q, bin| q + div_ceil(q, bin));
            let ranges = quotients.iter().map(|&quotient| least(quotient)..least(quotient + 1));
            quotients = ranges.flat_map(|beyond| quotients_at(given_bin, stones, beyond)).collect();
            if quotients.is_empty() {
                break;
            }
            bin = given_bin;
        }
        quotients
    }
}

/// The values of `q_bin` for which the bin holds `stones` and `q_(bin+1)` is in `beyond`.
fn quotients_at(bin: u64, stones: u64, beyond: Range<u128>) -> impl Iterator<Item = u128> {
    // With `s = ceil(q_bin/(bin+1))`, `q_(bin+1) = s·bin - stones` and `q_bin` is `s` more.
    let steps = |quotient: u128| div_ceil(quotient + u128::from(stones), bin);
    (steps(beyond.start)..steps(beyond.end)).map(move |step| step * u128::from(bin + 1) - u128::from(stones))
}

/// The value of `q` just beyond the anchor for a candidate.
fn quotient_of((bin, stones): (u64, u64), candidate: u64) -> u128 {
    u128::from((bin - stones) % bin) + u128::from(bin) * u128::from(candidate)
}

/// Dividing words is several times faster, and nearly always enough.
fn div_ceil(value: u128, divisor: u64) -> u128 {
    u64::try_from(value).map_or_else(|_| value.div_ceil(divisor.into()), |word| word.div_ceil(divisor).into())
}

/// The share of all boards that would be followed exactly with this anchor.
fn log2_survivors(given: &[(u64, u64)], anchor: usize) -> f64 {
    let passed: f64 = filters(given, anchor)
        .map(|filter| ((filter.spread + 1) as f64 / filter.modulus as f64).log2())
        .sum();
    // Of the totals up to `n`, about `n / bin²` are candidates.
    passed - 2.0 * (given[anchor].0 as f64).log2()
}

fn filters(given: &[(u64, u64)], anchor: usize) -> impl Iterator<Item = Filter> {
    let nearby = anchor.saturating_sub(FILTERS_EACH_SIDE)..given.len().min(anchor + FILTERS_EACH_SIDE + 1);
    nearby.filter(move |&other| other != anchor && given[other].0 <= FARTHEST_FILTER).filter_map(
        move |other| {
            let (bin, stones) = given[other];
            let modulus = bin * (bin + 1);
            // The stones beyond `bin` must come to this, and differ from those beyond the anchor by the bins between.
            let target = (bin + 1) * ((bin - stones) % bin);
            let (near, far) = (anchor.min(other), anchor.max(other));
            let between = &given[near + 1..=far];
            let known: u64 = between.iter().map(|&(_, stones)| stones).sum();
            let capacity = |bin: u64| bin * (bin + 1) / 2;
            let spread = capacity(given[far].0)
                - capacity(given[near].0)
                - between.iter().map(|&(bin, _)| bin).sum::<u64>();
            let shift = if other > anchor {
                modulus - (target + known) % modulus
            } else {
                known + spread + modulus - target
            };
            (spread + 1 < modulus).then_some(Filter { modulus, shift, spread })
        },
    )
}

impl Table {
    fn new(filter: &Filter, anchor: (u64, u64)) -> Self {
        // Any multiple of the period will do, and one of at least 64 lets a subtraction wrap the position.
        let period = filter.modulus * 64u64.div_ceil(filter.modulus);
        let mut bits = vec![0; period as usize / 64 + 2];
        let stride = anchor.0 * (anchor.0 + 1) % filter.modulus;
        let mut residue = ((anchor.0 + 1) * quotient_of(anchor, 0) as u64 + filter.shift) % filter.modulus;
        for candidate in 0..64 * bits.len() {
            bits[candidate / 64] |= u64::from(residue <= filter.spread) << (candidate % 64);
            residue += stride;
            if residue >= filter.modulus {
                residue -= filter.modulus;
            }
        }
        Self { bits, period, position: 0 }
    }

    fn next_word(&mut self) -> u64 {
        let word = self.position as usize / 64;
        let pair = u128::from(self.bits[word + 1]) << 64 | u128::from(self.bits[word]);
        let verdicts = (pair >> (self.position % 64)) as u64;
        self.position += 64;
        if self.position >= self.period {
            self.position -= self.period;
        }
        verdicts
    }
}
