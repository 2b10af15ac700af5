//! Play: lift all `k` stones from a pit and sow them along `k` edges that end at a Ruma.

use num_bigint::BigUint;
use num_traits::Zero;

use super::moves::MoveList;
use super::{Board, Move, Walk, walks};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::messages::quoted;
use crate::shape::Shape;

/// The board after sowing along `walk`, which needs as many steps as its pit has stones.
///
/// # Errors
///
/// [`Error::Invalid`] if the board or the walk does not fit the shape and its rule, or if the pit does not hold as
/// many stones as the walk has steps.
pub fn play(shape: &Shape, board: &Board, walk: &Walk) -> Result<Board> {
    play_on(shape, board.clone(), walk)
}

/// As [`play`], but changes the board that it is given instead of a copy.
pub(crate) fn play_on(shape: &Shape, board: Board, walk: &Walk) -> Result<Board> {
    board.check_fits(shape)?;
    walk.check(shape)?;
    let held = &board.0[walk.pit()];
    let steps = walk.steps();
    if *held != steps {
        let pit = quoted(shape.name_of(walk.pit()));
        return Err(Error::invalid(format!("pit {pit} holds {held}, but the walk has length {steps}")));
    }
    Ok(sow(board, walk))
}

/// Plays along a walk without checking it. The pit is emptied first, so a walk that comes round again drops stones
/// in it.
pub(crate) fn sow(mut board: Board, walk: &Walk) -> Board {
    board.0[walk.pit()] = BigUint::ZERO;
    for (pit, stones) in walk.drops(board.0.len()) {
        board.0[pit] += stones;
    }
    board
}

/// Every play from a board, by pit. Of the walks that leave the same board, one is given.
///
/// The cost is the number of different ways to drop the stones, which on a dense shape is exponential.
///
/// # Errors
///
/// [`Error::Invalid`] if the board does not have one number for each pit. [`Error::Limit`] if a walk would have over
/// 10^7 steps, except on a ring. [`Error::Limit`] or [`Error::Cancelled`] if `limits` stop the work.
pub fn plays(shape: &Shape, board: &Board, limits: &Limits) -> Result<Vec<Move>> {
    board.check_fits(shape)?;
    let limits = &limits.for_call();
    let mut found = MoveList::new(limits);
    for (pit, stones) in board.0.iter().enumerate().filter(|(_, stones)| !stones.is_zero()) {
        for walk in walks::of_length(shape, pit, stones, limits)? {
            let left = sow(board.clone(), &walk);
            found.push(walk, left)?;
        }
    }
    Ok(found.into_vec())
}
