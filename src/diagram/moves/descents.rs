//! An automaton for the moves of an acyclic shape whose edges all lead down the levels. It needs no list of the
//! moves.
//!
//! Two walks may enter the same pits through different Rumas, and must then count as one move. So a state is the set
//! of all the ways in which the walk may go on. This is the subset construction of Rabin and Scott, "Finite automata
//! and their decision problems" (1959).

use std::collections::BTreeSet;

use super::{Change, MoveReader};
use crate::diagram::forest::MOST_STONES;
use crate::limits::HeapSize;
use crate::shape::Shape;

pub(in crate::diagram) struct Descents<'a> {
    shape: &'a Shape,
    /// The pits that have levels, from the top down.
    pits: &'a [usize],
    /// For each vertex, its index in `pits`.
    indices: Vec<Option<usize>>,
    most_steps: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::diagram) enum Descent {
    NotBegun,
    Begun {
        /// The index of each pit that the walk may enter next, with the steps that would be left there. The list is
        /// sorted.
        next: Vec<(usize, u64)>,
        /// Whether the walk can end without entering another pit.
        may_end: bool,
    },
}

impl HeapSize for Descent {
    fn heap_bytes(&self) -> usize {
        match self {
            Self::NotBegun => 0,
            Self::Begun { next, .. } => next.heap_bytes(),
        }
    }
}

impl<'a> Descents<'a> {
    pub(in crate::diagram) fn new(shape: &'a Shape, pits: &'a [usize], most_steps: u64) -> Self {
        let mut indices = vec![None; shape.vertex_count()];
        for (index, &pit) in pits.iter().enumerate() {
            indices[pit] = Some(index);
        }
        Self { shape, pits, indices, most_steps: most_steps.min(MOST_STONES) }
    }

    /// The state of a walk that leaves a pit with any of these numbers of steps to go.
    fn leaving(&self, pit: usize, steps: impl Iterator<Item = u64>) -> Descent {
        let playable = self.shape.playable();
        let mut next = BTreeSet::new();
        let mut may_end = false;
        let mut rumas_seen = BTreeSet::new();
        let mut pending = Vec::from_iter(steps.map(|steps| (pit, steps)));
        while let Some((at, steps)) = pending.pop() {
            let Some(left) = steps.checked_sub(1) else {
                may_end = true;
                continue;
            };
            for to in playable.after(at).filter(|&to| playable.may_end_in(to, left)) {
                if let Some(index) = self.indices[to] {
                    next.insert((index, left));
                } else if self.shape.is_ruma(to) && rumas_seen.insert((to, left)) {
                    pending.push((to, left));
                }
            }
        }
        Descent::Begun { next: Vec::from_iter(next), may_end }
    }
}

impl MoveReader for Descents<'_> {
    type State = Descent;

    fn start(&self) -> Descent {
        Descent::NotBegun
    }

    fn changes(&self, index: usize, state: &Descent) -> Vec<(Change, Descent)> {
        let playable = self.shape.playable();
        let pit = self.pits[index];
        let mut changes = Vec::new();
        match state {
            Descent::NotBegun => {
                changes.push((Change::NONE, Descent::NotBegun));
                let fewest = playable.shortest_walk(pit).unwrap_or(1);
                let most = playable.longest_walk(pit).unwrap_or(0).min(self.most_steps);
                for steps in fewest..=most {
                    let landing = Change { takes: 0, lands: steps as u16 };
                    changes.push((landing, self.leaving(pit, std::iter::once(steps))));
                }
            }
            Descent::Begun { next, may_end } => {
                let (here, lower) = next.split_at(next.partition_point(|&(next, _)| next == index));
                changes.push((Change::NONE, Descent::Begun { next: lower.to_vec(), may_end: *may_end }));
                let entered = self.leaving(pit, here.iter().map(|&(_, steps)| steps));
                changes.push((Change { takes: 1, lands: 0 }, entered));
            }
        }
        let stuck = Descent::Begun { next: Vec::new(), may_end: false };
        changes.retain(|(_, state)| *state != stuck);
        changes
    }

    fn accepts(&self, state: &Descent) -> bool {
        matches!(state, Descent::Begun { may_end: true, .. })
    }
}
