//! The options of a count: which method to use, and which numbers to find besides the number of boards.

use super::methods::Method;
use super::set::{Group, check_joint_pits};
use crate::error::{Error, Result};
use crate::explore::Keep;
use crate::game::Scope;
use crate::limits::Limits;
use crate::shape::Shape;

/// How to [`count`](super::count()), and how much to find out.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    pub(super) method: Option<Method>,
    pub(crate) by_stones: bool,
    pub(super) by_pit: bool,
    pub(super) joint: Option<Vec<usize>>,
    pub(crate) endless: bool,
    pub(crate) edges: bool,
    pub(crate) up_to_symmetry: bool,
    pub(crate) verify: bool,
}

impl Options {
    /// Uses this method for every independent part. If it cannot handle one, the count fails with
    /// [`Error::NotApplicable`].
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

    /// Finds [`Count::joint`](super::Count::joint) too, for the pits at these positions.
    pub fn joint(mut self, pits: &[usize]) -> Self {
        self.joint = Some(pits.to_vec());
        self
    }

    /// Whether to take a graded shape as the start of an endless one, in which an endless path feeds each pit that has
    /// no edge in. The count is then of the *starts*, which are what that shape's winning boards hold on these pits.
    ///
    /// A formula gives their number and nothing more. So the count fails with [`Error::Invalid`] if there is any other
    /// option, a bound on stones or a condition on a pit, as it does if the shape is not graded.
    ///
    /// ```
    /// use sowing::{Limits, Scope, Shape, count};
    ///
    /// let options = count::Options::default().endless(true);
    /// let starts = count::count(&Shape::family("path:5")?, &Scope::all(), &options, &Limits::default())?;
    /// assert_eq!(starts.boards(), &60u32.into());
    /// # Ok::<(), sowing::Error>(())
    /// ```
    pub fn endless(mut self, wanted: bool) -> Self {
        self.endless = wanted;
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

    /// Fails if a set of boards on this shape cannot answer these options. It is called before the search, to fail early.
    pub(super) fn check_fits(&self, shape: &Shape) -> Result<()> {
        if self.endless {
            return Err(Error::invalid(
                "the starts of an endless shape can be counted, but not held as a set",
            ));
        }
        self.joint.as_ref().map_or(Ok(()), |pits| check_joint_pits(shape, pits))
    }

    /// Fails if the shape is to be endless, and something is asked for that its formula cannot give.
    pub(crate) fn check_endless(&self, has_bound: bool, has_conditions: bool) -> Result<()> {
        let requests = [
            (has_bound, "a bound on stones"),
            (has_conditions, "conditions on pits"),
            (self.method.is_some_and(|method| method != Method::Formula), "another method"),
            (self.by_stones, "counts by stones"),
            (self.by_pit, "counts by pit"),
            (self.joint.is_some(), "joint counts"),
            (self.edges, "edges"),
            (self.up_to_symmetry, "classes up to symmetry"),
            (self.verify, "a second count"),
        ];
        match requests.into_iter().find(|&(is_asked, _)| is_asked && self.endless) {
            Some((_, request)) => Err(Error::invalid(format!(
                "the starts of an endless shape are counted by a formula, which does not allow for {request}"
            ))),
            None => Ok(()),
        }
    }

    /// The shape's symmetry group, if these options need it.
    pub(super) fn group(&self, shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Option<Group>> {
        self.up_to_symmetry.then(|| Group::of(shape, scope, limits)).transpose()
    }

    pub(super) fn keep(&self, group: Option<&Group>) -> Keep {
        let needs_boards =
            self.by_pit || self.joint.is_some() || self.edges || group.is_some_and(Group::needs_boards);
        if needs_boards { Keep::Boards } else { Keep::Numbers }
    }
}
