//! Many steps at once, decided from the leading bits.
//!
//! The idea is that of Lehmer, "Euclid's algorithm for large numbers" (Amer. Math. Monthly 45, 1938).
//! Once it is known which pit is least, a step is an affine map. The leading bits of the pits
//! decide that for many steps, whose product, a *plan*, is then applied to the whole numbers once.
//!
//! Every plan is made from values that are each within 2 of `pit / 2^s`, for some `s ≥ 0`. After a
//! map whose row has absolute sum `r`, its constant included, that value is within `2r`. A step is
//! taken only if the least pit wins by more than these margins, so ties and near-ties end a plan,
//! and the result is exact.
//!
//! Plans cost the square of the pits, so long cycles and short numbers use [`offset`] instead. Single steps take
//! time quadratic in their number, since the pits grow by a steady number of digits. With [`nested`] plans and fast
//! products it is nearly linear. Memory is a few copies of the board for each pit.

mod nested;
mod offset;
mod words;

use num_bigint::BigUint;

pub(super) use self::nested::Planner;
use crate::error::Result;

/// Up to this many bits, a pit has no leading digits to speak of.
const FEWEST_BITS: u64 = 128;
/// A plan's entries are the square of the pits, and beyond this many a running offset costs less.
const MOST_PITS_FOR_WORD_PLANS: u64 = 8;
/// With fewer bits than this for each pit, a running offset costs less than plans do.
const BITS_PER_PIT_FOR_WORD_PLANS: u64 = 1 << 11;

/// Takes up to `most_steps` at once and says how many. With 0, a single step is called for.
pub(super) fn advance(pits: &mut [BigUint], most_steps: u64, planner: &mut Planner<'_>) -> Result<u64> {
    let bits = pits.iter().map(BigUint::bits).max().unwrap_or(0);
    if let [only] = pits {
        // There is nothing to compare, and each step doubles `stones + 1`.
        let steps = most_steps.min(bits.max(1));
        *only = ((&*only + 1u32) << steps) - 1u32;
        return Ok(steps);
    }
    let count = pits.len() as u64;
    // From about here, as measured, fast products repay the cost of multiplying plans.
    let bits_to_nest = 40_000 + 700 * count * count;
    if bits <= FEWEST_BITS {
        Ok(0)
    } else if bits >= bits_to_nest {
        planner.advance(pits, bits / 2, most_steps)
    } else if count <= MOST_PITS_FOR_WORD_PLANS && bits / count >= BITS_PER_PIT_FOR_WORD_PLANS {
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

    fn with_planner(advance: impl FnOnce(&mut Planner<'_>) -> Result<u64>) -> u64 {
        let progress = &|| String::new().into();
        advance(&mut Planner { multiplier: &mut Default::default(), limits: &limits(), progress }).unwrap()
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
                    Some(shift) => with_planner(|planner| planner.advance(&mut batched, shift, left)),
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
        assert!(with_planner(|planner| advance(&mut clear, u64::MAX, planner)) > 500);
        let mut tied = [power(3, 6309), power(3, 6309), power(3, 6310)];
        assert_eq!(with_planner(|planner| advance(&mut tied, u64::MAX, planner)), 0);
    }
}
