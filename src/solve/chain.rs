//! The path and the cycle. A total has at most one winning board, and its only win undoes the unplays that lead to it.

use num_bigint::BigUint;

use super::moves_listed;
use crate::big::{saturating_u64, saturating_usize};
use crate::cycle::Orbit;
use crate::error::Result;
use crate::game::{Board, Walk, plays};
use crate::limits::Limits;
use crate::path;
use crate::shape::{Chain, Shape};

/// How many boards are played out on a cycle, before its orbit is followed.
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

/// How many unplays lead to a board, if any number does.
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

/// On a cycle a board has fewer than one play on average, so most losing boards are played out at once.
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
