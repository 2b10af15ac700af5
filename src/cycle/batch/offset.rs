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
    // A spare digit takes the growth of one step, and ends the run once it is used.
    let width = pits.iter().map(|stones| stones.iter_u64_digits().len()).fold(3, usize::max) + 1;
    let padded =
        |stones: &BigUint| stones.iter_u64_digits().chain(std::iter::repeat(0)).take(width).collect();
    let mut raised: Vec<Vec<u64>> = pits.iter().map(padded).collect();
    let (mut offset, mut owed) = (vec![0; width], vec![0u32; pits.len()]);
    let leading = |digits: &[u64]| u128::from(digits[width - 2]) << 64 | u128::from(digits[width - 3]);
    let mut heap: BinaryHeap<_> =
        raised.iter().zip(0..).map(|(digits, pit)| Reverse((leading(digits), pit))).collect();

    let (mut steps, most_steps) = (0, most_steps.min(1 + WORK_AT_ONCE / width as u64));
    while steps < most_steps
        && let Some(Reverse((least, played))) = heap.pop()
        && heap.peek().is_none_or(|Reverse((second, _))| second - least > 1)
    {
        let debt = std::mem::take(&mut owed[played]);
        refill(&mut raised[played], &mut offset, debt, played as u64 + 1, pits.len() as u64 + 1);
        owed[..played].iter_mut().for_each(|debt| *debt += 1);
        steps += 1;
        if raised[played][width - 1] != 0 {
            break;
        }
        heap.push(Reverse((leading(&raised[played]), played)));
    }

    let offset = from_words(offset.into_iter());
    for ((pit, digits), debt) in pits.iter_mut().zip(raised).zip(owed) {
        *pit = from_words(digits.into_iter()) - &offset - debt;
    }
    steps
}

/// Moves the offset up to the played pit, and puts the pit `vertices·μ + position` above it.
fn refill(pit: &mut [u64], offset: &mut [u64], debt: u32, position: u64, vertices: u64) {
    let mut borrow = u64::from(debt);
    for digit in pit.iter_mut() {
        let (less, has_borrowed) = digit.overflowing_sub(borrow);
        (*digit, borrow) = (less, has_borrowed.into());
        if !has_borrowed {
            break;
        }
    }
    let (mut carry, mut has_borrowed) = (position, false);
    for (digit, old) in pit.iter_mut().zip(offset) {
        let laps;
        (laps, has_borrowed) = digit.borrowing_sub(std::mem::replace(old, *digit), has_borrowed);
        (*digit, carry) = laps.carrying_mul_add(vertices, *digit, carry);
    }
}
