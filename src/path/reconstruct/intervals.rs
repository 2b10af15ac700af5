//! The values that each `c_i` can take, once `X` is known modulo some prime powers.
//!
//! `c_i` lies in a residue class, and exceeds `c_(i-1)` by what the bin between may hold. So its values are those of
//! its class within some intervals, which one pass finds. A free bin joins intervals, and a given one breaks them up.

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
    /// Its first and last value from `low` to `high`.
    fn within(self, low: u64, high: u64) -> Option<Interval> {
        let first = low + (self.residue + self.modulus - low % self.modulus) % self.modulus;
        let length = high.checked_sub(first)?;
        Some(Interval { first, last: high - length % self.modulus })
    }
}

/// Everything here is by place, which is `i - a`.
pub(super) struct PossibleSums {
    /// `a`.
    nearest: u64,
    /// The stones in the bin just before each place, if they are given.
    stones: Vec<Option<u64>>,
    pub(super) classes: Vec<ResidueClass>,
    /// What the latest pass found.
    reached: Metered<Vec<Vec<Interval>>>,
    pub(super) spent: u64,
}

impl PossibleSums {
    pub(super) fn new(nearest: u64, stones: Vec<Option<u64>>, limits: &Limits) -> Self {
        let classes = vec![ResidueClass { residue: 0, modulus: 1 }; stones.len()];
        Self { nearest, classes, reached: limits.hold(vec![Vec::new(); stones.len()]), stones, spent: 0 }
    }

    /// The stones that the bin just before a place may hold.
    fn bin_before(&self, place: usize) -> Interval {
        match self.stones[place] {
            Some(stones) => Interval { first: stones, last: stones },
            None => Interval { first: 0, last: self.nearest + place as u64 - 1 },
        }
    }

    /// Finds what each `c_i` can be, given those before it. False if some can be nothing.
    pub(super) fn pass_forwards(&mut self) -> bool {
        let zero = self.classes[0].within(0, 0);
        self.reached.change_item(0, |first| *first = Vec::from_iter(zero));
        for place in 1..self.classes.len() {
            let mut here = self.reached.change_item(place, std::mem::take);
            here.clear();
            self.spent += self.step_forwards(place, &mut here);
            self.reached.change_item(place, |reached| *reached = here);
            if self.reached[place].is_empty() {
                return false;
            }
        }
        true
    }

    /// Returns the effort that it took.
    fn step_forwards(&self, place: usize, here: &mut Vec<Interval>) -> u64 {
        let class = self.classes[place];
        let stride = self.classes[place - 1].modulus;
        let most = self.bin_before(place).last;
        let mut spent = 0;
        for &Interval { first, last } in &self.reached[place - 1] {
            if self.stones[place].is_some() {
                let sums = (first + most..=last + most).step_by(stride as usize);
                here.extend(sums.filter_map(|sum| class.within(sum, sum)));
                spent += (last - first) / stride * INTERVAL_COST / 4;
            } else if let Some(interval) = class.within(first, last + most) {
                // A free bin spans at least the stride, so nothing between the ends is out of reach.
                append(here, interval, class.modulus);
            }
            spent += INTERVAL_COST;
        }
        spent
    }

    /// After a pass, a guess at how easy the other digits will be: the sum over the `c_i` of the
    /// logarithm of their range, given also those after them. It only orders the search.
    pub(super) fn slack(&mut self) -> f64 {
        let mut allowed = self.reached[self.reached.len() - 1].clone();
        let mut slack = 0.0;
        for place in (1..self.classes.len()).rev() {
            self.step_backwards(place, &mut allowed);
            self.spent += 2 * INTERVAL_COST * allowed.len() as u64;
            let stride = self.classes[place - 1].modulus;
            let range: u64 = allowed.iter().map(|interval| interval.last - interval.first + stride).sum();
            slack += (range as f64).ln();
        }
        slack
    }

    /// Turns the values allowed at a place into those at the place before that lead to them.
    fn step_backwards(&self, place: usize, allowed: &mut Vec<Interval>) {
        let bin = self.bin_before(place);
        let mut sources = Vec::new();
        for Interval { first, last } in allowed.drain(..) {
            let source =
                Interval { first: first.saturating_sub(bin.last), last: last.saturating_sub(bin.first) };
            append(&mut sources, source, 1);
        }
        let class = self.classes[place - 1];
        let earlier = &self.reached[place - 1];
        for source in sources {
            let start = earlier.partition_point(|interval| interval.last < source.first);
            for interval in earlier[start..].iter().take_while(|interval| interval.first <= source.last) {
                allowed
                    .extend(class.within(interval.first.max(source.first), interval.last.min(source.last)));
            }
        }
    }

    /// Values of all the `c_i` that the latest pass allows together.
    pub(super) fn trace_back(&self) -> Vec<u64> {
        let mut sums = vec![self.reached[self.reached.len() - 1][0].first];
        for place in (1..self.classes.len()).rev() {
            // The greatest value that is not too great leaves the least for the bin between.
            let most = sums[sums.len() - 1] - self.bin_before(place).first;
            let stride = self.classes[place - 1].modulus;
            let interval = self.reached[place - 1].iter().rfind(|interval| interval.first <= most);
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
