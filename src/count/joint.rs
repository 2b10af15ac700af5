//! What the winning boards hold in several pits at once.

use std::sync::Arc;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use crate::serialize::{Decimal, LazyList};

/// How many boards of a set hold each combination of stones in some pits. See
/// [`WinningSet::joint`](super::WinningSet::joint).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Joint {
    pub(super) pits: Vec<usize>,
    /// For each of those pits, the least and the most stones that the shape and the scope allow it.
    pub(super) bounds: Vec<(BigUint, BigUint)>,
    pub(super) max_stones: Option<BigUint>,
    pub(super) counts: Arc<[(Vec<BigUint>, BigUint)]>,
}

impl Joint {
    /// The positions on a board of the pits, in the order in which they were given.
    pub fn pits(&self) -> &[usize] {
        &self.pits
    }

    /// The pairs `(combination, boards)`, in lexicographic order. A combination has the stones of each of the
    /// [pits](Joint::pits). Those with no boards are left out.
    pub fn counts(&self) -> &[(Vec<BigUint>, BigUint)] {
        &self.counts
    }

    /// The combinations that no board has, although they are within the pits' bounds, in lexicographic order.
    ///
    /// A pit is bounded by its longest walk and by the scope's condition on it, and a whole combination by the scope's
    /// bound on stones. There may be very many, so they are made as the iterator advances.
    pub fn missing(&self) -> impl Iterator<Item = Vec<BigUint>> {
        let least = Vec::from_iter(self.bounds.iter().map(|(least, _)| least.clone()));
        let first = Some(least).filter(|least| self.is_within_bounds(least));
        let mut occurring = self.counts.iter().map(|(combination, _)| combination).peekable();
        std::iter::successors(first, |combination| self.successor(combination))
            .filter(move |combination| occurring.next_if_eq(&combination).is_none())
    }

    /// The next combination within the bounds, found as an odometer would.
    fn successor(&self, combination: &[BigUint]) -> Option<Vec<BigUint>> {
        let mut next = combination.to_vec();
        for (index, (least, _)) in self.bounds.iter().enumerate().rev() {
            next[index] += 1u32;
            if self.is_within_bounds(&next) {
                return Some(next);
            }
            next[index] = least.clone();
        }
        None
    }

    fn is_within_bounds(&self, combination: &[BigUint]) -> bool {
        let total: BigUint = combination.iter().sum();
        combination.iter().zip(&self.bounds).all(|(stones, (_, most))| stones <= most)
            && self.max_stones.as_ref().is_none_or(|most| total <= *most)
    }
}

impl Serialize for Joint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.counts.iter().map(|(combination, boards)| {
            (LazyList(move || combination.iter().map(Decimal)), Decimal(boards))
        }))
    }
}
