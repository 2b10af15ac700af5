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

use super::forest::{EMPTY, END, Forest, MOST_STONES, Node};
use super::plan::{Exits, NO_EXITS, Plan};
use super::{Diagram, order};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::shape::Shape;

/// The stones that the levels from one down may hold in all.
type Room = u16;
const UNBOUNDED: Room = Room::MAX;

/// Keeping to a bound multiplies the nodes. On grids it pays below about this share of what the pits can hold.
const PAYING_SHARE: u64 = 3;

/// The winning boards within a bound, and the most stones on any winning board if that is known.
type Saturated = (Diagram, Option<u64>);

pub(crate) fn check_applies(shape: &Shape) -> Result<()> {
    if shape.playable().is_acyclic() {
        return Ok(());
    }
    Err(Error::not_applicable("saturation needs an acyclic shape, and this one has a cycle"))
}

/// Keeps to the bound as it goes, or applies it afterwards. If the likelier way meets a limit, it tries the other.
pub(crate) fn saturate(shape: &Shape, bound: u64, limits: &Limits) -> Result<Saturated> {
    check_applies(shape)?;
    let playable = shape.playable();
    let capacity: u64 = playable.pits().filter_map(|pit| playable.longest_walk(pit)).sum();
    let (during, afterwards) = (|| within_bound(shape, bound, limits), || whole(shape, bound, limits));
    let or = |error: Error, other: &dyn Fn() -> Result<Saturated>| match error.is_the_methods_own() {
        true => other().map_err(|second| if second.is_the_methods_own() { error } else { second }),
        false => Err(error),
    };
    if bound >= capacity {
        afterwards()
    } else if bound < capacity / PAYING_SHARE {
        during().or_else(|error| or(error, &afterwards))
    } else {
        afterwards().or_else(|error| or(error, &during))
    }
}

fn whole(shape: &Shape, bound: u64, limits: &Limits) -> Result<Saturated> {
    let playable = shape.playable();
    if playable.pits().any(|pit| playable.longest_walk(pit) > Some(MOST_STONES)) {
        return Err(Error::too_large(format!(
            "in a decision diagram a walk may have up to {MOST_STONES} steps"
        )));
    }
    let (diagram, most_stones) = build(shape, u64::MAX, UNBOUNDED, UNBOUNDED, limits)?;
    let cuts = most_stones > Some(bound);
    Ok((if cuts { diagram.at_most(bound) } else { diagram }, most_stones))
}

fn within_bound(shape: &Shape, bound: u64, limits: &Limits) -> Result<Saturated> {
    let reach = bound.saturating_add(shape.playable().most_rumas_per_walk().unwrap_or(0));
    if reach > MOST_STONES {
        return Err(Error::too_large(format!(
            "in a decision diagram the bound plus the Rumas on one walk may be up to {MOST_STONES}"
        )));
    }
    build(shape, reach, bound as Room, reach as Room, limits)
}

fn build(shape: &Shape, reach: u64, bound: Room, room: Room, limits: &Limits) -> Result<Saturated> {
    let order = order::choose(shape, reach, limits)?;
    let plan = Plan::new(shape, &order);
    Forest::with(order.len(), limits, |forest| {
        let mut saturation = Saturation { plan: &plan, forest };
        let mut root = END;
        for level in 0..order.len() {
            saturation.forest.built = (level as u64, Some(order.len() as u64), "levels");
            saturation.forest.scratch.push(root);
            root = saturation.close(0, 0, level, room)?;
        }
        let within = saturation.restrict(order.len(), root, bound)?;
        let diagram = Diagram::copy_of(saturation.forest, within, shape, order.iter().rev().copied())?;
        let most_stones = (within == root).then(|| diagram.most_stones(limits)).transpose()?;
        Ok((diagram, most_stones))
    })
}

/// The arguments of [`Saturation::unplay`], or with no exits of [`Saturation::restrict`].
#[derive(Clone, Copy)]
struct Call {
    node: Node,
    exits: Exits,
    steps: u16,
    room: Room,
}

struct Saturation<'a> {
    plan: &'a Plan,
    forest: Forest,
}

impl Saturation<'_> {
    /// Takes a stone from each pit on any walk of `steps` that starts through one of the exits, then closes the set.
    ///
    /// `node` is at the level below `above`.
    #[inline]
    fn unplay(&mut self, above: usize, mut call: Call) -> Result<Node> {
        if call.node == EMPTY || !self.plan.exits[call.exits as usize].steps.contains(&call.steps) {
            return Ok(EMPTY);
        }
        if usize::from(call.room) >= self.plan.levels[above - 1].capacity {
            call.room = UNBOUNDED;
        }
        self.memoised(call, |this| this.unplay_afresh(above - 1, call))
    }

    fn unplay_afresh(&mut self, level: usize, call: Call) -> Result<Node> {
        let (here, exit) = (&self.plan.levels[level], &self.plan.exits[call.exits as usize]);
        let can_enter = exit.level == level;
        let passing = if can_enter { exit.rest } else { call.exits };
        let values = self.forest.values(call.node);
        let (frame, least) = (self.forest.scratch.len(), values.start.saturating_sub(1));
        for value in least..values.end {
            let Some(room) = less(call.room, value) else { break };
            let passed = self.unplay(
                level,
                Call { node: self.forest.child(call.node, value), exits: passing, room, ..call },
            )?;
            let before = self.forest.child(call.node, value + usize::from(!here.is_ruma));
            let entered = if !can_enter {
                EMPTY
            } else if here.is_ruma && call.steps == 1 {
                self.restrict(level, before, room)?
            } else {
                self.unplay(level, Call { node: before, exits: here.exits, steps: call.steps - 1, room })?
            };
            let child = self.forest.union(passed, entered)?;
            self.forest.scratch.push(child);
        }
        self.close(frame, least, level, call.room)
    }

    /// Makes a node of the children in the top frame, after the unplays that end at its level.
    fn close(&mut self, frame: usize, least: usize, level: usize, room: Room) -> Result<Node> {
        let here = &self.plan.levels[level];
        let when_empty =
            if least == 0 { self.forest.scratch.get(frame).copied().unwrap_or(EMPTY) } else { EMPTY };
        if when_empty != EMPTY && !here.is_ruma {
            for steps in self.plan.exits[here.exits as usize].steps.clone() {
                let Some(room) = less(room, steps.into()) else { break };
                let filled = self.unplay(level, Call { node: when_empty, exits: here.exits, steps, room })?;
                self.forest.add_child(frame + usize::from(steps), filled)?;
            }
        }
        Ok(self.forest.pop_node(frame, least))
    }

    /// The boards with at most `room` stones. `node` is at the level below `above`.
    fn restrict(&mut self, above: usize, node: Node, room: Room) -> Result<Node> {
        if node <= END || room == UNBOUNDED || usize::from(room) >= self.plan.levels[above - 1].capacity {
            return Ok(node);
        }
        self.memoised(Call { node, exits: NO_EXITS, steps: 0, room }, |this| {
            let (frame, values) = (this.forest.scratch.len(), this.forest.values(node));
            for value in values.clone() {
                let Some(room) = less(room, value) else { break };
                let child = this.restrict(above - 1, this.forest.child(node, value), room)?;
                this.forest.scratch.push(child);
            }
            Ok(this.forest.pop_node(frame, values.start))
        })
    }

    #[inline]
    fn memoised(&mut self, call: Call, compute: impl FnOnce(&mut Self) -> Result<Node>) -> Result<Node> {
        let key = [call.node, call.exits, u32::from(call.steps) << 16 | u32::from(call.room)];
        if let Some(result) = self.forest.recall(key) {
            return Ok(result);
        }
        let result = compute(self)?;
        self.forest.remember(key, result)
    }
}

/// The room that is left below a level that holds `stones`.
#[inline]
fn less(room: Room, stones: usize) -> Option<Room> {
    if room == UNBOUNDED { Some(room) } else { room.checked_sub(stones as Room) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Limit;

    /// A path has one board for each total, and this one has over 65,536.
    #[test]
    fn bounds_on_both_sides_of_65535_are_exact() {
        let (path, limits) = (Shape::family("path:455").unwrap(), Limits::default());
        let count = |(diagram, _): Saturated| u64::try_from(diagram.count(&limits).unwrap()).unwrap();
        assert_eq!(count(within_bound(&path, 65_533, &limits).unwrap()), 65_534);
        assert!(matches!(within_bound(&path, 65_534, &limits), Err(Error::Limit { limit: Limit::Size, .. })));
        for bound in 65_534..=65_536 {
            assert_eq!(count(saturate(&path, bound, &limits).unwrap()), bound + 1);
        }
    }
}
