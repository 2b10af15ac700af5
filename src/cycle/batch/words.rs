//! Affine maps whose entries each fit in a word. One pass over the digits of the pits applies such a map to them
//! all.

use num_bigint::BigUint;

use crate::big::from_words;

/// How many leading bits a map is built from. The other bits of an `i128` let the values grow.
pub(super) const LEADING_BITS: u64 = 100;
/// The most maps that one call applies: enough to repay converting the pits, and few enough that the limits are
/// checked often.
const MAPS_AT_ONCE: usize = 64;

/// Takes up to `most_steps`, a map at a time, and returns how many it took.
pub(super) fn advance(pits: &mut [BigUint], most_steps: u64) -> u64 {
    let mut board = Interleaved::of(pits);
    let mut taken = 0;
    for _ in 0..MAPS_AT_ONCE {
        let Some(map) = WordAffineMap::from_leading_bits(board.leading_bits(), most_steps - taken) else {
            break;
        };
        board.apply(&map);
        taken += map.steps;
    }
    if taken > 0 {
        board.write_to(pits);
    }
    taken
}

/// The affine map of some steps. Each row has a coefficient for each pit and then a constant, and its norm is below
/// 2^62.
pub(super) struct WordAffineMap {
    matrix: Vec<i64>,
    /// The norm of each row, which is the sum of the absolute values of its entries.
    norms: Vec<i64>,
    pub(super) steps: u64,
}

impl WordAffineMap {
    /// The map of the steps that these approximate values decide, if they decide any.
    pub(super) fn from_leading_bits(mut values: Vec<i128>, most_steps: u64) -> Option<Self> {
        let mut map = Self::identity(values.len());
        let mut least_row = Vec::new();
        while map.steps < most_steps {
            let played = (0..values.len()).min_by_key(|&pit| values[pit])?;
            if !map.next_step_fits(played, values[played]) || !map.is_surely_least(played, &values) {
                break;
            }
            map.add_step(played, &mut values, &mut least_row);
        }
        (map.steps > 0).then_some(map)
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
    fn next_step_fits(&self, played: usize, least: i128) -> bool {
        let vertices = self.pits() as i64 + 1;
        self.norms.iter().all(|&norm| norm < 1 << 60)
            && i128::from(self.norms[played]) * i128::from(vertices) < 1 << 61
            && least.abs() < 1 << 110
    }

    /// Whether `played` is the least pit even if each value is wrong by twice its row's norm.
    fn is_surely_least(&self, played: usize, values: &[i128]) -> bool {
        let margin = |pit: usize| 2 * i128::from(self.norms[pit] + self.norms[played]);
        (0..values.len()).all(|pit| pit == played || values[pit] - values[played] > margin(pit))
    }

    /// Applies one step of [`orbit`](crate::cycle::orbit) to the rows and to the approximate values. The values
    /// leave out the step's constants, which the norms allow for.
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

/// A board with the digits of its pits interleaved, in the base 2^64 and from the lowest.
///
/// Digit `d` of pit `p` is `digits[d·pits + p]`, so the board `(2^64 + 5, 7)` is `[5, 7, 1, 0]`. Every pit is padded
/// to the same number of digits, which is at least two.
struct Interleaved {
    digits: Vec<u64>,
    pits: usize,
}

impl Interleaved {
    fn of(pits: &[BigUint]) -> Self {
        let width = pits.iter().map(|stones| stones.iter_u64_digits().len()).fold(2, usize::max);
        let mut digits = vec![0; pits.len() * width];
        for (pit, stones) in pits.iter().enumerate() {
            for (index, digit) in stones.iter_u64_digits().enumerate() {
                digits[index * pits.len() + pit] = digit;
            }
        }
        Self { digits, pits: pits.len() }
    }

    fn write_to(&self, pits: &mut [BigUint]) {
        for (pit, stones) in pits.iter_mut().enumerate() {
            *stones = from_words(self.digits[pit..].iter().step_by(self.pits).copied());
        }
    }

    /// The top two digits of each pit, all shifted alike so that none has more than [`LEADING_BITS`].
    fn leading_bits(&self) -> Vec<i128> {
        let (lower, upper) = self.digits[self.digits.len() - 2 * self.pits..].split_at(self.pits);
        let tops = lower.iter().zip(upper).map(|(&low, &high)| u128::from(high) << 64 | u128::from(low));
        let bits = tops.clone().map(|top| u128::BITS - top.leading_zeros()).max().unwrap_or(0);
        let dropped = u64::from(bits).saturating_sub(LEADING_BITS);
        tops.map(|top| (top >> dropped) as i128).collect()
    }

    /// Applies a map to the whole numbers. A row's norm times a digit is below 2^126, so nothing here wraps.
    #[inline(never)]
    fn apply(&mut self, map: &WordAffineMap) {
        let pits = self.pits;
        let mut carries: Vec<i128> = map.rows().map(|row| row[pits].into()).collect();
        let mut old = vec![0; pits];
        for column in self.digits.chunks_exact_mut(pits) {
            old.copy_from_slice(column);
            for ((digit, carry), row) in column.iter_mut().zip(&mut carries).zip(map.rows()) {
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
