//! Reconstructs a board of a shape with cycles, by visiting the winning boards in order of their totals until one fits.

use num_bigint::BigUint;

use super::{Found, Obstacle, Outcome, Question, out_of_effort};
use crate::big::saturating_u64;
use crate::cycle::Orbit;
use crate::error::Result;
use crate::explore::census_until_a_match;
use crate::game::{Board, Scope};
use crate::limits::{Limits, progress};
use crate::shape::Chain;

/// The effort is looked at only between layers, and a high bound can make even the first layer long.
const MOST_AT_FIRST: u64 = 32;
/// A lower bound of more bits than this is given as a power of 2.
const LONGEST_SHOWN: u64 = 200;

impl Question {
    /// Steps through the one sequence of winning boards that a cycle with one Ruma has.
    pub(super) fn along_the_orbit(&self, cycle: &Chain, limits: &Limits) -> Result<Outcome> {
        let pit_ranges = cycle.by_position(&self.scope.pit_ranges);
        let most = self.most_stones();
        let mut orbit = Orbit::new(cycle.pits.len());
        let mut meter = limits.meter();
        let mut work = 0;
        while most.as_ref().is_none_or(|most| orbit.total() <= most) {
            if orbit.is_within_ranges(&pit_ranges) {
                return Ok(Ok(Found::least(Board::scattered(&self.shape, &cycle.pits, orbit.pits()))));
            }
            let step = orbit.step();
            work += orbit.work_per_step();
            if work > self.search.steps() {
                let fewest = self.fewest_stones(limits)?.max(orbit.total().clone());
                return Err(match fewest.bits() {
                    ..=LONGEST_SHOWN => out_of_effort(fewest),
                    bits => out_of_effort(format!("2^{}", bits - 1)),
                });
            }
            orbit.tick(&mut meter, progress!(step; "found no match in the first {step} boards"))?;
            orbit.advance();
        }
        Ok(Err(self.exhausted()))
    }

    /// The explorer needs a bound on stones, since a board can have infinitely many unplays. So it starts with a small
    /// bound, and doubles it whenever no board within it fits.
    pub(super) fn by_exploring(&self, limits: &Limits) -> Result<Outcome> {
        let most = self.most_stones().map_or(u64::MAX, |most| saturating_u64(&most));
        let fewest = self.fewest_stones(limits)?;
        let mut bound = saturating_u64(&fewest).min(MOST_AT_FIRST);
        let mut effort = self.search.steps();
        loop {
            bound = bound.saturating_mul(2).min(most);
            let scope = Scope { max_stones: Some(bound.into()), ..self.scope.clone() };
            let census = census_until_a_match(&self.shape, &scope, effort, limits)?;
            if let Some(board) = census.least {
                return Ok(Ok(Found::least(board)));
            } else if census.is_complete {
                return Ok(Err(Obstacle::Exhausted));
            } else if census.ended_early || bound == u64::MAX {
                return Err(out_of_effort(fewest.max(BigUint::from(census.last_total) + 1u32)));
            } else if bound == most {
                return Ok(Err(self.exhausted()));
            }
            effort = effort.saturating_sub(census.work);
        }
    }
}
