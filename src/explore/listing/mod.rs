//! A *listing* is the game graph in order, one layer at a time and with its edges. Every exported file and every graph
//! in memory is made from one.
//!
//! The layers come from one of four sources. `single_line` serves the path and the cycle, and `searched` any other
//! shape. If the scope has conditions on pits, `matches` reads the boards that meet them from a decision diagram. Where
//! it cannot, `filter` picks them out of the whole search.

mod edge_runs;
mod filter;
mod layer;
mod matches;
mod searched;
mod segments;
mod single_line;

use self::filter::Filtered;
pub(crate) use self::layer::{Layer, Segment};
use self::single_line::SingleLine;
use super::Summary;
use crate::error::Result;
use crate::game::Scope;
use crate::limits::{Limits, Metered};
use crate::shape::Shape;

/// One way to produce the layers in order of their totals. No layer is empty.
trait LayerSource: Send + Sync {
    fn next_layer(&mut self) -> Result<Option<Layer>>;

    /// Whether the bound on stones left out no winning board. The answer is valid only after the last layer.
    fn is_complete(&self) -> bool;
}

/// The layers within a scope. After an error, no more layers are given.
pub(crate) struct Listing {
    source: Option<Box<dyn LayerSource>>,
    /// The size of the layers given so far.
    pub(crate) summary: Summary,
    limits: Limits,
}

impl Listing {
    pub(crate) fn new(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        scope.check(shape)?;
        let limits = limits.for_call();
        Ok(Self { source: Some(choose_source(shape, scope, &limits)?), summary: Summary::NOTHING, limits })
    }

    pub(crate) fn next_layer(&mut self) -> Result<Option<Metered<Layer>>> {
        let Some(mut source) = self.source.take() else { return Ok(None) };
        let Some(layer) = source.next_layer()? else {
            self.summary.is_complete = source.is_complete();
            return Ok(None);
        };
        self.summary.boards += layer.len() as u64;
        self.summary.edges += layer.play_count() as u64;
        self.summary.max_stones = Some(layer.stones.clone());
        self.source = Some(source);
        Ok(Some(self.limits.hold(layer)))
    }
}

fn choose_source(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Box<dyn LayerSource>> {
    if let Some(chain) = shape.as_chain() {
        return Ok(Box::new(SingleLine::new(shape, chain, scope, limits)?));
    }
    let all_boards = || searched::from_empty_board(shape, scope, limits);
    if scope.pit_ranges.is_empty() {
        return Ok(all_boards());
    }
    if shape.playable().is_acyclic_with_sink_rumas() {
        match matches::from_diagram(shape, scope, limits) {
            Err(error) if error.can_try_another_method() => {}
            outcome => return outcome,
        }
    }
    Ok(Box::new(Filtered::new(all_boards(), scope, limits)))
}
