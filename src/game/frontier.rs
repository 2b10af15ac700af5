//! Follows all the walks that the rule allows at once, a step at a time, forwards or backwards.
//!
//! Walks that come to the same vertex having visited the same pits go on as one.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::{Error, Result};
use crate::limits::{Limits, Meter, progress};
use crate::shape::Shape;

/// The most steps that a walk is followed one at a time.
pub(super) const LONGEST_FOLLOWED: u64 = 10_000_000;

/// All that the rest of a walk depends on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PartialWalk {
    pub(super) at: usize,
    /// How often each pit has been entered.
    pub(super) visits: BTreeMap<usize, u64>,
    /// The vertices that the rule does not let it enter now.
    barred: BTreeSet<usize>,
}

/// A place in [`Frontier::trail`].
#[derive(Clone, Copy)]
pub(super) struct TrailIndex(usize);

/// The walks of one length, as in a breadth-first search.
pub(super) struct Frontier<'a> {
    shape: &'a Shape,
    meter: Meter,
    pub(super) walks: Vec<(PartialWalk, TrailIndex)>,
    pub(super) steps: u64,
    /// Each vertex entered, with the entry before it.
    trail: Vec<(usize, Option<TrailIndex>)>,
}

impl<'a> Frontier<'a> {
    pub(super) fn starting_at(
        shape: &'a Shape,
        starts: impl IntoIterator<Item = usize>,
        limits: &Limits,
    ) -> Self {
        let trail: Vec<_> = starts.into_iter().map(|at| (at, None)).collect();
        let walk = |at| PartialWalk { at, visits: BTreeMap::new(), barred: BTreeSet::from([at]) };
        let walks = trail.iter().enumerate().map(|(index, &(at, _))| (walk(at), TrailIndex(index))).collect();
        Self { shape, meter: limits.meter(), walks, steps: 0, trail }
    }

    /// Moves each walk to each vertex that `choices` offers and the rule allows. The caller holds `held` bytes.
    pub(super) fn step<Choices: Iterator<Item = usize>>(
        &mut self,
        held: usize,
        choices: impl Fn(usize) -> Choices,
    ) -> Result<()> {
        self.steps += 1;
        if self.steps > LONGEST_FOLLOWED {
            return Err(walk_too_long());
        }
        let mut bytes = held + 2 * size_of_val(self.trail.as_slice());
        bytes += self.walks.iter().map(|(walk, _)| walk.footprint()).sum::<usize>();
        let mut stepped = BTreeMap::new();
        for (walk, index) in std::mem::take(&mut self.walks) {
            let allowed: Vec<usize> = choices(walk.at)
                .filter(|next| self.shape.forgets(walk.at, *next) || !walk.barred.contains(next))
                .collect();
            let (added, steps) = (allowed.len() * walk.footprint(), self.steps);
            bytes += added;
            self.meter.spend(
                added as u64 + 1,
                bytes,
                progress!(steps; "following walks of {steps} steps"),
            )?;
            for (walk, &next) in std::iter::repeat_n(walk, allowed.len()).zip(&allowed) {
                stepped.entry(self.enter(walk, next)).or_insert(index);
            }
        }
        let mut stepped = Vec::from_iter(stepped);
        for (walk, index) in &mut stepped {
            self.trail.push((walk.at, Some(*index)));
            *index = TrailIndex(self.trail.len() - 1);
        }
        self.walks = stepped;
        Ok(())
    }

    /// The vertices that led to a place in the trail, the latest first.
    pub(super) fn retrace(&self, index: TrailIndex) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |index| self.trail[index.0].1).map(|index| self.trail[index.0].0)
    }

    fn enter(&self, mut walk: PartialWalk, next: usize) -> PartialWalk {
        if self.shape.forgets(walk.at, next) {
            walk.barred.clear();
        }
        walk.barred.insert(next);
        if !self.shape.is_ruma(next) {
            *walk.visits.entry(next).or_default() += 1;
        }
        walk.at = next;
        walk
    }
}

impl PartialWalk {
    fn footprint(&self) -> usize {
        512 + 40 * (self.visits.len() + self.barred.len())
    }
}

pub(super) fn walk_too_long() -> Error {
    Error::too_large(format!("except round a simple cycle, a walk may have up to {LONGEST_FOLLOWED} steps"))
}
