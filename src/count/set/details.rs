//! The optional numbers of a count: the boards by stones, by pit and by several pits, the edges, and the classes.

use num_bigint::BigUint;

use super::{Classes, Group, WinningSet};
use crate::count::{ByPit, Joint, Options};
use crate::error::Result;
use crate::limits::Limits;

/// A field is `Some` if the options asked for it.
#[derive(Debug, Clone, Default)]
pub(in crate::count) struct Details {
    pub(in crate::count) by_stones: Option<Vec<(BigUint, BigUint)>>,
    pub(in crate::count) by_pit: Option<ByPit>,
    pub(in crate::count) joint: Option<Joint>,
    pub(in crate::count) edges: Option<BigUint>,
    pub(in crate::count) classes: Option<Classes>,
}

impl Details {
    /// The options that ask for the same fields again.
    pub(super) fn options(&self) -> Options {
        let options = Options::default()
            .by_stones(self.by_stones.is_some())
            .by_pit(self.by_pit.is_some())
            .edges(self.edges.is_some())
            .up_to_symmetry(self.classes.is_some());
        match &self.joint {
            Some(joint) => options.joint(joint.pits()),
            None => options,
        }
    }

    /// Names the first field in which the two differ, by a phrase that can follow "not as many" in a message.
    pub(super) fn differs_from(&self, other: &Self) -> Option<&'static str> {
        let agreements = [
            (self.by_stones == other.by_stones, "of each total"),
            (self.by_pit == other.by_pit, "by the stones in each pit"),
            (self.joint == other.joint, "by the stones in several pits"),
            (self.edges == other.edges, "edges"),
            (self.classes == other.classes, "up to symmetry"),
        ];
        agreements.into_iter().find(|&(agrees, _)| !agrees).map(|(_, what)| what)
    }
}

impl WinningSet {
    /// `group` must be the result of [`Options::group`] for these options.
    pub(in crate::count) fn details(
        &self,
        options: &Options,
        group: Option<&Group>,
        limits: &Limits,
    ) -> Result<Details> {
        Ok(Details {
            by_stones: options.by_stones.then(|| self.by_stones(limits)).transpose()?,
            by_pit: options.by_pit.then(|| self.by_pit(limits)).transpose()?,
            joint: options.joint.as_ref().map(|pits| self.joint(pits, limits)).transpose()?,
            edges: options.edges.then(|| self.edges(limits)).transpose()?,
            classes: group.map(|group| self.classes_under(group, limits)).transpose()?,
        })
    }
}
