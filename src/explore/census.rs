//! Visits every winning board, one total at a time, and keeps none.

use super::buckets::Pending;
use super::crew::Crew;
use super::packing::{Packed, Packing, with_narrowest};
use crate::error::Result;
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::shape::Shape;

/// Boards are unplayed this many at a time, with a chance to remove repeats in between.
const ROUND: usize = 1 << 18;
/// Repeats are removed early once they have piled up this much, and doubled what was pending.
const SLACK_BYTES: usize = 32 << 20;

pub(crate) struct Census {
    /// The number of boards in the scope for each total that has any.
    pub(crate) by_stones: Vec<(u64, u64)>,
    /// The edges among all boards within the bound, whatever pits are known.
    pub(crate) edges: u64,
    /// The most stones on any of those.
    pub(crate) last_total: u64,
    /// The first board in the scope.
    pub(crate) least: Option<Board>,
    pub(crate) is_complete: bool,
}

/// Explores any shape, with no formula. The scope must leave finitely many boards.
pub(crate) fn census(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Census> {
    let packing = Packing::new(shape, scope.word_bound());
    with_narrowest!(packing.words, P => explore::<P>(shape, scope, &packing, limits))
}

fn explore<P: Packed>(shape: &Shape, scope: &Scope, packing: &Packing, limits: &Limits) -> Result<Census> {
    let pins = scope.word_pins(shape).into_iter().zip(&packing.fields);
    let pins: Vec<_> = pins.filter_map(|(stones, &field)| Some((field, stones?))).collect();
    let board_bytes = packing.footprint::<P>();
    let mut crew = Crew::new(shape, packing, scope.word_bound(), || Pending::<P>::new(packing));
    let (mut by_stones, mut least, mut visited, mut last_total) = (Vec::new(), None, 0, 0);

    let mut next = Some((0, vec![P::empty(packing.words)]));
    while let Some((stones, layer)) = next {
        let matches =
            layer.iter().filter(|board| pins.iter().all(|&(field, stones)| board.stones(field) == stones));
        let count = if pins.is_empty() { layer.len() } else { matches.clone().count() };
        if count > 0 {
            by_stones.push((stones, count as u64));
            least = least.or_else(|| matches.min().map(|board| packing.unpack(board)));
        }
        (visited, last_total) = (visited + layer.len(), stones);
        let limits = limits.less(layer.len() * board_bytes + size_of_val(by_stones.as_slice()));
        let pending = |sinks: &[Pending<P>]| sinks.iter().map(|sink| sink.length).sum::<usize>();
        let mut settled = pending(&crew.sinks);
        for round in layer.chunks(ROUND) {
            if pending(&crew.sinks) > 2 * settled + SLACK_BYTES / board_bytes {
                Pending::compact(&mut crew.sinks);
                settled = pending(&crew.sinks);
            }
            crew.unplay(round, stones, &limits, || {
                format!("found {visited} boards, which are all those of up to {stones} stones")
            })?;
        }
        drop(layer);
        next = Pending::next_layer(&mut crew.sinks);
    }
    let edges = crew.sinks.iter().map(|sink| sink.edges).sum();
    Ok(Census { by_stones, edges, last_total, least, is_complete: crew.is_complete() })
}
