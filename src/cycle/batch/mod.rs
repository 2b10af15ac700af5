//! Takes many steps of the cycle at once, deciding them from the leading bits of the pits.
//!
//! The idea is that of Lehmer, "Euclid's algorithm for large numbers" (Amer. Math. Monthly 45, 1938). Once it is
//! known which pit is least, a step is an affine map. For example, with three pits of which the second is least, it
//! takes `(x, y, z)` to `(x - y - 1, 4y + 2, z - y)`. The leading bits are enough to tell which pit is least for
//! many steps. We compose those steps into one affine map, and apply that to the whole numbers once.
//!
//! The result is exact, for this reason. A map is built from approximate values, each within 2 of `pit / 2^s` for
//! some `s ≥ 0`. The *norm* of one of its rows is the sum of the absolute values of the row's coefficients and
//! constant: 3, 6 and 2 in the example. After the map, the value of a pit whose row has the norm `r` is wrong by at
//! most `2r`. A step is added only if one pit is least by more than these errors, so a tie or a near-tie ends the
//! map.
//!
//! The pits gain digits at a steady rate, so taking `t` steps singly takes time quadratic in `t`. With the
//! [`nested`] maps and fast products the time is nearly linear. A map on `m` pits has `m(m+1)` entries, so the
//! memory is a few times `m` copies of the board. For the same reason, long cycles and short numbers use [`offset`]
//! instead.

mod nested;
mod offset;
mod words;

use num_bigint::BigUint;

pub(super) use self::nested::MapBuilder;
use crate::error::Result;

/// While no pit has more than this many bits, steps are taken singly.
const FEWEST_BITS: u64 = 128;
/// A map's size is quadratic in the number of pits, so with more pits than this [`offset`] is quicker than
/// [`words`].
const MOST_PITS_FOR_WORD_MAPS: u64 = 8;
/// If the fullest pit has fewer bits than this times the number of pits, [`offset`] is quicker than [`words`].
const BITS_PER_PIT_FOR_WORD_MAPS: u64 = 1 << 11;

/// Takes up to `most_steps` at once, and returns how many it took. If that is 0, the caller must take a single step.
pub(super) fn advance(pits: &mut [BigUint], most_steps: u64, builder: &mut MapBuilder<'_>) -> Result<u64> {
    let bits = pits.iter().map(BigUint::bits).max().unwrap_or(0);
    if let [only] = pits {
        // There is nothing to compare, and each step doubles `stones + 1`.
        let steps = most_steps.min(bits.max(1));
        *only = ((&*only + 1u32) << steps) - 1u32;
        return Ok(steps);
    }
    let count = pits.len() as u64;
    // As measured, numbers of about this length are where fast products repay the cost of composing maps.
    let bits_to_nest = 40_000 + 700 * count * count;
    if bits <= FEWEST_BITS {
        Ok(0)
    } else if bits >= bits_to_nest {
        builder.advance(pits, bits / 2, most_steps)
    } else if count <= MOST_PITS_FOR_WORD_MAPS && bits / count >= BITS_PER_PIT_FOR_WORD_MAPS {
        Ok(words::advance(pits, most_steps))
    } else {
        Ok(offset::advance(pits, most_steps))
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::cycle::orbit::step_big;
    use crate::testing::{limits, seeded};

    fn with_builder(advance: impl FnOnce(&mut MapBuilder<'_>) -> Result<u64>) -> u64 {
        let progress = &|| String::new().into();
        advance(&mut MapBuilder { multiplier: &mut Default::default(), limits: &limits(), progress }).unwrap()
    }

    /// Boards whose pits are a shared number plus offsets of any length from none up, so that ties
    /// and near-ties arise at every precision.
    fn boards() -> impl Strategy<Value = Vec<BigUint>> {
        let number = |words| vec(any::<u32>(), words).prop_map(BigUint::new);
        let offset = prop_oneof![(0u32..3).prop_map(BigUint::from), number(0..120), number(119..120)];
        (number(0..120), vec((0u32..4, offset), 2..7))
            .prop_map(|(base, pits)| pits.into_iter().map(|(times, offset)| &base * times + offset).collect())
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn batched_steps_equal_single_ones(board in boards(), shift in prop::option::weighted(0.4, 0u64..3800), steps in 1u64..1500) {
            let mut batched = board.clone();
            let mut single = board;
            let mut left = steps;
            while left > 0 {
                let mut taken = match shift {
                    Some(shift) => with_builder(|builder| builder.advance(&mut batched, shift, left)),
                    None if steps % 2 == 0 => words::advance(&mut batched, left),
                    None => offset::advance(&mut batched, left),
                };
                if taken == 0 {
                    step_big(&mut batched);
                    taken = 1;
                }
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
        assert!(with_builder(|builder| advance(&mut clear, u64::MAX, builder)) > 500);
        let mut tied = [power(3, 6309), power(3, 6309), power(3, 6310)];
        assert_eq!(with_builder(|builder| advance(&mut tied, u64::MAX, builder)), 0);
    }
}
