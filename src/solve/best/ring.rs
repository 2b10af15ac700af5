//! Finds the best plays from a lost board on a cycle with one Ruma. The pits may hold numbers of any size.
//!
//! It lists every board that plays can reach, breadth first, and takes the one with the fewest stones. Time and
//! memory are linear in those boards. They are usually few, since a random board has fewer than one play on
//! average, but from `(1, 2, …, m)` there are at least `2^m`.

use crate::error::Result;
use crate::game::{Board, Walk, plays};
use crate::limits::{HeapSize, Limits, Map, progress};
use crate::shape::Shape;
use crate::solve::routes::{Route, trace_back};

pub(super) fn play(cycle: &Shape, start: &Board, limits: &Limits) -> Result<Vec<Walk>> {
    let mut meter = limits.meter();
    let mut routes = limits.hold(Map::from_iter([(start.clone(), Route::START)]));
    let mut emptiest = (start.total(), 0);
    let mut number = 0;
    while let Some((board, _)) = routes.get_index(number) {
        meter.tick(64 * board.bytes() as u64, progress!(number; "played out {number} boards"))?;
        emptiest = emptiest.min((board.total(), number));
        for play in plays(cycle, board, limits)? {
            if !routes.contains_key(&play.board) {
                routes.insert(play.board, Route { cost: 0, last: Some((number, play.walk)) });
            }
        }
        number += 1;
    }
    Ok(trace_back(&routes, emptiest.1))
}
