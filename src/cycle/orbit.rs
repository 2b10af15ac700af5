//! One step of the orbit, and many.
//!
//! With `m` pits, let `μ` be the least pit and `p` its first position, from 1. The unplay goes
//! round `μ` times and on to `p`, so that pit gets `μ(m+1) + p`, those before it lose `μ + 1`,
//! those after it lose `μ`, and the total rises by `μ + 1`.

use num_bigint::BigUint;
use num_traits::Zero;

use super::{batch, first_gap};
use crate::big::{Fourier, footprint, saturating_u64};
use crate::error::Result;
use crate::limits::{Limits, progress};
use crate::path;

/// A step at most doubles the total and adds one, so below this every pit fits a word afterwards.
const WORD_TOTAL_BITS: u64 = 62;

/// A winning board of a cycle, which moves on by unplays.
#[derive(Debug, Clone)]
pub(crate) struct Orbit {
    pits: Pits,
    total: BigUint,
    step: u64,
}

#[derive(Debug, Clone)]
enum Pits {
    Words(Vec<u64>),
    Big(Vec<BigUint>),
}

impl Orbit {
    pub(crate) fn new(pits: usize) -> Self {
        Self { pits: Pits::Words(vec![0; pits]), total: BigUint::ZERO, step: 0 }
    }

    /// The last board with at most `stones`.
    pub(crate) fn last_within(pits: usize, stones: &BigUint, limits: &Limits) -> Result<Self> {
        let mut orbit = Self::new(pits);
        orbit.skip_along_path(saturating_u64(stones));
        loop {
            // A step multiplies `total + m` by at most `1 + 1/m`, so `2m/3` steps less than double it.
            let doublings = stones.bits().saturating_sub((&orbit.total + pits).bits() + 1);
            let safe_steps = doublings * pits as u64 * 2 / 3;
            if safe_steps == 0 && orbit.next_total() > *stones {
                return Ok(orbit);
            }
            orbit.advance_by(safe_steps.max(1), limits)?;
        }
    }

    pub(crate) fn step(&self) -> u64 {
        self.step
    }

    pub(crate) fn total(&self) -> &BigUint {
        &self.total
    }

    pub(crate) fn pits(&self) -> Vec<BigUint> {
        match &self.pits {
            Pits::Words(pits) => pits.iter().map(|&stones| stones.into()).collect(),
            Pits::Big(pits) => pits.clone(),
        }
    }

    pub(crate) fn next_total(&self) -> BigUint {
        let least = match &self.pits {
            Pits::Words(pits) => pits[first_least_word(pits)].into(),
            Pits::Big(pits) => pits[first_least(pits)].clone(),
        };
        least + &self.total + 1u32
    }

    /// Unplays once. Returns the position from 0 of the pit that is filled, and the whole laps made.
    pub(crate) fn advance(&mut self) -> (usize, BigUint) {
        if self.total.bits() > WORD_TOTAL_BITS && matches!(self.pits, Pits::Words(_)) {
            self.pits = Pits::Big(self.pits());
        }
        let (position, laps) = match &mut self.pits {
            Pits::Words(pits) => step_words(pits),
            Pits::Big(pits) => step_big(pits),
        };
        self.total += &laps;
        self.total += 1u32;
        self.step += 1;
        (position, laps)
    }

    pub(crate) fn advance_by(&mut self, steps: u64, limits: &Limits) -> Result<()> {
        let target = self.step.saturating_add(steps);
        self.skip_along_path(target);
        let (mut meter, mut fourier) = (limits.meter(), Fourier::default());
        while self.step < target {
            // A batch holds a few copies of the board while it works.
            let (held, step) = (4 * self.footprint(), self.step);
            let reached = progress!(step, target; "reached step {step} of the cycle");
            meter.spend(self.work_per_step(), held, reached)?;
            if let Pits::Big(pits) = &mut self.pits
                && let taken @ 1.. = batch::advance(pits, target - step, &mut fourier, &|bytes| {
                    limits.poll(held + bytes, reached)
                })?
            {
                self.step += taken;
                self.total = pits.iter().sum();
                limits.poll(held, reached)?;
            } else {
                self.advance();
            }
        }
        Ok(())
    }

    /// From the empty board, goes straight to `step`, or to the last board that the path game shares.
    pub(super) fn skip_along_path(&mut self, step: u64) {
        if let (0, Pits::Words(pits)) = (self.step, &mut self.pits) {
            self.step = step.min(first_gap(pits.len()) - 1);
            self.total = self.step.into();
            pits.iter_mut().zip(path::bins(&self.total)).for_each(|(pit, stones)| *pit = stones);
        }
    }

    /// Whether the pits at these positions hold just these stones.
    pub(crate) fn has_pins(&self, pins: &[(usize, BigUint)]) -> bool {
        pins.iter().all(|(position, stones)| match &self.pits {
            Pits::Words(pits) => u64::try_from(stones) == Ok(pits[*position]),
            Pits::Big(pits) => pits[*position] == *stones,
        })
    }

    pub(crate) fn work_per_step(&self) -> u64 {
        64 + self.footprint() as u64 / 8
    }

    pub(crate) fn footprint(&self) -> usize {
        match &self.pits {
            Pits::Words(pits) => size_of_val(pits.as_slice()),
            Pits::Big(pits) => pits.len() * footprint(&self.total),
        }
    }
}

fn first_least(pits: &[BigUint]) -> usize {
    (0..pits.len()).min_by_key(|&position| &pits[position]).unwrap_or(0)
}

/// Stops at an empty pit, so that a long cycle starts out as cheap as a path.
fn first_least_word(pits: &[u64]) -> usize {
    let position_of = |wanted: u64| pits.iter().position(|&stones| stones == wanted);
    position_of(0).or_else(|| position_of(*pits.iter().min()?)).unwrap_or(0)
}

fn step_words(pits: &mut [u64]) -> (usize, BigUint) {
    let position = first_least_word(pits);
    let least = pits[position];
    pits[..position].iter_mut().for_each(|stones| *stones -= least + 1);
    if least > 0 {
        pits[position + 1..].iter_mut().for_each(|stones| *stones -= least);
    }
    pits[position] = least * (pits.len() as u64 + 1) + position as u64 + 1;
    (position, least.into())
}

pub(super) fn step_big(pits: &mut [BigUint]) -> (usize, BigUint) {
    let position = first_least(pits);
    let least = std::mem::take(&mut pits[position]);
    if !least.is_zero() {
        pits.iter_mut().filter(|stones| !stones.is_zero()).for_each(|stones| *stones -= &least);
    }
    pits[..position].iter_mut().for_each(|stones| *stones -= 1u32);
    pits[position] = &least * (pits.len() + 1) + (position + 1);
    (position, least)
}
