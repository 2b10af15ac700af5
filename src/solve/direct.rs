//! Shapes on which no move is a real choice.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::big::saturating_u64;
use crate::cycle::Orbit;
use crate::error::Result;
use crate::game::{Board, Walk, plays};
use crate::limits::{Limits, progress};
use crate::path;
use crate::shape::{Chain, Shape};

/// How many boards are played out on a cycle, before its orbit is followed.
const BOARDS_PLAYED_OUT: usize = 1000;

/// A total has at most one winning board, and its only win undoes the unplays that lead to it.
pub(super) fn on_chain(
    shape: &Shape,
    chain: &Chain,
    board: &Board,
    limits: &Limits,
) -> Result<Option<Vec<Walk>>> {
    let pits: Vec<BigUint> = chain.pits.iter().map(|&pit| board.0[pit].clone()).collect();
    let total = board.total();
    let moves = if chain.wraps {
        if runs_out_of_plays(shape, board, limits)? {
            return Ok(None);
        }
        let orbit = Orbit::last_within(pits.len(), &total, limits)?;
        (orbit.pits() == pits).then(|| orbit.step())
    } else {
        path::is_winning(&pits.iter().map(saturating_u64).collect::<Vec<_>>()).then(|| saturating_u64(&total))
    };
    let Some(moves) = moves else { return Ok(None) };

    let mut orbit = Orbit::new(pits.len());
    let mut bytes = (moves as usize).saturating_mul(2 * size_of::<Walk>());
    let (mut walks, mut meter) = (Vec::new(), limits.meter());
    for step in 0..moves {
        let listed = progress!(step, moves; "the board wins in {moves} moves, of which {step} were listed");
        meter.spend(orbit.work_per_step(), bytes, listed)?;
        let (position, laps) = orbit.advance();
        let walk = chain.walk(position, laps);
        bytes += 2 * walk.footprint();
        walks.push(walk);
    }
    walks.reverse();
    Ok(Some(walks))
}

/// On a cycle a board has fewer than one play on average, so most losing boards are played out at once.
fn runs_out_of_plays(cycle: &Shape, board: &Board, limits: &Limits) -> Result<bool> {
    let mut pending = vec![board.clone()];
    for _ in 0..BOARDS_PLAYED_OUT {
        match pending.pop() {
            None => return Ok(true),
            Some(board) if board.is_cleared() => break,
            Some(board) => {
                let held = (1 + pending.len()) * board.footprint();
                match plays(cycle, &board, &limits.less(held)) {
                    Err(error) if error.is_the_methods_own() => break,
                    found => pending.extend(found?.into_iter().map(|play| play.board)),
                }
            }
        }
    }
    Ok(false)
}

/// On an in-tree a full pit must be played before any behind it, and plays in different branches
/// can be swapped. So playing the full pit nearest the Ruma wins if anything does.
pub(super) fn on_tree(tree: &Shape, mut stones: Vec<u64>, limits: &Limits) -> Result<Option<Vec<Walk>>> {
    let playable = tree.playable();
    let full = |pit: usize, stones: &[u64]| {
        playable.shortest_walk(pit).filter(|&depth| depth == stones[pit]).map(|depth| (depth, pit))
    };
    let mut playable_now: BTreeSet<_> = (0..stones.len()).filter_map(|pit| full(pit, &stones)).collect();
    let (mut walks, mut bytes, mut meter) = (Vec::new(), 0, limits.meter());
    while let Some((_, pit)) = playable_now.pop_first() {
        let walk = Walk::through(std::iter::successors(Some(pit), |&vertex| playable.only_step(vertex)));
        stones[pit] = 0;
        for (entered, _) in walk.drops(stones.len()) {
            stones[entered] += 1;
            playable_now.extend(full(entered, &stones));
        }
        bytes += 2 * walk.footprint();
        meter.spend(
            8 * walk.footprint() as u64,
            bytes,
            progress!(walks.len(); "made {} moves", walks.len()),
        )?;
        walks.push(walk);
    }
    Ok(stones.iter().all(Zero::is_zero).then_some(walks))
}
