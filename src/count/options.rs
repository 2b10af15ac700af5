//! The options of a count: which method to use, and which numbers to find besides the number of boards.

use super::methods::Method;
use super::set::Group;
use crate::error::Result;
use crate::explore::Keep;
use crate::game::Scope;
use crate::limits::Limits;
use crate::shape::Shape;

/// How to [`count`](super::count()), and how much to find out.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    pub(super) method: Option<Method>,
    pub(super) by_stones: bool,
    pub(super) by_pit: bool,
    pub(crate) edges: bool,
    pub(crate) up_to_symmetry: bool,
    pub(crate) verify: bool,
}

impl Options {
    /// Uses this method for every independent part. If it cannot handle one, the count fails with
    /// [`Error::NotApplicable`](crate::Error::NotApplicable).
    pub fn method(mut self, method: Method) -> Self {
        self.method = Some(method);
        self
    }

    /// Whether to find [`Count::by_stones`](super::Count::by_stones) too.
    pub fn by_stones(mut self, wanted: bool) -> Self {
        self.by_stones = wanted;
        self
    }

    /// Whether to find [`Count::by_pit`](super::Count::by_pit) too.
    pub fn by_pit(mut self, wanted: bool) -> Self {
        self.by_pit = wanted;
        self
    }

    /// Whether to find [`Count::edges`](super::Count::edges) too.
    pub fn edges(mut self, wanted: bool) -> Self {
        self.edges = wanted;
        self
    }

    /// Whether to find [`Count::up_to_symmetry`](super::Count::up_to_symmetry) too.
    pub fn up_to_symmetry(mut self, wanted: bool) -> Self {
        self.up_to_symmetry = wanted;
        self
    }

    /// Whether to count again by another method, as [`WinningSet::verify`](super::WinningSet::verify) does.
    ///
    /// The numbers that the other options ask for are compared too. See
    /// [`Count::confirmed_by`](super::Count::confirmed_by).
    pub fn verify(mut self, wanted: bool) -> Self {
        self.verify = wanted;
        self
    }

    /// The shape's symmetry group, if these options need it.
    pub(super) fn group(&self, shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Option<Group>> {
        self.up_to_symmetry.then(|| Group::of(shape, scope, limits)).transpose()
    }

    pub(super) fn keep(&self, group: Option<&Group>) -> Keep {
        let needs_boards = self.by_pit || self.edges || group.is_some_and(Group::needs_boards);
        if needs_boards { Keep::Boards } else { Keep::Numbers }
    }
}
