//! A* from the given board.
//!
//! A play empties at most one pit and loses at most as many stones as a walk has Rumas, which gives
//! a lower bound on the moves left. Ties go to the deepest board, so where each play loses one
//! stone this is a depth-first search that stops at its first win.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::hash_map::Entry;
use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexMap;

use crate::error::{Error, Result};
use crate::game::{Board, Walk, walks_from};
use crate::limits::{Limits, progress};
use crate::shape::Shape;

/// The best way to a board so far.
struct Route {
    moves: u64,
    /// The board before, and the play from it.
    last: Option<(usize, Walk)>,
}

/// The board in words, if its total fits one, so that no later board overflows.
pub(super) fn words(board: &Board) -> Result<Vec<u64>> {
    u64::try_from(board.total()).map_err(|_| {
        Error::too_large("except on a simple cycle, a board to solve may have up to 2^64 - 1 stones")
    })?;
    Ok(board.stones().iter().map(crate::big::saturating_u64).collect())
}

pub(super) fn shortest_win(shape: &Shape, start: &[u64], limits: &Limits) -> Result<Option<Vec<Walk>>> {
    let playable = shape.playable();
    let most_lost = playable.most_rumas_per_walk().unwrap_or(u64::MAX).max(1);
    let fewest_left = |board: &[u64]| {
        let occupied = board.iter().filter(|&&stones| stones > 0).count() as u64;
        occupied.max(board.iter().sum::<u64>().div_ceil(most_lost))
    };
    // Boards found later are tried first, and pits near a Ruma are best emptied early.
    let mut pits: Vec<usize> = playable.pits().collect();
    pits.sort_by_key(|&pit| Reverse(playable.longest_walk(pit)));

    let mut routes = IndexMap::<Box<[u64]>, Route, DefaultHashBuilder>::default();
    routes.insert(start.into(), Route { moves: 0, last: None });
    let mut open = BinaryHeap::from([(Reverse(fewest_left(start)), 0, 0)]);
    // The ways that a pit's stones can fall do not depend on the rest of the board.
    let (mut known_walks, mut walk_bytes) = (HashMap::new(), 0);
    let (mut next, mut meter) = (start.to_vec(), limits.meter());

    while let Some((_, moves, index)) = open.pop() {
        let Some((board, _)) = routes.get_index(index).filter(|(_, route)| route.moves == moves) else {
            continue;
        };
        let board = board.clone();
        if board.iter().all(|&stones| stones == 0) {
            let back = std::iter::successors(routes[index].last.as_ref(), |(before, _)| {
                routes[*before].last.as_ref()
            });
            return Ok(Some(
                back.map(|(_, walk)| walk.clone()).collect::<Vec<_>>().into_iter().rev().collect(),
            ));
        }
        for &pit in pits.iter().filter(|&&pit| board[pit] > 0) {
            let bytes = walk_bytes + routes.len() * (size_of_val(start) + 192);
            let walks: &Vec<Walk> = match known_walks.entry((pit, board[pit])) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(unknown) => {
                    let walks = walks_from(shape, pit, board[pit], &limits.less(bytes))?;
                    walk_bytes += walks.iter().map(Walk::footprint).sum::<usize>();
                    unknown.insert(walks)
                }
            };
            for walk in walks {
                let (bytes, boards) = (walk_bytes + routes.len() * (size_of_val(start) + 192), routes.len());
                let searched =
                    progress!(boards; "searched {boards} boards without settling whether this one wins");
                meter.spend(200 + start.len() as u64, bytes, searched)?;
                next.copy_from_slice(&board);
                if !sow_within_bounds(shape, &mut next, walk) {
                    continue;
                }
                if routes.get(next.as_slice()).is_none_or(|known| moves + 1 < known.moves) {
                    let route = Route { moves: moves + 1, last: Some((index, walk.clone())) };
                    let (found, _) = routes.insert_full(next.as_slice().into(), route);
                    open.push((Reverse(moves + 1 + fewest_left(&next)), moves + 1, found));
                }
            }
        }
    }
    Ok(None)
}

/// Plays, unless that would fill a pit past its longest walk, from where it could never be sown.
fn sow_within_bounds(shape: &Shape, board: &mut [u64], walk: &Walk) -> bool {
    board[walk.pit()] = 0;
    walk.head()[1..].iter().map(|vertex| vertex.index()).filter(|&vertex| !shape.is_ruma(vertex)).all(|pit| {
        board[pit] += 1;
        shape.playable().longest_walk(pit).is_none_or(|most| board[pit] <= most)
    })
}
