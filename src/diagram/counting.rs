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
const ONE_SLOT: u64 = 0;

/// The ways down to a node by their stones: a slot of `packed` for each total from `fewest` on.
#[derive(Clone, Default)]
struct Ways {
    fewest: u64,
    packed: BigUint,
}

impl HeapSize for Ways {
    fn heap_bytes(&self) -> usize {
        self.packed.heap_bytes()
    }
}

impl Ways {
    /// Adds the ways to a parent, which reach this node with `stones` more.
    ///
    /// Each node keeps only the totals that reach it, so a long, thin shape shifts short numbers.
    fn add(&mut self, parent: &Self, stones: u64, slot_bits: u64) {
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
            None => Ok(self.ways_to_the_end(ONE_SLOT, limits)?.packed),
        }
    }

    /// Each total that has boards, with how many.
    pub(crate) fn by_stones(&self, limits: &Limits) -> Result<Vec<(u64, BigUint)>> {
        // Every way to a node goes on to the end, so no coefficient is above the number of all the ways.
        let bits = slot_bits(&self.ways_to_the_end(ONE_SLOT, limits)?.packed);
        let Ways { fewest, packed } = self.ways_to_the_end(bits, limits)?;
        let totals = fewest..=self.bound.unwrap_or(u64::MAX);
        Ok(totals.zip(split_into_slots(&packed, bits)).filter(|(_, boards)| !boards.is_zero()).collect())
    }

    fn ways_to_the_end(&self, slot_bits: u64, limits: &Limits) -> Result<Ways> {
        let mut meter = limits.meter();
        let levels = self.levels.len();
        let mut above = limits.hold(vec![Ways { fewest: 0, packed: 1u32.into() }]);
        for (depth, level) in self.levels.iter().enumerate() {
            let counted = progress!(depth, levels; "counted {depth} of {levels} levels of the diagram");
            let children = self.levels.get(depth + 1).map_or(1, Level::node_count);
            let mut below = limits.hold(vec![Ways::default(); children]);
            for (node, ways) in above.iter().enumerate() {
                for (stones, child) in level.branches(node) {
                    below.change_item(child, |sum| sum.add(ways, stones, slot_bits));
                    meter.tick(32 + below[child].packed.bits() / 32, counted)?;
                }
            }
            above = below;
        }
        Ok(above.into_inner().swap_remove(0))
    }
}
