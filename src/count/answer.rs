//! What is asked of a count, and the answer.

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use super::methods::{Method, Mirror, method_names};
use super::set::{Compared, WinningSet};
use crate::error::{Error, Result};
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::serialize::{Decimal, LazyList, object};
use crate::shape::Shape;

/// How to [`count`](super::count()), and how much to find out.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    pub(super) method: Option<Method>,
    by_stones: bool,
    pub(crate) verify: bool,
}

impl Options {
    /// Uses this method for every part, or fails with [`Error::NotApplicable`].
    pub fn method(mut self, method: Method) -> Self {
        self.method = Some(method);
        self
    }

    /// Whether to find [`Count::by_stones`] too.
    pub fn by_stones(mut self, wanted: bool) -> Self {
        self.by_stones = wanted;
        self
    }

    /// Whether to count again by another method, as [`WinningSet::verify`] does. See [`Count::confirmed_by`].
    pub fn verify(mut self, wanted: bool) -> Self {
        self.verify = wanted;
        self
    }
}

/// The answer of [`count`](super::count()).
#[derive(Debug, Clone)]
pub struct Count {
    pub(crate) shape: Shape,
    pub(crate) scope: Scope,
    boards: BigUint,
    is_complete: bool,
    methods: Vec<Method>,
    by_stones: Option<Vec<(BigUint, BigUint)>>,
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
    /// The number of winning boards in the scope.
    pub fn boards(&self) -> &BigUint {
        &self.boards
    }

    /// False if the bound on stones left out a winning board, whether or not it has the known pits.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The methods that were used, each once.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// If asked for, `(stones, boards)` for each total that has boards, in increasing order.
    pub fn by_stones(&self) -> Option<&[(BigUint, BigUint)]> {
        self.by_stones.as_deref()
    }

    /// The same count without its numbers by stones.
    pub fn without_totals(&self) -> Self {
        Self {
            shape: self.shape.clone(),
            scope: self.scope.clone(),
            boards: self.boards.clone(),
            is_complete: self.is_complete,
            methods: self.methods.clone(),
            by_stones: None,
            least: self.least.clone(),
            second_count: self.second_count.clone(),
        }
    }

    /// A board in the scope with the fewest stones, if there is any.
    pub fn least(&self) -> Option<&Board> {
        self.least.as_ref()
    }

    /// If [`Options::verify`] asked for it, the other methods that gave the same count. None may have finished.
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
    /// Where a face can carry a turn that goes through other states, and so checks the search. It rests on the same theorem and the same code.
    pub fn mirrored_rule_agrees(&self) -> bool {
        matches!(self.second_count, SecondCount::NotFinished { mirrored_rule_agrees: true, .. })
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pairs =
            || self.by_stones.iter().flatten().map(|(stones, boards)| [Decimal(stones), Decimal(boards)]);
        object!(serializer, {
            "boards" => Decimal(&self.boards),
            "complete" => self.is_complete,
            "method" => method_names(&self.methods),
            "confirmed_by" if self.confirmed_by().is_some() => self.confirmed_by(),
            "mirrored_rule_agrees" if self.mirrored_rule_agrees() => true,
            "least" if !self.scope.pins.is_empty() => self.least,
            "least_stones" if !self.scope.pins.is_empty() => self.least.as_ref().map(|board| Decimal(board.total())),
            "pits" => LazyList(|| self.shape.pit_names()),
            "by_stones" if self.by_stones.is_some() => LazyList(pairs),
        })
    }
}

impl WinningSet {
    /// What [`count`](super::count()) would say of these boards. The method in `options` plays no part.
    pub fn to_count(&self, options: &Options, limits: &Limits) -> Result<Count> {
        Ok(Count {
            shape: self.shape().clone(),
            scope: self.scope().clone(),
            boards: self.count().clone(),
            is_complete: self.is_complete(),
            methods: self.methods().to_vec(),
            by_stones: if options.by_stones { Some(self.by_stones(limits)?) } else { None },
            least: self.least(limits)?,
            second_count: if options.verify {
                self.second_count(options, limits)?
            } else {
                SecondCount::NotAsked
            },
        })
    }

    fn second_count(&self, options: &Options, limits: &Limits) -> Result<SecondCount> {
        let compared = if options.by_stones { Compared::EachTotal } else { Compared::Count };
        // Another method may take all the time that there is.
        let agreed_at_once = self.verify_mirrored(compared, Mirror::IfCheap, limits)?;
        match self.verify_by_others(compared, limits) {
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
