//! What a count can say of a set besides its size.

use num_bigint::BigUint;

use super::{Classes, Group, WinningSet};
use crate::count::{ByPit, Options};
use crate::error::Result;
use crate::limits::Limits;

/// Each is there if it was asked for.
#[derive(Debug, Clone, Default)]
pub(in crate::count) struct Details {
    pub(in crate::count) by_stones: Option<Vec<(BigUint, BigUint)>>,
    pub(in crate::count) by_pit: Option<ByPit>,
    pub(in crate::count) edges: Option<BigUint>,
    pub(in crate::count) classes: Option<Classes>,
}

impl Details {
    /// Options that ask for these again.
    pub(super) fn options(&self) -> Options {
        Options::default()
            .by_stones(self.by_stones.is_some())
            .by_pit(self.by_pit.is_some())
            .edges(self.edges.is_some())
            .up_to_symmetry(self.classes.is_some())
    }

    /// The first thing that they differ in, in words that can follow "not as many".
    pub(super) fn differs_from(&self, other: &Self) -> Option<&'static str> {
        let agreements = [
            (self.by_stones == other.by_stones, "of each total"),
            (self.by_pit == other.by_pit, "by the stones in each pit"),
            (self.edges == other.edges, "edges"),
            (self.classes == other.classes, "up to symmetry"),
        ];
        agreements.into_iter().find(|&(agrees, _)| !agrees).map(|(_, what)| what)
    }
}

impl WinningSet {
    /// `group` is that of the options.
    pub(in crate::count) fn details(
        &self,
        options: &Options,
        group: Option<&Group>,
        limits: &Limits,
    ) -> Result<Details> {
        Ok(Details {
            by_stones: options.by_stones.then(|| self.by_stones(limits)).transpose()?,
            by_pit: options.by_pit.then(|| self.by_pit(limits)).transpose()?,
            edges: options.edges.then(|| self.edges(limits)).transpose()?,
            classes: group.map(|group| self.classes_under(group, limits)).transpose()?,
        })
    }
}
