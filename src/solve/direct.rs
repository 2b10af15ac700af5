//! Shapes on which no move is a real choice. Time and memory are those of writing out the win.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::big::saturating_u64;
use crate::cycle::Orbit;
use crate::error::Result;
use crate::game::{Board, Walk, plays};
use crate::limits::{HeapSize, Limits, progress};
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
    let Some(moves) = step_of(shape, chain, board, limits)? else { return Ok(None) };
    let listed =
        |step| progress!(step, moves; "the board wins in {moves} moves, of which {step} were listed")();
    limits.poll_for((moves as usize).saturating_mul(2 * size_of::<Walk>()), || listed(0))?;
    let mut meter = limits.meter();
    let mut orbit = Orbit::new(chain.pits.len());
    let mut walks = limits.hold(Vec::new());
    for step in 0..moves {
        meter.tick(orbit.work_per_step(), || listed(step))?;
        let unplay = orbit.advance();
        walks.push(chain.walk(unplay.position, unplay.laps));
    }
    walks.items_mut().reverse();
    Ok(Some(walks.into_inner()))
}

/// How many unplays lead to a board, if any number does.
fn step_of(shape: &Shape, chain: &Chain, board: &Board, limits: &Limits) -> Result<Option<u64>> {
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
            Err(error) if error.is_the_methods_own() => break,
            found => pending.extend(found?.into_iter().map(|play| play.board)),
        }
    }
    Ok(false)
}

/// On an in-tree a full pit must be played before any behind it, and plays in different branches
/// can be swapped. So playing the full pit nearest the Ruma wins if anything does.
pub(super) fn on_tree(tree: &Shape, mut stones: Vec<u64>, limits: &Limits) -> Result<Option<Vec<Walk>>> {
    let playable = tree.playable();
    let depth = |pit| playable.shortest_walk(pit);
    let is_full = |pit: usize, stones: &[u64]| depth(pit) == Some(stones[pit]);
    let mut full_pits: BTreeSet<_> =
        (0..stones.len()).filter(|&pit| is_full(pit, &stones)).map(|pit| (depth(pit), pit)).collect();
    let mut meter = limits.meter();
    let mut walks = limits.hold(Vec::new());
    while let Some((_, pit)) = full_pits.pop_first() {
        let walk = Walk::through(std::iter::successors(Some(pit), |&vertex| playable.only_step(vertex)));
        stones[pit] = 0;
        for (entered, _) in walk.drops(stones.len()) {
            stones[entered] += 1;
            if is_full(entered, &stones) {
                full_pits.insert((depth(entered), entered));
            }
        }
        let made = walks.len();
        meter.tick(8 * walk.bytes() as u64, progress!(made; "made {made} moves"))?;
        walks.push(walk);
    }
    Ok(stones.iter().all(Zero::is_zero).then(|| walks.into_inner()))
}
