//! Solves a *chain*, which is a path or a cycle with one Ruma.
//!
//! On a chain each board has at most one unplay. So the winning boards form one sequence, the *orbit* of the
//! empty board, in which the totals increase. A board wins exactly when it is in that sequence, and its only
//! win undoes the unplays that lead to it.
//!
//! A path is decided by the formula in `path`, and a cycle by following the orbit up to the board's total.
//! Listing the moves takes one step of the orbit for each move.

use num_bigint::BigUint;

use super::moves_listed;
use crate::big::{saturating_u64, saturating_usize};
use crate::cycle::Orbit;
use crate::error::Result;
use crate::game::{Board, Walk, plays};
use crate::limits::Limits;
use crate::path;
use crate::shape::{Chain, Shape};

/// On a cycle, this many boards are searched for a quick proof of a loss before the orbit is followed.
const BOARDS_PLAYED_OUT: usize = 1000;

/// The win of the board that is this many unplays from the empty one.
pub(super) fn play_out(chain: &Chain, moves: u64, limits: &Limits) -> Result<Vec<Walk>> {
    limits
        .poll_for(saturating_usize(moves).saturating_mul(2 * size_of::<Walk>()), || moves_listed(0, moves))?;
    let mut meter = limits.meter();
    let mut orbit = Orbit::new(chain.pits.len());
    let mut walks = limits.hold(Vec::new());
    for step in 0..moves {
        meter.tick(orbit.work_per_step(), || moves_listed(step, moves))?;
        let unplay = orbit.advance();
        walks.push(chain.walk(unplay.position, unplay.laps));
    }
    walks.items_mut().reverse();
    Ok(walks.into_inner())
}

/// The number of unplays that lead from the empty board to `board`, or `None` if it loses.
pub(super) fn fewest_moves(
    shape: &Shape,
    chain: &Chain,
    board: &Board,
    limits: &Limits,
) -> Result<Option<u64>> {
    let pits: Vec<BigUint> = chain.pits.iter().map(|&pit| board.0[pit].clone()).collect();
    if !chain.wraps {
        let bins: Vec<u64> = pits.iter().map(saturating_u64).collect();
        return Ok(path::is_winning(&bins).then(|| saturating_u64(&board.total())));
    }
    if runs_out_of_plays(shape, board, limits)? {
        return Ok(None);
    }
    let orbit = Orbit::last_within(pits.len(), &board.total(), limits)?;
    Ok((orbit.pits() == pits).then(|| orbit.step()))
}

/// Whether a short search shows that every sequence of plays gets stuck. On a cycle a board has fewer than one
/// play on average, so this settles most losing boards at once.
fn runs_out_of_plays(cycle: &Shape, board: &Board, limits: &Limits) -> Result<bool> {
    let mut pending = limits.hold(vec![board.clone()]);
    for _ in 0..BOARDS_PLAYED_OUT {
        let Some(board) = pending.pop() else { return Ok(true) };
        if board.is_cleared() {
            break;
        }
        match plays(cycle, &board, limits) {
            Err(error) if error.can_try_another_method() => break,
            found => pending.extend(found?.into_iter().map(|play| play.board)),
        }
    }
    Ok(false)
}
