//! The answer of a count.

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use super::methods::{Method, Mirror, method_names};
use super::set::{Classes, Compared, Details, Group, WinningSet};
use super::{ByPit, Joint, Options};
use crate::congruence::count_starts;
use crate::error::{Error, Result};
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::serialize::{Decimal, LazyList, object};
use crate::shape::Shape;

/// The answer of [`count`](super::count()).
#[derive(Debug, Clone)]
pub struct Count {
    pub(crate) shape: Shape,
    pub(crate) scope: Scope,
    boards: BigUint,
    is_complete: bool,
    is_endless: bool,
    methods: Vec<Method>,
    details: Details,
    least: Option<Board>,
    second_count: SecondCount,
}

#[derive(Debug, Clone)]
enum SecondCount {
    NotAsked,
    AgreesBy(Vec<Method>),
    NotFinished { reason: String, mirrored_rule_agrees: bool },
}

impl Count {
    pub(super) fn of_starts(
        shape: &Shape,
        scope: &Scope,
        options: &Options,
        limits: &Limits,
    ) -> Result<Self> {
        options.check_endless(scope.max_stones.is_some(), !scope.pit_ranges.is_empty())?;
        Ok(Self {
            shape: shape.clone(),
            scope: scope.clone(),
            boards: count_starts(shape, limits)?,
            is_complete: true,
            is_endless: true,
            methods: vec![Method::Formula],
            details: Details::default(),
            least: Some(Board::empty(shape)),
            second_count: SecondCount::NotAsked,
        })
    }

    /// The number of winning boards in the scope, or with [`Options::endless`] the number of starts.
    pub fn boards(&self) -> &BigUint {
        &self.boards
    }

    /// Whether every winning board is within the bound on stones. Conditions on pits play no role in this.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The methods that were used, each once.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// If [`Options::by_stones`] was set, `(stones, boards)` for each total that has boards, in increasing order.
    pub fn by_stones(&self) -> Option<&[(BigUint, BigUint)]> {
        self.details.by_stones.as_deref()
    }

    /// If [`Options::by_pit`] was set, the result of [`WinningSet::by_pit`].
    pub fn by_pit(&self) -> Option<&ByPit> {
        self.details.by_pit.as_ref()
    }

    /// If [`Options::joint`] was set, the result of [`WinningSet::joint`].
    pub fn joint(&self) -> Option<&Joint> {
        self.details.joint.as_ref()
    }

    /// If [`Options::edges`] was set, the result of [`WinningSet::edges`].
    pub fn edges(&self) -> Option<&BigUint> {
        self.details.edges.as_ref()
    }

    /// If [`Options::up_to_symmetry`] was set, the result of [`WinningSet::up_to_symmetry`].
    pub fn up_to_symmetry(&self) -> Option<&Classes> {
        self.details.classes.as_ref()
    }

    /// The same count without its numbers by stones.
    #[doc(hidden)]
    pub fn without_totals(&self) -> Self {
        Self {
            shape: self.shape.clone(),
            scope: self.scope.clone(),
            boards: self.boards.clone(),
            is_complete: self.is_complete,
            is_endless: self.is_endless,
            methods: self.methods.clone(),
            details: Details {
                by_stones: None,
                by_pit: self.details.by_pit.clone(),
                joint: self.details.joint.clone(),
                edges: self.details.edges.clone(),
                classes: self.details.classes.clone(),
            },
            least: self.least.clone(),
            second_count: self.second_count.clone(),
        }
    }

    /// The same count without its numbers by one pit or by several, which are all tables.
    #[doc(hidden)]
    pub fn without_by_pit(mut self) -> Self {
        self.details.by_pit = None;
        self.details.joint = None;
        self
    }

    /// A board in the scope with the fewest stones, if there is any.
    pub fn least(&self) -> Option<&Board> {
        self.least.as_ref()
    }

    /// If [`Options::verify`] was set, the other methods that gave the same count. The list is empty if no other
    /// method finished.
    pub fn confirmed_by(&self) -> Option<&[Method]> {
        match &self.second_count {
            SecondCount::NotAsked => None,
            SecondCount::AgreesBy(methods) => Some(methods),
            SecondCount::NotFinished { .. } => Some(&[]),
        }
    }

    /// If a second count was asked for and no method finished one, the reason.
    pub fn why_unconfirmed(&self) -> Option<&str> {
        match &self.second_count {
            SecondCount::NotFinished { reason, .. } => Some(reason),
            _ => None,
        }
    }

    /// Whether a count by [`Method::Flows`] that no other method confirmed came out the same under the mirrored rule.
    ///
    /// If some face can carry a circulation, the mirrored count goes through different states, and so checks the
    /// search. It is not an independent confirmation, because it rests on the same theorem and the same code.
    pub fn mirrored_rule_agrees(&self) -> bool {
        matches!(self.second_count, SecondCount::NotFinished { mirrored_rule_agrees: true, .. })
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pairs = || {
            self.details.by_stones.iter().flatten().map(|(stones, boards)| [Decimal(stones), Decimal(boards)])
        };
        let classes = self.up_to_symmetry();
        let joint_pits =
            || self.joint().into_iter().flat_map(Joint::pits).map(|&pit| self.shape.name_of(pit));
        object!(serializer, {
            "boards" => Decimal(&self.boards),
            "edges" if self.edges().is_some() => self.edges().map(Decimal),
            "classes" if classes.is_some() => classes.map(|classes| Decimal(classes.count())),
            "symmetries" if classes.is_some() => classes.map(|classes| Decimal(classes.symmetries())),
            "endless" if self.is_endless => true,
            "complete" => self.is_complete,
            "method" => method_names(&self.methods),
            "confirmed_by" if self.confirmed_by().is_some() => self.confirmed_by(),
            "mirrored_rule_agrees" if self.mirrored_rule_agrees() => true,
            "least" if !self.scope.pit_ranges.is_empty() => self.least,
            "least_stones" if !self.scope.pit_ranges.is_empty() => self.least.as_ref().map(|board| Decimal(board.total())),
            "pits" => LazyList(|| self.shape.pit_names()),
            "by_stones" if self.by_stones().is_some() => LazyList(pairs),
            "by_pit" if self.by_pit().is_some() => self.by_pit(),
            "joint_pits" if self.joint().is_some() => LazyList(joint_pits),
            "joint" if self.joint().is_some() => self.joint(),
        })
    }
}

impl WinningSet {
    /// The answer that [`count`](super::count()) would give for these boards. The method in `options` is ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] or [`Error::Cancelled`] if the work is stopped, except that a second count which meets a
    /// limit only leaves the answer unconfirmed. [`Error::Disagreement`] if a check on the answer fails.
    pub fn to_count(&self, options: &Options, limits: &Limits) -> Result<Count> {
        options.check_fits(self.shape())?;
        self.answer(options, options.group(self.shape(), self.scope(), limits)?, limits)
    }

    /// `group` must be the result of [`Options::group`] for these options.
    pub(super) fn answer(&self, options: &Options, group: Option<Group>, limits: &Limits) -> Result<Count> {
        let details = self.details(options, group.as_ref(), limits)?;
        let least = self.least(limits)?;
        let second_count =
            if options.verify { self.second_count(&details, group, limits)? } else { SecondCount::NotAsked };
        Ok(Count {
            shape: self.shape().clone(),
            scope: self.scope().clone(),
            boards: self.count().clone(),
            is_complete: self.is_complete(),
            is_endless: false,
            methods: self.methods().to_vec(),
            details,
            least,
            second_count,
        })
    }

    fn second_count(&self, details: &Details, group: Option<Group>, limits: &Limits) -> Result<SecondCount> {
        // The method `flows` keeps no boards, so the mirrored count can check only the numbers by stones.
        let totals = Details { by_stones: details.by_stones.clone(), ..Details::default() };
        let compared = &Compared { details: &totals, group: None };
        // A cheap mirrored count goes first, because another method may use up the time limit.
        let agreed_at_once = self.verify_mirrored(compared, Mirror::IfCheap, limits)?;
        let listed = group.map(|group| group.into_listed(limits)).transpose();
        match listed
            .and_then(|group| self.verify_by_others(&Compared { details, group: group.as_ref() }, limits))
        {
            Ok(methods) => Ok(SecondCount::AgreesBy(methods)),
            Err(error @ (Error::Limit { .. } | Error::NotApplicable { .. })) => {
                let mirrored_rule_agrees =
                    agreed_at_once || self.verify_mirrored(compared, Mirror::AtAnyCost, limits)?;
                let mut reason = error.to_string();
                if mirrored_rule_agrees {
                    reason += "; the flows gave the same count under the mirrored rule, which rests on the same theorem and code";
                }
                Ok(SecondCount::NotFinished { reason, mirrored_rule_agrees })
            }
            Err(error) => Err(error),
        }
    }
}
