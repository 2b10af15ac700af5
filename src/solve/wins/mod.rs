//! Counts the ways to win from a board: the paths in the game graph from it to the empty board.
//!
//! Plays in different parts commute, so wins of `a` and `b` moves in two parts can be shuffled in `C(a + b, a)` ways. A
//! path, or a cycle with one Ruma, has one win at most. `graded` counts those of a grid, an in-tree or the like without meeting a
//! board, and `search` those of any part.

mod graded;
mod search;

use num_bigint::BigUint;

use super::{brief_verdict, chain, in_words, loss, portfolio};
use crate::big::binomial;
use crate::error::Result;
use crate::game::Board;
use crate::limits::{Limits, Map, Metered};
use crate::shape::Shape;

/// Each number of moves that wins, with how many wins have it.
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
pub fn wins(shape: &Shape, board: &Board, limits: &Limits) -> Result<BigUint> {
    board.check_fits(shape)?;
    let limits = &limits.for_call();
    if is_seen_to_lose(shape, board, limits)? {
        return Ok(BigUint::ZERO);
    }
    let mut wins = limits.hold(Map::from_iter([(0, BigUint::from(1u32))]));
    for part in shape.parts() {
        let in_part = wins_in_part(&part.shape, &board.within(part.pits()), limits)?;
        wins = shuffled(&wins, &in_part, limits)?;
        if wins.is_empty() {
            break;
        }
    }
    Ok(wins.values().sum())
}

/// Deciding is far quicker than counting, except where a walk can pass a Ruma on a shape with cycles.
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
    let stones = in_words(board)?;
    if part.playable().is_graded() {
        return Ok(vec![(stones.iter().sum(), graded::count(part, &stones, limits)?)]);
    }
    search::count(part, &stones, limits)
}

fn shuffled(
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
