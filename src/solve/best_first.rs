//! Any shape, by A* from the given board (Hart, Nilsson and Raphael, IEEE Trans. Syst. Sci. Cybern. 4, 1968).
//!
//! It goes by a lower bound on the moves left. So the first time that the empty board is taken from the queue, its route is a shortest one. Ties
//! go to the deepest board, so where each play loses one stone this is a depth-first search that stops at its first win.
//!
//! Time and memory are linear in the boards that are met, which can be exponentially many.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Finding;
use super::promise::fewest_moves_left;
use crate::error::Result;
use crate::game::{Walk, walks_from};
use crate::limits::{HeapSize, Limits, Map, Metered, progress};
use crate::shape::Shape;

/// The best way to each board so far. A board's number is its place here.
type Routes = Metered<Map<Box<[u64]>, Route>>;

struct Route {
    moves: u64,
    /// The number of the board before, and the play from it.
    last: Option<(usize, Walk)>,
}

impl HeapSize for Route {
    fn heap_bytes(&self) -> usize {
        self.last.as_ref().map_or(0, |(_, walk)| size_of_val(walk.head()))
    }
}

/// The greatest is taken first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    shortest_possible_win: Reverse<u64>,
    moves: u64,
    board: usize,
}

/// A board that takes more than `most_moves` counts as lost.
pub(super) fn search(shape: &Shape, start: &[u64], most_moves: u64, limits: &Limits) -> Result<Finding> {
    let playable = shape.playable();
    // Boards found later are tried first, and pits near a Ruma are best emptied early.
    let mut pits: Vec<usize> = playable.pits().collect();
    pits.sort_by_key(|&pit| Reverse(playable.longest_walk(pit)));

    let mut meter = limits.meter();
    let mut known_walks = KnownWalks(limits.hold(Map::default()));
    let mut routes: Routes = limits.hold(Map::default());
    routes.insert(start.into(), Route { moves: 0, last: None });
    let mut queue = BinaryHeap::from([Queued { shortest_possible_win: Reverse(0), moves: 0, board: 0 }]);
    let mut queue_charge = limits.charge(0);
    let mut next = start.to_vec();

    while let Some(Queued { moves, board: number, .. }) = queue.pop() {
        // It has been queued again with a shorter route.
        let Some((board, _)) = routes.get_index(number).filter(|(_, route)| route.moves == moves) else {
            continue;
        };
        let board = board.clone();
        if board.iter().all(|&stones| stones == 0) {
            return Ok(Finding::Win(trace_back(&routes, number)));
        }
        for &pit in pits.iter().filter(|&&pit| board[pit] > 0) {
            for walk in known_walks.from(shape, pit, board[pit], limits)? {
                let boards = routes.len();
                let searched =
                    progress!(boards; "searched {boards} boards without settling whether this one wins");
                meter.tick(200 + start.len() as u64, searched)?;
                next.copy_from_slice(&board);
                let moves = moves + 1;
                if !sow_within_bounds(shape, &mut next, walk) {
                    continue;
                }
                let shortest_possible_win = moves.saturating_add(fewest_moves_left(shape, &next));
                if shortest_possible_win <= most_moves
                    && routes.get(next.as_slice()).is_none_or(|known| moves < known.moves)
                {
                    let found = routes
                        .insert(next.as_slice().into(), Route { moves, last: Some((number, walk.clone())) });
                    let shortest_possible_win = Reverse(shortest_possible_win);
                    queue.push(Queued { shortest_possible_win, moves, board: found });
                    queue_charge.set(queue.capacity() * size_of::<Queued>());
                }
            }
        }
    }
    Ok(Finding::Loss)
}

/// By pit and by its stones. The ways that they can fall do not depend on the rest of the board.
struct KnownWalks(Metered<Map<(usize, u64), Vec<Walk>>>);

impl KnownWalks {
    fn from(&mut self, shape: &Shape, pit: usize, stones: u64, limits: &Limits) -> Result<&[Walk]> {
        let number = match self.0.get_index_of(&(pit, stones)) {
            Some(number) => number,
            None => self.0.insert((pit, stones), walks_from(shape, pit, stones, limits)?),
        };
        Ok(&self.0[number])
    }
}

/// Plays, unless that would fill a pit past its longest walk, from where it could never be sown.
fn sow_within_bounds(shape: &Shape, board: &mut [u64], walk: &Walk) -> bool {
    board[walk.pit()] = 0;
    for pit in walk.head()[1..].iter().map(|vertex| vertex.index()).filter(|&vertex| !shape.is_ruma(vertex)) {
        board[pit] += 1;
        if shape.playable().longest_walk(pit).is_some_and(|most| board[pit] > most) {
            return false;
        }
    }
    true
}

fn trace_back(routes: &Routes, mut board: usize) -> Vec<Walk> {
    let mut walks = Vec::new();
    while let Some((before, walk)) = &routes[board].last {
        walks.push(walk.clone());
        board = *before;
    }
    walks.reverse();
    walks
}
