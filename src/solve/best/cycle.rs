//! The best plays from a lost board of a cycle, whose pits may hold numbers of any size.
//!
//! A random board there has fewer than one play on average, so all the boards that can follow are listed.
//! They are usually few, but from `(1, 2, …, m)` there are at least `2^m`.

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
