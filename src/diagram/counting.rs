//! Counts the boards of a diagram, in a pass from the top down.
//!
//! The ways down to a node are the sum of those to its parents, and each board is one way to the end. To count by
//! stones, the ways are a polynomial in the stones so far, held as one long number with a slot for each coefficient.

use num_bigint::BigUint;
use num_traits::Zero;

use super::{Diagram, Level};
use crate::big::{slot_bits, split_into_slots};
use crate::error::Result;
use crate::limits::{HeapSize, Limits, progress};

/// With slots of no width, all the totals add up in one.
pub(super) const ONE_SLOT: u64 = 0;

/// The ways down to a node by their stones: a slot of `packed` for each total from `fewest` on.
#[derive(Clone, Default)]
pub(super) struct Ways {
    fewest: u64,
    packed: BigUint,
}

impl HeapSize for Ways {
    fn heap_bytes(&self) -> usize {
        self.packed.heap_bytes()
    }
}

impl Ways {
    /// The one way to the top.
    pub(super) fn one() -> Self {
        Self { fewest: 0, packed: 1u32.into() }
    }

    /// All the ways, if they were added up in [`ONE_SLOT`].
    pub(super) fn sum(self) -> BigUint {
        self.packed
    }

    /// Each total up to a bound that has ways, with how many.
    pub(super) fn by_stones(&self, slot_bits: u64, bound: u64) -> Vec<(u64, BigUint)> {
        let slots = split_into_slots(&self.packed, slot_bits);
        (self.fewest..=bound).zip(slots).filter(|(_, ways)| !ways.is_zero()).collect()
    }

    pub(super) fn work(&self) -> u64 {
        self.packed.bits() / 32
    }

    /// Adds the ways to a parent, which reach this node with `stones` more.
    ///
    /// Each node keeps only the totals that reach it, so a long, thin shape shifts short numbers.
    pub(super) fn add(&mut self, parent: &Self, stones: u64, slot_bits: u64) {
        let fewest = parent.fewest + stones;
        if self.packed.is_zero() || fewest < self.fewest {
            self.packed <<= slot_bits * self.fewest.saturating_sub(fewest);
            self.fewest = fewest;
        }
        match slot_bits * (fewest - self.fewest) {
            0 => self.packed += &parent.packed,
            shift => self.packed += &parent.packed << shift,
        }
    }
}

impl Diagram {
    pub(crate) fn count(&self, limits: &Limits) -> Result<BigUint> {
        match self.bound {
            Some(_) => Ok(self.by_stones(limits)?.into_iter().map(|(_, boards)| boards).sum()),
            None => Ok(self.ways_to_the_end(ONE_SLOT, limits)?.sum()),
        }
    }

    /// Each total that has boards, with how many.
    pub(crate) fn by_stones(&self, limits: &Limits) -> Result<Vec<(u64, BigUint)>> {
        // Every way to a node goes on to the end, so no coefficient is above the number of all the ways.
        let bits = slot_bits(&self.ways_to_the_end(ONE_SLOT, limits)?.sum());
        Ok(self.ways_to_the_end(bits, limits)?.by_stones(bits, self.bound.unwrap_or(u64::MAX)))
    }

    fn ways_to_the_end(&self, slot_bits: u64, limits: &Limits) -> Result<Ways> {
        let mut meter = limits.meter();
        let levels = self.levels.len();
        let mut above = limits.hold(vec![Ways::one()]);
        for (depth, level) in self.levels.iter().enumerate() {
            let counted = progress!(depth, levels; "counted {depth} of {levels} levels of the diagram");
            let children = self.levels.get(depth + 1).map_or(1, Level::node_count);
            let mut below = limits.hold(vec![Ways::default(); children]);
            for (node, ways) in above.iter().enumerate() {
                for (stones, child) in level.branches(node) {
                    below.change_item(child, |sum| sum.add(ways, stones, slot_bits));
                    meter.tick(32 + below[child].work(), counted)?;
                }
            }
            above = below;
        }
        Ok(above.into_inner().swap_remove(0))
    }
}
