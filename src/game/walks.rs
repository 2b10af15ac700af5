//! Lists the walks that a play or an unplay can take. When several walks move the same stones, they are merged.

use std::collections::HashSet;

use num_bigint::BigUint;

use super::frontier::{Frontier, LONGEST_FOLLOWED, PartialWalk, walk_too_long};
use super::{Board, Walk, laps};
use crate::big::saturating_u64;
use crate::error::Result;
use crate::limits::Limits;
use crate::shape::Shape;

/// The walks of exactly `steps` from `pit` to a Ruma.
pub(super) fn of_length(shape: &Shape, pit: usize, steps: &BigUint, limits: &Limits) -> Result<Vec<Walk>> {
    match laps::ring_with_long_walks(shape, steps) {
        Some(ring) => Ok(Vec::from_iter(ring.play_from(pit, steps).map(|walk| walk.to_walk()))),
        None => walks_from(shape, pit, saturating_u64(steps), limits),
    }
}

/// As [`of_length`], but always follows the walks a step at a time, even round a ring.
pub(crate) fn walks_from(shape: &Shape, pit: usize, steps: u64, limits: &Limits) -> Result<Vec<Walk>> {
    let playable = shape.playable();
    if !playable.may_end_in(pit, steps) {
        return Ok(Vec::new());
    }
    if steps > LONGEST_FOLLOWED {
        return Err(walk_too_long());
    }
    let mut frontier = Frontier::starting_at(shape, [pit], limits);
    for left in (0..steps).rev() {
        frontier.step(|at| playable.after(at).filter(move |&next| playable.may_end_in(next, left)))?;
    }
    let mut seen_visits = HashSet::new();
    let ended = frontier
        .walks()
        .iter()
        .filter(|(walk, _)| shape.is_ruma(walk.at) && seen_visits.insert(&walk.visits));
    Ok(ended.map(|&(_, end)| frontier.walk_forwards_to(end)).collect())
}

/// The walks of up to `most_steps` that, followed back from a Ruma, end at the first pit that they find empty.
pub(super) fn back_to_empty_pit(
    shape: &Shape,
    board: &Board,
    most_steps: u64,
    limits: &Limits,
) -> Result<Vec<Walk>> {
    if let Some(ring) = board.0.iter().max().and_then(|fullest| laps::ring_with_long_walks(shape, fullest)) {
        return Ok(ring.unplays(board).map(|walk| walk.to_walk()).collect());
    }
    let playable = shape.playable();
    let stones: Vec<u64> = board.0.iter().map(saturating_u64).collect();
    let finds_empty =
        |walk: &PartialWalk| !shape.is_ruma(walk.at) && walk.visits_to(walk.at) > stones[walk.at];

    let mut found = limits.hold(Vec::new());
    let mut frontier = Frontier::starting_at(shape, playable.rumas(), limits);
    while !frontier.walks().is_empty() && frontier.steps < most_steps {
        frontier.step(|at| playable.before(at))?;
        for end in frontier.take_ended(finds_empty) {
            found.push(Walk::through(frontier.retrace(end)));
        }
    }
    Ok(found.into_inner())
}
