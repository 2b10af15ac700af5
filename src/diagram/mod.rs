//! Sets of boards as many-valued decision diagrams.
//!
//! A board is a way down from a root that picks a number of stones at each level. A diagram is built in a
//! [`Forest`], by [`saturate()`] or by a counting method, and then copied into the compact form here.
//! `queries` has the passes over that form.

pub(crate) mod forest;
mod order;
mod plan;
mod queries;
mod saturate;
mod table;

use std::hash::Hash;

use indexmap::IndexSet;

use self::forest::{Forest, Node};
pub(crate) use self::saturate::{check_applies, saturate};
use crate::error::Result;
use crate::limits::{Limits, progress};
use crate::shape::Shape;

/// A set of boards. Every node lies on some board.
#[derive(Clone)]
pub(crate) struct Diagram {
    /// From the top down, after a first level with one node. That level has no pit, and leads to the roots.
    levels: Vec<Level>,
    pit_count: usize,
    /// Whether there is a root for each total, in increasing order.
    is_split: bool,
    /// Ways down with more stones than this are not in the set.
    bound: Option<u64>,
}

#[derive(Clone)]
struct Level {
    /// A Ruma's level has no pit, and only branches for 0.
    pit: Option<usize>,
    /// Where each node's branches start, and then where the last ends.
    starts: Vec<u32>,
    /// The stones, and the node of the next level. After the last level that is node 0, the end.
    branches: Vec<(u32, u32)>,
}

impl Level {
    fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    fn branches(&self, node: usize) -> impl Iterator<Item = (u64, usize)> + use<'_> {
        let branches = &self.branches[self.starts[node] as usize..self.starts[node + 1] as usize];
        branches.iter().map(|&(stones, child)| (stones.into(), child as usize))
    }

    fn footprint(&self) -> usize {
        4 * self.starts.capacity() + 8 * self.branches.capacity()
    }
}

impl Diagram {
    /// The set at `root`, whose levels are these vertices from the top down. Other pits are always empty.
    fn copy_of(
        forest: Forest,
        root: Node,
        shape: &Shape,
        vertices: impl Iterator<Item = usize>,
    ) -> Result<Self> {
        Ok(Self { is_split: false, ..Self::copy_of_layers(forest, &[root], shape, vertices)? })
    }

    /// The same, from a root for each total that has boards, in increasing order.
    pub(crate) fn copy_of_layers(
        mut forest: Forest,
        roots: &[Node],
        shape: &Shape,
        vertices: impl Iterator<Item = usize>,
    ) -> Result<Self> {
        forest.stop_building();
        let pits =
            [None].into_iter().chain(vertices.map(|vertex| Some(vertex).filter(|&pit| !shape.is_ruma(pit))));
        let levels = unfold(
            pits.collect(),
            forest::EMPTY,
            &forest.limits_left(),
            |depth, node, branches| match depth {
                0 => branches.extend(roots.iter().map(|&root| (0, root))),
                _ => branches.extend(forest.branches(node).map(|(stones, child)| (stones as u64, child))),
            },
        )?;
        Ok(Self { levels, pit_count: shape.pit_count(), is_split: true, bound: None })
    }

    fn at_most(self, bound: u64) -> Self {
        Self { bound: Some(bound), ..self }
    }

    /// The boards with these stones in the pits that have a number.
    pub(crate) fn restrict(&self, pins: &[Option<u64>], limits: &Limits) -> Result<Self> {
        let mut without_level = pins.to_vec();
        self.levels.iter().filter_map(|level| level.pit).for_each(|pit| without_level[pit] = None);
        let is_possible = without_level.into_iter().flatten().all(|stones| stones == 0);
        let is_allowed =
            |level: &Level, stones| level.pit.and_then(|pit| pins[pit]).is_none_or(|pin| pin == stones);
        let is_live = self.fold_up(is_possible, limits, |level, node, below| {
            level.branches(node).any(|(stones, child)| is_allowed(level, stones) && below[child])
        })?;
        let levels = unfold(self.pits(), 0, &limits.less(self.footprint()), |depth, node, branches| {
            let level = &self.levels[depth];
            branches.extend(
                level
                    .branches(node)
                    .filter(|&(stones, child)| is_allowed(level, stones) && is_live[depth + 1][child]),
            );
        })?;
        Ok(Self { levels, ..*self })
    }

    /// The same set with a root for each total, where a node stands for an old one and the stones still to place.
    fn split(&self, limits: &Limits) -> Result<Self> {
        let (fewest, most) = (self.extremes(u64::min, limits)?, self.extremes(u64::max, limits)?);
        let totals = self.by_stones(limits)?;
        let levels =
            unfold(self.pits(), (0, 0), &limits.less(self.footprint()), |depth, (node, left), branches| {
                for (stones, child) in self.levels[depth].branches(node) {
                    if depth == 0 {
                        branches.extend(totals.iter().map(|&(total, _)| (0, (child, total))));
                    } else if (stones + fewest[depth + 1][child]..=stones + most[depth + 1][child])
                        .contains(&left)
                    {
                        branches.push((stones, (child, left - stones)));
                    }
                }
            })?;
        // Not every total between a node's extremes need have a board, and this drops those that have none.
        Self { levels, is_split: true, bound: None, ..*self }.restrict(&vec![None; self.pit_count], limits)
    }

    fn pits(&self) -> Vec<Option<usize>> {
        self.levels.iter().map(|level| level.pit).collect()
    }

    pub(crate) fn footprint(&self) -> usize {
        self.levels.iter().map(Level::footprint).sum()
    }
}

/// Makes a level for each of `pits`, with a node for each state that `expand` reaches from `top`.
fn unfold<State: Copy + Eq + Hash>(
    pits: Vec<Option<usize>>,
    top: State,
    limits: &Limits,
    expand: impl Fn(usize, State, &mut Vec<(u64, State)>),
) -> Result<Vec<Level>> {
    let (mut levels, mut held, mut meter) = (Vec::new(), 0, limits.meter());
    let (mut states, mut branches, count) = (vec![top], Vec::new(), pits.len());
    for (depth, pit) in pits.into_iter().enumerate() {
        let mut children = IndexSet::<State, hashbrown::DefaultHashBuilder>::default();
        let mut level = Level { pit, starts: vec![0], branches: Vec::new() };
        for &state in &states {
            expand(depth, state, &mut branches);
            let bytes = held
                + 2 * level.footprint()
                + (states.len() + children.capacity()) * (24 + size_of::<State>());
            let copied = progress!(depth, count; "copied {depth} of {count} levels of the diagram");
            meter.spend(16 + 32 * branches.len() as u64, bytes, copied)?;
            level.branches.extend(
                branches
                    .drain(..)
                    .map(|(stones, child)| (stones as u32, children.insert_full(child).0 as u32)),
            );
            let end = u32::try_from(level.branches.len());
            level.starts.push(
                end.map_err(|_| {
                    crate::Error::too_large("a level of a diagram may have up to 2^32 branches")
                })?,
            );
        }
        level.branches.shrink_to_fit();
        held += level.footprint();
        levels.push(level);
        states = children.into_iter().collect();
    }
    Ok(levels)
}
