//! Finds the best plays from a lost board on a ring. The pits may hold numbers of any size.
//!
//! It visits every board that plays can reach, depth first, and takes the one with the fewest stones. With one Ruma a
//! board has only one unplay, so no board is reached twice, and none need be remembered. The boards are usually few
//! there, since a random one has fewer than one play on average. But from `(1, 2, …, m)` there are at least `2^m`.

use num_bigint::BigUint;

use crate::error::Result;
use crate::game::{Board, Walk};
use crate::limits::{HeapSize, Limits, Set, progress};
use crate::shape::Ring;
use crate::solve::ring::walks_of;

pub(super) fn play(ring: &Ring, start: &Board, limits: &Limits) -> Result<Vec<Walk>> {
    let can_repeat = ring.positions_of_rumas().count() > 1;
    let mut meter = limits.meter();
    let mut seen = limits.hold(Set::default());
    let mut visited = 0u64;
    // The pits that were played to reach the present board, and the same for the emptiest board so far.
    let mut pits = Vec::new();
    let mut emptiest = (start.total(), Vec::new());
    // Each board that is waiting, with the number of plays before its last one, and the pit of that one.
    let mut waiting = limits.hold(vec![(start.clone(), (0, None))]);
    // The board is lost, so no game leaves fewer stones than one.
    while emptiest.0 > BigUint::ONE
        && let Some((board, (earlier_plays, last_pit))) = waiting.pop()
    {
        visited += 1;
        let searched = progress!(
            visited;
            "searched {visited} boards and found a way to bank {} stones, but more may be possible",
            start.total() - &emptiest.0
        );
        meter.tick(2 * board.bytes() as u64, searched)?;
        pits.truncate(earlier_plays);
        pits.extend(last_pit);
        let total = board.total();
        if total < emptiest.0 {
            emptiest = (total, pits.clone());
        }
        for walk in ring.plays(&board) {
            let next = walk.played(&board);
            if !can_repeat || seen.insert(next.clone()).1 {
                waiting.push((next, (pits.len(), Some(walk.pit()))));
            }
        }
    }
    walks_of(ring, start, &emptiest.1, limits)
}
