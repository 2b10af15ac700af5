//! The winning boards of a whole shape as one object, put together from its independent parts.
//!
//! No walk enters the pits of two parts, so a board wins exactly when its piece in each part wins, and the parts'
//! counts multiply. A bound on stones is the exception, because all the parts share it. The parts' numbers by stones
//! are then multiplied as polynomials, and the terms above the bound are dropped.

mod classes;
mod details;
mod joint;
mod numbering;
mod parts;
mod verify;
mod weighted;

use std::fmt;

use num_bigint::BigUint;
use num_traits::Zero;

pub use self::classes::Classes;
pub(super) use self::classes::Group;
pub(super) use self::details::Details;
pub(super) use self::joint::check_joint_pits;
use self::parts::{Parts, within_a_low_bound};
pub(super) use self::verify::Compared;
use super::methods::{self, Method};
use super::totals::{Distribution, Factor, LONGEST_PATH_LISTED, count_with_paths};
use crate::big::product;
use crate::error::Result;
use crate::explore::Keep;
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::shape::Shape;

/// The winning boards within a scope, built once to answer many questions. See [`winning_boards`](super::winning_boards).
///
/// How they are stored depends on the [`Method`]. Clones share the store.
#[derive(Clone)]
pub struct WinningSet {
    shape: Shape,
    scope: Scope,
    parts: Parts,
    methods: Vec<Method>,
    count: BigUint,
}

impl WinningSet {
    /// Counts every part by `method`, or by the automatic choice if that is `None`.
    pub(super) fn build(
        shape: &Shape,
        scope: &Scope,
        method: Option<Method>,
        keep: Keep,
        limits: &Limits,
    ) -> Result<Self> {
        // Whether a method that the user names applies should not depend on the bound.
        let smaller = within_a_low_bound(shape, scope).filter(|_| method.is_none());
        let parts =
            Parts::count(smaller.as_ref().unwrap_or(shape), scope, keep, limits, |question, _, limits| {
                match method {
                    Some(method) => methods::by_method(method, question, limits),
                    None => methods::by_any(None, question, limits),
                }
            })?;
        let mut set = Self::of_parts(shape, scope, parts, limits)?;
        if let (Some(method), []) = (method, &set.parts.distinct[..]) {
            set.methods = vec![method];
        }
        Ok(set)
    }

    fn of_parts(shape: &Shape, scope: &Scope, parts: Parts, limits: &Limits) -> Result<Self> {
        let methods = parts.methods();
        let mut set =
            Self { shape: shape.clone(), scope: scope.clone(), parts, methods, count: BigUint::ZERO };
        set.count = set.combine_counts(&set.remaining_limits(limits))?;
        Ok(set)
    }

    fn combine_counts(&self, limits: &Limits) -> Result<BigUint> {
        if self.scope.fills_a_dead_pit(&self.shape) {
            return Ok(BigUint::ZERO);
        }
        let Some(bound) = self.shared_bound() else {
            return product(self.parts.each().map(|part| part.count.clone()).collect(), limits);
        };
        let mut long_paths = Vec::new();
        let mut others = limits.hold(Vec::new());
        for (part, copies) in self.parts.with_copies() {
            match part.boards.as_path() {
                Some(boards) if boards > LONGEST_PATH_LISTED => {
                    long_paths.extend(std::iter::repeat_n(boards, copies))
                }
                _ => others.push(Factor { distribution: part.boards.by_stones(limits)?, copies }),
            }
        }
        let others = Distribution::product(others.into_inner(), Some(bound), limits)?;
        count_with_paths(&others, &long_paths, bound, limits)
    }

    fn has_unplayable_stones(&self, pit: usize, stones: &BigUint) -> bool {
        !stones.is_zero() && !self.shape.playable().is_live(pit)
    }

    /// The bound on stones, if a combination of one board from each part might exceed it. With `None`, every
    /// combination is in the set.
    fn shared_bound(&self) -> Option<&BigUint> {
        let is_kept_by_the_only_part =
            self.parts.copies.len() <= 1 && self.parts.bound == self.scope.max_stones;
        if is_kept_by_the_only_part || self.is_complete() { None } else { self.scope.max_stones.as_ref() }
    }

    /// The limits for a call on this set, less the memory that the set already holds.
    fn remaining_limits(&self, limits: &Limits) -> Limits {
        limits.less(self.parts.bytes).for_call()
    }

    /// The shape that the boards are on.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The bound on stones and the conditions on pits that all the boards meet.
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    /// The number of boards.
    pub fn count(&self) -> &BigUint {
        &self.count
    }

    /// Whether every winning board is within the bound on stones. Conditions on pits play no role in this.
    pub fn is_complete(&self) -> bool {
        let most: Option<BigUint> = self.parts.each().map(|part| part.most_stones.as_ref()).sum();
        most.is_some_and(|most| self.scope.max_stones.as_ref().is_none_or(|bound| most <= *bound))
    }

    /// The methods that were used, each once.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// `(stones, boards)` for each total that has boards, in increasing order.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the work is stopped.
    pub fn by_stones(&self, limits: &Limits) -> Result<Vec<(BigUint, BigUint)>> {
        if self.count.is_zero() {
            return Ok(Vec::new());
        }
        let limits = &self.remaining_limits(limits);
        let mut factors = limits.hold(Vec::new());
        for (part, copies) in self.parts.with_copies() {
            factors.push(Factor { distribution: part.boards.by_stones(limits)?, copies });
        }
        Ok(Distribution::product(factors.into_inner(), self.scope.max_stones.as_ref(), limits)?.0)
    }

    /// A board with the fewest stones, if there is any board.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the work is stopped.
    pub fn least(&self, limits: &Limits) -> Result<Option<Board>> {
        if self.count.is_zero() {
            return Ok(None);
        }
        let mut board = Board::empty(&self.shape);
        if self.scope.pit_ranges.is_empty() {
            return Ok(Some(board));
        }
        let limits = &self.remaining_limits(limits);
        let mut pieces = Vec::new();
        for part in &self.parts.distinct {
            let Some(piece) = part.boards.least(limits)? else { return Ok(None) };
            pieces.push(piece);
        }
        for copy in self.parts.copies.iter() {
            board = board.with(&copy.pits, pieces[copy.part].0.clone());
        }
        Ok(Some(board))
    }

    /// Whether a board is in the set. This is quick, unless a part is a cycle.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) if the board has the wrong number of pits.
    /// [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the work is stopped.
    pub fn contains(&self, board: &Board, limits: &Limits) -> Result<bool> {
        board.check_fits(&self.shape)?;
        if !self.scope.contains(board)
            || board.0.iter().enumerate().any(|(pit, stones)| self.has_unplayable_stones(pit, stones))
        {
            return Ok(false);
        }
        for copy in self.parts.copies.iter() {
            if !self.parts.distinct[copy.part].boards.contains(&board.within(&copy.pits), limits)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The boards of this set that are also in another scope. No new search is made.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) if the scope names a pit that the shape lacks, or if no number of
    /// stones meets both scopes' conditions on some pit.
    /// [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the work is stopped.
    pub fn restrict(&self, scope: &Scope, limits: &Limits) -> Result<Self> {
        let both = self.scope.and(scope);
        both.check(&self.shape)?;
        let parts = self.parts.restrict(&both, scope, &self.remaining_limits(limits))?;
        Self::of_parts(&self.shape, &both, parts, limits)
    }
}

impl fmt::Debug for WinningSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WinningSet")
            .field("count", &self.count)
            .field("methods", &self.methods)
            .finish_non_exhaustive()
    }
}
