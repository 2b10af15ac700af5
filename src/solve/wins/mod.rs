//! Counts the ways to win from a board: the paths in the game graph from it to the empty board.
//!
//! Each independent part is counted by itself. Plays in different parts commute, so wins of `a` and `b` moves
//! in two parts can be interleaved in `C(a + b, a)` ways. A path, or a cycle with one Ruma, has at most one
//! win. `graded` counts the wins of a grid, an in-tree or another graded part without listing any boards, and
//! `search` counts those of any part.

mod graded;
mod search;

use num_bigint::BigUint;

use super::{brief_verdict, chain, loss, portfolio, to_u64s};
use crate::big::binomial;
use crate::error::Result;
use crate::game::Board;
use crate::limits::{Limits, Map, Metered};
use crate::shape::Shape;

/// Pairs of a number of moves and the number of wins of that length.
type WinsByMoves = Vec<(u64, BigUint)>;

/// The number of ways to win from a board, which is 0 if it loses and 1 if it is empty.
///
/// Walks that leave the same board count as one, as they do in the game graph.
///
/// ```
/// use sowing::{Limits, Shape, solve::wins};
///
/// assert_eq!(wins(&Shape::family("star:2x2")?, &[1, 0, 2, 2].into(), &Limits::default())?, 10u32.into());
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if the board does not have one number for each pit, and
/// [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the work meets a
/// limit on memory, time or size, or is cancelled. [`Error::Disagreement`](crate::Error::Disagreement) means
/// that a result failed its check, which is a fault in this library.
pub fn wins(shape: &Shape, board: &Board, limits: &Limits) -> Result<BigUint> {
    board.check_fits(shape)?;
    let limits = &limits.for_call();
    if is_seen_to_lose(shape, board, limits)? {
        return Ok(BigUint::ZERO);
    }
    let mut wins = limits.hold(Map::from_iter([(0, BigUint::from(1u32))]));
    for part in shape.parts() {
        let in_part = wins_in_part(&part.shape, &board.within(part.pits()), limits)?;
        wins = interleaved(&wins, &in_part, limits)?;
        if wins.is_empty() {
            break;
        }
    }
    Ok(wins.values().sum())
}

/// Whether a test shows that the board loses. Deciding a board is far quicker than counting its wins, except on
/// a shape with cycles where a walk can pass a Ruma. There only the simple reasons to lose are tried.
fn is_seen_to_lose(shape: &Shape, board: &Board, limits: &Limits) -> Result<bool> {
    if portfolio::any_win_settles(shape) {
        return Ok(!brief_verdict(shape, board, limits)?.is_winning());
    }
    Ok(loss::find(shape, board, &limits.for_step(portfolio::FIRST_ROUND_BYTES)).is_some())
}

fn wins_in_part(part: &Shape, board: &Board, limits: &Limits) -> Result<WinsByMoves> {
    if let Some(chain) = part.as_chain() {
        let moves = chain::fewest_moves(part, chain, board, limits)?;
        return Ok(Vec::from_iter(moves.map(|moves| (moves, 1u32.into()))));
    }
    let stones = to_u64s(board)?;
    if part.playable().is_graded() {
        return Ok(vec![(stones.iter().sum(), graded::count(part, &stones, limits)?)]);
    }
    search::count(part, &stones, limits)
}

/// The wins of two independent games played together, by their number of moves.
fn interleaved(
    ours: &Map<u64, BigUint>,
    theirs: &WinsByMoves,
    limits: &Limits,
) -> Result<Metered<Map<u64, BigUint>>> {
    let mut both = limits.hold(Map::default());
    for (our_moves, our_wins) in ours {
        for (their_moves, their_wins) in theirs {
            let wins = binomial(*our_moves, *their_moves, limits)? * our_wins * their_wins;
            both.change_entry(our_moves + their_moves, |sum| *sum += wins);
        }
    }
    Ok(both)
}
