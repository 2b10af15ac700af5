//! Counts the wins on any shape, by playing out every board that can be reached, from the largest total down.
//!
//! Every play banks a stone. So once the boards of all larger totals have been played, the number of ways to
//! reach each board of the next total is known. Time is linear in the plays between those boards, and memory in
//! the boards of a few totals.
//!
//! Most of the boards that are met may be lost. The set of winning boards would let the search skip them, but
//! may itself be too large to build. So each round first tries the search without the set, and then tries to
//! build the set, within a budget of memory that grows eightfold from round to round.

use std::collections::BTreeMap;

use super::WinsByMoves;
use crate::count::{Options, WinningSet, winning_boards};
use crate::error::{Error, Limit, Result};
use crate::game::Scope;
use crate::limits::{Limits, Map, Metered, progress};
use crate::shape::Shape;
use crate::solve::known_plays::{KnownPlays, sow_within_bounds};

const FIRST_ROUND_BYTES: usize = 1 << 18;

/// The boards of one total, each with the ways to reach it.
type Reached = Metered<Map<Box<[u64]>, WinsByMoves>>;

pub(super) fn count(shape: &Shape, start: &[u64], limits: &Limits) -> Result<WinsByMoves> {
    let scope = Scope::all().max_stones(start.iter().sum::<u64>());
    let mut bytes = FIRST_ROUND_BYTES;
    loop {
        let error = match play_out(shape, start, None, &limits.for_step(bytes)) {
            Err(error @ Error::Limit { limit: Limit::Memory, .. }) => error,
            outcome => return outcome,
        };
        match winning_boards(shape, &scope, &Options::default(), &limits.for_step(bytes)) {
            Ok(winning) => return play_out(shape, start, Some(&winning), limits),
            Err(other) if !other.can_try_another_method() => return Err(other),
            Err(_) if bytes >= limits.max_memory() => return Err(error),
            Err(_) => bytes = bytes.saturating_mul(8),
        }
    }
}

fn play_out(
    shape: &Shape,
    start: &[u64],
    winning: Option<&WinningSet>,
    limits: &Limits,
) -> Result<WinsByMoves> {
    let all_stones: u64 = start.iter().sum();
    let mut meter = limits.meter();
    let mut known_plays = KnownPlays::new(shape, limits);
    let first: Reached = limits.hold(Map::from_iter([(start.into(), vec![(0, 1u32.into())])]));
    let mut by_total = BTreeMap::from([(all_stones, first)]);
    let mut next = start.to_vec();
    while let Some((total, boards)) = by_total.pop_last() {
        if total == 0 {
            return Ok(boards[0].clone());
        }
        let banked = all_stones - total;
        let counted =
            progress!(banked, all_stones; "counted the ways to bank {banked} of the {all_stones} stones");
        for (board, ways) in boards.iter() {
            if let Some(winning) = winning
                && !winning.contains(&board.iter().copied().collect(), limits)?
            {
                continue;
            }
            for pit in (0..board.len()).filter(|&pit| board[pit] > 0) {
                for drops in known_plays.from(pit, board[pit])? {
                    meter.tick(200 + start.len() as u64, counted)?;
                    next.copy_from_slice(board);
                    if sow_within_bounds(shape, &mut next, pit, drops) {
                        let reached =
                            by_total.entry(next.iter().sum()).or_insert_with(|| limits.hold(Map::default()));
                        reached.change_entry(next.as_slice().into(), |sum| add_with_a_move(sum, ways));
                    }
                }
            }
        }
    }
    Ok(Vec::new())
}

/// Adds the ways in `earlier` to `sum`, each made one move longer.
fn add_with_a_move(sum: &mut WinsByMoves, earlier: &WinsByMoves) {
    for (moves, ways) in earlier {
        match sum.iter_mut().find(|(known, _)| *known == moves + 1) {
            Some((_, known)) => *known += ways,
            None => {
                sum.reserve_exact(1);
                sum.push((moves + 1, ways.clone()));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::wins::graded;
    use crate::testing::limits;

    /// In real use the set is built only for large boards, so this test passes it in directly.
    #[test]
    fn the_set_of_winning_boards_changes_no_count() {
        let grid = Shape::family("grid:3x3").unwrap();
        let winning = winning_boards(&grid, &Scope::all(), &Options::default(), &limits()).unwrap();
        for board in winning.iter(&limits()).unwrap() {
            let stones = crate::solve::to_u64s(&board).unwrap();
            let by_flows = vec![(stones.iter().sum(), graded::count(&grid, &stones, &limits()).unwrap())];
            assert_eq!(play_out(&grid, &stones, Some(&winning), &limits()).unwrap(), by_flows);
            assert_eq!(play_out(&grid, &stones, None, &limits()).unwrap(), by_flows);
        }
    }
}
