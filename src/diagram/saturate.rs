//! Builds the diagram of an acyclic shape's winning boards by saturation.
//!
//! The method is that of Ciardo, Lüttgen and Siminiceanu, "Saturation: an efficient iteration strategy for
//! symbolic state-space generation" (TACAS 2001).
//!
//! Each live vertex is a level, and edges lead down. An unplay that ends in a pit touches only that
//! level and lower ones, so the diagram grows from the bottom: every node that is made is already
//! *closed* under the unplays that end at or below its level. Closing a node takes a single pass,
//! since those that end at its own level start from its child for 0 and never change that child.
//!
//! Time and memory are about linear in the nodes, which are exponential in the edges that cross between levels.
//!
//! # Why `room` keeps a set closed
//!
//! Under a bound, a node's `room` is the bound less the stones above it, and the node is closed only as far
//! as that: it has every result with at most `room` stones, and no other. This loses nothing, since an
//! unplay only adds stones, so a board that fits is reached through boards that fit. Each way to make a node keeps it so:
//!
//! - [`Saturation::close`] adds the unplays that end at its level, to children that are closed within what is left.
//! - A union of sets that are closed within one room is closed within it.
//! - Where a walk ends, the levels below are untouched, and [`Saturation::restrict`] cuts them to the new room.
//!   The walk has moved its stones among the levels above and added one for each Ruma, so the new room is less
//!   than the one that those levels were closed within. A closed set that is cut to a smaller room is closed within that.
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

/// Keeping to a bound multiplies the nodes. On grids it pays if the pits can hold this many times the bound.
const CAPACITY_TO_BOUND: u64 = 3;

pub(crate) fn check_applies(shape: &Shape) -> Result<()> {
    if shape.playable().is_acyclic() {
        return Ok(());
    }
    Err(Error::not_applicable("saturation needs an acyclic shape, and this one has a cycle"))
}

/// Keeps to the bound as it goes, or applies it afterwards. If the likelier way meets a limit, it tries the other.
///
/// Both have the same levels, and so number the boards alike. A search that has lost a race ends at once in the second.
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
    let mut whole = build(shape, &order, Room::UNBOUNDED, Room::UNBOUNDED, limits)?;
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
    build(shape, &order, Room(reach as u16), Room(bound as u16), limits)
}

/// Finds the winning boards within `reach`, and keeps those within `bound`.
fn build(
    shape: &Shape,
    order: &[usize],
    reach: Room,
    bound: Room,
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

/// The stones that the levels from one down may hold in all.
#[derive(Clone, Copy, PartialEq)]
struct Room(u16);

impl Room {
    /// One more than any bound, so that a room fits the memo's key.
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

/// The part of an unplay that lies below some level: a walk of `steps` to a Ruma, through one of the `exits`.
#[derive(Clone, Copy)]
struct Rest {
    exits: Exits,
    steps: u16,
}

impl Rest {
    /// No unplay has this, so it marks the results of [`Saturation::restrict`] in the memo.
    const NONE: Self = Self { exits: NO_EXITS, steps: 0 };

    #[inline]
    fn memo_key(self, node: Node, room: Room) -> MemoKey {
        [node, self.exits, u32::from(self.steps) << 16 | u32::from(room.0)]
    }
}

struct Saturation<'a> {
    graph: &'a LevelGraph,
    forest: Forest,
}

impl Saturation<'_> {
    /// Adds the levels from the bottom up, each empty and then closed.
    fn close_empty_board(&mut self, room: Room) -> Result<Node> {
        let levels = self.graph.levels.len();
        let mut root = END;
        for level in 0..levels {
            self.forest.built = Built::Levels { done: level, of: levels };
            let draft = self.forest.draft(0);
            self.forest.push_child(root);
            root = self.close(draft, level, room)?;
        }
        Ok(root)
    }

    /// Finishes a draft whose children are closed, after adding the unplays that end at its level.
    fn close(&mut self, draft: Draft, level: usize, room: Room) -> Result<Node> {
        let here = &self.graph.levels[level];
        let when_empty = self.forest.child_for_none(draft);
        if when_empty != EMPTY && !here.is_ruma {
            for steps in self.graph.exit(here.exits).steps.clone() {
                let Some(room) = room.less(steps.into()) else { break };
                let filled = self.unplay(level, when_empty, Rest { exits: here.exits, steps }, room)?;
                self.forest.add_to_child(draft, steps.into(), filled)?;
            }
        }
        Ok(self.forest.finish(draft))
    }

    /// Takes a stone from each pit on the rest of a walk, in every way, and closes the result.
    ///
    /// `node` is at the level below `above`.
    #[inline]
    fn unplay(&mut self, above: usize, node: Node, rest: Rest, mut room: Room) -> Result<Node> {
        if node == EMPTY || !self.graph.exit(rest.exits).steps.contains(&rest.steps) {
            return Ok(EMPTY);
        }
        let level = above - 1;
        if room.holds(self.graph.levels[level].capacity) {
            room = Room::UNBOUNDED;
        }
        let key = rest.memo_key(node, room);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let result = self.unplay_afresh(level, node, rest, room)?;
        self.forest.remember(key, result)
    }

    /// The walk either passes this level by, or enters it and takes a stone.
    fn unplay_afresh(&mut self, level: usize, node: Node, rest: Rest, room: Room) -> Result<Node> {
        let here = &self.graph.levels[level];
        let exit = self.graph.exit(rest.exits);
        let can_enter = exit.level == level;
        let passing = Rest { exits: if can_enter { exit.rest } else { rest.exits }, steps: rest.steps };
        let entering = Rest { exits: here.exits, steps: rest.steps - 1 };
        let taken = usize::from(!here.is_ruma);

        let values = self.forest.values(node);
        let least = values.start.saturating_sub(1);
        let draft = self.forest.draft(least);
        for value in least..values.end {
            let Some(room) = room.less(value) else { break };
            let passed = self.unplay(level, self.forest.child(node, value), passing, room)?;
            let before_entry = self.forest.child(node, value + taken);
            let entered = if !can_enter {
                EMPTY
            } else if here.is_ruma && entering.steps == 0 {
                self.restrict(level, before_entry, room)?
            } else {
                self.unplay(level, before_entry, entering, room)?
            };
            let child = self.forest.union(passed, entered)?;
            self.forest.push_child(child);
        }
        self.close(draft, level, room)
    }

    /// The boards with at most `room` stones. `node` is at the level below `above`.
    fn restrict(&mut self, above: usize, node: Node, room: Room) -> Result<Node> {
        if node == EMPTY
            || node == END
            || room == Room::UNBOUNDED
            || room.holds(self.graph.levels[above - 1].capacity)
        {
            return Ok(node);
        }
        let key = Rest::NONE.memo_key(node, room);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let values = self.forest.values(node);
        let draft = self.forest.draft(values.start);
        for value in values {
            let Some(room) = room.less(value) else { break };
            let child = self.restrict(above - 1, self.forest.child(node, value), room)?;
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
