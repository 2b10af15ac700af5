//! Follows all the walks that the rule allows at once, a step at a time, forwards or backwards.
//!
//! This is a breadth-first search. Two walks are merged if they are at the same vertex, have entered each pit
//! equally often, and are barred from the same vertices. They then move the same stones and can go on in the same
//! ways, so only one of them is kept.

use std::collections::BTreeMap;

use super::{Drops, Walk};
use crate::error::{Error, Result};
use crate::limits::{HeapSize, Limits, Meter, Metered, progress};
use crate::shape::Shape;

/// The most steps that a walk is followed one at a time.
pub(super) const LONGEST_FOLLOWED: u64 = 10_000_000;

/// The state of an unfinished walk: everything that decides how it may go on and which stones it moves.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PartialWalk {
    pub(super) at: usize,
    /// Each pit that has been entered, in increasing order, with how often.
    pub(super) visits: Drops,
    /// The vertices that the walk has visited and may not enter again, in increasing order. An edge for which `Shape::forgets` is true clears
    /// this set, since the rule allows any loop that contains such an edge.
    barred: Vec<usize>,
}

impl PartialWalk {
    pub(super) fn visits_to(&self, pit: usize) -> u64 {
        self.visits
            .binary_search_by_key(&pit, |&(entered, _)| entered)
            .map_or(0, |index| self.visits[index].1)
    }
}

/// An index into [`Frontier::trail`].
#[derive(Clone, Copy)]
pub(super) struct TrailIndex(usize);

/// The walks of one length, as in a breadth-first search.
pub(super) struct Frontier<'a> {
    shape: &'a Shape,
    meter: Meter,
    walks: Metered<Vec<(PartialWalk, TrailIndex)>>,
    pub(super) steps: u64,
    /// The tree of all the walks so far. Each entry is a vertex that a walk entered, with the index of that walk's
    /// entry before it.
    trail: Metered<Vec<(usize, Option<TrailIndex>)>>,
}

impl<'a> Frontier<'a> {
    pub(super) fn starting_at(
        shape: &'a Shape,
        starts: impl IntoIterator<Item = usize>,
        limits: &Limits,
    ) -> Self {
        let trail: Vec<_> = starts.into_iter().map(|at| (at, None)).collect();
        let walk = |at| PartialWalk { at, visits: Vec::new(), barred: vec![at] };
        let walks: Vec<_> =
            trail.iter().enumerate().map(|(index, &(at, _))| (walk(at), TrailIndex(index))).collect();
        Self { shape, meter: limits.meter(), walks: limits.hold(walks), steps: 0, trail: limits.hold(trail) }
    }

    pub(super) fn walks(&self) -> &[(PartialWalk, TrailIndex)] {
        &self.walks
    }

    /// Removes the walks that have ended, and returns the indices of their last entries in the trail.
    pub(super) fn take_ended(&mut self, has_ended: impl Fn(&PartialWalk) -> bool) -> Vec<TrailIndex> {
        self.walks
            .change(|walks| walks.extract_if(.., |(walk, _)| has_ended(walk)).map(|(_, end)| end).collect())
    }

    /// Moves each walk to each vertex that `choices` offers and the rule allows.
    pub(super) fn step<Choices: Iterator<Item = usize>>(
        &mut self,
        choices: impl Fn(usize) -> Choices,
    ) -> Result<()> {
        self.steps += 1;
        let steps = self.steps;
        if steps > LONGEST_FOLLOWED {
            return Err(walk_too_long());
        }
        let mut stepped = BTreeMap::new();
        let mut charge = self.meter.limits().charge(0);
        while let Some((walk, index)) = self.walks.pop() {
            let is_allowed =
                |next: &usize| self.shape.forgets(walk.at, *next) || walk.barred.binary_search(next).is_err();
            let allowed: Vec<usize> = choices(walk.at).filter(is_allowed).collect();
            let copied = allowed.len() * walk.bytes();
            charge.add(copied);
            self.meter.tick(1 + 2 * copied as u64, progress!(steps; "following walks of {steps} steps"))?;
            // When walks merge, the one that is inserted last is kept. They are popped from the end, so that is the
            // first in order.
            for (walk, &next) in std::iter::repeat_n(walk, allowed.len()).zip(&allowed) {
                stepped.insert(self.enter(walk, next), index);
            }
        }
        let mut stepped = self.meter.limits().hold(Vec::from_iter(stepped));
        for (walk, index) in stepped.items_mut() {
            self.trail.push((walk.at, Some(*index)));
            *index = TrailIndex(self.trail.len() - 1);
        }
        self.walks = stepped;
        Ok(())
    }

    /// The vertices of the walk that ends at this entry of the trail, the latest first.
    pub(super) fn retrace(&self, index: TrailIndex) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |index| self.trail[index.0].1).map(|index| self.trail[index.0].0)
    }

    /// The walk that ends at this entry of the trail, if the search went forwards from a pit.
    pub(super) fn walk_forwards_to(&self, end: TrailIndex) -> Walk {
        Walk::through(Vec::from_iter(self.retrace(end)).into_iter().rev())
    }

    fn enter(&self, mut walk: PartialWalk, next: usize) -> PartialWalk {
        if self.shape.forgets(walk.at, next) {
            walk.barred.clear();
        }
        walk.barred.insert(walk.barred.partition_point(|&vertex| vertex < next), next);
        if !self.shape.is_ruma(next) {
            match walk.visits.binary_search_by_key(&next, |&(entered, _)| entered) {
                Ok(index) => walk.visits[index].1 += 1,
                Err(index) => walk.visits.insert(index, (next, 1)),
            }
        }
        walk.at = next;
        walk
    }
}

impl HeapSize for TrailIndex {}

impl HeapSize for PartialWalk {
    fn heap_bytes(&self) -> usize {
        64 + self.visits.heap_bytes() + self.barred.heap_bytes()
    }
}

pub(super) fn walk_too_long() -> Error {
    Error::too_large(format!("except round a ring, a walk may have up to {LONGEST_FOLLOWED} steps"))
}
