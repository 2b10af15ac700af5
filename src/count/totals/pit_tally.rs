//! Adds up, for each pit, the boards that hold each number of stones there.

use num_bigint::BigUint;
use num_traits::Zero;

use super::Distribution;
use crate::limits::{Limits, Map, Metered};

pub(crate) struct PitTally(Vec<Metered<Map<BigUint, BigUint>>>);

impl PitTally {
    pub(crate) fn new(pits: usize, limits: &Limits) -> Self {
        Self((0..pits).map(|_| limits.hold(Map::default())).collect())
    }

    pub(crate) fn add(&mut self, pit: usize, stones: impl Into<BigUint>, boards: BigUint) {
        if !boards.is_zero() {
            self.0[pit].change_entry(stones.into(), |sum| *sum += boards);
        }
    }

    /// Returns one distribution for each pit.
    pub(crate) fn finish(self) -> Vec<Distribution> {
        let mut by_pit = Vec::new();
        for of_pit in self.0 {
            let mut counts = Vec::from_iter(of_pit.into_inner());
            counts.sort_unstable();
            by_pit.push(Distribution(counts));
        }
        by_pit
    }
}
