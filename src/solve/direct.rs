//! Shapes on which no move is a real choice.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::big::saturating_u64;
use crate::cycle::Orbit;
use crate::error::Result;
use crate::game::{Board, Walk};
use crate::limits::Limits;
use crate::path;
use crate::shape::{Chain, Shape};

const MOVES_BETWEEN_CHECKS: u64 = 1 << 10;

/// A total has at most one winning board, and its only win undoes the unplays that lead to it.
pub(super) fn on_chain(chain: &Chain, board: &Board, limits: &Limits) -> Result<Option<Vec<Walk>>> {
    let pits: Vec<BigUint> = chain.pits.iter().map(|&pit| board.0[pit].clone()).collect();
    let total = board.total();
    let moves = if chain.wraps {
        let orbit = Orbit::last_within(pits.len(), &total, limits)?;
        (orbit.pits() == pits).then(|| orbit.step())
    } else {
        path::is_winning(&pits.iter().map(saturating_u64).collect::<Vec<_>>()).then(|| saturating_u64(&total))
    };
    let Some(moves) = moves else { return Ok(None) };

    let mut orbit = Orbit::new(pits.len());
    let mut bytes = (moves as usize).saturating_mul(2 * size_of::<Walk>());
    let mut walks = Vec::new();
    for step in 0..moves {
        if step.is_multiple_of(MOVES_BETWEEN_CHECKS) {
            limits
                .check(bytes, || format!("the board wins in {moves} moves, of which {step} were listed"))?;
        }
        let (position, laps) = orbit.advance();
        let walk = chain.walk(position, laps);
        bytes += 2 * walk.footprint();
        walks.push(walk);
    }
    walks.reverse();
    Ok(Some(walks))
}

/// On an in-tree a full pit must be played before any behind it, and plays in different branches
/// can be swapped. So playing the full pit nearest the Ruma wins if anything does.
pub(super) fn on_tree(tree: &Shape, mut stones: Vec<u64>, limits: &Limits) -> Result<Option<Vec<Walk>>> {
    let playable = tree.playable();
    let full = |pit: usize, stones: &[u64]| {
        playable.shortest_walk(pit).filter(|&depth| depth == stones[pit]).map(|depth| (depth, pit))
    };
    let mut playable_now: BTreeSet<_> = (0..stones.len()).filter_map(|pit| full(pit, &stones)).collect();
    let (mut walks, mut bytes) = (Vec::new(), 0);
    while let Some((_, pit)) = playable_now.pop_first() {
        let walk = Walk::through(std::iter::successors(Some(pit), |&vertex| playable.only_step(vertex)));
        stones[pit] = 0;
        for (entered, _) in walk.drops(stones.len()) {
            stones[entered] += 1;
            playable_now.extend(full(entered, &stones));
        }
        bytes += 2 * walk.footprint();
        limits.check(bytes, || format!("made {} moves", walks.len()))?;
        walks.push(walk);
    }
    Ok(stones.iter().all(Zero::is_zero).then_some(walks))
}
