//! Unplay: walk back from a Ruma, taking a stone from each vertex, and put them all in the first empty pit.

use num_bigint::BigUint;
use num_traits::{CheckedSub, Zero};

use super::moves::MoveList;
use super::{Board, Move, Walk, walks};
use crate::error::{Error, Result};
use crate::finiteness::longest_unplay;
use crate::limits::Limits;
use crate::messages::quoted;
use crate::shape::Shape;

/// The board from which [`play`](super::play()) along `walk` gives `board`.
///
/// # Errors
///
/// [`Error::Invalid`] if the board or the walk does not fit the shape and its rule, or if the walk, taken backwards,
/// does not end at the first pit that it finds empty.
pub fn unplay(shape: &Shape, board: &Board, walk: &Walk) -> Result<Board> {
    board.check_fits(shape)?;
    walk.check(shape)?;
    gather(board.clone(), walk).ok_or_else(|| {
        let pit = quoted(shape.name_of(walk.pit()));
        Error::invalid(format!("pit {pit} is not the first that this walk, taken backwards, finds empty"))
    })
}

/// Undoes a play along this walk. Returns `None` if a pit lacks a stone that the walk takes back, or if the walk's
/// own pit is not then empty.
fn gather(mut board: Board, walk: &Walk) -> Option<Board> {
    for (pit, stones) in walk.drops(board.0.len()) {
        board.0[pit] = board.0[pit].checked_sub(&stones)?;
    }
    std::mem::replace(&mut board.0[walk.pit()], walk.steps()).is_zero().then_some(board)
}

/// Every unplay that leaves at most `max_stones`, by pit and then by the board that it leaves.
///
/// # Errors
///
/// [`Error::InfiniteUnplays`] if there is no bound and the board has infinitely many unplays, which a loop of Rumas
/// can cause under [`Rule::Walks`](crate::Rule::Walks). Otherwise it fails as [`plays`](super::plays) does, with
/// [`Error::Invalid`], [`Error::Limit`] or [`Error::Cancelled`].
pub fn unplays(
    shape: &Shape,
    board: &Board,
    max_stones: Option<&BigUint>,
    limits: &Limits,
) -> Result<Vec<Move>> {
    board.check_fits(shape)?;
    let most_steps = longest_unplay(shape, board.stones(), max_stones)?;
    let fits = |board: &Board| max_stones.is_none_or(|most| board.total() <= *most);
    let limits = &limits.for_call();
    let mut found = MoveList::new(limits);
    for walk in walks::back_to_empty_pit(shape, board, most_steps, limits)? {
        if let Some(left) = gather(board.clone(), &walk).filter(fits) {
            found.push(walk, left)?;
        }
    }
    let mut moves = found.into_vec();
    moves.sort_by(|a, b| (a.pit(), &a.board).cmp(&(b.pit(), &b.board)));
    moves.dedup_by(|a, b| a.board == b.board);
    Ok(moves)
}
