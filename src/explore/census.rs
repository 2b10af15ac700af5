//! Visits every winning board, one total at a time, and keeps none.

use std::sync::Arc;

use rayon::prelude::*;

use super::boards::BoardList;
use super::buckets::Pending;
use super::codec::{Codec, with_codec};
use super::packing::{Packed, Packing};
use super::workers::Workers;
use crate::error::{Error, Result};
use crate::game::{Board, Scope};
use crate::limits::{Limits, progress};
use crate::shape::Shape;

/// Boards are unplayed this many at a time, with a chance to remove repeats in between.
const ROUND: usize = 1 << 17;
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
    /// If asked for, the boards in the scope for each total that has any, in order.
    pub(crate) kept: Option<Vec<(u64, BoardList)>>,
}

/// Explores any shape, with no formula. The scope must leave finitely many boards.
///
/// It gives up at a layer of more than `widest` boards.
pub(crate) fn census(
    shape: &Shape,
    scope: &Scope,
    keeps_boards: bool,
    widest: u64,
    limits: &Limits,
) -> Result<Census> {
    let packing = Arc::new(Packing::new(shape, scope.word_bound()));
    with_codec!(packing, C => explore::<C>(shape, scope, keeps_boards, widest, &packing, limits))
}

fn explore<C: Codec>(
    shape: &Shape,
    scope: &Scope,
    keeps_boards: bool,
    widest: u64,
    packing: &Arc<Packing>,
    limits: &Limits,
) -> Result<Census> {
    let (pins, key_bytes) = (packing.pins(&scope.word_pins(shape)), packing.footprint::<C::Key>());
    let mut workers =
        Workers::<C, _, _>::new(shape, packing, scope.word_bound(), || Pending::<C>::new(packing));
    let (mut by_stones, mut least, mut visited, mut last_total) = (Vec::new(), None, 0, 0);
    let (mut board, mut meter) = (C::Board::empty(packing.words), limits.meter());

    let (mut kept, mut kept_bytes) = (keeps_boards.then(Vec::new), 0);

    let mut next = Some((0, vec![workers.empty_key()]));
    while let Some((stones, mut layer)) = next {
        if layer.len() as u64 > widest {
            return Err(Error::trial_over());
        }
        (visited, last_total) = (visited + layer.len(), stones);
        let found =
            progress!(visited; "found {visited} boards, which are all those of up to {stones} stones");
        let held = kept_bytes + layer.len() * key_bytes + size_of_val(by_stones.as_slice());
        if keeps_boards {
            sort(&mut layer, &|| limits.poll(held, found))?;
        }
        let (mut count, mut first, mut words) = (0, None, Vec::new());
        if pins.is_empty() && !keeps_boards {
            (count, first) = (layer.len(), layer.first());
        } else {
            for key in &layer {
                meter.spend(8, held + 16 * words.len(), found)?;
                workers.codec.decode(key, &mut board);
                if pins.are_on(board.as_ref()) {
                    (count, first) = (count + 1, Some(first.map_or(key, |first| key.min(first))));
                    words.extend(board.as_ref()[..packing.words].iter().filter(|_| keeps_boards));
                }
            }
        }
        if let Some(first) = first {
            by_stones.push((stones, count as u64));
            workers.codec.decode(first, &mut board);
            least.get_or_insert_with(|| packing.unpack(board.as_ref()));
            words.shrink_to_fit();
            kept_bytes += 8 * words.len();
            kept.iter_mut().for_each(|kept| {
                kept.push((
                    stones,
                    BoardList::Packed { packing: Arc::clone(packing), words: std::mem::take(&mut words) },
                ))
            });
        }
        let limits = limits.less(held);
        let pending = |sinks: &[Pending<C>]| sinks.iter().map(|sink| sink.length).sum::<usize>();
        let mut settled = pending(&workers.sinks);
        for round in layer.chunks(ROUND) {
            if pending(&workers.sinks) > settled + settled.max(SLACK_BYTES / key_bytes) {
                Pending::compact(&mut workers.sinks, &|| limits.poll(0, found))?;
                settled = pending(&workers.sinks);
            }
            workers.unplay(round, stones, &limits, found)?;
        }
        drop(layer);
        next = Pending::next_layer(&mut workers.sinks, &|| limits.poll(0, found))?;
    }
    let edges = workers.sinks.iter().map(|sink| sink.edges).sum();
    Ok(Census { by_stones, edges, last_total, least, is_complete: workers.is_complete(), kept })
}

/// A parallel quicksort that can be stopped between its pieces.
fn sort<K: Packed>(keys: &mut [K], poll: &(impl Fn() -> Result<()> + Sync)) -> Result<()> {
    poll()?;
    if keys.len() <= ROUND {
        keys.sort_unstable_by(Packed::order);
        return Ok(());
    }
    let (lower, _, upper) = keys.select_nth_unstable_by(keys.len() / 2, Packed::order);
    [lower, upper].into_par_iter().try_for_each(|half| sort(half, poll))
}
