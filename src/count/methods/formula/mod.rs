//! Counts the winning boards of a *chain*, which is a path or a cycle with one Ruma, by the paper's formulas.
//!
//! Each board has at most one unplay, so the winning boards form a sequence. *Step* `n` is the board after `n`
//! unplays, and the count is the number of steps within the bound. On a path with `l` pits, step `n` has `n` stones,
//! and the sequence ends just before `N(l + 1)` (Theorem 3.5). On a cycle, [`Orbit`] follows the sequence.
//!
//! A step *matches* if its board meets the conditions on pits. On a path the matching steps repeat with the period of
//! Corollary 2.3. On a cycle each step is tested.
//!
//! A path takes about `l^(2/3)` operations, and a cycle the time needed to find its last board. The memory holds one
//! board.

mod by_pit;
mod edges;

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;

use super::Cost;
use crate::big::saturating_u64;
use crate::count::part::{Numbering, PartBoards, Question};
use crate::count::totals::{Distribution, Totals, Weights};
use crate::cycle::Orbit;
use crate::diagram::BoardOrder;
use crate::error::{Error, Result};
use crate::explore::ChainEnd;
use crate::game::{Board, RangesByPit, Scope};
use crate::limits::{HeapSize, Limits, Metered, progress};
use crate::path;
use crate::shape::{Chain, Shape};

/// If a condition is on a pit at least this far from the Ruma, the period is longer than any path's sequence of
/// boards, so it is not computed.
const BINS_THAT_NEVER_REPEAT: u64 = 42;

fn chain_of(shape: &Shape) -> Result<&Chain> {
    let reason = "the formulas need each independent part to be a path, or a cycle with one Ruma";
    shape.as_chain().ok_or_else(|| Error::not_applicable(reason))
}

pub(super) fn cost(question: &Question) -> Result<Cost> {
    chain_of(&question.shape)?;
    Ok(Cost::Unknown)
}

pub(super) fn build(question: &Question, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
    let chain = chain_of(&question.shape)?;
    let end = ChainEnd::of(chain, &question.scope, limits)?;
    Ok(Arc::new(ChainBoards {
        shape: question.shape.clone(),
        chain: chain.clone(),
        steps: end.step + 1,
        most_stones: end.is_complete.then_some(end.stones),
        pit_ranges: chain.by_position(&question.scope.pit_ranges),
    }))
}

#[derive(Clone)]
struct ChainBoards {
    shape: Shape,
    chain: Chain,
    /// How many steps are within the bound.
    steps: u64,
    most_stones: Option<BigUint>,
    /// The conditions, keyed by each pit's position along the chain.
    pit_ranges: RangesByPit,
}

/// A run of consecutive steps that all match.
struct MatchingRun {
    first_step: u64,
    matches_before: u64,
}

impl HeapSize for MatchingRun {}

type RunVisitor<'a> = dyn FnMut(Range<u64>) -> Result<ControlFlow<()>> + 'a;

/// How many steps below `end` fall in a run of the first period, or in one of its repeats.
fn repeats(run: Range<u64>, period: u64, end: u64) -> u64 {
    let (whole_periods, last_steps) = end.div_rem(&period);
    whole_periods * (run.end - run.start) + run.end.min(last_steps).saturating_sub(run.start)
}

impl ChainBoards {
    /// The steps after which the matches repeat, or all the steps if that is fewer.
    fn period(&self) -> Result<u64> {
        let farthest_bin = self.pit_ranges.keys().last().map_or(0, |&position| position as u64 + 1);
        if self.chain.wraps || !(1..BINS_THAT_NEVER_REPEAT).contains(&farthest_bin) {
            return Ok(self.steps);
        }
        Ok(saturating_u64(&path::period(farthest_bin)?).min(self.steps))
    }

    /// Hands `visit` the runs of matching steps below `end`, in order.
    fn for_each_match(
        &self,
        end: u64,
        limits: &Limits,
        mut visit: impl FnMut(Range<u64>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        if self.pit_ranges.is_empty() {
            return visit(0..end).map(drop);
        }
        if !self.chain.wraps {
            let bins = Vec::from_iter(
                self.pit_ranges
                    .iter()
                    .map(|(&position, pit_range)| (position as u64 + 1, pit_range.to_word_range())),
            );
            return path::totals_with(&bins, end, u64::MAX, limits, |steps| Ok(visit(steps)?.is_continue()));
        }
        let mut meter = limits.meter();
        let mut orbit = self.empty_orbit();
        for step in 0..end {
            meter.tick(orbit.work_per_step(), progress!(step, end; "looked at {step} of {end} boards"))?;
            if orbit.is_within_ranges(&self.pit_ranges) && visit(step..step + 1)?.is_break() {
                break;
            }
            orbit.advance();
        }
        Ok(())
    }

    /// The runs of one period, and the matches in all of them.
    fn runs_of_a_period(&self, period: u64, limits: &Limits) -> Result<(Metered<Vec<MatchingRun>>, u64)> {
        let mut meter = limits.meter();
        let mut runs = limits.hold(Vec::new());
        let mut matches = 0;
        self.for_each_match(period, limits, |steps| {
            runs.push(MatchingRun { first_step: steps.start, matches_before: matches });
            matches += steps.end - steps.start;
            meter.tick(8, progress!(matches; "found {matches} matching boards"))?;
            Ok(ControlFlow::Continue(()))
        })?;
        Ok((runs, matches))
    }

    /// The distribution by stones of the steps that `for_each_run` visits, which must be in increasing order.
    fn totals_of(
        &self,
        limits: &Limits,
        for_each_run: impl FnOnce(&mut RunVisitor) -> Result<()>,
    ) -> Result<Distribution> {
        let mut meter = limits.meter();
        let mut totals = limits.hold(Vec::new());
        let mut orbit = self.empty_orbit();
        for_each_run(&mut |steps| {
            for step in steps {
                let looked = progress!(step, self.steps; "looked at {step} of {} boards", self.steps);
                if self.chain.wraps {
                    self.move_to(&mut orbit, step, limits)?;
                    meter.tick(orbit.work_per_step(), looked)?;
                    totals.push((orbit.total().clone(), 1u32.into()));
                } else {
                    meter.tick(32, looked)?;
                    totals.push((step.into(), 1u32.into()));
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(Distribution(totals.into_inner()))
    }

    fn empty_orbit(&self) -> Orbit {
        Orbit::new(self.chain.pits.len())
    }

    fn board(&self, orbit: &Orbit) -> Board {
        Board::scattered(&self.shape, &self.chain.pits, orbit.pits())
    }

    /// Moves the orbit to a step. Going on from its current step keeps a pass over all the steps linear in time. On a
    /// path, though, a distant step is quicker to compute from the empty board.
    fn move_to(&self, orbit: &mut Orbit, step: u64, limits: &Limits) -> Result<()> {
        match step.checked_sub(orbit.step()) {
            Some(1) => _ = orbit.advance(),
            Some(gap) if self.chain.wraps || gap == 0 => orbit.advance_by(gap, limits)?,
            _ => {
                *orbit = self.empty_orbit();
                orbit.advance_by(step, limits)?;
            }
        }
        Ok(())
    }
}

impl PartBoards for ChainBoards {
    fn count(&self, limits: &Limits) -> Result<BigUint> {
        let period = self.period()?;
        let mut count = 0;
        self.for_each_match(period, limits, |steps| {
            count += repeats(steps, period, self.steps);
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(count.into())
    }

    fn by_stones(&self, limits: &Limits) -> Result<Distribution> {
        self.totals_of(limits, |visit| self.for_each_match(self.steps, limits, visit))
    }

    fn least(&self, limits: &Limits) -> Result<Option<Board>> {
        let mut first = None;
        self.for_each_match(self.period()?, limits, |steps| {
            first = Some(steps.start);
            Ok(ControlFlow::Break(()))
        })?;
        let Some(step) = first else { return Ok(None) };
        let mut orbit = self.empty_orbit();
        self.move_to(&mut orbit, step, limits)?;
        Ok(Some(self.board(&orbit)))
    }

    fn most_stones(&self) -> Option<BigUint> {
        self.most_stones.clone()
    }

    fn as_path(&self) -> Option<u64> {
        (!self.chain.wraps && self.pit_ranges.is_empty()).then_some(self.steps)
    }

    fn contains(&self, board: &Board, limits: &Limits) -> Result<bool> {
        if self.chain.wraps {
            let orbit = Orbit::last_within(self.chain.pits.len(), &board.total(), limits)?;
            return Ok(self.board(&orbit) == *board);
        }
        let bins: Vec<u64> = self.chain.pits.iter().map(|&pit| saturating_u64(&board.0[pit])).collect();
        Ok(path::is_winning(&bins))
    }

    fn restrict(&self, scope: &Scope, _: &Limits) -> Result<Arc<dyn PartBoards>> {
        Ok(Arc::new(Self { pit_ranges: self.chain.by_position(&scope.pit_ranges), ..self.clone() }))
    }

    fn numbering(self: Arc<Self>, _: BoardOrder, limits: &Limits) -> Result<Numbering> {
        let period = self.period()?;
        let (runs, matches_per_period) = self.runs_of_a_period(period, limits)?;
        let mut orbit = self.empty_orbit();
        let unlimited = Limits::default().with_max_memory(u64::MAX);
        Ok(Box::new(move |rank| {
            let rank = u64::try_from(rank).ok()?;
            let periods = rank.checked_div(matches_per_period)?;
            let rank = rank % matches_per_period;
            let run = &runs[runs.partition_point(|run| run.matches_before <= rank) - 1];
            let step = periods * period + run.first_step + rank - run.matches_before;
            self.move_to(&mut orbit, step, &unlimited).ok()?;
            Some(self.board(&orbit))
        }))
    }

    fn by_pit(&self, _: &Question, weights: &Weights, limits: &Limits) -> Result<Vec<Distribution>> {
        self.tally_pits(weights, limits)
    }

    fn edges(&self, _: &Question, totals: Totals, limits: &Limits) -> Result<Distribution> {
        self.count_edges(totals, limits)
    }
}
