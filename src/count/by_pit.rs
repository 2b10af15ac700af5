//! What the winning boards hold in each pit.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use serde::{Serialize, Serializer};

use crate::serialize::{Decimal, LazyList};

/// For each pit, how many boards of a set hold each number of stones there. See
/// [`WinningSet::by_pit`](super::WinningSet::by_pit).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ByPit(pub(super) Arc<[Vec<(BigUint, BigUint)>]>);

impl ByPit {
    /// For each pit in order, the pairs `(stones, boards)` in increasing order of stones. Pairs with no boards are
    /// left out.
    pub fn counts(&self) -> impl ExactSizeIterator<Item = &[(BigUint, BigUint)]> {
        self.0.iter().map(Vec::as_slice)
    }

    /// The mean number of stones in each pit. `None` if there is no board, or if a mean is too large for an `f64`.
    pub fn means(&self) -> Option<Vec<f64>> {
        self.counts().map(mean).collect()
    }
}

/// The counts may be far too large for an `f64`, so this divides big integers, scaled to keep 64 bits of the
/// quotient.
fn mean(counts: &[(BigUint, BigUint)]) -> Option<f64> {
    let boards: BigUint = counts.iter().map(|(_, boards)| boards).sum();
    let stones: BigUint = counts.iter().map(|(stones, boards)| stones * boards).sum();
    if boards.is_zero() {
        return None;
    }
    let spare_bits = (boards.bits() + 64).saturating_sub(stones.bits()).min(1000);
    let scaled = (stones << spare_bits) / boards;
    Some(scaled.to_f64()? / 2f64.powi(spare_bits as i32)).filter(|mean| mean.is_finite())
}

impl Serialize for ByPit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.counts().map(|counts| {
            LazyList(move || counts.iter().map(|(stones, boards)| [Decimal(stones), Decimal(boards)]))
        }))
    }
}
