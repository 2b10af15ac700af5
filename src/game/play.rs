//! Play: lift all `k` stones from a pit and sow them along `k` edges that end at a Ruma.

use std::collections::HashSet;

use num_bigint::BigUint;
use num_traits::Zero;

use super::hands::{Hands, LONGEST_FOLLOWED, walk_too_long};
use super::{Board, Move, Walk, laps};
use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::messages::quoted;
use crate::shape::Shape;

/// The board after sowing along `walk`, which needs as many steps as its pit has stones.
pub fn play(shape: &Shape, board: &Board, walk: &Walk) -> Result<Board> {
    board.check_fits(shape)?;
    walk.check(shape)?;
    let (held, steps) = (&board.0[walk.pit()], walk.steps());
    if *held != steps {
        let pit = quoted(shape.name_of(walk.pit()));
        return Err(Error::invalid(format!("pit {pit} holds {held}, but the walk has length {steps}")));
    }
    Ok(sow(board.clone(), walk))
}

/// The pit is emptied first, so a walk that comes round again drops stones in it.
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
pub fn plays(shape: &Shape, board: &Board, limits: &Limits) -> Result<Vec<Move>> {
    board.check_fits(shape)?;
    let long_cycle = laps::cycle_with_long_walks(shape, board);
    let (mut moves, mut bytes) = (Vec::new(), 0);
    for (pit, stones) in board.0.iter().enumerate().filter(|(_, stones)| !stones.is_zero()) {
        let walks = match &long_cycle {
            Some(cycle) => Vec::from_iter(cycle.walk_of_play(pit, stones)),
            None => walks_from(shape, pit, saturating_u64(stones), &limits.less(bytes))?,
        };
        for walk in walks {
            let play = Move { board: sow(board.clone(), &walk), walk };
            bytes += play.footprint();
            limits.check(bytes, || format!("found {} plays", moves.len()))?;
            moves.push(play);
        }
    }
    Ok(moves)
}

/// One walk for each way that `stones` from `pit` can fall.
pub(crate) fn walks_from(shape: &Shape, pit: usize, stones: u64, limits: &Limits) -> Result<Vec<Walk>> {
    let playable = shape.playable();
    if !playable.may_end_in(pit, stones) {
        return Ok(Vec::new());
    }
    if stones > LONGEST_FOLLOWED {
        return Err(walk_too_long());
    }
    let mut hands = Hands::starting_at(shape, [pit], limits);
    for left in (0..stones).rev() {
        hands.step(0, |at| playable.after(at).filter(move |&next| playable.may_end_in(next, left)))?;
    }
    let mut falls = HashSet::new();
    let ended = hands.walking.iter().filter(|(hand, _)| shape.is_ruma(hand.at) && falls.insert(&hand.visits));
    Ok(ended
        .map(|&(_, mark)| Walk::through(hands.retrace(mark).collect::<Vec<_>>().into_iter().rev()))
        .collect())
}
