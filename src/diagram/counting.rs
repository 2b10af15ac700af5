//! Counts the boards of a diagram, in a pass from the top down.
//!
//! Each board is one path from the top to the end, and the number of paths to a node is the sum of the numbers for
//! the branches into it. To count by stones, that number becomes a polynomial in the stones so far. The polynomial is
//! packed into one big integer, with a *slot* of a fixed number of bits for each coefficient (Kronecker
//! substitution). With 8-bit slots, `2 + 3x` is `0x0302`, and to multiply by `x` is to shift left by 8.

use num_bigint::BigUint;
use num_traits::Zero;

use super::{Diagram, Level};
use crate::big::{slot_bits, split_into_slots};
use crate::error::Result;
use crate::limits::{HeapSize, Limits, progress};

/// A slot width of 0 bits. Nothing is then shifted, so the counts for all totals add up to one number.
pub(super) const ONE_SLOT: u64 = 0;

/// The paths from the top to a node, counted by their stones. Slot `i` of `packed` counts those with `fewest + i`
/// stones.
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
    /// The value at the top node, which only the empty path reaches.
    pub(super) fn one() -> Self {
        Self { fewest: 0, packed: 1u32.into() }
    }

    /// The number of all the paths. They must have been added up with [`ONE_SLOT`].
    pub(super) fn sum(self) -> BigUint {
        self.packed
    }

    /// `(total, paths)` for each total up to `bound` that has paths.
    pub(super) fn by_stones(&self, slot_bits: u64, bound: u64) -> Vec<(u64, BigUint)> {
        let slots = split_into_slots(&self.packed, slot_bits);
        (self.fewest..=bound).zip(slots).filter(|(_, ways)| !ways.is_zero()).collect()
    }

    pub(super) fn work(&self) -> u64 {
        self.packed.bits() / 32
    }

    /// Adds the paths to a parent, each extended to this node by a branch with `stones` stones.
    ///
    /// The slots start at the least total that reaches the node, which keeps the numbers short on a long, thin shape.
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
        // Every path to a node continues to the end, so no coefficient exceeds the number of all the paths.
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
