//! Plans whose entries fit a word, applied to all the pits in one pass over their digits.

use num_bigint::BigUint;

use crate::big::from_words;

/// How many leading bits a plan is made from. They leave room to grow in an `i128`.
pub(super) const PLAN_BITS: u64 = 100;
/// Enough to repay converting the pits, and few enough to look at the clock often.
const PLANS_AT_ONCE: usize = 64;

/// Takes up to `most_steps`, a plan at a time.
pub(super) fn advance(pits: &mut [BigUint], most_steps: u64) -> u64 {
    let mut board = Interleaved::of(pits);
    let mut taken = 0;
    for _ in 0..PLANS_AT_ONCE {
        let Some(plan) = WordPlan::from_leading_bits(board.leading_bits(), most_steps - taken) else { break };
        board.apply(&plan);
        taken += plan.steps;
    }
    if taken > 0 {
        board.write_to(pits);
    }
    taken
}

/// An affine map. Each row has a coefficient for each pit and then a constant, with an absolute sum below 2^62.
pub(super) struct WordPlan {
    matrix: Vec<i64>,
    /// The absolute sum of each row.
    norms: Vec<i64>,
    pub(super) steps: u64,
}

impl WordPlan {
    /// The steps that these values decide, if they decide any.
    pub(super) fn from_leading_bits(mut values: Vec<i128>, most_steps: u64) -> Option<Self> {
        let mut plan = Self::identity(values.len());
        let mut least_row = Vec::new();
        while plan.steps < most_steps {
            let played = (0..values.len()).min_by_key(|&pit| values[pit])?;
            if !plan.has_room(played, values[played]) || !plan.is_surely_least(played, &values) {
                break;
            }
            plan.add_step(played, &mut values, &mut least_row);
        }
        (plan.steps > 0).then_some(plan)
    }

    fn identity(pits: usize) -> Self {
        let mut matrix = vec![0; pits * (pits + 1)];
        for pit in 0..pits {
            matrix[pit * (pits + 1) + pit] = 1;
        }
        Self { matrix, norms: vec![1; pits], steps: 0 }
    }

    fn pits(&self) -> usize {
        self.norms.len()
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &[i64]> {
        self.matrix.chunks_exact(self.pits() + 1)
    }

    /// Whether one more step leaves the rows within a word, and the values within an `i128`.
    fn has_room(&self, played: usize, least: i128) -> bool {
        let vertices = self.pits() as i64 + 1;
        self.norms.iter().all(|&norm| norm < 1 << 60)
            && i128::from(self.norms[played]) * i128::from(vertices) < 1 << 61
            && least.abs() < 1 << 110
    }

    /// Each value may be wrong by twice its row's norm.
    fn is_surely_least(&self, played: usize, values: &[i128]) -> bool {
        let margin = |pit: usize| 2 * i128::from(self.norms[pit] + self.norms[played]);
        (0..values.len()).all(|pit| pit == played || values[pit] - values[played] > margin(pit))
    }

    /// The step of [`orbit`](crate::cycle::orbit), on the rows and on the values. The values leave out the constants.
    fn add_step(&mut self, played: usize, values: &mut [i128], least_row: &mut Vec<i64>) {
        let pits = self.pits();
        let vertices = pits as i64 + 1;
        let least = values[played];
        least_row.clear();
        least_row.extend_from_slice(&self.matrix[played * (pits + 1)..][..pits + 1]);
        for (pit, row) in self.matrix.chunks_exact_mut(pits + 1).enumerate() {
            if pit == played {
                for entry in row.iter_mut() {
                    *entry *= vertices;
                }
                row[pits] += played as i64 + 1;
                values[pit] *= i128::from(vertices);
            } else {
                for (entry, taken) in row.iter_mut().zip(&*least_row) {
                    *entry -= taken;
                }
                row[pits] -= i64::from(pit < played);
                values[pit] -= least;
            }
            self.norms[pit] = row.iter().map(|entry| entry.abs()).sum();
        }
        self.steps += 1;
    }
}

/// The lowest digit of every pit, then the next of every pit, and so on. Each has two digits or more.
struct Interleaved {
    digits: Vec<u64>,
    pits: usize,
}

impl Interleaved {
    fn of(pits: &[BigUint]) -> Self {
        let places = pits.iter().map(|stones| stones.iter_u64_digits().len()).fold(2, usize::max);
        let mut digits = vec![0; pits.len() * places];
        for (pit, stones) in pits.iter().enumerate() {
            for (place, digit) in stones.iter_u64_digits().enumerate() {
                digits[place * pits.len() + pit] = digit;
            }
        }
        Self { digits, pits: pits.len() }
    }

    fn write_to(&self, pits: &mut [BigUint]) {
        for (pit, stones) in pits.iter_mut().enumerate() {
            *stones = from_words(self.digits[pit..].iter().step_by(self.pits).copied());
        }
    }

    /// The top two digits of each pit, cut to [`PLAN_BITS`].
    fn leading_bits(&self) -> Vec<i128> {
        let (lower, upper) = self.digits[self.digits.len() - 2 * self.pits..].split_at(self.pits);
        let tops = lower.iter().zip(upper).map(|(&low, &high)| u128::from(high) << 64 | u128::from(low));
        let bits = tops.clone().map(|top| u128::BITS - top.leading_zeros()).max().unwrap_or(0);
        let dropped = u64::from(bits).saturating_sub(PLAN_BITS);
        tops.map(|top| (top >> dropped) as i128).collect()
    }

    /// A row's absolute sum times a digit is below 2^126, so nothing here wraps.
    #[inline(never)]
    fn apply(&mut self, plan: &WordPlan) {
        let pits = self.pits;
        let mut carries: Vec<i128> = plan.rows().map(|row| row[pits].into()).collect();
        let mut old = vec![0; pits];
        for place in self.digits.chunks_exact_mut(pits) {
            old.copy_from_slice(place);
            for ((digit, carry), row) in place.iter_mut().zip(&mut carries).zip(plan.rows()) {
                let mut sum = *carry;
                for (&entry, &digit) in row.iter().zip(&old) {
                    sum = sum.wrapping_add(i128::from(entry).wrapping_mul(digit.into()));
                }
                *digit = sum as u64;
                *carry = sum >> 64;
            }
        }
        // No pit is ever negative, so neither is a last carry.
        if carries.iter().any(|&carry| carry != 0) {
            self.digits.extend(carries.iter().map(|&carry| carry as u64));
        }
    }
}
