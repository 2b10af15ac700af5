//! Many steps at once, decided from the leading bits as in Lehmer's gcd.
//!
//! Once it is known which pit is least, a step is an affine map. The leading bits of the pits
//! decide that for many steps, whose product is then applied to the whole numbers once. Planning
//! from many bits is done the same way, from half as many.
//!
//! Every plan is made from values that are each within 2 of `pit / 2^s`, for some `s ≥ 0`. After a
//! map whose row has absolute sum `r`, its constant included, that value is within `2r`. A step is
//! taken only if the least pit wins by more than these margins, so ties and near-ties end a plan,
//! and the result is exact.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use crate::error::Result;
use crate::limits::Limits;

/// Values this long are planned in machine words, with room to grow in an `i128`.
const WORD_PLAN_BITS: u64 = 100;
/// Fewer trusted bits than this are not worth another plan.
const FEWEST_USEFUL_BITS: u64 = 48;
/// A matrix has the square of this in entries, and beyond it single steps cost less.
const MOST_PITS: usize = 256;
/// Pits shorter than this many bits for each pit are quicker to step singly.
const BITS_PER_PIT_TO_BATCH: u64 = 32;
/// Each plan is made from at most this share of the bits that it will be applied to, times the pits.
const SHRINK: u64 = 2;

/// An affine map on the pits. Each row has a coefficient for each pit and then a constant.
struct Plan {
    rows: Vec<Vec<BigInt>>,
    steps: u64,
}

/// Takes up to `most_steps` at once and says how many, or `None` where a single step is called for.
pub(super) fn advance(pits: &mut [BigUint], most_steps: u64, limits: &Limits) -> Result<Option<u64>> {
    let bits = pits.iter().map(BigUint::bits).max().unwrap_or(0);
    if let [only] = pits {
        // There is nothing to compare, and each step doubles `stones + 1`.
        let steps = most_steps.min(bits.max(1));
        *only = ((&*only + 1u32) << steps) - 1u32;
        return Ok(Some(steps));
    }
    if pits.len() > MOST_PITS || bits < WORD_PLAN_BITS + BITS_PER_PIT_TO_BATCH * pits.len() as u64 {
        return Ok(None);
    }
    advance_from_leading_bits(pits, bits - leading_bits(bits, pits.len()), most_steps, limits)
}

fn advance_from_leading_bits(
    pits: &mut [BigUint],
    shift: u64,
    most_steps: u64,
    limits: &Limits,
) -> Result<Option<u64>> {
    let leading = pits.iter().map(|stones| (stones >> shift).into()).collect();
    let Some(plan) = plan(leading, most_steps, limits)? else { return Ok(None) };
    let whole: Vec<BigInt> = pits.iter_mut().map(|stones| std::mem::take(stones).into()).collect();
    for (pit, row) in pits.iter_mut().zip(&plan.rows) {
        *pit = (dot(row, &whole) + &row[whole.len()]).into_parts().1;
    }
    Ok(Some(plan.steps))
}

/// How many of `bits` to plan from. Multiplying plans costs `m` times what applying one does.
fn leading_bits(bits: u64, pits: usize) -> u64 {
    let share = bits / (SHRINK * pits as u64);
    if share < 4 * WORD_PLAN_BITS { WORD_PLAN_BITS } else { share }
}

fn plan(mut values: Vec<BigInt>, most_steps: u64, limits: &Limits) -> Result<Option<Plan>> {
    let longest = |values: &[BigInt]| values.iter().map(BigInt::bits).max().unwrap_or(0);
    let given_bits = longest(&values);
    if given_bits <= WORD_PLAN_BITS {
        return Ok(plan_in_words(values.iter().filter_map(BigInt::to_i128).collect(), most_steps));
    }
    let matrix_bytes = values.len() * values.len() * (32 + given_bits as usize / 8);
    limits.check(3 * matrix_bytes, || format!("planning steps of the cycle from {given_bits} bits"))?;
    let wanted_bits = leading_bits(given_bits, values.len());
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
            plan(values.iter().map(|value| value >> shift).collect(), most_steps - taken, limits)?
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

fn plan_in_words(mut values: Vec<i128>, most_steps: u64) -> Option<Plan> {
    let pits = values.len();
    let (width, lap) = (pits + 1, pits as i64 + 1);
    let mut matrix = vec![0i64; pits * width];
    matrix.iter_mut().step_by(width + 1).for_each(|entry| *entry = 1);
    let (mut norms, mut least_row) = (vec![1i64; pits], vec![0i64; width]);
    let mut steps = 0;
    while steps < most_steps {
        let position = (0..pits).min_by_key(|&pit| values[pit])?;
        let (least, least_norm) = (values[position], norms[position]);
        let is_clear =
            |pit: usize| pit == position || values[pit] - least > 2 * i128::from(norms[pit] + least_norm);
        let has_room = norms.iter().all(|&norm| norm < 1 << 60)
            && least_norm < (1 << 61) / lap
            && least.abs() < 1 << 110;
        if !has_room || !(0..pits).all(is_clear) {
            break;
        }
        least_row.copy_from_slice(&matrix[position * width..][..width]);
        for (pit, row) in matrix.chunks_exact_mut(width).enumerate() {
            if pit == position {
                row.iter_mut().for_each(|entry| *entry *= lap);
                row[pits] += position as i64 + 1;
                values[pit] *= i128::from(lap);
            } else {
                row.iter_mut().zip(&least_row).for_each(|(entry, taken)| *entry -= taken);
                row[pits] -= i64::from(pit < position);
                values[pit] -= least;
            }
            norms[pit] = row.iter().map(|entry| entry.abs()).sum();
        }
        steps += 1;
    }
    let rows = matrix.chunks_exact(width).map(|row| row.iter().map(|&entry| entry.into()).collect());
    (steps > 0).then(|| Plan { rows: rows.collect(), steps })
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

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::cycle::orbit::step_big;
    use crate::testing::seeded;

    /// Boards whose pits are a shared number plus offsets of any length from none up, so that ties
    /// and near-ties arise at every precision.
    fn boards() -> impl Strategy<Value = Vec<BigUint>> {
        let number = |words| vec(any::<u32>(), words).prop_map(BigUint::new);
        let offset = prop_oneof![(0u32..3).prop_map(BigUint::from), number(0..120), number(119..120)];
        (number(0..120), vec((0u32..4, offset), 2..7))
            .prop_map(|(base, pits)| pits.into_iter().map(|(times, offset)| &base * times + offset).collect())
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn batched_steps_equal_single_ones(board in boards(), shift in 0u64..3800, steps in 1u64..1500) {
            let (mut batched, mut single) = (board.clone(), board);
            let mut left = steps;
            while left > 0 {
                let taken = advance_from_leading_bits(&mut batched, shift, left, &Limits::default()).unwrap();
                let taken = taken.unwrap_or_else(|| {
                    step_big(&mut batched);
                    1
                });
                for _ in 0..taken {
                    step_big(&mut single);
                }
                prop_assert_eq!(&batched, &single);
                left -= taken;
            }
        }
    }

    #[test]
    fn a_clear_board_takes_many_steps_at_once_and_a_tie_takes_none() {
        let power = |base: u32, exponent| BigUint::from(base).pow(exponent);
        let mut clear = [power(3, 6309), power(5, 4307), power(7, 3562)];
        assert!(advance(&mut clear, u64::MAX, &Limits::default()).unwrap().unwrap() > 500);
        let mut tied = [power(3, 6309), power(3, 6309), power(3, 6310)];
        assert_eq!(advance(&mut tied, u64::MAX, &Limits::default()).unwrap(), None);
    }
}
