//! Takes steps on a long cycle while rewriting only one long number for each step.
//!
//! In a step every pit but the played one loses `μ`. So we keep the sum of all the `μ` as one *offset*, and store
//! each pit's *raised* value, which is its stones plus the offset. Raising the offset then takes `μ` from every pit
//! at once. The pits before the played one lose one more stone, which is counted separately as a stone that they
//! *owe*.
//!
//! For example, the step from `(5, 3, 9)` has `μ = 3`. It sets the offset to 3 and the raised values to
//! `(5, 17, 9)`, and the first pit owes 1. That stands for the board `(1, 14, 6)`.
//!
//! A heap of the raised values' leading digits finds the least pit. The stones owed are too few to affect the order
//! unless two pits' leading digits differ by at most 1, and then we stop. A step takes time linear in the digits of
//! one pit plus the number of pits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigUint;

use crate::big::from_words;

/// Roughly how many digits are handled between two checks of the limits.
const WORK_AT_ONCE: u64 = 1 << 24;

/// Takes up to `most_steps`, and returns how many it took. The fullest pit must have more than two digits in the
/// base 2^64.
pub(super) fn advance(pits: &mut [BigUint], most_steps: u64) -> u64 {
    let mut board = RaisedBoard::of(pits);
    let most_steps = most_steps.min(1 + WORK_AT_ONCE / board.offset.len() as u64);
    let mut queue: BinaryHeap<_> = (0..pits.len()).map(|pit| Reverse((board.leading(pit), pit))).collect();
    let mut steps = 0;
    while steps < most_steps
        && let Some(Reverse((least, played))) = queue.pop()
        && queue.peek().is_none_or(|Reverse((second, _))| second - least > 1)
    {
        board.unplay(played);
        steps += 1;
        if board.has_used_its_spare_digit(played) {
            break;
        }
        queue.push(Reverse((board.leading(played), played)));
    }
    board.write_to(pits);
    steps
}

/// A board on which pit `p` holds `raised[p] - offset - owed[p]` stones. The raised values and the offset all have
/// the same number of digits, from the lowest.
struct RaisedBoard {
    raised: Vec<Vec<u64>>,
    offset: Vec<u64>,
    owed: Vec<u32>,
}

impl RaisedBoard {
    fn of(pits: &[BigUint]) -> Self {
        // One spare digit at the top holds what a step may carry into it.
        let width = pits.iter().map(|stones| stones.iter_u64_digits().len()).fold(3, usize::max) + 1;
        let padded =
            |stones: &BigUint| stones.iter_u64_digits().chain(std::iter::repeat(0)).take(width).collect();
        Self { raised: pits.iter().map(padded).collect(), offset: vec![0; width], owed: vec![0; pits.len()] }
    }

    fn write_to(self, pits: &mut [BigUint]) {
        let offset = from_words(self.offset.into_iter());
        for ((pit, raised), owed) in pits.iter_mut().zip(self.raised).zip(self.owed) {
            *pit = from_words(raised.into_iter()) - &offset - owed;
        }
    }

    /// The two digits below the spare one.
    fn leading(&self, pit: usize) -> u128 {
        let width = self.offset.len();
        u128::from(self.raised[pit][width - 2]) << 64 | u128::from(self.raised[pit][width - 3])
    }

    fn has_used_its_spare_digit(&self, pit: usize) -> bool {
        self.raised[pit].last() != Some(&0)
    }

    fn unplay(&mut self, played: usize) {
        let vertices = self.raised.len() as u64 + 1;
        let pit = &mut self.raised[played];
        subtract_word(pit, std::mem::take(&mut self.owed[played]).into());
        refill(pit, &mut self.offset, played as u64 + 1, vertices);
        for owed in &mut self.owed[..played] {
            *owed += 1;
        }
    }
}

fn subtract_word(digits: &mut [u64], mut word: u64) {
    for digit in digits {
        let has_borrowed;
        (*digit, has_borrowed) = digit.overflowing_sub(word);
        if !has_borrowed {
            return;
        }
        word = 1;
    }
}

/// Raises the offset by `μ`, to the played pit's raised value, and then sets that value to the new offset plus
/// `vertices·μ + position`.
fn refill(pit: &mut [u64], offset: &mut [u64], position: u64, vertices: u64) {
    let mut carry = position;
    let mut has_borrowed = false;
    for (digit, offset) in pit.iter_mut().zip(offset) {
        let old_offset = std::mem::replace(offset, *digit);
        let laps;
        (laps, has_borrowed) = digit.borrowing_sub(old_offset, has_borrowed);
        (*digit, carry) = laps.carrying_mul_add(vertices, *digit, carry);
    }
}
