//! The weight of a board of one part, which is the number of ways to complete it to a board of the whole shape.

use num_bigint::BigUint;
use num_traits::CheckedSub;

use super::{Distribution, Locator};

/// Whether a count must be broken down by the boards' stones.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Totals {
    /// Each board must be counted under its own total.
    Apart,
    /// Only the sum of the [`Distribution`] is wanted, so it may put every board under any total.
    Together,
}

/// For each board of one part, the ways to fill all the other parts.
pub(crate) enum Weights {
    /// The parts share no bound, so every board has this weight.
    Equal(BigUint),
    /// The weight of a board of `t` stones is the number of ways to put at most `bound - t` in the other parts.
    ByTotal { others: Locator, bound: BigUint },
}

impl Weights {
    pub(crate) fn totals(&self) -> Totals {
        match self {
            Self::Equal(_) => Totals::Together,
            Self::ByTotal { .. } => Totals::Apart,
        }
    }

    /// The weight of a board with this many stones.
    pub(crate) fn of(&self, stones: &BigUint) -> &BigUint {
        match self {
            Self::Equal(weight) => weight,
            Self::ByTotal { others, bound } => match bound.checked_sub(stones) {
                Some(stones_left) => others.boards_up_to(&stones_left),
                None => &BigUint::ZERO,
            },
        }
    }

    /// The sum of the weights of these boards.
    pub(crate) fn of_all(&self, boards: &Distribution) -> BigUint {
        boards.0.iter().map(|(stones, boards)| boards * self.of(stones)).sum()
    }
}
