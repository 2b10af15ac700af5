//! The path and the cycle, which have at most one board for each total, and so one for each step.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;

use super::Rank;
use crate::big::{footprint, saturating_u64};
use crate::count::distribution::Distribution;
use crate::count::part::{Boards, Job, Numbering};
use crate::cycle::Orbit;
use crate::error::{Error, Result};
use crate::explore::ChainEnd;
use crate::game::{Board, Scope};
use crate::limits::{Limits, progress};
use crate::path;
use crate::shape::{Chain, Shape};

fn chain_of(shape: &Shape) -> Result<&Chain> {
    let reason = "the formulas need each independent part to be a path, or a cycle with one Ruma";
    shape.as_chain().ok_or_else(|| Error::not_applicable(reason))
}

pub(super) fn rank(job: &Job) -> Result<Rank> {
    chain_of(&job.shape).map(|_| Rank::Best)
}

pub(super) fn build(job: &Job, limits: &Limits) -> Result<Arc<dyn Boards>> {
    let chain = chain_of(&job.shape)?.clone();
    let end = ChainEnd::of(&chain, &job.scope, limits)?;
    let most_stones = end.is_complete.then_some(end.stones);
    let all = ChainBoards {
        shape: job.shape.clone(),
        chain,
        steps: end.step + 1,
        most_stones,
        pins: Some(Vec::new()),
    };
    all.restrict(&job.scope, limits)
}

#[derive(Clone)]
struct ChainBoards {
    shape: Shape,
    chain: Chain,
    /// How many steps are within the bound.
    steps: u64,
    most_stones: Option<BigUint>,
    /// By position along the chain. `None` if they leave no board.
    pins: Option<Vec<(usize, BigUint)>>,
}

impl ChainBoards {
    /// The steps after which the matches repeat (Corollary 2.3), or all the steps if that is fewer.
    fn period(&self) -> Result<u64> {
        let farthest = self.pins.iter().flatten().last().map_or(0, |&(position, _)| position as u64 + 1);
        // The period of 42 bins is already more than any path has boards.
        let repeats = !self.chain.wraps && (1..42).contains(&farthest);
        Ok(if repeats { saturating_u64(&path::period(farthest)?).min(self.steps) } else { self.steps })
    }

    /// Hands `visit` the runs of matching steps below `end` in order, for as long as it says to go on.
    fn matches(
        &self,
        end: u64,
        limits: &Limits,
        mut visit: impl FnMut(Range<u64>) -> Result<bool>,
    ) -> Result<()> {
        match &self.pins {
            None => Ok(()),
            Some(pins) if pins.is_empty() => visit(0..end).map(drop),
            Some(pins) if self.chain.wraps => {
                let (mut orbit, mut meter) = (Orbit::new(self.chain.pits.len()), limits.meter());
                for step in 0..end {
                    meter.spend(
                        orbit.work_per_step(),
                        0,
                        progress!(step, end; "looked at {step} of {end} boards"),
                    )?;
                    if orbit.has_pins(pins) && !visit(step..step + 1)? {
                        break;
                    }
                    orbit.advance();
                }
                Ok(())
            }
            Some(pins) => {
                let known: Vec<_> = pins
                    .iter()
                    .map(|(position, stones)| (*position as u64 + 1, saturating_u64(stones)))
                    .collect();
                path::totals_with(&known, end, limits, visit)
            }
        }
    }

    fn board(&self, orbit: &Orbit) -> Board {
        Board::scattered(&self.shape, &self.chain.pits, orbit.pits())
    }

    fn orbit_at(&self, step: u64, limits: &Limits) -> Result<Orbit> {
        let mut orbit = Orbit::new(self.chain.pits.len());
        orbit.advance_by(step, limits).map(|()| orbit)
    }
}

impl Boards for ChainBoards {
    fn count(&self, limits: &Limits) -> Result<BigUint> {
        let (period, mut count) = (self.period()?, 0);
        let (periods, rest) = self.steps.div_rem(&period);
        self.matches(period, limits, |steps| {
            count += periods * (steps.end - steps.start) + steps.end.min(rest).saturating_sub(steps.start);
            Ok(true)
        })?;
        Ok(count.into())
    }

    fn by_stones(&self, limits: &Limits) -> Result<Distribution> {
        let (mut totals, mut bytes, mut meter) = (Vec::new(), 0, limits.meter());
        let mut orbit = Orbit::new(self.chain.pits.len());
        self.matches(self.steps, limits, |steps| {
            for step in steps {
                let (mut total, mut work) = (step.into(), 32);
                if self.chain.wraps {
                    match step - orbit.step() {
                        1 => _ = orbit.advance(),
                        gap => orbit.advance_by(gap, limits)?,
                    }
                    (total, work) = (orbit.total().clone(), orbit.work_per_step());
                }
                bytes += 2 * (footprint(&total) + size_of::<BigUint>());
                meter.spend(
                    work,
                    bytes,
                    progress!(step, self.steps; "looked at {step} of {} boards", self.steps),
                )?;
                totals.push((total, 1u32.into()));
            }
            Ok(true)
        })?;
        Ok(Distribution(totals))
    }

    fn least(&self, limits: &Limits) -> Result<Option<Board>> {
        let mut first = None;
        self.matches(self.period()?, limits, |steps| {
            first = Some(steps.start);
            Ok(false)
        })?;
        first.map(|step| Ok(self.board(&self.orbit_at(step, limits)?))).transpose()
    }

    fn most_stones(&self) -> Option<BigUint> {
        self.most_stones.clone()
    }

    fn footprint(&self) -> usize {
        size_of_val(self.chain.pits.as_slice())
    }

    fn as_run(&self) -> Option<u64> {
        (!self.chain.wraps && self.pins.as_ref()?.is_empty()).then_some(self.steps)
    }

    fn contains(&self, board: &Board, limits: &Limits) -> Result<bool> {
        let pits = self.chain.pits.iter().map(|&pit| &board.0[pit]);
        if self.chain.wraps {
            return Ok(self.board(&Orbit::last_within(pits.len(), &board.total(), limits)?) == *board);
        }
        Ok(path::is_winning(&pits.map(saturating_u64).collect::<Vec<_>>()))
    }

    fn restrict(&self, scope: &Scope, _: &Limits) -> Result<Arc<dyn Boards>> {
        Ok(Arc::new(Self { pins: self.chain.positions_of(&scope.pins), ..self.clone() }))
    }

    fn numbering(self: Arc<Self>, _: bool, limits: &Limits) -> Result<Numbering> {
        // Each run of one period, by its first step and the matches before it.
        let (period, mut runs, mut per_period, mut meter) = (self.period()?, Vec::new(), 0, limits.meter());
        self.matches(period, limits, |steps| {
            runs.push((steps.start, per_period));
            per_period += steps.end - steps.start;
            meter
                .spend(8, 32 * runs.len(), progress!(per_period; "found {per_period} matching boards"))
                .map(|()| true)
        })?;
        let (mut orbit, unlimited) =
            (Orbit::new(self.chain.pits.len()), Limits::default().with_max_memory(u64::MAX));
        Ok(Box::new(move |rank| {
            let (periods, rank) = u64::try_from(rank).ok().filter(|_| per_period > 0)?.div_rem(&per_period);
            let (first, before) = runs[runs.partition_point(|&(_, before)| before <= rank) - 1];
            let step = periods * period + first + rank - before;
            // Going on from the last board keeps a pass in order linear. A path's board is quicker made afresh.
            match step.checked_sub(orbit.step()).filter(|&gap| self.chain.wraps || gap <= 1) {
                Some(gap) => orbit.advance_by(gap, &unlimited).ok()?,
                None => orbit = self.orbit_at(step, &unlimited).ok()?,
            }
            Some(self.board(&orbit))
        }))
    }
}
