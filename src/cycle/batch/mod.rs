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

mod nested;
mod words;

use num_bigint::BigUint;

use crate::error::Result;

/// A plan has the square of this in entries, and beyond it single steps cost less.
const MOST_PITS: usize = 64;
/// With fewer bits than this for each pit, single steps cost less.
const FEWEST_BITS_PER_PIT: u64 = 160;
/// From this many bits for each pit, fast multiplication repays the cost of multiplying plans.
const BITS_PER_PIT_TO_NEST: u64 = 1 << 17;

/// Told the bytes in use now and then, and may end the work.
type Check<'a> = &'a dyn Fn(usize) -> Result<()>;

/// Takes up to `most_steps` at once and says how many. With 0, a single step is called for.
pub(super) fn advance(pits: &mut [BigUint], most_steps: u64, check: Check<'_>) -> Result<u64> {
    let bits = pits.iter().map(BigUint::bits).max().unwrap_or(0);
    if let [only] = pits {
        // There is nothing to compare, and each step doubles `stones + 1`.
        let steps = most_steps.min(bits.max(1));
        *only = ((&*only + 1u32) << steps) - 1u32;
        return Ok(steps);
    }
    match bits / pits.len() as u64 {
        _ if pits.len() > MOST_PITS => Ok(0),
        ..FEWEST_BITS_PER_PIT => Ok(0),
        FEWEST_BITS_PER_PIT..BITS_PER_PIT_TO_NEST => Ok(words::advance(pits, most_steps)),
        _ => nested::advance(pits, bits / 4 * 3, most_steps, check),
    }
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
        #![proptest_config(seeded(500))]

        #[test]
        fn batched_steps_equal_single_ones(board in boards(), shift in prop::option::weighted(0.5, 0u64..3800), steps in 1u64..1500) {
            let (mut batched, mut single) = (board.clone(), board);
            let mut left = steps;
            while left > 0 {
                let mut taken = match shift {
                    Some(shift) => nested::advance(&mut batched, shift, left, &|_| Ok(())).unwrap(),
                    None => words::advance(&mut batched, left),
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
        assert!(advance(&mut clear, u64::MAX, &|_| Ok(())).unwrap() > 500);
        let mut tied = [power(3, 6309), power(3, 6309), power(3, 6310)];
        assert_eq!(advance(&mut tied, u64::MAX, &|_| Ok(())).unwrap(), 0);
    }
}
