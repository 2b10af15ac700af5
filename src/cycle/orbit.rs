//! The orbit of the empty board, a step at a time or many steps at once.
//!
//! With `m` pits, let `μ` be the fewest stones in any pit, and `p` the first position, from 1, that holds so few.
//! The unplay makes `μ` whole laps and goes on to `p`. So that pit ends with `μ(m+1) + p` stones, the pits before it
//! lose `μ + 1`, the pits after it lose `μ`, and the total rises by `μ + 1`. For example, `(4, 2, 2)` has `μ = 2`
//! and `p = 2`, and becomes `(1, 10, 0)`.
//!
//! There is no other unplay, since a cycle has one walk of each length back from the Ruma. A step takes time linear
//! in the board's digits.

use num_bigint::BigUint;

use super::batch::{self, MapBuilder};
use super::first_gap;
use crate::big::{Multiplier, saturating_u64};
use crate::error::Result;
use crate::game::RangesByPit;
use crate::limits::{HeapSize, Limits, Meter, Progress, progress};
use crate::path;

/// Pits are held in words while the total has at most this many bits. A step at most doubles the total and adds one,
/// so every pit still fits afterwards.
const WORD_TOTAL_BITS: u64 = 62;

/// A winning board of a cycle, which moves on by unplays.
#[derive(Debug, Clone)]
pub(crate) struct Orbit {
    pits: OrbitPits,
    total: BigUint,
    step: u64,
}

#[derive(Debug, Clone)]
enum OrbitPits {
    Words(Vec<u64>),
    Big(Vec<BigUint>),
}

/// What one step did.
pub(crate) struct Unplayed {
    /// The position of the pit that was filled, from 0.
    pub(crate) position: usize,
    /// The whole laps made, which is `μ`.
    pub(crate) laps: BigUint,
}

impl HeapSize for Orbit {
    fn heap_bytes(&self) -> usize {
        match &self.pits {
            OrbitPits::Words(pits) => pits.heap_bytes(),
            // No pit is longer than the total.
            OrbitPits::Big(pits) => pits.len() * self.total.bytes(),
        }
    }
}

impl Orbit {
    pub(crate) fn new(pits: usize) -> Self {
        Self { pits: OrbitPits::Words(vec![0; pits]), total: BigUint::ZERO, step: 0 }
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
            OrbitPits::Words(pits) => pits.iter().map(|&stones| stones.into()).collect(),
            OrbitPits::Big(pits) => pits.clone(),
        }
    }

    pub(crate) fn stones_at(&self, position: usize) -> BigUint {
        match &self.pits {
            OrbitPits::Words(pits) => pits[position].into(),
            OrbitPits::Big(pits) => pits[position].clone(),
        }
    }

    pub(crate) fn next_total(&self) -> BigUint {
        let least = match &self.pits {
            OrbitPits::Words(pits) => pits[first_least_word(pits)].into(),
            OrbitPits::Big(pits) => pits[first_least(pits)].clone(),
        };
        least + &self.total + 1u32
    }

    /// Unplays once.
    pub(crate) fn advance(&mut self) -> Unplayed {
        if self.total.bits() > WORD_TOTAL_BITS && matches!(self.pits, OrbitPits::Words(_)) {
            self.pits = OrbitPits::Big(self.pits());
        }
        let unplayed = match &mut self.pits {
            OrbitPits::Words(pits) => step_words(pits),
            OrbitPits::Big(pits) => step_big(pits),
        };
        self.total += &unplayed.laps;
        self.total += 1u32;
        self.step += 1;
        unplayed
    }

    pub(crate) fn advance_by(&mut self, steps: u64, limits: &Limits) -> Result<()> {
        let target = self.step.saturating_add(steps);
        self.skip_along_path(target);
        let limits = &limits.for_call();
        let mut meter = limits.meter();
        let mut copies = limits.charge(0);
        let mut multiplier = Multiplier::default();
        while self.step < target {
            let step = self.step;
            let progress = progress!(step, target; "reached step {step} of the cycle");
            // A batch holds a few copies of the board while it works.
            copies.set(4 * self.heap_bytes());
            meter.tick(self.work_per_step(), progress)?;
            let mut builder = MapBuilder { multiplier: &mut multiplier, limits, progress: &progress };
            if self.take_batch(target - step, &mut builder)? {
                limits.poll(progress)?;
            } else {
                self.advance();
            }
        }
        Ok(())
    }

    /// Takes up to `most_steps` at once. Returns false if it took none, and the next step must be taken by itself.
    fn take_batch(&mut self, most_steps: u64, builder: &mut MapBuilder<'_>) -> Result<bool> {
        let OrbitPits::Big(pits) = &mut self.pits else { return Ok(false) };
        let taken = batch::advance(pits, most_steps, builder)?;
        if taken > 0 {
            self.step += taken;
            self.total = pits.iter().sum();
        }
        Ok(taken > 0)
    }

    /// Jumps from the empty board to `step`, or to the last board before the first gap if that comes sooner. Up to
    /// there the boards are those of the path game. On any other board this does nothing.
    pub(super) fn skip_along_path(&mut self, step: u64) {
        if let (0, OrbitPits::Words(pits)) = (self.step, &mut self.pits) {
            self.step = step.min(first_gap(pits.len()) - 1);
            self.total = self.step.into();
            for (pit, stones) in pits.iter_mut().zip(path::bins(&self.total)) {
                *pit = stones;
            }
        }
    }

    /// Whether the pits at these positions meet these conditions.
    pub(crate) fn is_within_ranges(&self, pit_ranges: &RangesByPit) -> bool {
        pit_ranges.iter().all(|(&position, pit_range)| match &self.pits {
            OrbitPits::Words(pits) => pit_range.to_word_range().allows(pits[position]),
            OrbitPits::Big(pits) => pit_range.allows(&pits[position]),
        })
    }

    pub(crate) fn work_per_step(&self) -> u64 {
        64 + self.heap_bytes() as u64 / 8
    }

    /// Reports to a meter the work of one step and the memory of the board.
    pub(crate) fn tick(&self, meter: &mut Meter, progress: impl FnOnce() -> Progress) -> Result<()> {
        meter.spend(self.work_per_step(), self.heap_bytes(), progress)
    }
}

fn first_least(pits: &[BigUint]) -> usize {
    (0..pits.len()).min_by_key(|&position| &pits[position]).unwrap_or(0)
}

/// The position of the first least pit. The search stops at an empty pit, so that the early steps of a long cycle
/// are as cheap as a path's.
fn first_least_word(pits: &[u64]) -> usize {
    let position_of = |wanted: u64| pits.iter().position(|&stones| stones == wanted);
    position_of(0).or_else(|| position_of(*pits.iter().min()?)).unwrap_or(0)
}

fn step_words(pits: &mut [u64]) -> Unplayed {
    let position = first_least_word(pits);
    let least = pits[position];
    for stones in &mut pits[..position] {
        *stones -= least + 1;
    }
    if least > 0 {
        for stones in &mut pits[position + 1..] {
            *stones -= least;
        }
    }
    pits[position] = least * (pits.len() as u64 + 1) + position as u64 + 1;
    Unplayed { position, laps: least.into() }
}

pub(super) fn step_big(pits: &mut [BigUint]) -> Unplayed {
    let position = first_least(pits);
    let least = std::mem::take(&mut pits[position]);
    for stones in &mut pits[..position] {
        *stones -= &least;
        *stones -= 1u32;
    }
    for stones in &mut pits[position + 1..] {
        *stones -= &least;
    }
    pits[position] = &least * (pits.len() + 1) + (position + 1);
    Unplayed { position, laps: least }
}
