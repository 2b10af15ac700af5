//! Follows all the walks that the rule allows at once, a step at a time, forwards or backwards.
//!
//! Walks that come to the same vertex having visited the same pits go on as one.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::shape::Shape;

/// The most steps that a walk is followed one at a time.
pub(super) const LONGEST_FOLLOWED: u64 = 10_000_000;

/// All that the rest of a walk depends on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Hand {
    pub(super) at: usize,
    /// How often each pit has been entered.
    pub(super) visits: BTreeMap<usize, u64>,
    /// The vertices that the rule does not let it enter now.
    barred: BTreeSet<usize>,
}

/// A place in [`Hands::trail`].
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

pub(super) struct Hands<'a> {
    shape: &'a Shape,
    limits: &'a Limits,
    pub(super) walking: Vec<(Hand, Mark)>,
    pub(super) steps: u64,
    /// Each vertex entered, with the entry before it.
    trail: Vec<(usize, Option<Mark>)>,
}

impl<'a> Hands<'a> {
    pub(super) fn starting_at(
        shape: &'a Shape,
        starts: impl IntoIterator<Item = usize>,
        limits: &'a Limits,
    ) -> Self {
        let trail: Vec<_> = starts.into_iter().map(|at| (at, None)).collect();
        let hand = |at| Hand { at, visits: BTreeMap::new(), barred: BTreeSet::from([at]) };
        let walking = trail.iter().enumerate().map(|(mark, &(at, _))| (hand(at), Mark(mark))).collect();
        Self { shape, limits, walking, steps: 0, trail }
    }

    /// Moves each hand to each vertex that `choices` offers and the rule allows. The caller holds `held` bytes.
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
        bytes += self.walking.iter().map(|(hand, _)| hand.footprint()).sum::<usize>();
        let mut stepped = Vec::new();
        for (hand, mark) in std::mem::take(&mut self.walking) {
            let allowed: Vec<usize> = choices(hand.at)
                .filter(|next| self.shape.forgets(hand.at, *next) || !hand.barred.contains(next))
                .collect();
            bytes += allowed.len() * hand.footprint();
            self.limits.check(bytes, || format!("following walks of {} steps", self.steps))?;
            for (hand, &next) in std::iter::repeat_n(hand, allowed.len()).zip(&allowed) {
                stepped.push((self.enter(hand, next), mark));
            }
        }
        stepped.sort_by(|a, b| a.0.cmp(&b.0));
        stepped.dedup_by(|a, b| a.0 == b.0);
        for (hand, mark) in &mut stepped {
            self.trail.push((hand.at, Some(*mark)));
            *mark = Mark(self.trail.len() - 1);
        }
        self.walking = stepped;
        Ok(())
    }

    /// The vertices that led to a mark, the latest first.
    pub(super) fn retrace(&self, mark: Mark) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(mark), |mark| self.trail[mark.0].1).map(|mark| self.trail[mark.0].0)
    }

    fn enter(&self, mut hand: Hand, next: usize) -> Hand {
        if self.shape.forgets(hand.at, next) {
            hand.barred.clear();
        }
        hand.barred.insert(next);
        if !self.shape.is_ruma(next) {
            *hand.visits.entry(next).or_default() += 1;
        }
        hand.at = next;
        hand
    }
}

impl Hand {
    fn footprint(&self) -> usize {
        512 + 40 * (self.visits.len() + self.barred.len())
    }
}

pub(super) fn walk_too_long() -> Error {
    Error::too_large(format!("except round a simple cycle, a walk may have up to {LONGEST_FOLLOWED} steps"))
}
