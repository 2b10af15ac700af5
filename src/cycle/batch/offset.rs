//! Steps on a long cycle that each rewrite one pit.
//!
//! Every pit but the played one loses `μ`, so the sum of the `μ` is kept as one offset, and a pit is held as
//! its stones plus the offset. The least of these is the next offset. The single stones that the pits before
//! the played one lose are counted apart, and are too few to matter unless the leading digits nearly tie.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigUint;

use crate::big::from_words;

/// Roughly the digits handled between two looks at the clock.
const WORK_AT_ONCE: u64 = 1 << 24;

/// Takes up to `most_steps`. The fullest pit must have more than two digits.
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

/// A pit's stones are its raised value, less the offset and what it owes. All numbers have the same digits.
struct RaisedBoard {
    raised: Vec<Vec<u64>>,
    offset: Vec<u64>,
    owed: Vec<u32>,
}

impl RaisedBoard {
    fn of(pits: &[BigUint]) -> Self {
        // A spare digit takes the growth of one step.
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

/// Moves the offset up to the played pit, by `μ`, and puts the pit `vertices·μ + position` above it.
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
