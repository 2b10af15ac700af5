//! Counts, for each pit, the boards of a diagram that hold each number of stones there.
//!
//! The number of boards that use a branch is the number of paths from the top to its node, times the number of paths
//! from its child to the end. A pass from the bottom finds the second factor, and a pass from the top finds the
//! first. This is the forward-backward algorithm, as in Rabiner, "A tutorial on hidden Markov models" (Proceedings of
//! the IEEE 77, 1989).
//!
//! Time and memory are linear in the number of branches. If a board's weight depends on its total, they are
//! multiplied by the number of totals that reach a node.

use std::ops::Range;

use num_bigint::BigUint;

use super::{Diagram, Level};
use crate::error::Result;
use crate::limits::{HeapSize, Limits, Metered, progress};

/// The weight with which each board is counted.
pub(crate) enum Weight<'a> {
    One,
    ByTotal(&'a dyn Fn(u64) -> BigUint),
}

impl Weight<'_> {
    fn of(&self, total: u64) -> BigUint {
        match self {
            Self::One => 1u32.into(),
            Self::ByTotal(of_total) => of_total(total),
        }
    }

    /// What a branch adds to the running total. If the weight ignores totals this is 0, so that each node needs only
    /// one number.
    fn tracked_stones(&self, stones: u64) -> u64 {
        match self {
            Self::One => 0,
            Self::ByTotal(_) => stones,
        }
    }
}

/// One number for each node of a level and each relevant total of the stones above that node.
struct Table {
    /// For each node, its range of totals, and the index in `numbers` of the first of them.
    windows: Vec<(Range<u64>, usize)>,
    numbers: Vec<BigUint>,
}

impl HeapSize for Range<u64> {}

impl HeapSize for Table {
    fn heap_bytes(&self) -> usize {
        self.windows.heap_bytes() + self.numbers.heap_bytes()
    }
}

impl Table {
    fn of_zeros(totals: impl Iterator<Item = Range<u64>>, limits: &Limits) -> Result<Self> {
        let mut windows = Vec::new();
        let mut length = 0;
        for totals in totals {
            windows.push((totals.clone(), length));
            length += totals.count();
        }
        limits.poll_for(length * size_of::<BigUint>(), || format!("a level needs {length} numbers"))?;
        Ok(Self { windows, numbers: vec![BigUint::ZERO; length] })
    }

    fn totals(&self) -> impl Iterator<Item = Range<u64>> {
        self.windows.iter().map(|(totals, _)| totals.clone())
    }

    /// Pairs the index of each of a node's totals `t` with the index of its child's total `t + stones` in the table
    /// `below`.
    fn index_pairs(
        &self,
        node: usize,
        stones: u64,
        below: &Self,
        child: usize,
    ) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (ours, our_start) = &self.windows[node];
        let (theirs, their_start) = &below.windows[child];
        let first = their_start + (ours.start + stones - theirs.start) as usize;
        (*our_start..our_start + ours.clone().count()).zip(first..their_start + theirs.clone().count())
    }
}

impl Diagram {
    /// Hands `add` a pit, a number of stones, and the weight of the boards that have them there.
    ///
    /// It leaves out the pits that have no level, which are empty on every board.
    pub(crate) fn by_pit(
        &self,
        weight: &Weight,
        limits: &Limits,
        mut add: impl FnMut(usize, u64, BigUint),
    ) -> Result<()> {
        let within_bound = |_| BigUint::from(1u32);
        let weight = match weight {
            Weight::One if self.bound.is_some() => &Weight::ByTotal(&within_bound),
            _ => weight,
        };
        let mut ways_on = self.ways_on(weight, limits)?;
        ways_on.pop();

        let mut meter = limits.meter();
        let levels = self.levels.len();
        let mut above = limits.hold(Table { windows: vec![(0..1, 0)], numbers: vec![1u32.into()] });
        for (depth, (level, on)) in self.levels.iter().zip(ways_on.into_iter().rev()).enumerate() {
            let tallied = progress!(depth, levels; "tallied {depth} of {levels} levels of the diagram");
            let mut below = Table::of_zeros(on.totals(), limits)?;
            let mut by_stones = Vec::new();
            for node in 0..level.node_count() {
                for (stones, child) in level.branches(node) {
                    by_stones.resize(by_stones.len().max(stones as usize + 1), BigUint::ZERO);
                    for (ours, theirs) in above.index_pairs(node, weight.tracked_stones(stones), &on, child) {
                        meter.tick(32, tallied)?;
                        below.numbers[theirs] += &above.numbers[ours];
                        by_stones[stones as usize] += &above.numbers[ours] * &on.numbers[theirs];
                    }
                }
            }
            if let Some(pit) = level.pit {
                for (stones, boards) in (0..).zip(by_stones) {
                    add(pit, stones, boards);
                }
            }
            above = limits.hold(below);
        }
        Ok(())
    }

    /// The backward pass. For each level from the bottom up, the total weight of the paths from each node to the end.
    fn ways_on(&self, weight: &Weight, limits: &Limits) -> Result<Vec<Metered<Table>>> {
        let mut totals = self.totals_above(weight, limits)?;
        let mut next_table = || Table::of_zeros(totals.pop().unwrap_or_default().into_iter(), limits);
        let mut end = next_table()?;
        for (total, number) in end.windows[0].0.clone().zip(&mut end.numbers) {
            *number = weight.of(total);
        }

        let mut meter = limits.meter();
        let levels = self.levels.len();
        let mut tables = vec![limits.hold(end)];
        for (done, level) in self.levels.iter().rev().enumerate() {
            let passed = progress!(done, levels; "passed over {done} of {levels} levels of the diagram");
            let below = &tables[done];
            let mut table = next_table()?;
            for node in 0..level.node_count() {
                for (stones, child) in level.branches(node) {
                    for (ours, theirs) in table.index_pairs(node, weight.tracked_stones(stones), below, child)
                    {
                        meter.tick(8, passed)?;
                        table.numbers[ours] += &below.numbers[theirs];
                    }
                }
            }
            tables.push(limits.hold(table));
        }
        Ok(tables)
    }

    /// For each level and node, the range of totals of the stones above the node from which the end can be reached
    /// within the bound.
    fn totals_above(&self, weight: &Weight, limits: &Limits) -> Result<Metered<Vec<Vec<Range<u64>>>>> {
        let fewest_below = self.bound.map(|_| self.fewest_below(limits)).transpose()?;
        let mut by_depth = limits.hold(Vec::new());
        let mut above = Vec::from_iter(std::iter::once(0..1));
        for (depth, level) in self.levels.iter().enumerate() {
            limits.poll(|| format!("measured {depth} levels of the diagram"))?;
            let children = self.levels.get(depth + 1).map_or(1, Level::node_count);
            let mut below = vec![Range { start: u64::MAX, end: 0 }; children];
            for (node, totals) in above.iter().enumerate() {
                for (stones, child) in level.branches(node) {
                    below[child].start = below[child].start.min(totals.start + weight.tracked_stones(stones));
                    below[child].end = below[child].end.max(totals.end + weight.tracked_stones(stones));
                }
            }
            if let (Some(bound), Some(fewest)) = (self.bound, &fewest_below) {
                for (totals, fewest) in below.iter_mut().zip(fewest[depth + 1].iter()) {
                    totals.end = totals.end.min((bound + 1).saturating_sub(*fewest));
                }
            }
            by_depth.push(std::mem::replace(&mut above, below));
        }
        by_depth.push(above);
        Ok(by_depth)
    }
}
