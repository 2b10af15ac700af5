//! Counts a chain's boards by the stones in each pit, in one pass along the boards.
//!
//! An unplay on the path changes only the pits up to the one that it fills, which on average are few. So a pit is
//! tallied only when it changes, and is then credited with all the boards since its last change.

use std::ops::ControlFlow;

use num_bigint::BigUint;
use num_traits::Zero;

use super::ChainBoards;
use crate::count::totals::{Distribution, PitTally, Weights};
use crate::cycle::Orbit;
use crate::error::Result;
use crate::limits::{Limits, progress};

struct Pass<'a> {
    /// The pits, in order along the chain.
    pits: &'a [usize],
    /// For each pit along the chain, its stones, and the value of [`Pass::passed`] when it last changed.
    held: Vec<(BigUint, BigUint)>,
    /// The weight of the matching boards so far.
    passed: BigUint,
    tally: PitTally,
}

impl Pass<'_> {
    /// Tallies the old stones of the first `changed` pits, and reads their new stones from the orbit.
    fn update(&mut self, changed: usize, orbit: &Orbit) {
        for position in 0..changed {
            let now = (orbit.stones_at(position), self.passed.clone());
            let (stones, since) = std::mem::replace(&mut self.held[position], now);
            self.tally.add(self.pits[position], stones, &self.passed - since);
        }
    }
}

impl ChainBoards {
    pub(super) fn tally_pits(&self, weights: &Weights, limits: &Limits) -> Result<Vec<Distribution>> {
        let pits = &self.chain.pits;
        let mut pass = Pass {
            pits,
            held: vec![Default::default(); pits.len()],
            passed: BigUint::ZERO,
            tally: PitTally::new(self.shape.pit_count(), limits),
        };
        let mut meter = limits.meter();
        let mut orbit = self.empty_orbit();
        self.for_each_match(self.steps, limits, |steps| {
            let looked =
                progress!(steps.start, self.steps; "looked at {} of {} boards", steps.start, self.steps);
            if steps.start - orbit.step() > pits.len() as u64 {
                self.move_to(&mut orbit, steps.start, limits)?;
                meter.tick(pits.len() as u64 * (64 + orbit.total().bits()), looked)?;
                pass.update(pits.len(), &orbit);
            }
            for step in steps.clone() {
                while orbit.step() < step {
                    let unplayed = orbit.advance();
                    let changed = if unplayed.laps.is_zero() { unplayed.position + 1 } else { pits.len() };
                    let looked = progress!(step, self.steps; "looked at {step} of {} boards", self.steps);
                    meter.tick(changed as u64 * (64 + orbit.total().bits()), looked)?;
                    pass.update(changed, &orbit);
                }
                pass.passed += weights.of(orbit.total());
            }
            Ok(ControlFlow::Continue(()))
        })?;
        pass.update(pits.len(), &orbit);
        Ok(pass.tally.finish())
    }
}
