//! Counts the boards of a diagram that a permutation of the pits leaves as they are.
//!
//! Such a board has equal stones in all the pits of each orbit, and the orbits are constrained one at a time. The
//! highest level of an orbit keeps its branches. Below the branch for `s` stones, each other level of the orbit keeps
//! only its branch for `s`, which is relabelled 0. The relabelling lets nodes that differed only in `s` merge, so the
//! diagram tends to shrink with each orbit. At the end, the stones of each highest level are multiplied by the size
//! of its orbit.
//!
//! Each orbit takes a pass over the nodes between its levels, for each number of stones.

use num_bigint::BigUint;

use super::forest::{Built, EMPTY, END, Forest, Node};
use super::top_down::build_top_down;
use super::{Diagram, with_stack_for};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// A branch's label has 32 bits and holds the stones of a whole orbit. One pit needs up to 16 bits, so an orbit may have
/// 2^16 pits.
const LARGEST_ORBIT: usize = 1 << 16;

impl Diagram {
    /// `(total, boards)` for the boards that are constant on each orbit. Either all the pits of an orbit have levels,
    /// or none has.
    pub(crate) fn fixed_by(&self, orbits: &[Vec<usize>], limits: &Limits) -> Result<Vec<(u64, BigUint)>> {
        let orbits = self.depths_of(orbits);
        let pits = self.pits();
        let mut pits_at = vec![1; pits.len()];
        for depths in &orbits {
            if depths.len() > LARGEST_ORBIT {
                return Err(Error::too_large(format!(
                    "in a decision diagram a symmetry may take up to {LARGEST_ORBIT} pits round a cycle"
                )));
            }
            pits_at[depths[0]] = depths.len() as u64;
        }
        let levels = with_stack_for(pits.len(), limits, || {
            let mut forest = Forest::new(limits);
            let mut roots = self.copy_into(&mut forest)?;
            for (number, depths) in orbits.iter().enumerate() {
                forest.built = Built::Levels { done: depths[0], of: pits.len() };
                let mut equaliser = Equaliser { forest: &mut forest, orbit: number as u32 };
                for root in &mut roots {
                    *root = equaliser.keep_equal(*root, 1, depths, None)?;
                }
                roots.retain(|&root| root != EMPTY);
            }
            forest.stop_building();
            build_top_down(&pits, EMPTY, limits, |depth, node, branches| match depth {
                0 => branches.extend(roots.iter().map(|&root| (0, root))),
                _ => branches.extend(
                    forest.branches(node).map(|(stones, child)| (stones as u64 * pits_at[depth], child)),
                ),
            })
        })?;
        Self { levels, ..*self }.by_stones(limits)
    }

    /// The sorted depths of each orbit that has several levels. Orbits whose lowest level is higher come first, which
    /// was fastest in measurements.
    fn depths_of(&self, orbits: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let mut depth_of = vec![None; self.pit_count];
        for (depth, level) in self.levels.iter().enumerate() {
            if let Some(pit) = level.pit {
                depth_of[pit] = Some(depth);
            }
        }
        let mut all = Vec::new();
        for orbit in orbits {
            let mut depths = Vec::from_iter(orbit.iter().filter_map(|&pit| depth_of[pit]));
            depths.sort_unstable();
            all.push(depths);
        }
        all.retain(|depths| depths.len() > 1);
        all.sort_unstable_by_key(|depths| depths[depths.len() - 1]);
        all
    }

    /// Copies the diagram into a forest, and returns its roots there.
    fn copy_into(&self, forest: &mut Forest) -> Result<Vec<Node>> {
        let mut below = vec![END];
        for level in self.levels[1..].iter().rev() {
            let mut nodes = Vec::new();
            for node in 0..level.node_count() {
                let draft = forest.draft(0);
                for (stones, child) in level.branches(node) {
                    forest.add_to_child(draft, stones as usize, below[child])?;
                }
                forest.spend(forest.children_in_draft(draft))?;
                nodes.push(forest.finish(draft));
            }
            below = nodes;
        }
        Ok(self.levels[0].branches(0).map(|(_, root)| below[root]).collect())
    }
}

struct Equaliser<'a> {
    forest: &'a mut Forest,
    /// Keeps each orbit's results apart in the memo.
    orbit: u32,
}

impl Equaliser<'_> {
    /// Keeps the boards below `node` that are constant on the orbit. `depths` lists the orbit's levels from this
    /// node's down. Once the highest has been passed, `chosen` is the number of stones there.
    fn keep_equal(
        &mut self,
        node: Node,
        depth: usize,
        depths: &[usize],
        chosen: Option<usize>,
    ) -> Result<Node> {
        if node == EMPTY || depths.is_empty() {
            return Ok(node);
        }
        let key = [node, self.orbit, chosen.map_or(0, |stones| stones as u32 + 1)];
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let is_in_orbit = depths[0] == depth;
        let lower = if is_in_orbit { &depths[1..] } else { depths };
        let (values, label) = match chosen {
            Some(stones) if is_in_orbit => (stones..stones + 1, 0),
            _ => (self.forest.values(node), self.forest.values(node).start),
        };
        let draft = self.forest.draft(label);
        for stones in values {
            let chosen = if is_in_orbit { Some(stones) } else { chosen };
            let child = self.keep_equal(self.forest.child(node, stones), depth + 1, lower, chosen)?;
            self.forest.push_child(child);
        }
        let result = self.forest.finish(draft);
        self.forest.remember(key, result)
    }
}
