//! Finds the values that each prefix sum `c_i` can take, once `X` is known modulo some prime powers. `X`, `a` and
//! `c_i` are defined in [`window`](super::window).
//!
//! What is known of `X` puts each `c_i` in a residue class. Also, `c_i - c_(i-1)` is the number of stones in bin
//! `i - 1`, which is either given or *free* to be anything from 0 to `i - 1`. So the possible values of `c_i` are
//! the members of its class within some intervals, and one pass outwards from `c_a = 0` finds them all. A free bin
//! widens intervals and so may join them. A given bin breaks them up into single values.

use crate::limits::{HeapSize, Limits, Metered};

/// What an interval costs, in the steps that effort is measured in.
const INTERVAL_COST: u64 = 16;

#[derive(Clone, Copy)]
struct Interval {
    first: u64,
    last: u64,
}

impl HeapSize for Interval {}

/// `c_i ≡ residue (mod modulus)`.
#[derive(Clone, Copy)]
pub(super) struct ResidueClass {
    pub(super) residue: u64,
    pub(super) modulus: u64,
}

impl ResidueClass {
    /// The first and last member of the class from `low` to `high`, if it has any there.
    fn within(self, low: u64, high: u64) -> Option<Interval> {
        let first = low + (self.residue + self.modulus - low % self.modulus) % self.modulus;
        let length = high.checked_sub(first)?;
        Some(Interval { first, last: high - length % self.modulus })
    }
}

/// The possible values of every `c_i`. Each vector is indexed by the offset `i - a`.
pub(super) struct PossibleSums {
    /// The nearest given bin, `a`.
    nearest: u64,
    /// The stones in bin `i - 1`, if they are given.
    stones: Vec<Option<u64>>,
    pub(super) classes: Vec<ResidueClass>,
    /// The values of `c_i` that the latest forward pass reached, as intervals in increasing order.
    reached: Metered<Vec<Vec<Interval>>>,
    pub(super) spent: u64,
}

impl PossibleSums {
    pub(super) fn new(nearest: u64, stones: Vec<Option<u64>>, limits: &Limits) -> Self {
        let classes = vec![ResidueClass { residue: 0, modulus: 1 }; stones.len()];
        Self { nearest, classes, reached: limits.hold(vec![Vec::new(); stones.len()]), stones, spent: 0 }
    }

    /// The numbers of stones that bin `i - 1` may hold, for the `i` at this offset.
    fn bin_before(&self, offset: usize) -> Interval {
        match self.stones[offset] {
            Some(stones) => Interval { first: stones, last: stones },
            None => Interval { first: 0, last: self.nearest + offset as u64 - 1 },
        }
    }

    /// Finds the values that each `c_i` can take, given those before it. Returns false if some `c_i` has none.
    pub(super) fn pass_forwards(&mut self) -> bool {
        let zero = self.classes[0].within(0, 0);
        self.reached.change_item(0, |first| *first = Vec::from_iter(zero));
        for offset in 1..self.classes.len() {
            let mut here = self.reached.change_item(offset, std::mem::take);
            here.clear();
            self.spent += self.step_forwards(offset, &mut here);
            self.reached.change_item(offset, |reached| *reached = here);
            if self.reached[offset].is_empty() {
                return false;
            }
        }
        true
    }

    /// Fills `here` with the values at this offset that those at the offset before lead to. Returns the effort that
    /// this took.
    fn step_forwards(&self, offset: usize, here: &mut Vec<Interval>) -> u64 {
        let class = self.classes[offset];
        let stride = self.classes[offset - 1].modulus;
        let most = self.bin_before(offset).last;
        let mut spent = 0;
        for &Interval { first, last } in &self.reached[offset - 1] {
            if self.stones[offset].is_some() {
                let sums = (first + most..=last + most).step_by(stride as usize);
                here.extend(sums.filter_map(|sum| class.within(sum, sum)));
                spent += (last - first) / stride * INTERVAL_COST / 4;
            } else if let Some(interval) = class.within(first, last + most) {
                // The values of `c_(i-1)` are `stride ≤ i - 1` apart, and a free bin adds anything from 0 to
                // `i - 1`. So every sum between the two ends can be reached.
                append(here, interval, class.modulus);
            }
            spent += INTERVAL_COST;
        }
        spent
    }

    /// Estimates, after a forward pass, how much freedom is left for the residues of `X` that are not yet fixed.
    ///
    /// A backward pass keeps the values of each `c_i` that lead on to a value of the last sum. The estimate adds up
    /// the logarithms of the widths that remain. It only orders the search, and never rules anything out.
    pub(super) fn slack(&mut self) -> f64 {
        let mut allowed = self.reached[self.reached.len() - 1].clone();
        let mut slack = 0.0;
        for offset in (1..self.classes.len()).rev() {
            self.step_backwards(offset, &mut allowed);
            self.spent += 2 * INTERVAL_COST * allowed.len() as u64;
            let stride = self.classes[offset - 1].modulus;
            let range: u64 = allowed.iter().map(|interval| interval.last - interval.first + stride).sum();
            slack += (range as f64).ln();
        }
        slack
    }

    /// Replaces the values that are allowed at this offset by the values at the offset before that lead to them.
    fn step_backwards(&self, offset: usize, allowed: &mut Vec<Interval>) {
        let bin = self.bin_before(offset);
        let mut sources = Vec::new();
        for Interval { first, last } in allowed.drain(..) {
            let source =
                Interval { first: first.saturating_sub(bin.last), last: last.saturating_sub(bin.first) };
            append(&mut sources, source, 1);
        }
        let class = self.classes[offset - 1];
        let earlier = &self.reached[offset - 1];
        for source in sources {
            let start = earlier.partition_point(|interval| interval.last < source.first);
            for interval in earlier[start..].iter().take_while(|interval| interval.first <= source.last) {
                allowed
                    .extend(class.within(interval.first.max(source.first), interval.last.min(source.last)));
            }
        }
    }

    /// Chooses one value for every `c_i`, consistent with each other, from those that the latest forward pass
    /// reached.
    pub(super) fn trace_back(&self) -> Vec<u64> {
        let mut sums = vec![self.reached[self.reached.len() - 1][0].first];
        for offset in (1..self.classes.len()).rev() {
            // Some reached value leads to the sum just chosen. The greatest one up to `most` puts the fewest stones
            // in the bin between, so it does too.
            let most = sums[sums.len() - 1] - self.bin_before(offset).first;
            let stride = self.classes[offset - 1].modulus;
            let interval = self.reached[offset - 1].iter().rfind(|interval| interval.first <= most);
            if let Some(&Interval { first, last }) = interval {
                sums.push(first + (most.min(last) - first) / stride * stride);
            }
        }
        sums.reverse();
        sums
    }
}

/// Adds an interval that starts and ends no earlier than the last, joining them if they touch.
fn append(intervals: &mut Vec<Interval>, next: Interval, stride: u64) {
    match intervals.last_mut() {
        Some(previous) if next.first <= previous.last + stride => previous.last = next.last,
        _ => intervals.push(next),
    }
}
