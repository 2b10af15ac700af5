//! Plans from many leading bits, each the product of plans from a quarter as many.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use super::Check;
use super::words::{self, WordPlan};
use crate::error::Result;

/// Fewer trusted bits than this are not worth another plan.
const FEWEST_USEFUL_BITS: u64 = 48;

/// An affine map on the pits. Each row has a coefficient for each pit and then a constant.
struct Plan {
    rows: Vec<Vec<BigInt>>,
    steps: u64,
}

/// Takes the steps that the bits above `shift` decide, up to `most_steps`.
pub(super) fn advance(pits: &mut [BigUint], shift: u64, most_steps: u64, check: Check<'_>) -> Result<u64> {
    let leading = pits.iter().map(|stones| (stones >> shift).into()).collect();
    let Some(plan) = plan(leading, most_steps, check)? else { return Ok(0) };
    let whole: Vec<BigInt> = pits.iter_mut().map(|stones| std::mem::take(stones).into()).collect();
    for (pit, row) in pits.iter_mut().zip(&plan.rows) {
        *pit = (dot(row, &whole) + &row[whole.len()]).into_parts().1;
    }
    Ok(plan.steps)
}

fn plan(mut values: Vec<BigInt>, most_steps: u64, check: Check<'_>) -> Result<Option<Plan>> {
    let longest = |values: &[BigInt]| values.iter().map(BigInt::bits).max().unwrap_or(0);
    let given_bits = longest(&values);
    if given_bits <= words::PLAN_BITS {
        return Ok(
            words::plan(values.iter().filter_map(BigInt::to_i128).collect(), most_steps).map(Plan::from)
        );
    }
    let matrix_bytes = values.len() * values.len() * (32 + given_bits as usize / 8);
    check(3 * matrix_bytes)?;
    let wanted_bits = if given_bits < 12 * words::PLAN_BITS { words::PLAN_BITS } else { given_bits / 4 };
    let mut whole: Option<Plan> = None;
    loop {
        let (noise_bits, taken) = whole.as_ref().map_or((2, 0), |plan| (plan.noise_bits(), plan.steps));
        let bits = longest(&values);
        if taken == most_steps || bits < noise_bits + FEWEST_USEFUL_BITS || noise_bits > 2 * given_bits {
            return Ok(whole);
        }
        // Dropping at least the noise leaves an error of 1 from it and 1 from rounding.
        let shift = noise_bits.max(bits.saturating_sub(wanted_bits));
        let Some(part) =
            plan(values.iter().map(|value| value >> shift).collect(), most_steps - taken, check)?
        else {
            return Ok(whole);
        };
        values = part.rows.iter().map(|row| dot(row, &values)).collect();
        whole = Some(match whole {
            Some(earlier) => earlier.then(&part),
            None => part,
        });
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

    fn then(&self, later: &Plan) -> Plan {
        let pits = self.rows.len();
        let combine = |row: &Vec<BigInt>| {
            let column =
                |column: usize| row.iter().zip(&self.rows).map(|(a, earlier)| a * &earlier[column]).sum();
            let mut combined: Vec<BigInt> = (0..=pits).map(column).collect();
            combined[pits] += &row[pits];
            combined
        };
        Plan { rows: later.rows.iter().map(combine).collect(), steps: self.steps + later.steps }
    }
}

/// The row's linear part, applied to the values.
fn dot(row: &[BigInt], values: &[BigInt]) -> BigInt {
    row.iter().zip(values).map(|(coefficient, value)| coefficient * value).sum()
}
