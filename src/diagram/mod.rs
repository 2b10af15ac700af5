//! Sets of boards as many-valued decision diagrams.
//!
//! A diagram has a *level* for each pit. Each node of a level has *branches*, labelled with numbers of stones, to
//! nodes of the next level. Below the last level is a single node, the *end*. A board is a path from a root to the
//! end, and boards that end alike share nodes. So one pass over the nodes can count a vast set.
//!
//! For example, the path with two pits has the winning boards (0, 0), (1, 0), (0, 2) and (1, 2). The root, for the
//! second pit, has branches 0 and 2. Both lead to one node for the first pit, whose branches 0 and 1 lead to the end.
//!
//! A diagram is built in a [`Forest`], by [`saturate()`] or by a method of counting, and is then copied into the
//! compact form here. `counting`, `by_pit`, `edges`, `fixed` and `queries` have the passes over that form.

mod by_pit;
mod counting;
mod edges;
mod exits;
mod fixed;
pub(crate) mod forest;
pub(crate) mod moves;
mod order;
mod queries;
mod saturate;
mod shards;
mod stack;
mod top_down;

pub(crate) use self::by_pit::Weight;
pub(crate) use self::edges::EdgeCount;
use self::forest::{EMPTY, Forest, Node};
pub(crate) use self::queries::BoardOrder;
pub(crate) use self::saturate::{check_applies, saturate};
pub(crate) use self::stack::with_stack_for;
use self::top_down::build_top_down;
use crate::error::Result;
use crate::game::WordRange;
use crate::limits::{HeapSize, Limits, Metered};
use crate::shape::Shape;

/// A set of boards. Every node lies on a path from the top to the end.
pub(crate) struct Diagram {
    /// The levels from the top down. The first is an extra level with no pit, whose one node has a branch to each
    /// root.
    levels: Metered<Vec<Level>>,
    pit_count: usize,
    roots: Roots,
    /// If there is a bound here, the paths with more stones are in the diagram but not in the set.
    bound: Option<u64>,
}

/// The diagram of a game's winning boards within a bound.
pub(crate) struct WinningDiagram {
    pub(crate) diagram: Diagram,
    /// The most stones on any winning board, ignoring the bound. It may be `None` only if it is over the bound.
    pub(crate) most_stones: Option<u64>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Roots {
    One,
    /// One root for each total that has boards, in increasing order.
    ByTotal,
}

struct Level {
    /// A Ruma's level has no pit, and only branches for 0.
    pit: Option<usize>,
    /// Where each node's branches start, and then where the last ends.
    starts: Metered<Vec<u32>>,
    /// Each branch's stones, and the index of its child in the next level. Below the last level, index 0 is the end.
    branches: Metered<Vec<(u32, u32)>>,
}

impl HeapSize for Level {}

impl Level {
    fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The stones and the child of each branch of a node.
    fn branches(&self, node: usize) -> impl Iterator<Item = (u64, usize)> + use<'_> {
        let branches = &self.branches[self.starts[node] as usize..self.starts[node + 1] as usize];
        branches.iter().map(|&(stones, child)| (stones.into(), child as usize))
    }
}

impl Diagram {
    /// Copies the union of some nodes out of a forest. `vertices` lists the forest's levels from the top down, and
    /// any pit that it leaves out is empty on every board.
    pub(crate) fn copy_of(
        mut forest: Forest,
        nodes: &[Node],
        roots: Roots,
        shape: &Shape,
        vertices: impl Iterator<Item = usize>,
    ) -> Result<Self> {
        forest.stop_building();
        let mut pits = vec![None];
        pits.extend(vertices.map(|vertex| (!shape.is_ruma(vertex)).then_some(vertex)));
        let levels = build_top_down(&pits, EMPTY, forest.limits(), |depth, node, branches| match depth {
            0 => branches.extend(nodes.iter().map(|&root| (0, root))),
            _ => branches.extend(forest.branches(node).map(|(stones, child)| (stones as u64, child))),
        })?;
        Ok(Self { levels, pit_count: shape.pit_count(), roots, bound: None })
    }

    /// The boards whose pits meet these conditions.
    pub(crate) fn restrict(&self, pit_ranges: &[WordRange], limits: &Limits) -> Result<Self> {
        let is_allowed = |level: &Level, stones| level.pit.is_none_or(|pit| pit_ranges[pit].allows(stones));
        let has_match =
            self.evaluate_bottom_up(self.allows_empty_pits(pit_ranges), limits, |level, node, below| {
                level.branches(node).any(|(stones, child)| is_allowed(level, stones) && below[child])
            })?;
        let levels = build_top_down(&self.pits(), 0, limits, |depth, node, branches| {
            let level = &self.levels[depth];
            for (stones, child) in level.branches(node) {
                if is_allowed(level, stones) && has_match[depth + 1][child] {
                    branches.push((stones, child));
                }
            }
        })?;
        Ok(Self { levels, ..*self })
    }

    /// Whether the conditions allow 0 stones in each pit that has no level. Such a pit is empty on every board.
    fn allows_empty_pits(&self, pit_ranges: &[WordRange]) -> bool {
        let mut without_level = pit_ranges.to_vec();
        for pit in self.pits().into_iter().flatten() {
            without_level[pit] = WordRange::ANY;
        }
        without_level.into_iter().all(|pit_range| pit_range.allows(0))
    }

    /// The same set with a root for each total. A new node is a pair of an old node and the exact number of stones
    /// below it.
    fn split_by_total(&self, limits: &Limits) -> Result<Self> {
        let fewest = self.fewest_below(limits)?;
        let most = self.most_below(limits)?;
        let totals = self.by_stones(limits)?;
        let levels = build_top_down(&self.pits(), (0, 0), limits, |depth, (node, left), branches| {
            for (stones, child) in self.levels[depth].branches(node) {
                let possible = stones + fewest[depth + 1][child]..=stones + most[depth + 1][child];
                if depth == 0 {
                    branches.extend(totals.iter().map(|&(total, _)| (0, (child, total))));
                } else if possible.contains(&left) {
                    branches.push((stones, (child, left - stones)));
                }
            }
        })?;
        let split = Self { levels, pit_count: self.pit_count, roots: Roots::ByTotal, bound: None };
        // A total between a node's least and greatest may have no board. Restricting by no condition removes those
        // dead ends.
        split.restrict(&vec![WordRange::ANY; self.pit_count], limits)
    }

    /// The same set, with the paths over the bound removed. A new node is a pair of an old node and the most stones
    /// allowed below it.
    fn cut_to(&self, bound: u64, limits: &Limits) -> Result<Self> {
        let fewest = self.fewest_below(limits)?;
        let most = self.most_below(limits)?;
        let levels =
            build_top_down(&self.pits(), (0, bound), limits, |depth, (node, stones_left), branches| {
                for (stones, child) in self.levels[depth].branches(node) {
                    if stones + fewest[depth + 1][child] <= stones_left {
                        branches.push((stones, (child, most[depth + 1][child].min(stones_left - stones))));
                    }
                }
            })?;
        Ok(Self { levels, bound: None, ..*self })
    }

    fn pits(&self) -> Vec<Option<usize>> {
        self.levels.iter().map(|level| level.pit).collect()
    }
}
