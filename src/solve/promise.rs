//! How near a board is to a win: a bound that is proved, and a guess that only orders the plays.

use crate::shape::Shape;

/// A play empties at most one pit, and loses at most as many stones as a walk has Rumas.
pub(super) fn fewest_moves_left(shape: &Shape, board: &[u64]) -> u64 {
    let occupied_pits = board.iter().filter(|&&stones| stones > 0).count() as u64;
    let stones: u64 = board.iter().sum();
    match shape.playable().most_rumas_per_walk() {
        Some(most_lost_in_a_move) => occupied_pits.max(stones.div_ceil(most_lost_in_a_move.max(1))),
        None if shape.playable().rumas_are_sinks() => stones,
        None => occupied_pits,
    }
}

/// How hard a pit looks to empty with 0, 1, 2, … stones, as far as its longest walk. `has_walk` goes by the steps.
///
/// Far pits are hard to empty and harder to fill up, and full ones are soon overfilled. The weights are tuned on grids.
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
