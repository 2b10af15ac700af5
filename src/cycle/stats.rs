//! Measurements over the first terms of an orbit.

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use super::{Cycle, Orbit, Unplayed};
use crate::big::{log10, remainder};
use crate::error::{Error, Result};
use crate::limits::{Limits, progress};
use crate::serialize::object;

/// The steps are cut into tenths, and growth is measured over all but the first two.
const BLOCKS: u64 = 10;
const WARM_UP_BLOCKS: u64 = 2;
const MOST_SAMPLES: u64 = 1000;
const LARGEST_MODULUS: u64 = 1_000_000;

/// What [`Cycle::stats`] measured. None of it is a theorem.
#[derive(Debug, Clone)]
pub struct Stats {
    cycle: Cycle,
    terms: u64,
    /// The samples at the boundaries of the measured blocks, from the start of the first to the end of the last.
    block_ends: Vec<Sample>,
    is_past_first_gap: bool,
    below_powers_of_ten: Vec<u64>,
    residues: Option<Vec<u64>>,
    plays: Vec<u64>,
    samples: Vec<Sample>,
}

/// One step of the orbit, on a scale fit for plotting.
#[derive(Debug, Clone, Copy)]
pub struct Sample {
    step: u64,
    log10_total: f64,
    log10_rise: f64,
}

impl Sample {
    /// The step.
    pub fn step(&self) -> u64 {
        self.step
    }

    /// The logarithm to base 10 of the total at this step.
    pub fn log10_total(&self) -> f64 {
        self.log10_total
    }

    /// The logarithm to base 10 of this total less the one before.
    pub fn log10_rise(&self) -> f64 {
        self.log10_rise
    }
}

impl Serialize for Stats {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let blocks = self.block_growths();
        object!(serializer, {
            "vertices" => self.cycle.vertices(),
            "terms" => self.terms,
            "first_gap" => self.cycle.first_gap(),
            "growth" => self.growth(),
            "growth_min" => blocks.iter().copied().reduce(f64::min),
            "growth_max" => blocks.iter().copied().reduce(f64::max),
            "growth_deviation" => self.growth_deviation(),
            "growth_by_block" => blocks,
            "past_first_gap" => self.is_past_first_gap,
            "below_powers_of_ten" => self.below_powers_of_ten,
            "modulus" => self.residues.as_ref().map(Vec::len),
            "residues" => self.residues,
            "plays" => self.plays,
        })
    }
}

impl Stats {
    /// The cycle that was measured.
    pub fn cycle(&self) -> Cycle {
        self.cycle
    }

    /// The geometric mean of the ratio of successive totals, over the last four fifths of the steps.
    pub fn growth(&self) -> f64 {
        growth_between(self.block_ends[0], self.block_ends[self.block_ends.len() - 1])
    }

    /// The [`growth`](Stats::growth) over each of up to eight equal blocks of the measured steps, to show its
    /// spread.
    pub fn block_growths(&self) -> Vec<f64> {
        self.block_ends.windows(2).map(|ends| growth_between(ends[0], ends[1])).collect()
    }

    /// The standard deviation of the growth over those blocks.
    pub fn growth_deviation(&self) -> f64 {
        let blocks = self.block_growths();
        let mean = blocks.iter().sum::<f64>() / blocks.len() as f64;
        let squares: f64 = blocks.iter().map(|growth| (growth - mean).powi(2)).sum();
        (squares / (blocks.len() - 1).max(1) as f64).sqrt()
    }

    /// Whether all the steps that growth is measured over lie beyond the first gap.
    ///
    /// If not, the orbit was still following the path game, and more terms are needed.
    pub fn is_past_first_gap(&self) -> bool {
        self.is_past_first_gap
    }

    /// Entry `k` is how many totals lie below `10^k`, for each power that the terms reach.
    pub fn below_powers_of_ten(&self) -> &[u64] {
        &self.below_powers_of_ten
    }

    /// Entry `r` is how many of the totals leave the remainder `r`, if a modulus was given.
    pub fn residues(&self) -> Option<&[u64]> {
        self.residues.as_deref()
    }

    /// How often each pit is played in winning the last board.
    pub fn plays(&self) -> &[u64] {
        &self.plays
    }

    /// Up to a thousand evenly spaced steps.
    pub fn samples(&self) -> &[Sample] {
        &self.samples
    }
}

fn growth_between(first: Sample, last: Sample) -> f64 {
    10f64.powf((last.log10_total - first.log10_total) / (last.step - first.step) as f64)
}

impl Cycle {
    /// Measures the first `terms` totals, at least 3, from step 0. The time is quadratic in `terms`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for fewer than 3 terms or a modulus of 0, and [`Error::Limit`] for a modulus over a
    /// million. [`Error::Limit`] or [`Error::Cancelled`] if `limits` stop the work.
    pub fn stats(self, terms: u64, modulus: Option<u64>, limits: &Limits) -> Result<Stats> {
        check_request(terms, modulus)?;
        let mut recorder = Recorder::new(self, terms, modulus);
        let mut orbit = Orbit::new(self.pits);
        let mut meter = limits.meter();
        let vertices = self.vertices();
        recorder.note_total(&orbit);
        for step in 1..terms {
            let progress = progress!(step, terms; "measured {step} of {terms} terms of the {vertices}-cycle");
            orbit.tick(&mut meter, progress)?;
            let unplayed = orbit.advance();
            recorder.note_total(&orbit);
            recorder.note_step(&orbit, unplayed);
        }
        Ok(recorder.stats)
    }
}

fn check_request(terms: u64, modulus: Option<u64>) -> Result<()> {
    if terms < 3 {
        return Err(Error::invalid("growth needs at least 3 terms"));
    }
    match modulus {
        Some(0) => Err(Error::invalid("a modulus must be at least 1")),
        Some(modulus) if modulus > LARGEST_MODULUS => {
            Err(Error::too_large(format!("a modulus may be up to {LARGEST_MODULUS}")))
        }
        _ => Ok(()),
    }
}

struct Recorder {
    stats: Stats,
    /// The steps at which blocks end.
    block_ends: Vec<u64>,
    steps_between_samples: u64,
    next_power_of_ten: BigUint,
}

impl Recorder {
    fn new(cycle: Cycle, terms: u64, modulus: Option<u64>) -> Self {
        let last_step = terms - 1;
        let end_of_block =
            |block: u64| (u128::from(last_step) * u128::from(block) / u128::from(BLOCKS)).max(1) as u64;
        let block_ends: Vec<u64> = (WARM_UP_BLOCKS..=BLOCKS).map(end_of_block).collect();
        let stats = Stats {
            cycle,
            terms,
            block_ends: Vec::new(),
            is_past_first_gap: block_ends[0] >= cycle.first_gap(),
            below_powers_of_ten: Vec::new(),
            residues: modulus.map(|modulus| vec![0; modulus as usize]),
            plays: vec![0; cycle.pits],
            samples: Vec::new(),
        };
        let steps_between_samples = last_step.div_ceil(MOST_SAMPLES);
        Self { stats, block_ends, steps_between_samples, next_power_of_ten: 1u32.into() }
    }

    fn note_total(&mut self, orbit: &Orbit) {
        if let Some(residues) = &mut self.stats.residues {
            let residue = remainder(orbit.total(), residues.len() as u64);
            residues[residue as usize] += 1;
        }
        while *orbit.total() >= self.next_power_of_ten {
            self.stats.below_powers_of_ten.push(orbit.step());
            self.next_power_of_ten *= 10u32;
        }
    }

    fn note_step(&mut self, orbit: &Orbit, unplayed: Unplayed) {
        let step = orbit.step();
        let sample = || Sample {
            step,
            log10_total: log10(orbit.total()),
            log10_rise: log10(&(&unplayed.laps + 1u32)),
        };
        self.stats.plays[unplayed.position] += 1;
        if self.block_ends.contains(&step) {
            self.stats.block_ends.push(sample());
        }
        if step.is_multiple_of(self.steps_between_samples) {
            self.stats.samples.push(sample());
        }
    }
}
