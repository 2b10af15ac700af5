//! Plans from many leading bits, each the product of plans from about half as many.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use super::Check;
use super::words::{self, WordPlan};
use crate::big::Fourier;
use crate::error::Result;

/// Fewer trusted bits than this are not worth another plan.
const FEWEST_USEFUL_BITS: u64 = 48;
/// With fewer bits than this, the parts of a plan are plans in words.
const BITS_TO_HALVE: u64 = 12 * words::PLAN_BITS;

/// An affine map on the pits. Each row has a coefficient for each pit and then a constant.
struct Plan {
    rows: Vec<Vec<BigInt>>,
    steps: u64,
}

/// The pits, or their leading bits, as a matrix of one column.
type Column = Vec<Vec<BigInt>>;

/// Takes the steps that the bits above `shift` decide, up to `most_steps`.
pub(super) fn advance(
    pits: &mut [BigUint],
    shift: u64,
    most_steps: u64,
    fourier: &mut Fourier,
    check: Check<'_>,
) -> Result<u64> {
    let leading = pits.iter().map(|stones| vec![(stones >> shift).into()]).collect();
    let Some(plan) = plan(leading, most_steps, fourier, check)? else { return Ok(0) };
    let whole: Column = pits.iter_mut().map(|stones| vec![std::mem::take(stones).into()]).collect();
    for ((pit, row), linear) in pits.iter_mut().zip(&plan.rows).zip(fourier.multiply(&plan.rows, &whole)) {
        *pit = (&linear[0] + &row[whole.len()]).into_parts().1;
    }
    Ok(plan.steps)
}

fn plan(
    mut values: Column,
    most_steps: u64,
    fourier: &mut Fourier,
    check: Check<'_>,
) -> Result<Option<Plan>> {
    let longest = |values: &Column| values.iter().flatten().map(BigInt::bits).max().unwrap_or(0);
    let given_bits = longest(&values);
    if given_bits <= words::PLAN_BITS {
        let values = values.iter().flatten().filter_map(BigInt::to_i128).collect();
        return Ok(words::plan(values, most_steps).map(Plan::from));
    }
    // Two matrices are transformed at once, and a transform takes up to 16 bytes for each of a number's.
    check(values.len() * values.len() * (64 + 4 * given_bits as usize))?;
    let part_bits = if given_bits < BITS_TO_HALVE { words::PLAN_BITS } else { given_bits / 2 };
    let mut whole: Option<Plan> = None;
    loop {
        let (noise_bits, taken) = whole.as_ref().map_or((2, 0), |plan| (plan.noise_bits(), plan.steps));
        let trusted_bits = longest(&values).saturating_sub(noise_bits);
        if taken == most_steps || trusted_bits < FEWEST_USEFUL_BITS || noise_bits > 2 * given_bits {
            return Ok(whole);
        }
        let is_last = given_bits >= BITS_TO_HALVE && trusted_bits < given_bits / 4 * 3;
        // Dropping at least the noise leaves an error of 1 from it and 1 from rounding.
        let shift = noise_bits + if is_last { 0 } else { trusted_bits.saturating_sub(part_bits) };
        let leading = values.iter().map(|value| vec![&value[0] >> shift]).collect();
        let Some(part) = plan(leading, most_steps - taken, fourier, check)? else { return Ok(whole) };
        if !is_last {
            values = fourier.multiply(&part.rows, &values);
        }
        whole = Some(match whole {
            Some(earlier) => earlier.then(&part, fourier),
            None => part,
        });
        if is_last {
            return Ok(whole);
        }
    }
}

impl From<WordPlan> for Plan {
    fn from(plan: WordPlan) -> Self {
        let rows = plan
            .matrix
            .chunks_exact(plan.pits + 1)
            .map(|row| row.iter().map(|&entry| entry.into()).collect());
        Self { rows: rows.collect(), steps: plan.steps }
    }
}

impl Plan {
    /// The values that this plan leaves are wrong by less than two to this power.
    fn noise_bits(&self) -> u64 {
        let norm = |row: &Vec<BigInt>| row.iter().map(BigInt::abs).sum::<BigInt>().bits();
        self.rows.iter().map(norm).max().unwrap_or(0) + 1
    }

    fn then(&self, later: &Plan, fourier: &mut Fourier) -> Plan {
        let (pits, mut rows) = (self.rows.len(), fourier.multiply(&later.rows, &self.rows));
        rows.iter_mut().zip(&later.rows).for_each(|(row, later)| row[pits] += &later[pits]);
        Plan { rows, steps: self.steps + later.steps }
    }
}
