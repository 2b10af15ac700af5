//! Builds the diagram of all winning boards by saturation.
//!
//! Each live vertex is a level, and edges lead down. An unplay that ends in a pit touches only that
//! level and lower ones, so the diagram grows from the bottom: every node that is made is already
//! closed under the unplays that end at or below its level. Closing a node takes a single pass,
//! since those that end at its own level start from its child for 0 and never change that child.

use hashbrown::HashTable;

use super::arena::{Arena, EMPTY, END, Node, table_footprint};
use super::plan::{Exits, NO_EXITS, Plan};
use crate::error::{Error, Result};
use crate::hash::mix;
use crate::limits::Limits;

/// The stones that the levels from one down may hold in all.
pub(super) type Room = u16;
pub(super) const UNBOUNDED: Room = Room::MAX;

const CALLS_BETWEEN_CHECKS: u32 = 1 << 12;

/// The arguments of [`Saturation::unplay`], or with no exits of [`Saturation::restrict`].
#[derive(Clone, Copy, PartialEq, Eq)]
struct Call {
    node: Node,
    exits: Exits,
    steps: u16,
    room: Room,
}

impl Call {
    #[inline]
    fn hash(&self) -> u64 {
        mix(mix(u64::from(self.node) << 32 | u64::from(self.exits))
            ^ (u64::from(self.steps) << 16 | u64::from(self.room)))
    }
}

struct Saturation<'a> {
    plan: &'a Plan,
    limits: &'a Limits,
    arena: Arena,
    /// Never forgets, since one result can stand for a vast amount of work.
    calls: HashTable<(Call, Node)>,
    /// Forgets on collision: a union is cheap to do again.
    unions: Vec<[Node; 3]>,
    /// The children of the nodes being made, one frame for each call in progress.
    scratch: Vec<Node>,
    calls_until_check: u32,
    levels_done: usize,
}

/// The winning boards with at most `bound` stones, and whether those are all that have at most `room`.
pub(super) fn saturate(plan: &Plan, bound: Room, room: Room, limits: &Limits) -> Result<(Arena, Node, bool)> {
    let mut saturation = Saturation {
        plan,
        limits,
        arena: Arena::new(),
        calls: HashTable::new(),
        unions: vec![[EMPTY; 3]; 1 << 8],
        scratch: Vec::new(),
        calls_until_check: 0,
        levels_done: 0,
    };
    let mut root = END;
    for level in 0..plan.levels.len() {
        saturation.scratch.push(root);
        root = saturation.close(0, 0, level, room)?;
        saturation.levels_done += 1;
    }
    let within = saturation.restrict(plan.levels.len(), root, bound)?;
    Ok((saturation.arena, within, within == root))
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
        let values = self.arena.values(call.node);
        let (frame, least) = (self.scratch.len(), values.start.saturating_sub(1));
        for value in least..values.end {
            let Some(room) = less(call.room, value) else { break };
            let passed = self.unplay(
                level,
                Call { node: self.arena.child(call.node, value), exits: passing, room, ..call },
            )?;
            let before = self.arena.child(call.node, value + usize::from(!here.is_ruma));
            let entered = if !can_enter {
                EMPTY
            } else if here.is_ruma && call.steps == 1 {
                self.restrict(level, before, room)?
            } else {
                self.unplay(level, Call { node: before, exits: here.exits, steps: call.steps - 1, room })?
            };
            let child = self.union(passed, entered)?;
            self.scratch.push(child);
        }
        self.close(frame, least, level, call.room)
    }

    /// Makes a node of the children in the top frame, after the unplays that end at its level.
    fn close(&mut self, frame: usize, least: usize, level: usize, room: Room) -> Result<Node> {
        let here = &self.plan.levels[level];
        let when_empty = if least == 0 { self.scratch.get(frame).copied().unwrap_or(EMPTY) } else { EMPTY };
        if when_empty != EMPTY && !here.is_ruma {
            for steps in self.plan.exits[here.exits as usize].steps.clone() {
                let Some(room) = less(room, steps.into()) else { break };
                let filled = self.unplay(level, Call { node: when_empty, exits: here.exits, steps, room })?;
                let slot = frame + usize::from(steps);
                if slot >= self.scratch.len() {
                    self.scratch.resize(slot + 1, EMPTY);
                }
                self.scratch[slot] = self.union(self.scratch[slot], filled)?;
            }
        }
        Ok(self.pop_node(frame, least))
    }

    /// The boards with at most `room` stones. `node` is at the level below `above`.
    fn restrict(&mut self, above: usize, node: Node, room: Room) -> Result<Node> {
        if node <= END || room == UNBOUNDED || usize::from(room) >= self.plan.levels[above - 1].capacity {
            return Ok(node);
        }
        self.memoised(Call { node, exits: NO_EXITS, steps: 0, room }, |this| {
            let (frame, values) = (this.scratch.len(), this.arena.values(node));
            for value in values.clone() {
                let Some(room) = less(room, value) else { break };
                let child = this.restrict(above - 1, this.arena.child(node, value), room)?;
                this.scratch.push(child);
            }
            Ok(this.pop_node(frame, values.start))
        })
    }

    #[inline]
    fn union(&mut self, a: Node, b: Node) -> Result<Node> {
        let (a, b) = (a.min(b), a.max(b));
        if a == EMPTY || a == b {
            return Ok(b);
        }
        let hash = mix(u64::from(a) << 32 | u64::from(b)) as usize;
        match self.unions[hash & (self.unions.len() - 1)] {
            [first, second, union] if (first, second) == (a, b) => Ok(union),
            _ => self.union_afresh(a, b, hash),
        }
    }

    fn union_afresh(&mut self, a: Node, b: Node, hash: usize) -> Result<Node> {
        self.count_call()?;
        let (first, second) = (self.arena.values(a), self.arena.values(b));
        let (frame, least) = (self.scratch.len(), first.start.min(second.start));
        for value in least..first.end.max(second.end) {
            let child = self.union(self.arena.child(a, value), self.arena.child(b, value))?;
            self.scratch.push(child);
        }
        let union = self.pop_node(frame, least);
        let slot = hash & (self.unions.len() - 1);
        self.unions[slot] = [a, b, union];
        Ok(union)
    }

    #[inline]
    fn memoised(&mut self, call: Call, compute: impl FnOnce(&mut Self) -> Result<Node>) -> Result<Node> {
        if let Some(&(_, result)) = self.calls.find(call.hash(), |(known, _)| *known == call) {
            return Ok(result);
        }
        self.count_call()?;
        let result = compute(self)?;
        self.calls.insert_unique(call.hash(), (call, result), |(known, _)| known.hash());
        Ok(result)
    }

    #[inline]
    fn pop_node(&mut self, frame: usize, least: usize) -> Node {
        let node = self.arena.make(least, &self.scratch[frame..]);
        self.scratch.truncate(frame);
        node
    }

    #[inline]
    fn count_call(&mut self) -> Result<()> {
        match self.calls_until_check.checked_sub(1) {
            Some(left) => {
                self.calls_until_check = left;
                Ok(())
            }
            None => self.check(),
        }
    }

    #[cold]
    fn check(&mut self) -> Result<()> {
        self.calls_until_check = CALLS_BETWEEN_CHECKS;
        let unions = self.arena.node_count().next_power_of_two().max(self.unions.len());
        let more = CALLS_BETWEEN_CHECKS as usize + self.plan.levels.len();
        let bytes =
            self.arena.footprint(more) + table_footprint(&self.calls, more) + unions * size_of::<[Node; 3]>();
        // Far more than can be made before the next check.
        if self.arena.word_count() > Node::MAX as usize - (1 << 30) {
            return Err(Error::too_large("a decision diagram may take up to 12 GiB of nodes"));
        }
        let (done, levels, nodes) = (self.levels_done, self.plan.levels.len(), self.arena.node_count());
        self.limits
            .check(bytes, || format!("built {done} of {levels} levels of the diagram, with {nodes} nodes"))?;
        // An entry that is left in the wrong slot is still true, and is only never found.
        self.unions.resize(unions, [EMPTY; 3]);
        Ok(())
    }
}

/// The room that is left below a level that holds `stones`.
#[inline]
fn less(room: Room, stones: usize) -> Option<Room> {
    if room == UNBOUNDED { Some(room) } else { room.checked_sub(stones as Room) }
}
