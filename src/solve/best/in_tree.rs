//! On an in-tree, such as the path, it is best always to play a full pit that is nearest the Ruma. A pit is
//! *full* when it holds as many stones as its depth, which is its distance from the Ruma.
//!
//! A pit at depth `d` that starts with `b ≤ d` stones and is entered `e` times can be played at most `floor((b + e)/d)`
//! times, and one that starts with more never. This rule overfills no pit, since a full one is played before any walk
//! passes it. So from the leaves inwards, each pit is entered as often as it could be, and played as often as that allows.
//!
//! Time is linear in the steps of the walks.

use std::collections::BTreeSet;
use std::iter::successors;

use crate::error::Result;
use crate::game::Walk;
use crate::limits::{Limits, progress};
use crate::shape::Shape;

pub(super) fn play(tree: &Shape, mut stones: Vec<u64>, limits: &Limits) -> Result<Vec<Walk>> {
    let playable = tree.playable();
    let depth = |pit| playable.shortest_walk(pit).unwrap_or(0);
    let mut full = BTreeSet::from_iter(playable.pits().map(|pit| (depth(pit), pit)));
    full.retain(|&(depth, pit)| stones[pit] == depth);

    let mut meter = limits.meter();
    let mut walks = limits.hold(Vec::new());
    while let Some((steps, pit)) = full.pop_first() {
        let made = walks.len();
        meter.tick(100 + 16 * steps, progress!(made; "banked {made} stones"))?;
        let walk = Walk::through(successors(Some(pit), |&at| playable.only_step(at)));
        stones[pit] = 0;
        for entered in walk.drops(stones.len()).map(|(pit, _)| pit) {
            stones[entered] = stones[entered].saturating_add(1);
            if stones[entered] == depth(entered) {
                full.insert((depth(entered), entered));
            }
        }
        walks.push(walk);
    }
    Ok(walks.into_inner())
}
