//! Runs the three searches in rounds until one of them settles the question.
//!
//! In a round each search gets the same budget of steps, its `effort`, and the next round has four times as much.
//! The budgets grow geometrically, so the whole costs a constant times what the quickest search would need alone.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::residues::{self, Existence};
use super::scan::Scan;
use super::window::{Fillings, Window};
use super::{Given, Obstacle, Reconstruction, Search, add_totals};
use crate::error::{Error, Limit, Result};
use crate::limits::Limits;

const FIRST_ROUND: u64 = 1 << 12;
/// Enough to find a small board, if there is one, when a full search is out of the question.
const HOPELESS_EFFORT: u64 = 1 << 26;
const DEFAULT_EFFORT: u64 = 1 << 30;
/// The most successive given bins that are searched for a contradiction without the other given bins.
const MOST_NEIGHBOURS: usize = 5;

pub(super) struct Race<'a> {
    given: &'a Given,
    /// From the nearest given bin to the farthest.
    bins: RangeInclusive<u64>,
    search: &'a Search,
    limits: &'a Limits,
    window: Window<'a>,
    scan: Scan,
    /// The least totals found so far. Smaller ones may exist.
    best: Vec<BigUint>,
}

impl<'a> Race<'a> {
    pub(super) fn new(
        given: &'a Given,
        bins: RangeInclusive<u64>,
        search: &'a Search,
        limits: &'a Limits,
    ) -> Self {
        let window = Window::new(given, bins.clone(), limits);
        Self { given, bins, search, limits, window, scan: Scan::new(given), best: Vec::new() }
    }

    /// Runs the rounds. If they stop at a limit, the answer is the best that any search has found.
    pub(super) fn run(mut self) -> Result<Reconstruction> {
        let stopped = match self.rounds() {
            Ok(answer) => return Ok(answer),
            Err(cancelled @ Error::Cancelled { .. }) => return Err(cancelled),
            Err(stopped) => stopped,
        };
        let first = self.scan.take_totals();
        if !first.is_empty() {
            Ok(Reconstruction::least(first))
        } else if !self.best.is_empty() {
            Ok(Reconstruction::unproven(self.best))
        } else {
            Err(stopped)
        }
    }

    fn rounds(&mut self) -> Result<Reconstruction> {
        let mut effort = FIRST_ROUND;
        loop {
            if let Some(answer) = self.round(effort)? {
                return Ok(answer);
            }
            if effort >= self.most_effort() {
                let detail = format!("neither a board nor a contradiction was found in {effort} steps");
                return Err(Error::limit(Limit::Effort, detail));
            }
            effort = effort.saturating_mul(4);
        }
    }

    fn round(&mut self, effort: u64) -> Result<Option<Reconstruction>> {
        let impossible = |bins| Ok(Some(Reconstruction::impossible(Obstacle::Exhausted { bins })));
        if self.scan.advance(effort, self.search.count, self.limits)? {
            return Ok(Some(Reconstruction::least(self.scan.take_totals())));
        }
        match self.window.list(effort, self.search.count, self.limits)? {
            Fillings::Impossible(bins) => return impossible(bins),
            Fillings::Least(quotients) => return Ok(Some(Reconstruction::least(self.totals(&quotients)?))),
            Fillings::SoFar(quotients) if quotients.is_empty() => {}
            Fillings::SoFar(quotients) => self.best = self.totals(&quotients)?,
        }
        if !self.best.is_empty() {
            return Ok(None);
        }
        match residues::decide(self.given, self.bins.clone(), effort, self.limits)? {
            Existence::Impossible => return impossible(self.bins.clone()),
            Existence::Possible(quotient) => self.best = self.totals(&[quotient])?,
            Existence::Unknown => {
                if let Some(bins) = self.clash_among_neighbours(effort)? {
                    return impossible(bins);
                }
            }
        }
        Ok(None)
    }

    /// Looks for a few successive given bins that no board has together. Such a contradiction is found much sooner
    /// when the other given bins are left out.
    fn clash_among_neighbours(&self, effort: u64) -> Result<Option<RangeInclusive<u64>>> {
        let bins: Vec<u64> = self.given.keys().copied().collect();
        let lengths = 2..bins.len().min(MOST_NEIGHBOURS + 1);
        let stretches = lengths.flat_map(|length| bins.windows(length));
        let share = effort / stretches.clone().count().max(1) as u64;
        for stretch in stretches {
            let first = stretch[0];
            let last = stretch[stretch.len() - 1];
            if last - first < share
                && let Existence::Impossible = residues::decide(self.given, first..=last, share, self.limits)?
            {
                return Ok(Some(first..=last));
            }
        }
        Ok(None)
    }

    fn most_effort(&mut self) -> u64 {
        let is_hopeless = !self.best.is_empty()
            && self.scan.log2_rarity() > 70.0
            && self.window.log2_expected_solutions() > 40.0;
        self.search.effort.unwrap_or(if is_hopeless { HOPELESS_EFFORT } else { DEFAULT_EFFORT })
    }

    /// The first totals whose boards have these values of `q` at the nearest given bin.
    fn totals(&self, quotients: &[BigUint]) -> Result<Vec<BigUint>> {
        let mut totals = Vec::new();
        for quotient in quotients {
            add_totals(&mut totals, *self.bins.start(), quotient, self.search.count, self.limits)?;
        }
        Ok(totals)
    }
}
