//! Plans from many leading bits, each the product of plans from about half as many.
//!
//! This is to Lehmer's method what the half-gcd is: see Schönhage, "Schnelle Berechnung von Kettenbruchentwicklungen"
//! (Acta Informatica 1, 1971).

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use super::words::{PLAN_BITS, WordPlan};
use crate::big::Multiplier;
use crate::error::Result;
use crate::limits::{Limits, Progress};

/// Fewer trusted bits than this are not worth another plan.
const FEWEST_USEFUL_BITS: u64 = 48;
/// With fewer bits than this, the parts of a plan are plans in words.
const BITS_TO_HALVE: u64 = 12 * PLAN_BITS;

/// An affine map on the pits. Each row has a coefficient for each pit and then a constant.
struct BigPlan {
    rows: Vec<Vec<BigInt>>,
    steps: u64,
}

impl From<WordPlan> for BigPlan {
    fn from(plan: WordPlan) -> Self {
        let rows = plan.rows().map(|row| row.iter().map(|&entry| entry.into()).collect()).collect();
        Self { rows, steps: plan.steps }
    }
}

impl BigPlan {
    /// The values that this plan leaves are wrong by less than two to this power.
    fn noise_bits(&self) -> u64 {
        let norm = |row: &Vec<BigInt>| row.iter().map(BigInt::abs).sum::<BigInt>();
        self.rows.iter().map(|row| norm(row).bits()).max().unwrap_or(0) + 1
    }
}

pub(crate) struct Planner<'a> {
    pub(crate) multiplier: &'a mut Multiplier,
    pub(crate) limits: &'a Limits,
    pub(crate) progress: &'a dyn Fn() -> Progress,
}

impl Planner<'_> {
    /// Takes the steps that the bits above `shift` decide, up to `most_steps`.
    pub(super) fn advance(&mut self, pits: &mut [BigUint], shift: u64, most_steps: u64) -> Result<u64> {
        let leading = pits.iter().map(|stones| (stones >> shift).into()).collect();
        let Some(plan) = self.plan(leading, most_steps)? else { return Ok(0) };
        let whole = pits.iter_mut().map(|stones| std::mem::take(stones).into()).collect();
        let constant = pits.len();
        for ((pit, row), linear) in pits.iter_mut().zip(&plan.rows).zip(self.linear_part(&plan, whole)) {
            (_, *pit) = (linear + &row[constant]).into_parts();
        }
        Ok(plan.steps)
    }

    /// The steps that these leading bits decide, if they decide any.
    fn plan(&mut self, mut values: Vec<BigInt>, most_steps: u64) -> Result<Option<BigPlan>> {
        let given_bits = longest(&values);
        if given_bits <= PLAN_BITS {
            let values = values.iter().filter_map(BigInt::to_i128).collect();
            return Ok(WordPlan::from_leading_bits(values, most_steps).map(BigPlan::from));
        }
        // Two matrices are transformed at once, and a transform takes up to 16 bytes for each of a number's.
        self.limits.poll_for(values.len().pow(2) * (64 + 4 * given_bits as usize), self.progress)?;

        let is_halved = given_bits >= BITS_TO_HALVE;
        let part_bits = if is_halved { given_bits / 2 } else { PLAN_BITS };
        let mut whole: Option<BigPlan> = None;
        loop {
            let noise_bits = whole.as_ref().map_or(2, BigPlan::noise_bits);
            let steps_left = most_steps - whole.as_ref().map_or(0, |plan| plan.steps);
            let trusted_bits = longest(&values).saturating_sub(noise_bits);
            if steps_left == 0 || trusted_bits < FEWEST_USEFUL_BITS || noise_bits > 2 * given_bits {
                return Ok(whole);
            }
            let is_last = is_halved && trusted_bits < given_bits / 4 * 3;
            // Dropping at least the noise leaves an error of 1 from it and 1 from rounding.
            let shift = noise_bits + if is_last { 0 } else { trusted_bits.saturating_sub(part_bits) };
            let leading = values.iter().map(|value| value >> shift).collect();
            let Some(part) = self.plan(leading, steps_left)? else { return Ok(whole) };
            if is_last {
                return Ok(Some(self.compose(whole, part)));
            }
            values = self.linear_part(&part, values);
            whole = Some(self.compose(whole, part));
        }
    }

    /// What a plan makes of some values, but for its constants.
    fn linear_part(&mut self, plan: &BigPlan, values: Vec<BigInt>) -> Vec<BigInt> {
        let column: Vec<Vec<BigInt>> = values.into_iter().map(|value| vec![value]).collect();
        self.multiplier.multiply(&plan.rows, &column).into_iter().flatten().collect()
    }

    fn compose(&mut self, earlier: Option<BigPlan>, later: BigPlan) -> BigPlan {
        let Some(earlier) = earlier else { return later };
        let constant = earlier.rows.len();
        let mut rows = self.multiplier.multiply(&later.rows, &earlier.rows);
        for (row, later_row) in rows.iter_mut().zip(&later.rows) {
            row[constant] += &later_row[constant];
        }
        BigPlan { rows, steps: earlier.steps + later.steps }
    }
}

fn longest(values: &[BigInt]) -> u64 {
    values.iter().map(BigInt::bits).max().unwrap_or(0)
}
