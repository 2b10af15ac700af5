//! The types that hold bounds on flow, for one pit and for a row. An *amount* is an inflow or an outflow.

use std::ops::Range;

/// The amounts that one pit can have. A marked pit has a lower bound too, since one of its edges has met a threshold.
#[derive(Clone, Copy)]
pub(super) struct Capacity {
    pub(super) most_unmarked: usize,
    /// The least and the largest amount with a mark, unless the pit can never be marked.
    pub(super) marked: Option<(usize, usize)>,
}

impl Capacity {
    pub(super) const NOTHING: Self = Self { most_unmarked: 0, marked: None };

    pub(super) fn new(most_unmarked: usize, marked: Option<(usize, usize)>) -> Self {
        Self { most_unmarked, marked: marked.filter(|(least, most)| least <= most) }
    }

    fn up_to(self, limit: usize) -> Self {
        Self::new(self.most_unmarked.min(limit), self.marked.map(|(least, most)| (least, most.min(limit))))
    }

    /// The looser bounds that hold when only some of the pit's edges have been taken. It may then have less than it
    /// will end with, and a pit that is unmarked so far may yet be marked.
    pub(super) fn while_unfinished(self) -> Self {
        Self::new(self.most(), self.marked.map(|(_, most)| (0, most)))
    }

    pub(super) fn most(self) -> usize {
        self.most_unmarked.max(self.marked.map_or(0, |(_, most)| most))
    }

    pub(super) fn amounts(self, is_marked: bool) -> Range<usize> {
        match (is_marked, self.marked) {
            (false, _) => 0..self.most_unmarked + 1,
            (true, Some((least, most))) => least..most + 1,
            (true, None) => 0..0,
        }
    }
}

/// The values of `sum - amount` that are not negative, as `amount` runs through a range.
fn differences(sum: usize, amounts: &Range<usize>) -> Range<usize> {
    (sum + 1).saturating_sub(amounts.end)..(sum + 1).saturating_sub(amounts.start)
}

/// Bounds on the amounts in one row.
#[derive(Clone)]
pub(super) struct RowBounds {
    pub(super) pits: Vec<Capacity>,
    /// Entry `k` bounds the sum over the leftmost `k` pits.
    pub(super) most_on_left: Vec<usize>,
    /// Entry `k` bounds the sum over the rightmost `k` pits.
    pub(super) most_on_right: Vec<usize>,
}

impl RowBounds {
    /// Tightens the bounds on sums by those on single pits, and then the other way round.
    pub(super) fn new(
        pits: Vec<Capacity>,
        mut most_on_left: Vec<usize>,
        mut most_on_right: Vec<usize>,
    ) -> Self {
        let width = pits.len();
        for shorter in 0..width {
            let on_left = most_on_left[shorter] + pits[shorter].most();
            let on_right = most_on_right[shorter] + pits[width - 1 - shorter].most();
            most_on_left[shorter + 1] = most_on_left[shorter + 1].min(on_left);
            most_on_right[shorter + 1] = most_on_right[shorter + 1].min(on_right);
        }
        let mut bounds = Self { pits, most_on_left, most_on_right };
        let most_total = bounds.most_total();
        for pit in &mut bounds.pits {
            *pit = pit.up_to(most_total);
        }
        bounds
    }

    pub(super) fn nothing(width: usize) -> Self {
        Self::new(vec![Capacity::NOTHING; width], vec![0; width + 1], vec![0; width + 1])
    }

    pub(super) fn most_total(&self) -> usize {
        let width = self.pits.len();
        let split_at = |left: usize| self.most_on_left[left] + self.most_on_right[width - left];
        (0..=width).map(split_at).min().unwrap_or(0)
    }

    /// An upper bound on the number of the row's states, from the bounds on sums at one end alone. It bears only on
    /// the cost.
    pub(super) fn estimate_states(&self) -> f64 {
        let from_left = self.states_within(self.pits.iter(), &self.most_on_left);
        from_left.min(self.states_within(self.pits.iter().rev(), &self.most_on_right))
    }

    fn states_within<'a>(
        &self,
        pits: impl Iterator<Item = &'a Capacity>,
        most_from_the_end: &[usize],
    ) -> f64 {
        let most_total = self.most_total();
        // Entry `s` counts the states of the pits so far whose amounts add up to less than `s`.
        let mut below = vec![0.0, 1.0];
        for (pit, &most) in pits.zip(&most_from_the_end[1..]) {
            let states_below = |sum: usize| below[sum.min(below.len() - 1)];
            let mut next = vec![0.0];
            for sum in 0..=most.min(most_total) {
                let mut states = next[sum];
                for is_marked in [false, true] {
                    let others = differences(sum, &pit.amounts(is_marked));
                    states += states_below(others.end) - states_below(others.start);
                }
                next.push(states);
            }
            below = next;
        }
        below[below.len() - 1]
    }
}
