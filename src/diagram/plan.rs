//! An acyclic shape as levels, with the steps that a walk can take between them.

use std::ops::RangeInclusive;

use hashbrown::HashMap;

use crate::shape::Shape;

/// A position in [`Plan::exits`].
pub(super) type Exits = u32;
pub(super) const NO_EXITS: Exits = 0;

/// Where a walk may step next: to `level`, or to one of the lower levels in `rest`.
pub(super) struct Exit {
    pub(super) level: usize,
    pub(super) rest: Exits,
    /// Bounds on the steps to a Ruma through any of these.
    pub(super) steps: RangeInclusive<u16>,
}

pub(super) struct Level {
    pub(super) is_ruma: bool,
    pub(super) exits: Exits,
    /// The most stones that this level and all below it can hold.
    pub(super) capacity: usize,
}

pub(super) struct Plan {
    pub(super) levels: Vec<Level>,
    /// Lists share their tails, so walks with the same choices left share their results.
    pub(super) exits: Vec<Exit>,
}

impl Plan {
    /// `order` runs from the bottom up. Walks do not enter a vertex that it leaves out.
    pub(super) fn new(shape: &Shape, order: &[usize]) -> Self {
        let mut level_of = vec![None; shape.vertex_count()];
        let none = Exit { level: usize::MAX, rest: NO_EXITS, steps: RangeInclusive::new(u16::MAX, 0) };
        let mut plan = Self { levels: Vec::new(), exits: vec![none] };
        let mut known = HashMap::new();
        for (level, &vertex) in order.iter().enumerate() {
            level_of[vertex] = Some(level);
            let mut targets: Vec<usize> =
                shape.playable().after(vertex).filter_map(|next| level_of[next]).collect();
            targets.sort_unstable();
            let exits = targets.into_iter().fold(NO_EXITS, |rest, target| {
                *known.entry((target, rest)).or_insert_with(|| plan.add_exit(target, rest))
            });
            let is_ruma = shape.is_ruma(vertex);
            let stones = if is_ruma { 0 } else { usize::from(*plan.exits[exits as usize].steps.end()) };
            let capacity = plan.levels.last().map_or(0, |below| below.capacity) + stones;
            plan.levels.push(Level { is_ruma, exits, capacity });
        }
        plan
    }

    fn add_exit(&mut self, level: usize, rest: Exits) -> Exits {
        let target = &self.levels[level];
        let (onward, others) = (&self.exits[target.exits as usize].steps, &self.exits[rest as usize].steps);
        let fewest = if target.is_ruma { 1 } else { onward.start().saturating_add(1) };
        let steps = fewest.min(*others.start())..=onward.end().saturating_add(1).max(*others.end());
        self.exits.push(Exit { level, rest, steps });
        self.exits.len() as Exits - 1
    }
}
