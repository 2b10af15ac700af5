//! Chooses where the layers of a game graph come from, and adds them up.

use super::Summary;
use super::chain::ChainSource;
use super::filter::Filtered;
use super::layer::{Layer, Source};
use super::listing;
use crate::error::Result;
use crate::game::Scope;
use crate::limits::Limits;
use crate::shape::Shape;

/// The layers within a scope, by total. They end after an error.
pub(crate) struct Layers {
    source: Option<Box<dyn Source>>,
    /// Of the layers so far.
    pub(crate) summary: Summary,
}

impl Layers {
    pub(crate) fn new(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        scope.check(shape)?;
        Ok(Self { source: Some(choose(shape, scope, limits)?), summary: Summary::NOTHING })
    }

    /// `held` is the bytes that the caller holds.
    pub(crate) fn next(&mut self, held: usize) -> Result<Option<Layer>> {
        let Some(mut source) = self.source.take() else { return Ok(None) };
        let Some(layer) = source.next_layer(held)? else {
            self.summary.is_complete = source.is_complete();
            return Ok(None);
        };
        self.summary.boards += layer.len() as u64;
        self.summary.edges += layer.play_count() as u64;
        self.summary.max_stones = Some(layer.stones.clone());
        self.source = Some(source);
        Ok(Some(layer))
    }
}

fn choose(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Box<dyn Source>> {
    if let Some(chain) = shape.as_chain() {
        return Ok(Box::new(ChainSource::new(shape, chain, scope, limits)?));
    }
    if !scope.pins.is_empty() && shape.playable().is_plain() {
        match listing::of_matches(shape, scope, limits) {
            Err(error) if error.is_the_methods_own() => {}
            outcome => return outcome,
        }
    }
    Ok(Filtered::by_pins(listing::of_all(shape, scope.word_bound(), limits), scope, limits))
}
