//! Builds the diagram of an acyclic shape's winning boards by saturation.
//!
//! The method is that of Ciardo, Lüttgen and Siminiceanu, "Saturation: an efficient iteration strategy for
//! symbolic state-space generation" (TACAS 2001).
//!
//! Each vertex that reaches a Ruma has a level, and the shape's edges lead down. An unplay that ends in a pit
//! therefore changes only that pit's level and lower ones. A node is *closed* if its set of boards is closed under
//! the unplays that end at or below its level. The diagram is built from the bottom up, and every node is closed as
//! it is made. One pass is enough to close a node whose children are closed: an unplay that ends at the node's own
//! level needs that pit empty and leaves it occupied, so it reads the child for 0 stones and never changes that
//! child.
//!
//! Time and memory are about linear in the number of nodes, which is exponential in the number of edges that cross
//! between levels.
//!
//! # Why a bound on stones loses nothing
//!
//! Under a bound, each node is made with a value `stones_left`, which is the bound less the stones in the levels
//! above. The node is closed *within* that value: it has every result with at most so many stones, and no other
//! board. This loses nothing, because an unplay only adds stones, so a board within the bound is reached through
//! boards within the bound. Each of the three ways to make a node keeps this invariant:
//!
//! - [`Saturation::close`] adds the unplays that end at the node's level, to children that already keep the
//!   invariant.
//! - A union of sets that are closed within the same value is closed within it.
//! - Below the Ruma at the foot of a walk, the levels are untouched, and [`Saturation::restrict`] cuts them to the
//!   new `stones_left`. The unplay has moved stones among the levels above and added one for each Ruma, so the new
//!   value is less than the one that those levels were closed within. A closed set that is cut to a smaller value is
//!   closed within that value.
//!
//! # Why the test of completeness is right
//!
//! Suppose that the bound leaves out a winning board. On the way to it from the empty board, take the first
//! board over the bound. It is one unplay from a board within the bound, so it is over by at most `r`, the most
//! Rumas on a walk. The diagram is therefore built for the bound plus `r`, and the count is complete exactly when
//! cutting it back to the bound changes nothing. Equal sets are the same node, so that is one comparison.
//! A walk of `k` steps leaves `k` stones in a pit, so vertices farther from a Ruma than that need no level.

use super::exits::{Exits, LevelGraph, NO_EXITS};
use super::forest::{Built, Draft, EMPTY, END, Forest, MOST_STONES, MemoKey, Node};
use super::{Diagram, Roots, WinningDiagram, order, with_stack_for};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::shape::Shape;

/// Applying a bound during the search multiplies the nodes. On grids it pays if the pits can hold this many times the
/// bound.
const CAPACITY_TO_BOUND: u64 = 3;

pub(crate) fn check_applies(shape: &Shape) -> Result<()> {
    if shape.playable().is_acyclic() {
        return Ok(());
    }
    Err(Error::not_applicable("saturation needs an acyclic shape, and this one has a cycle"))
}

/// Builds the diagram of the winning boards within a bound. The bound is applied either during the search or after
/// it. The way that is likely to be quicker goes first, and the other is tried if that meets a limit.
///
/// Both ways use the same levels, and so number the boards alike. If the first stopped because it lost a race, the
/// second stops at once too.
pub(crate) fn saturate(shape: &Shape, bound: u64, limits: &Limits) -> Result<WinningDiagram> {
    check_applies(shape)?;
    let playable = shape.playable();
    let capacity: u64 = playable.pits().filter_map(|pit| playable.longest_walk(pit)).sum();
    if bound >= capacity {
        return whole_then_cut(shape, bound, limits);
    }
    let [likelier, other] = if bound < capacity / CAPACITY_TO_BOUND {
        [within_bound, whole_then_cut]
    } else {
        [whole_then_cut, within_bound]
    };
    let first_error = match likelier(shape, bound, limits) {
        Err(error) if error.can_try_another_method() => error,
        outcome => return outcome,
    };
    match other(shape, bound, limits) {
        Err(error) if error.can_try_another_method() => Err(first_error),
        outcome => outcome,
    }
}

/// The most stones on a board that is one unplay from a board within the bound.
fn reach(shape: &Shape, bound: u64) -> u64 {
    bound.saturating_add(shape.playable().most_rumas_per_walk().unwrap_or(0))
}

fn whole_then_cut(shape: &Shape, bound: u64, limits: &Limits) -> Result<WinningDiagram> {
    let playable = shape.playable();
    if playable.pits().any(|pit| playable.longest_walk(pit) > Some(MOST_STONES)) {
        return Err(Error::too_large(format!(
            "in a decision diagram a walk may have up to {MOST_STONES} steps"
        )));
    }
    let order = order::choose(shape, reach(shape, bound), limits)?;
    let mut whole = build(shape, &order, StonesLeft::UNBOUNDED, StonesLeft::UNBOUNDED, limits)?;
    if whole.most_stones > Some(bound) {
        whole.diagram.bound = Some(bound);
    }
    Ok(whole)
}

fn within_bound(shape: &Shape, bound: u64, limits: &Limits) -> Result<WinningDiagram> {
    let reach = reach(shape, bound);
    if reach > MOST_STONES {
        return Err(Error::too_large(format!(
            "in a decision diagram the bound plus the Rumas on one walk may be up to {MOST_STONES}"
        )));
    }
    let order = order::choose(shape, reach, limits)?;
    build(shape, &order, StonesLeft(reach as u16), StonesLeft(bound as u16), limits)
}

/// Finds the winning boards within `reach`, and keeps those within `bound`.
fn build(
    shape: &Shape,
    order: &[usize],
    reach: StonesLeft,
    bound: StonesLeft,
    limits: &Limits,
) -> Result<WinningDiagram> {
    let graph = LevelGraph::new(shape, order);
    with_stack_for(order.len(), limits, || {
        let mut saturation = Saturation { graph: &graph, forest: Forest::new(limits) };
        let within_reach = saturation.close_empty_board(reach)?;
        let within_bound = saturation.restrict(order.len(), within_reach, bound)?;
        let top_down = order.iter().rev().copied();
        let diagram = Diagram::copy_of(saturation.forest, &[within_bound], Roots::One, shape, top_down)?;
        let is_complete = within_bound == within_reach;
        let most_stones = if is_complete { Some(diagram.most_below(limits)?[0][0]) } else { None };
        Ok(WinningDiagram { diagram, most_stones })
    })
}

/// The most stones that a level and those below it may hold in all.
#[derive(Clone, Copy, PartialEq)]
struct StonesLeft(u16);

impl StonesLeft {
    /// No bound. It is a value above any real bound, and not an `Option`, so that it fits in 16 bits of the memo's
    /// key.
    const UNBOUNDED: Self = Self(u16::MAX);

    /// What is left below a level that holds `stones`, if they fit.
    #[inline]
    fn less(self, stones: usize) -> Option<Self> {
        if self == Self::UNBOUNDED { Some(self) } else { self.0.checked_sub(stones as u16).map(Self) }
    }

    #[inline]
    fn holds(self, stones: usize) -> bool {
        usize::from(self.0) >= stones
    }
}

/// The piece of an unplay's walk that lies below some level: `steps` steps to a Ruma, of which the first is to one of
/// the `exits`.
#[derive(Clone, Copy)]
struct WalkSuffix {
    exits: Exits,
    steps: u16,
}

impl WalkSuffix {
    /// No unplay has this suffix, so it can mark the results of [`Saturation::restrict`] in the memo.
    const NONE: Self = Self { exits: NO_EXITS, steps: 0 };

    #[inline]
    fn memo_key(self, node: Node, stones_left: StonesLeft) -> MemoKey {
        [node, self.exits, u32::from(self.steps) << 16 | u32::from(stones_left.0)]
    }
}

struct Saturation<'a> {
    graph: &'a LevelGraph,
    forest: Forest,
}

impl Saturation<'_> {
    /// Builds the set of winning boards. Each level, from the bottom up, starts with an empty pit and is then closed.
    fn close_empty_board(&mut self, stones_left: StonesLeft) -> Result<Node> {
        let levels = self.graph.levels.len();
        let mut root = END;
        for level in 0..levels {
            self.forest.built = Built::Levels { done: level, of: levels };
            let draft = self.forest.draft(0);
            self.forest.push_child(root);
            root = self.close(draft, level, stones_left)?;
        }
        Ok(root)
    }

    /// Finishes a draft whose children are closed, after adding the unplays that end at its level.
    fn close(&mut self, draft: Draft, level: usize, stones_left: StonesLeft) -> Result<Node> {
        let here = &self.graph.levels[level];
        let when_empty = self.forest.child_for_zero(draft);
        if when_empty != EMPTY && !here.is_ruma {
            for steps in self.graph.exit(here.exits).steps.clone() {
                let Some(stones_left) = stones_left.less(steps.into()) else { break };
                let filled =
                    self.unplay(level, when_empty, WalkSuffix { exits: here.exits, steps }, stones_left)?;
                self.forest.add_to_child(draft, steps.into(), filled)?;
            }
        }
        Ok(self.forest.finish(draft))
    }

    /// Takes a stone from each pit on the rest of a walk, for every such walk, and closes the result.
    ///
    /// `node` is at the level below `above`.
    #[inline]
    fn unplay(
        &mut self,
        above: usize,
        node: Node,
        rest: WalkSuffix,
        mut stones_left: StonesLeft,
    ) -> Result<Node> {
        if node == EMPTY || !self.graph.exit(rest.exits).steps.contains(&rest.steps) {
            return Ok(EMPTY);
        }
        let level = above - 1;
        if stones_left.holds(self.graph.levels[level].capacity) {
            stones_left = StonesLeft::UNBOUNDED;
        }
        let key = rest.memo_key(node, stones_left);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let result = self.unplay_afresh(level, node, rest, stones_left)?;
        self.forest.remember(key, result)
    }

    /// The walk either passes this level by, or enters it and takes a stone.
    fn unplay_afresh(
        &mut self,
        level: usize,
        node: Node,
        rest: WalkSuffix,
        stones_left: StonesLeft,
    ) -> Result<Node> {
        let here = &self.graph.levels[level];
        let exit = self.graph.exit(rest.exits);
        let can_enter = exit.level == level;
        let passing = WalkSuffix { exits: if can_enter { exit.rest } else { rest.exits }, steps: rest.steps };
        let entering = WalkSuffix { exits: here.exits, steps: rest.steps - 1 };
        let taken = usize::from(!here.is_ruma);

        let values = self.forest.values(node);
        let least = values.start.saturating_sub(1);
        let draft = self.forest.draft(least);
        for value in least..values.end {
            let Some(stones_left) = stones_left.less(value) else { break };
            let passed = self.unplay(level, self.forest.child(node, value), passing, stones_left)?;
            let before_entry = self.forest.child(node, value + taken);
            let entered = if !can_enter {
                EMPTY
            } else if here.is_ruma && entering.steps == 0 {
                self.restrict(level, before_entry, stones_left)?
            } else {
                self.unplay(level, before_entry, entering, stones_left)?
            };
            let child = self.forest.union(passed, entered)?;
            self.forest.push_child(child);
        }
        self.close(draft, level, stones_left)
    }

    /// The boards of `node` with at most `stones_left` stones. `node` is at the level below `above`.
    fn restrict(&mut self, above: usize, node: Node, stones_left: StonesLeft) -> Result<Node> {
        if node == EMPTY
            || node == END
            || stones_left == StonesLeft::UNBOUNDED
            || stones_left.holds(self.graph.levels[above - 1].capacity)
        {
            return Ok(node);
        }
        let key = WalkSuffix::NONE.memo_key(node, stones_left);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let values = self.forest.values(node);
        let draft = self.forest.draft(values.start);
        for value in values {
            let Some(stones_left) = stones_left.less(value) else { break };
            let child = self.restrict(above - 1, self.forest.child(node, value), stones_left)?;
            self.forest.push_child(child);
        }
        let result = self.forest.finish(draft);
        self.forest.remember(key, result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Limit;
    use crate::testing::limits;

    /// A path has one board for each total, and this one has over 65,536.
    #[test]
    fn bounds_on_both_sides_of_65535_are_exact() {
        let path = Shape::family("path:455").unwrap();
        let limits = limits();
        let count = |built: WinningDiagram| u64::try_from(built.diagram.count(&limits).unwrap()).unwrap();
        assert_eq!(count(within_bound(&path, 65_533, &limits).unwrap()), 65_534);
        assert!(matches!(within_bound(&path, 65_534, &limits), Err(Error::Limit { limit: Limit::Size, .. })));
        for bound in 65_534..=65_536 {
            assert_eq!(count(saturate(&path, bound, &limits).unwrap()), bound + 1);
        }
    }
}
