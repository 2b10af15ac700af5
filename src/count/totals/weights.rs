//! How a bound on the stones of the whole shape bears on a question about one part.

use num_bigint::BigUint;
use num_traits::CheckedSub;

use super::{Distribution, Locator};

/// Whether a count must tell its boards apart by their stones.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Totals {
    Apart,
    /// Only the sum of the [`Distribution`] is wanted, so it may put every board under any total.
    Together,
}

/// For each board of one part, the ways to fill all the other parts.
pub(crate) enum Weights {
    /// No bound ties the parts.
    Equal(BigUint),
    ByTotal {
        others: Locator,
        bound: BigUint,
    },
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
                Some(room) => others.boards_up_to(&room),
                None => &BigUint::ZERO,
            },
        }
    }

    /// The weight of all these boards.
    pub(crate) fn of_all(&self, boards: &Distribution) -> BigUint {
        boards.0.iter().map(|(stones, boards)| boards * self.of(stones)).sum()
    }
}
