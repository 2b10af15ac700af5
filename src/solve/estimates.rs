//! Two estimates of how near a board is to a win: a proved lower bound on its moves, and a heuristic cost that
//! only orders the plays.

use crate::shape::Shape;

/// A lower bound on the moves of any win. A play empties at most one pit, and banks one stone for each Ruma
/// that its walk enters.
pub(super) fn fewest_moves_left(shape: &Shape, board: &[u64]) -> u64 {
    let occupied_pits = board.iter().filter(|&&stones| stones > 0).count() as u64;
    let stones: u64 = board.iter().sum();
    match shape.playable().most_rumas_per_walk() {
        Some(most_lost_in_a_move) => occupied_pits.max(stones.div_ceil(most_lost_in_a_move.max(1))),
        None if shape.playable().rumas_are_sinks() => stones,
        None => occupied_pits,
    }
}

/// A guess at how hard a pit is to empty when it holds 0, 1, 2, … stones, up to the length of its longest walk.
/// `has_walk[k]` says whether the pit has a walk of `k` steps.
///
/// The cost grows with the pit's distance from a Ruma, with the stones that it lacks for its next play, and
/// with the stones that it holds, since a full pit is easily overfilled. The weights were tuned on grids.
pub(super) fn costs_of_pit(shape: &Shape, pit: usize, has_walk: &[bool]) -> Vec<u64> {
    let distance = shape.playable().shortest_walk(pit).unwrap_or(0);
    let longest = has_walk.iter().rposition(|&has_walk| has_walk).unwrap_or(0);
    let mut costs = vec![0; longest + 1];
    let mut lacking = 0;
    for stones in (1..=longest).rev() {
        lacking = if has_walk[stones] { 0 } else { lacking + 1 };
        costs[stones] = distance * (2 * lacking + 3) + (stones * stones) as u64;
    }
    costs
}
