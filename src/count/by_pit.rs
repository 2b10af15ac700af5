//! What the winning boards hold in each pit.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use serde::{Serialize, Serializer};

use crate::serialize::{Decimal, LazyList};

/// For each pit, how many of some boards hold each number of stones there. See [`WinningSet::by_pit`](super::WinningSet::by_pit).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ByPit(pub(super) Arc<[Vec<(BigUint, BigUint)>]>);

impl ByPit {
    /// For each pit in order, `(stones, boards)` with the stones rising and no count of zero.
    pub fn counts(&self) -> impl ExactSizeIterator<Item = &[(BigUint, BigUint)]> {
        self.0.iter().map(Vec::as_slice)
    }

    /// The mean stones in each pit, rounded to a double. `None` if there is no board, or if a mean is too large for that.
    pub fn means(&self) -> Option<Vec<f64>> {
        self.counts().map(mean).collect()
    }
}

/// The counts may be far beyond a double, so the division is made in whole numbers, with enough bits to spare.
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
