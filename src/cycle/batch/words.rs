//! Plans whose entries fit a word, applied to all the pits in one pass over their digits.

use num_bigint::BigUint;

use crate::big::from_words;

/// How many leading bits a plan is made from. They leave room to grow in an `i128`.
pub(super) const PLAN_BITS: u64 = 100;
/// Enough to repay converting the pits, and few enough to look at the clock often.
const PLANS_AT_ONCE: usize = 64;

/// An affine map. Each row has a coefficient for each pit and then a constant, with an absolute sum below 2^62.
pub(super) struct WordPlan {
    pub(super) matrix: Vec<i64>,
    pub(super) pits: usize,
    pub(super) steps: u64,
}

/// Takes up to `most_steps`, a plan at a time.
pub(super) fn advance(pits: &mut [BigUint], most_steps: u64) -> u64 {
    let count = pits.len();
    // The lowest digit of every pit comes first, then the next of every pit, and so on.
    let mut digits =
        vec![0; count * pits.iter().map(|stones| stones.iter_u64_digits().len()).fold(2, usize::max)];
    for (pit, stones) in pits.iter().enumerate() {
        digits[pit..]
            .iter_mut()
            .step_by(count)
            .zip(stones.iter_u64_digits())
            .for_each(|(slot, digit)| *slot = digit);
    }
    let mut taken = 0;
    for _ in 0..PLANS_AT_ONCE {
        let Some(plan) = plan(leading_bits(&digits, count), most_steps - taken) else { break };
        // With the count a constant, the compiler unrolls the pass.
        match count {
            2 => apply(&plan.matrix, &mut digits, [0; 2], [0; 2]),
            3 => apply(&plan.matrix, &mut digits, [0; 3], [0; 3]),
            4 => apply(&plan.matrix, &mut digits, [0; 4], [0; 4]),
            _ => apply(&plan.matrix, &mut digits, vec![0; count], vec![0; count]),
        }
        taken += plan.steps;
    }
    for (pit, stones) in pits.iter_mut().enumerate().filter(|_| taken > 0) {
        *stones = from_words(digits[pit..].iter().step_by(count).copied());
    }
    taken
}

/// The top two digits of each pit, cut to [`PLAN_BITS`].
fn leading_bits(digits: &[u64], count: usize) -> Vec<i128> {
    let (lower, upper) = digits[digits.len() - 2 * count..].split_at(count);
    let tops = lower.iter().zip(upper).map(|(&low, &high)| u128::from(high) << 64 | u128::from(low));
    let bits = tops.clone().map(|top| u128::BITS - top.leading_zeros()).max().unwrap_or(0);
    tops.map(|top| (top >> u64::from(bits).saturating_sub(PLAN_BITS)) as i128).collect()
}

/// A row's absolute sum times a digit is below 2^126, so nothing here wraps.
#[inline(never)]
fn apply(matrix: &[i64], digits: &mut Vec<u64>, mut carries: impl AsMut<[i128]>, mut old: impl AsMut<[u64]>) {
    let (carries, old) = (carries.as_mut(), old.as_mut());
    let count = carries.len();
    let rows = || matrix[..count * (count + 1)].chunks_exact(count + 1);
    carries.iter_mut().zip(rows()).for_each(|(carry, row)| *carry = row[count].into());
    for place in digits.chunks_exact_mut(count) {
        old.copy_from_slice(place);
        for ((digit, carry), row) in place.iter_mut().zip(&mut *carries).zip(rows()) {
            let terms =
                row.iter().zip(&*old).map(|(&entry, &digit)| i128::from(entry).wrapping_mul(digit.into()));
            let sum = terms.fold(*carry, i128::wrapping_add);
            (*digit, *carry) = (sum as u64, sum >> 64);
        }
    }
    // No pit is ever negative, so neither is a last carry.
    if carries.iter().any(|&carry| carry != 0) {
        digits.extend(carries.iter().map(|&carry| carry as u64));
    }
}

/// The steps that these values decide, if they decide any.
pub(super) fn plan(mut values: Vec<i128>, most_steps: u64) -> Option<WordPlan> {
    let pits = values.len();
    let (width, lap) = (pits + 1, pits as i64 + 1);
    let mut matrix = vec![0i64; pits * width];
    matrix.iter_mut().step_by(width + 1).for_each(|entry| *entry = 1);
    let (mut norms, mut least_row) = (vec![1i64; pits], vec![0i64; width]);
    let (mut steps, most_norm) = (0, (1 << 61) / lap);
    while steps < most_steps {
        let position = (0..pits).min_by_key(|&pit| values[pit])?;
        let (least, least_norm) = (values[position], norms[position]);
        let is_clear =
            |pit: usize| pit == position || values[pit] - least > 2 * i128::from(norms[pit] + least_norm);
        let has_room =
            norms.iter().all(|&norm| norm < 1 << 60) && least_norm < most_norm && least.abs() < 1 << 110;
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
    (steps > 0).then_some(WordPlan { matrix, pits, steps })
}
