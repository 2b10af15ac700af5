//! The moves of an acyclic shape whose edges all lead down the levels, without listing them.
//!
//! Pits that a walk enters may be joined through different Rumas, so a state is the set of all the ways to go on. This
//! is the subset construction of Rabin and Scott, "Finite automata and their decision problems" (1959).

use std::collections::BTreeSet;

use super::{Change, MoveReader};
use crate::diagram::forest::MOST_STONES;
use crate::limits::HeapSize;
use crate::shape::Shape;

pub(in crate::diagram) struct Descents<'a> {
    shape: &'a Shape,
    /// From the top down.
    pits: &'a [usize],
    /// By vertex, its place in `pits`.
    places: Vec<Option<usize>>,
    most_steps: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::diagram) enum Descent {
    NotBegun,
    Begun {
        /// The place of each pit that the walk may enter next, with the steps that are left there, in order.
        next: Vec<(usize, u64)>,
        /// Whether it can end without another pit.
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
        let mut places = vec![None; shape.vertex_count()];
        for (place, &pit) in pits.iter().enumerate() {
            places[pit] = Some(place);
        }
        Self { shape, pits, places, most_steps: most_steps.min(MOST_STONES) }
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
                if let Some(place) = self.places[to] {
                    next.insert((place, left));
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

    fn changes(&self, place: usize, state: &Descent) -> Vec<(Change, Descent)> {
        let playable = self.shape.playable();
        let pit = self.pits[place];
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
                let (here, lower) = next.split_at(next.partition_point(|&(next, _)| next == place));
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
