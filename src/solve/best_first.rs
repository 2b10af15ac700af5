//! Finds a shortest win on any shape, by A* from the given board (Hart, Nilsson and Raphael, IEEE Trans. Syst.
//! Sci. Cybern. 4, 1968).
//!
//! Boards are taken from a queue in order of the moves made plus a lower bound on the moves left. So when the
//! empty board is first taken, its route is a shortest one. Ties go to the board with the most moves made.
//! Where each play banks one stone, this is therefore a depth-first search that stops at its first win.
//!
//! If any win will do, boards are taken in order of their stones instead, and each is taken only once.
//!
//! Time and memory are linear in the boards that are met, which can be exponentially many.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::estimates::fewest_moves_left;
use super::known_plays::{KnownPlays, PlayId, sow_within_bounds};
use super::routes::{Route, trace_back};
use super::{Finding, Goal};
use crate::error::Result;
use crate::limits::{Limits, Map, progress};
use crate::shape::Shape;

/// A board in the queue. The fields are compared in order, and the greatest entry is taken first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    /// A lower bound on the moves of a win through this board, or if any win will do, the board's stones.
    priority: Reverse<u64>,
    moves: u64,
    board: usize,
}

/// Finds a win of at most `most_moves` moves, or reports a loss if there is none. The search keeps within `limits`, and
/// the list of the win's moves within `whole`.
pub(super) fn search(
    shape: &Shape,
    start: &[u64],
    most_moves: u64,
    goal: Goal,
    limits: &Limits,
    whole: &Limits,
) -> Result<Finding> {
    let playable = shape.playable();
    // Boards found later are tried first, and pits near a Ruma are best emptied early.
    let mut pits: Vec<usize> = playable.pits().collect();
    pits.sort_by_key(|&pit| Reverse(playable.longest_walk(pit)));

    let mut meter = limits.meter();
    let mut known_plays = KnownPlays::new(shape, limits);
    let mut routes = limits.hold(Map::from_iter([(Box::from(start), Route::START)]));
    let mut queue = BinaryHeap::from([Queued { priority: Reverse(0), moves: 0, board: 0 }]);
    let mut queue_charge = limits.charge(0);
    let mut next = start.to_vec();

    while let Some(Queued { moves, board: number, .. }) = queue.pop() {
        // Skip this entry if the board has since been queued with a shorter route.
        let Some((board, _)) = routes.get_index(number).filter(|(_, route)| route.cost == moves) else {
            continue;
        };
        let board: Box<[u64]> = board.clone();
        if board.iter().all(|&stones| stones == 0) {
            return Ok(Finding::Win(known_plays.walks(&trace_back(&routes, number), whole)?));
        }
        for &pit in pits.iter().filter(|&&pit| board[pit] > 0) {
            for (index, drops) in known_plays.from(pit, board[pit])?.iter().enumerate() {
                let boards = routes.len();
                let searched =
                    progress!(boards; "searched {boards} boards without settling whether this one wins");
                meter.tick(200 + start.len() as u64, searched)?;
                next.copy_from_slice(&board);
                let moves = moves + 1;
                if !sow_within_bounds(shape, &mut next, pit, drops) {
                    continue;
                }
                let shortest_possible_win = moves.saturating_add(fewest_moves_left(shape, &next));
                if shortest_possible_win <= most_moves
                    && routes
                        .get(next.as_slice())
                        .is_none_or(|known| goal == Goal::Shortest && moves < known.cost)
                {
                    let found = routes.insert(
                        next.as_slice().into(),
                        Route {
                            cost: moves,
                            last: Some((number, PlayId { pit, stones: board[pit], index })),
                        },
                    );
                    let priority = if goal == Goal::Any { next.iter().sum() } else { shortest_possible_win };
                    queue.push(Queued { priority: Reverse(priority), moves, board: found });
                    queue_charge.set(queue.capacity() * size_of::<Queued>());
                }
            }
        }
    }
    Ok(Finding::Loss)
}
