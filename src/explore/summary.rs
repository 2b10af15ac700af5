//! The size of a game graph.

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use super::{ChainEnd, Keep, Listing, census};
use crate::error::Result;
use crate::game::Scope;
use crate::limits::Limits;
use crate::serialize::{Decimal, object};
use crate::shape::Shape;

/// The size of a game graph. See [`summary`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Summary {
    pub(super) boards: u64,
    pub(super) edges: u64,
    pub(super) max_stones: Option<BigUint>,
    pub(super) is_complete: bool,
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            "boards" => Decimal(self.boards),
            "edges" => Decimal(self.edges),
            "max_stones" => self.max_stones.as_ref().map(Decimal),
            "complete" => self.is_complete,
        })
    }
}

impl Summary {
    pub(super) const NOTHING: Self = Self { boards: 0, edges: 0, max_stones: None, is_complete: false };

    /// The number of winning boards in the scope.
    pub fn boards(&self) -> u64 {
        self.boards
    }

    /// The number of pairs of those boards that a play joins.
    pub fn edges(&self) -> u64 {
        self.edges
    }

    /// The most stones on any of those boards, or `None` if no board meets the scope's conditions on pits.
    pub fn max_stones(&self) -> Option<&BigUint> {
        self.max_stones.as_ref()
    }

    /// False if the bound on stones left out a winning board, even one that fails the scope's conditions on pits.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// Counts the boards and edges of a game graph without keeping them.
///
/// ```
/// use sowing::{Limits, Scope, Shape, explore};
///
/// let summary = explore::summary(&Shape::family("grid:3x3")?, &Scope::all(), &Limits::default())?;
/// assert_eq!((summary.boards(), summary.edges()), (336, 940));
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if a condition in the scope names no pit of the shape or allows no number
/// of stones, and [`Error::Infinite`](crate::Error::Infinite) if the game is infinite and the scope has no bound on
/// stones. [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the search meets a
/// limit or is cancelled.
pub fn summary(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Summary> {
    scope.check(shape)?;
    let limits = &limits.for_call();
    // An edge counts only if both its ends meet the conditions on pits, and a census does not keep the ends.
    if !scope.pit_ranges.is_empty() {
        let mut listing = Listing::new(shape, scope, limits)?;
        while listing.next_layer()?.is_some() {}
        return Ok(listing.summary);
    }
    if let Some(chain) = shape.as_chain() {
        let ChainEnd { step, stones, is_complete } = ChainEnd::of(chain, scope, limits)?;
        return Ok(Summary { boards: step + 1, edges: step, max_stones: Some(stones), is_complete });
    }
    let census = census(shape, scope, Keep::Numbers, limits)?;
    Ok(Summary {
        boards: census.by_stones.iter().map(|&(_, boards)| boards).sum(),
        edges: census.edges,
        max_stones: Some(census.last_total.into()),
        is_complete: census.is_complete,
    })
}
