//! The walks of every length from one pit, found by a single search that goes on as longer ones are wanted.

use std::collections::HashSet;

use super::Walk;
use super::frontier::{Frontier, LONGEST_FOLLOWED, TrailIndex, walk_too_long};
use crate::error::Result;
use crate::limits::{Limits, Metered};
use crate::shape::Shape;

/// The pits that a play drops stones in, each with a number of stones. A pit may be listed more than once.
pub(crate) type Drops = Vec<(usize, u64)>;

pub(crate) struct WalksByLength<'a> {
    shape: &'a Shape,
    frontier: Frontier<'a>,
    /// For each length so far, from 0, what each walk to a Ruma drops and where it ends in the frontier's trail. Of the
    /// walks that drop the same stones, one is kept.
    ended: Metered<Vec<(Vec<Drops>, Vec<TrailIndex>)>>,
}

impl<'a> WalksByLength<'a> {
    pub(crate) fn from(shape: &'a Shape, pit: usize, limits: &Limits) -> Self {
        Self {
            shape,
            frontier: Frontier::starting_at(shape, [pit], limits),
            ended: limits.hold(vec![Default::default()]),
        }
    }

    /// What each walk of this many steps drops. After an error, this search must not be used again.
    pub(crate) fn drops(&mut self, steps: u64) -> Result<&[Drops]> {
        let shape = self.shape;
        if steps > LONGEST_FOLLOWED {
            return Err(walk_too_long());
        }
        while self.frontier.steps < steps && !self.frontier.walks().is_empty() {
            self.frontier.step(|at| shape.playable().after(at))?;
            let mut seen = HashSet::new();
            let ended = self
                .frontier
                .walks()
                .iter()
                .filter(|(walk, _)| shape.is_ruma(walk.at) && seen.insert(&walk.visits));
            self.ended.push(ended.map(|(walk, end)| (walk.visits.clone(), *end)).unzip());
        }
        Ok(self.ended.get(steps as usize).map_or(&[], |(drops, _)| drops))
    }

    /// The walk whose drops [`WalksByLength::drops`] gave at this index.
    pub(crate) fn walk(&self, steps: u64, index: usize) -> Walk {
        self.frontier.walk_forwards_to(self.ended[steps as usize].1[index])
    }
}
