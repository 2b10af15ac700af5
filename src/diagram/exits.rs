//! An acyclic shape as levels, with the steps that a walk can take between them.

use std::ops::RangeInclusive;

use hashbrown::HashMap;

use crate::shape::Shape;

/// A linked list of the levels that a walk may step to, the highest first. It is held as an index into
/// [`LevelGraph::exits`].
pub(super) type Exits = u32;
pub(super) const NO_EXITS: Exits = 0;

/// The head of a list: a walk may step to `level`, or to one of the lower levels in `rest`.
pub(super) struct Exit {
    pub(super) level: usize,
    pub(super) rest: Exits,
    /// The fewest and the most steps to a Ruma, over walks whose first step is to a level in this list.
    pub(super) steps: RangeInclusive<u16>,
}

pub(super) struct LevelVertex {
    pub(super) is_ruma: bool,
    pub(super) exits: Exits,
    /// The most stones that this level and all below it can hold.
    pub(super) capacity: usize,
}

pub(super) struct LevelGraph {
    /// From the bottom up.
    pub(super) levels: Vec<LevelVertex>,
    /// The entries of all the lists. Equal tails are stored once, so walks with the same choices left share their
    /// results in the memo.
    exits: Vec<Exit>,
}

impl LevelGraph {
    /// `order` runs from the bottom up. Walks do not enter a vertex that it leaves out.
    pub(super) fn new(shape: &Shape, order: &[usize]) -> Self {
        let no_exit = Exit { level: usize::MAX, rest: NO_EXITS, steps: RangeInclusive::new(u16::MAX, 0) };
        let mut graph = Self { levels: Vec::new(), exits: vec![no_exit] };
        let mut level_of = vec![None; shape.vertex_count()];
        let mut known_lists = HashMap::new();
        for (level, &vertex) in order.iter().enumerate() {
            level_of[vertex] = Some(level);
            let mut targets: Vec<usize> =
                shape.playable().after(vertex).filter_map(|next| level_of[next]).collect();
            targets.sort_unstable();
            let mut exits = NO_EXITS;
            for target in targets {
                exits = *known_lists.entry((target, exits)).or_insert_with(|| graph.add_exit(target, exits));
            }
            let is_ruma = shape.is_ruma(vertex);
            let most_stones = if is_ruma { 0 } else { usize::from(*graph.exit(exits).steps.end()) };
            let capacity_below = graph.levels.last().map_or(0, |below| below.capacity);
            graph.levels.push(LevelVertex { is_ruma, exits, capacity: capacity_below + most_stones });
        }
        graph
    }

    #[inline]
    pub(super) fn exit(&self, exits: Exits) -> &Exit {
        &self.exits[exits as usize]
    }

    fn add_exit(&mut self, level: usize, rest: Exits) -> Exits {
        let target = &self.levels[level];
        let onward = &self.exit(target.exits).steps;
        let fewest = if target.is_ruma { 1 } else { onward.start().saturating_add(1) };
        let most = onward.end().saturating_add(1);
        let of_rest = &self.exit(rest).steps;
        let steps = fewest.min(*of_rest.start())..=most.max(*of_rest.end());
        self.exits.push(Exit { level, rest, steps });
        self.exits.len() as Exits - 1
    }
}
