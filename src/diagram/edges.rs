//! Counts the edges of the game graph among a diagram's boards.
//!
//! An edge is a winning board with an unplay that can be made on it. A [`MoveReader`] is an automaton that reads an
//! unplay one level at a time, as the diagram reads a board. So the edges are the accepted paths in the product of
//! the two, whose nodes are pairs of a diagram node and a state. These paths are counted in the same way as boards.
//!
//! The time is that of a count, multiplied by the number of states met at a node. The memory holds two levels of
//! pairs.

use num_bigint::BigUint;

use super::counting::{ONE_SLOT, Ways};
use super::forest::Forest;
use super::moves::{Change, Descents, ListedMoves, MoveReader};
use super::{Diagram, Roots, with_stack_for};
use crate::big::slot_bits;
use crate::error::Result;
use crate::game::{Scope, WordRange};
use crate::limits::{Limits, Map, Set, progress};
use crate::shape::Shape;

/// Whether the edges are wanted by total.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum EdgeCount {
    /// All the edges are put under the total 0. This is right only if no unplay leads past the bound.
    InAll,
    /// By the stones of the larger board.
    ByTotal,
}

impl Diagram {
    /// The edges with both ends in the scope, which must be the diagram's own.
    pub(crate) fn edges(
        &self,
        shape: &Shape,
        scope: &Scope,
        wanted: EdgeCount,
        limits: &Limits,
    ) -> Result<Vec<(u64, BigUint)>> {
        let pits = Vec::from_iter(self.pits().into_iter().flatten());
        let bound = scope.word_bound();
        let pass = Pass { diagram: self, pit_ranges: scope.word_ranges(shape), bound, limits };
        match self.roots {
            // Saturation made it, so every edge leads down.
            Roots::One => pass.count(&Descents::new(shape, &pits, bound), wanted),
            Roots::ByTotal => {
                let list = || ListedMoves::new(shape, &pits, bound, &mut Forest::new(limits));
                pass.count(&with_stack_for(pits.len(), limits, list)?, wanted)
            }
        }
    }
}

struct Pass<'a> {
    diagram: &'a Diagram,
    pit_ranges: Vec<WordRange>,
    bound: u64,
    limits: &'a Limits,
}

impl Pass<'_> {
    fn count(&self, reader: &impl MoveReader, wanted: EdgeCount) -> Result<Vec<(u64, BigUint)>> {
        let in_all = self.ways_to_the_end(reader, ONE_SLOT)?.sum();
        if wanted == EdgeCount::InAll {
            return Ok(vec![(0, in_all)]);
        }
        // A slot can overflow only at a pair from which no path is accepted, and that does not affect the result.
        let bits = slot_bits(&in_all);
        Ok(self.ways_to_the_end(reader, bits)?.by_stones(bits, self.bound))
    }

    fn ways_to_the_end<Reader: MoveReader>(&self, reader: &Reader, slot_bits: u64) -> Result<Ways> {
        let limits = self.limits;
        let mut meter = limits.meter();
        let levels = self.diagram.levels.len();
        let mut index = 0;
        let mut states = limits.hold(Set::from_iter([reader.start()]));
        let mut above = limits.hold(Map::from_iter([((0u32, 0u32), Ways::one())]));
        for (depth, level) in self.diagram.levels.iter().enumerate() {
            let counted = progress!(depth, levels; "counted the edges through {depth} of {levels} levels of the diagram");
            let mut next_states = limits.hold(Set::default());
            let mut changes_by_state = limits.hold(Vec::new());
            for state in states.iter() {
                let changes = match level.pit {
                    Some(_) => reader.changes(index, state),
                    None => vec![(Change::NONE, state.clone())],
                };
                meter.tick(256 * (1 + changes.len() as u64), counted)?;
                let numbered = |(change, next)| (change, next_states.insert(next).0 as u32);
                changes_by_state.push(Vec::from_iter(changes.into_iter().map(numbered)));
            }
            let pit_range = level.pit.map_or(WordRange::ANY, |pit| self.pit_ranges[pit]);
            let mut below = limits.hold(Map::<(u32, u32), Ways>::default());
            for (&(node, state), ways) in above.iter() {
                for (stones, child) in level.branches(node as usize) {
                    for &(change, next) in &changes_by_state[state as usize] {
                        if let Some(after) =
                            change.applied_to(stones).filter(|&after| pit_range.allows(after))
                        {
                            meter.tick(64 + ways.work(), counted)?;
                            below.change_entry((child as u32, next), |sum| sum.add(ways, after, slot_bits));
                        }
                    }
                }
            }
            index += usize::from(level.pit.is_some());
            states = next_states;
            above = below;
        }
        let mut edges = Ways::default();
        for (&(_, state), ways) in above.iter() {
            if reader.accepts(&states[state as usize]) {
                edges.add(ways, 0, slot_bits);
            }
        }
        Ok(edges)
    }
}
