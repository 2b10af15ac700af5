//! The best plays on any shape, by a search that wastes as few stones as it can.
//!
//! A stone is *wasted* once it is in a pit that is too full ever to be played. Boards are taken in order of their
//! waste, as in Dijkstra's algorithm, and then the emptiest first. The search ends when every board that is still to be
//! taken has wasted as many stones as the best game so far leaves. Time and memory are linear in the boards that are met.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::error::{Error, Result};
use crate::game::{Drops, Walk};
use crate::limits::{Limits, Map, progress};
use crate::shape::Shape;
use crate::solve::known_plays::{KnownPlays, PlayId};
use crate::solve::routes::{Route, trace_back};

/// The value that replaces the stones of a pit that is too full to play, so that boards which differ only in
/// such pits are stored once.
const TOO_FULL: u64 = u64::MAX;

/// A board in the queue. The fields are compared in order, and the least entry is taken first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    wasted: u64,
    in_play: u64,
    board: Reverse<usize>,
}

impl Queued {
    fn new(wasted: u64, board: &[u64], number: usize) -> Self {
        let in_play = board.iter().filter(|&&stones| stones != TOO_FULL).sum();
        Self { wasted, in_play, board: Reverse(number) }
    }

    /// The stones that are left if the game stops at this board.
    fn left(self) -> u64 {
        self.wasted + self.in_play
    }
}

/// The plays that bank the most stones. The caller knows that every game leaves at least `fewest_left` stones,
/// so a game that leaves exactly that many ends the search.
pub(super) fn play(shape: &Shape, stones: &[u64], fewest_left: u64, limits: &Limits) -> Result<Vec<Walk>> {
    if stones.contains(&TOO_FULL) {
        return Err(Error::too_large("a pit to be searched may hold up to 2^64 - 2 stones"));
    }
    let mut next = stones.to_vec();
    let wasted = (0..next.len()).map(|pit| waste_if_too_full(shape, &mut next, pit)).sum();
    let mut best = Queued::new(wasted, &next, 0);
    let all_stones = best.left();

    let mut meter = limits.meter();
    let mut known_plays = KnownPlays::new(shape, limits);
    let mut routes = limits.hold(Map::from_iter([(Box::from(&*next), Route { cost: wasted, last: None })]));
    let mut queue = BinaryHeap::from([Reverse(best)]);
    let mut queue_charge = limits.charge(0);
    while let Some(Reverse(Queued { wasted, board: Reverse(number), .. })) = queue.pop() {
        if best.left() <= wasted.max(fewest_left) {
            break;
        }
        // Skip this entry if the board has since been queued with less waste.
        let Some((board, _)) = routes.get_index(number).filter(|(_, route)| route.cost == wasted) else {
            continue;
        };
        let board: Box<[u64]> = board.clone();
        for pit in (0..board.len()).filter(|&pit| (1..TOO_FULL).contains(&board[pit])) {
            for (index, drops) in known_plays.from(pit, board[pit])?.iter().enumerate() {
                let boards = routes.len();
                let banked = all_stones - best.left();
                let searched = progress!(boards; "searched {boards} boards and found a way to bank {banked} stones, but more may be possible");
                meter.tick(200 + board.len() as u64, searched)?;
                next.copy_from_slice(&board);
                let wasted = wasted + sow(shape, &mut next, pit, drops);
                if wasted < best.left() && routes.get(&*next).is_none_or(|known| wasted < known.cost) {
                    let route = Route {
                        cost: wasted,
                        last: Some((number, PlayId { pit, stones: board[pit], index })),
                    };
                    let found = Queued::new(wasted, &next, routes.insert(Box::from(&*next), route));
                    if found.left() < best.left() {
                        best = found;
                    }
                    queue.push(Reverse(found));
                    queue_charge.set(queue.capacity() * size_of::<Queued>());
                }
            }
        }
    }
    known_plays.walks(&trace_back(&routes, best.board.0), limits)
}

/// Makes a play on `board`, and returns the number of stones that it wastes.
fn sow(shape: &Shape, board: &mut [u64], played: usize, drops: &Drops) -> u64 {
    let mut wasted = 0;
    board[played] = 0;
    for &(pit, stones) in drops {
        if board[pit] == TOO_FULL {
            wasted += stones;
        } else {
            board[pit] += stones;
            wasted += waste_if_too_full(shape, board, pit);
        }
    }
    wasted
}

fn waste_if_too_full(shape: &Shape, board: &mut [u64], pit: usize) -> u64 {
    let is_too_full = shape.playable().longest_walk(pit).is_some_and(|most| board[pit] > most);
    if is_too_full { std::mem::replace(&mut board[pit], TOO_FULL) } else { 0 }
}
