//! Unplay: walk back from a Ruma, taking a stone from each vertex, and put them all in the first empty pit.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::{CheckedSub, Zero};

use super::hands::{Hand, Hands};
use super::{Board, Move, Walk, laps};
use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::finiteness::ruma_loop;
use crate::limits::Limits;
use crate::messages::quoted;
use crate::shape::Shape;

/// The board from which [`play`](super::play()) along `walk` gives `board`.
pub fn unplay(shape: &Shape, board: &Board, walk: &Walk) -> Result<Board> {
    board.check_fits(shape)?;
    walk.check(shape)?;
    gather(board.clone(), walk).ok_or_else(|| {
        let pit = quoted(shape.name_of(walk.pit()));
        Error::invalid(format!("pit {pit} is not the first that this walk, taken backwards, finds empty"))
    })
}

fn gather(mut board: Board, walk: &Walk) -> Option<Board> {
    for (pit, stones) in walk.drops(board.0.len()) {
        board.0[pit] = board.0[pit].checked_sub(&stones)?;
    }
    std::mem::replace(&mut board.0[walk.pit()], walk.steps()).is_zero().then_some(board)
}

/// Every unplay that leaves at most `max_stones`, by pit and then by the board that it leaves.
///
/// Under [`Rule::Walks`](crate::Rule::Walks) a loop of Rumas can give one board infinitely many
/// unplays. Without a bound, that is [`Error::InfiniteUnplays`].
pub fn unplays(
    shape: &Shape,
    board: &Board,
    max_stones: Option<&BigUint>,
    limits: &Limits,
) -> Result<Vec<Move>> {
    board.check_fits(shape)?;
    let fits = |board: &Board| max_stones.is_none_or(|most| board.total() <= *most);
    let leave = |walk: Walk| gather(board.clone(), &walk).filter(fits).map(|board| Move { walk, board });
    if let Some(cycle) = laps::cycle_with_long_walks(shape, board) {
        return Ok(Vec::from_iter(cycle.walk_of_unplay(board).and_then(leave)));
    }

    let playable = shape.playable();
    let stones: Vec<u64> = board.0.iter().map(saturating_u64).collect();
    let finds_empty = |hand: &Hand| hand.visits.get(&hand.at).is_some_and(|&visits| visits > stones[hand.at]);

    // A walk that never circles among Rumas is at most this long. If any unplay can circle, then
    // one does that is longer by at most one loop.
    let rumas = playable.rumas().count() as u64;
    let longest_direct = saturating_u64(&((board.total() + 1u32) * (rumas + 1)));
    // All that the hand holds ends up on the board.
    let bound = max_stones.map_or(u64::MAX, saturating_u64);
    let mut most_steps = bound.min(longest_direct.saturating_add(rumas));

    let (mut moves, mut bytes) = (BTreeMap::new(), 0);
    let mut hands = Hands::starting_at(shape, playable.rumas(), limits);
    while !hands.walking.is_empty() && hands.steps < most_steps {
        hands.step(bytes, |at| playable.before(at))?;
        let ended: Vec<_> = hands.walking.extract_if(.., |(hand, _)| finds_empty(hand)).collect();
        if hands.steps > longest_direct && !ended.is_empty() {
            if max_stones.is_none() {
                return Err(Error::InfiniteUnplays { witness: ruma_loop(shape) });
            }
            most_steps = bound;
        }
        for found in ended.into_iter().filter_map(|(_, mark)| leave(Walk::through(hands.retrace(mark)))) {
            bytes += found.footprint();
            limits.check(bytes, || format!("found {} unplays", moves.len()))?;
            moves.entry((found.pit(), found.board)).or_insert(found.walk);
        }
    }
    Ok(moves.into_iter().map(|((_, board), walk)| Move { walk, board }).collect())
}
