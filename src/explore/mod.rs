//! Enumerates game graphs: whole, as a stream, or as counts alone.
//!
//! Unplays only add stones, so the game graph is built one total at a time from the empty board.
//! Boards are packed into words and unplayed in batches on all threads. Time is linear in the
//! edges, and memory in the largest layer. The path and the cycle use their formulas instead.
//!
//! One sweep over the walks feeds everything. A [`summary`] keeps only the distinct results, and all else
//! keeps the edges too and is made from the sorted layers.

mod boards;
mod buckets;
mod census;
mod chain;
mod codec;
mod compact;
mod distinct;
mod filter;
mod graph;
mod layer;
mod layers;
mod listing;
mod packing;
mod runs;
mod stream;
mod sweep;
mod visit;
mod workers;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

pub(crate) use boards::BoardList;
pub(crate) use census::census;
pub(crate) use chain::ChainEnd;
pub use compact::{CompactGraph, compact_graph};
pub use graph::{GameGraph, Position, game_graph};
pub(crate) use layer::{Layer, Page};
pub(crate) use layers::Layers;
pub use stream::{Stream, WinningBoard, stream};
pub use visit::{CompactEdge, CompactEdges, CompactNeighbors};

use crate::error::Result;
use crate::game::Scope;
use crate::json::{Decimal, object};
use crate::limits::Limits;
use crate::shape::Shape;

/// The size of a game graph. See [`summary`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Summary {
    boards: u64,
    edges: u64,
    max_stones: Option<BigUint>,
    is_complete: bool,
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
    const NOTHING: Self = Self { boards: 0, edges: 0, max_stones: None, is_complete: false };

    /// The number of winning boards in the scope.
    pub fn boards(&self) -> u64 {
        self.boards
    }

    /// The number of pairs of them that a play joins.
    pub fn edges(&self) -> u64 {
        self.edges
    }

    /// The most stones on any of them. `None` if known pits leave no board.
    pub fn max_stones(&self) -> Option<&BigUint> {
        self.max_stones.as_ref()
    }

    /// False if the bound on stones left out a winning board, whether or not it has the known pits.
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
pub fn summary(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Summary> {
    scope.check(shape)?;
    if !scope.pins.is_empty() {
        let mut layers = Layers::new(shape, scope, limits)?;
        while layers.next(0)?.is_some() {}
        return Ok(layers.summary);
    }
    if let Some(chain) = shape.as_chain() {
        let ChainEnd { step, stones, is_complete } = ChainEnd::of(chain, scope, limits)?;
        return Ok(Summary { boards: step + 1, edges: step, max_stones: Some(stones), is_complete });
    }
    let census = census(shape, scope, false, u64::MAX, limits)?;
    Ok(Summary {
        boards: census.by_stones.iter().map(|&(_, boards)| boards).sum(),
        edges: census.edges,
        max_stones: Some(census.last_total.into()),
        is_complete: census.is_complete,
    })
}
