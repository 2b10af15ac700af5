//! Solves a ring with several Rumas, whose pits may hold numbers of any size.
//!
//! To find some win, the search always plays on from the board with the fewest stones. A play banks a share of its
//! pit's stones, so a win has about as many moves as the pits have digits, times a constant. If the search runs out of
//! boards, the board loses.
//!
//! On a long ring few of the small boards win, and that search can spend nearly all its time among them. So as it goes on,
//! it has the explorer list every winning board up to some total, which is far quicker for each board. A board within
//! that total is then played on only if it is in the list.
//!
//! To find a shortest win, a breadth-first search goes forwards by plays and another goes back from the empty board by
//! unplays, until they meet (Pohl, "Bi-directional search", Machine Intelligence 6, 1971). Time and memory are linear in
//! the boards that are met, which for that search is exponential in the length of the win.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use num_bigint::BigUint;

use super::small_winners::SmallWinners;
use super::{Goal, ListedWin, win_in_hand};
use crate::error::{Error, Result};
use crate::game::{Board, Walk};
use crate::limits::{HeapSize, Limits, Map, Meter, Metered, progress};
use crate::shape::{Ring, Shape};

/// If any win will do, the search for a shorter one may still meet this many boards, which takes about a millisecond.
const BOARDS_AT_A_GLANCE: usize = 2000;
/// The small winning boards are first listed once the search has met this many boards, and again whenever that doubles.
const BOARDS_BEFORE_A_LIST: usize = 4000;

/// A win, or `None` if the board is proved to lose. `subject` is what messages call the board.
pub(super) fn win(
    shape: &Shape,
    ring: &Ring,
    start: &Board,
    goal: Goal,
    subject: &str,
    limits: &Limits,
) -> Result<Option<ListedWin>> {
    let small = SmallWinners::new(shape, BOARDS_BEFORE_A_LIST);
    let Some(mut pits) = emptiest_first(ring, start, small, limits)? else { return Ok(None) };
    let most_boards = if goal == Goal::Any { BOARDS_AT_A_GLANCE } else { usize::MAX };
    let mut limits = limits.clone();
    limits.set_finding(win_in_hand(subject, pits.len()));
    let is_shortest = match shorten(ring, start, &mut pits, most_boards, &limits) {
        Err(error) if goal == Goal::Any && error.can_try_another_method() => false,
        outcome => outcome.map_err(Error::with_a_win)?,
    };
    Ok(Some(ListedWin { walks: walks_of(ring, start, &pits, &limits)?, is_shortest }))
}

/// How a search reached a board: from the board with this number, by a move in this pit.
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    pit: usize,
}

impl HeapSize for Step {}

/// The boards that a search has met, numbered in that order from 0 for its first board.
struct Tree {
    boards: Metered<Map<Board, Option<Step>>>,
    meter: Meter,
}

impl Tree {
    fn from(root: Board, limits: &Limits) -> Self {
        Self { boards: limits.hold(Map::from_iter([(root, None)])), meter: limits.meter() }
    }

    fn len(&self) -> usize {
        self.boards.len()
    }

    fn board(&self, number: usize) -> &Board {
        self.boards.get_index(number).map(|(board, _)| board).expect("the number is one that `add` gave")
    }

    /// Adds those of the boards that are new, and returns their numbers. Each comes with the pit of its move.
    fn add(&mut self, from: usize, boards: Vec<(Board, usize)>) -> Result<Range<usize>> {
        let first = self.len();
        for (board, pit) in boards {
            let searched = progress!(first; "searched {first} boards without settling whether this one wins");
            self.meter.tick(4 * board.bytes() as u64, searched)?;
            if !self.boards.contains_key(&board) {
                self.boards.insert(board, Some(Step { from, pit }));
            }
        }
        Ok(first..self.len())
    }

    fn add_plays(&mut self, ring: &Ring, from: usize) -> Result<Range<usize>> {
        let board = self.board(from);
        self.add(from, ring.plays(board).map(|walk| (walk.played(board), walk.pit())).collect())
    }

    fn add_unplays(&mut self, ring: &Ring, from: usize, most_stones: &BigUint) -> Result<Range<usize>> {
        let board = self.board(from);
        let boards = ring.unplays(board).map(|walk| (walk.unplayed(board), walk.pit()));
        self.add(from, boards.filter(|(board, _)| board.total() <= *most_stones).collect())
    }

    /// The pits of the moves between a board and the first one, in that order.
    fn pits_back_from(&self, number: usize) -> Vec<usize> {
        std::iter::successors(self.boards[number], |step| self.boards[step.from])
            .map(|step| step.pit)
            .collect()
    }
}

/// The pits to play, in order, for some win.
fn emptiest_first(
    ring: &Ring,
    start: &Board,
    mut small: SmallWinners,
    limits: &Limits,
) -> Result<Option<Vec<usize>>> {
    let mut tree = Tree::from(start.clone(), limits);
    let mut queue = BinaryHeap::from([(Reverse(start.total()), 0)]);
    let bytes_per_entry = start.total().bytes() + size_of::<usize>();
    let mut queue_charge = limits.charge(0);
    while let Some((Reverse(total), number)) = queue.pop() {
        if tree.board(number).is_cleared() {
            return Ok(Some(tree.pits_back_from(number).into_iter().rev().collect()));
        }
        small.keep_up_with(tree.len(), limits)?;
        if small.rules_out(tree.board(number), &total, limits)? {
            continue;
        }
        for found in tree.add_plays(ring, number)? {
            queue.push((Reverse(tree.board(found).total()), found));
        }
        queue_charge.set(queue.capacity() * bytes_per_entry);
    }
    Ok(None)
}

/// Replaces the pits of a win by those of a shortest one. Returns false if it gave up after `most_boards`.
fn shorten(
    ring: &Ring,
    start: &Board,
    win: &mut Vec<usize>,
    most_boards: usize,
    limits: &Limits,
) -> Result<bool> {
    let most_stones = start.total();
    let mut forwards = Tree::from(start.clone(), limits);
    let mut backwards = Tree::from(Board(vec![BigUint::ZERO; start.0.len()]), limits);
    // Each side's boards from this number on are at its greatest depth.
    let (mut forward_frontier, mut backward_frontier) = (0, 0);
    // Each pass deepens one side by a move. No shorter win exists, or they would have met, so the first meeting will do.
    for _ in 1..win.len() {
        let (forward_end, backward_end) = (forwards.len(), backwards.len());
        if forward_end + backward_end > most_boards {
            return Ok(false);
        }
        let mut meeting = None;
        if forward_end - forward_frontier <= backward_end - backward_frontier {
            for number in forward_frontier..forward_end {
                for found in forwards.add_plays(ring, number)? {
                    meeting = meeting
                        .or(backwards.boards.get_index_of(forwards.board(found)).map(|other| (found, other)));
                }
            }
            forward_frontier = forward_end;
        } else {
            for number in backward_frontier..backward_end {
                for found in backwards.add_unplays(ring, number, &most_stones)? {
                    meeting = meeting
                        .or(forwards.boards.get_index_of(backwards.board(found)).map(|other| (other, found)));
                }
            }
            backward_frontier = backward_end;
        }
        if let Some((forward, backward)) = meeting {
            *win = forwards
                .pits_back_from(forward)
                .into_iter()
                .rev()
                .chain(backwards.pits_back_from(backward))
                .collect();
            break;
        }
    }
    Ok(true)
}

/// The walks of the plays from these pits in turn. If a fault made one impossible, replaying the rest would show that.
pub(super) fn walks_of(ring: &Ring, start: &Board, pits: &[usize], limits: &Limits) -> Result<Vec<Walk>> {
    let mut meter = limits.meter();
    let mut board = start.clone();
    let mut walks = limits.hold(Vec::new());
    for (made, &pit) in pits.iter().enumerate() {
        meter.tick(4 * board.bytes() as u64, || super::moves_listed(made as u64, pits.len() as u64))?;
        let Some(walk) = ring.play_from(pit, &board.0[pit]) else { break };
        walks.push(walk.to_walk());
        board = walk.played(&board);
    }
    Ok(walks.into_inner())
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;
    use crate::solve::replay;
    use crate::testing::{limits, seeded};

    proptest! {
        #![proptest_config(seeded(60))]

        /// In real use the list is made only for a long search.
        #[test]
        fn the_list_of_small_winners_changes_no_verdict(side in 1..4usize, stones in vec(0..40u32, 6)) {
            let shape = Shape::family(&format!("mancala:{side}")).unwrap();
            assert_the_list_changes_no_verdict(&shape, &Board::from_iter(stones[..2 * side].iter().copied()));
        }

        /// Few random boards win, so the test also takes one that is made by unplays.
        #[test]
        fn the_list_changes_no_verdict_on_any_ring(
            names in (2..5usize, 2..4usize).prop_flat_map(shuffled_names),
            stones in vec(0..40u32, 4),
            choices in vec(any::<Index>(), 0..14),
        ) {
            let mut builder = Shape::builder().chain(names.iter().chain(names.first()));
            for ruma in names.iter().filter(|name| name.starts_with('R')) {
                builder = builder.ruma(ruma);
            }
            let shape = builder.build().unwrap();
            let random = Board::from_iter(stones[..shape.pit_count()].iter().copied());
            assert_the_list_changes_no_verdict(&shape, &random);

            let mut winning = Board::empty(&shape);
            for choice in choices {
                let unplays = Vec::from_iter(shape.as_ring().unwrap().unplays(&winning));
                winning = choice.get(&unplays).unplayed(&winning);
            }
            prop_assert!(assert_the_list_changes_no_verdict(&shape, &winning));
        }
    }

    fn shuffled_names((pits, rumas): (usize, usize)) -> impl Strategy<Value = Vec<String>> {
        let names = (0..pits).map(|pit| format!("p{pit}")).chain((0..rumas).map(|ruma| format!("R{ruma}")));
        Just(Vec::from_iter(names)).prop_shuffle()
    }

    /// Returns whether the board wins.
    fn assert_the_list_changes_no_verdict(shape: &Shape, board: &Board) -> bool {
        let ring = shape.as_ring().unwrap();
        let [with, without] = [1, usize::MAX]
            .map(|due_at| emptiest_first(ring, board, SmallWinners::new(shape, due_at), &limits()).unwrap());
        assert_eq!(with.is_some(), without.is_some());
        if let Some(pits) = &with {
            replay(shape, board, &walks_of(ring, board, pits, &limits()).unwrap(), &limits()).unwrap();
        }
        with.is_some()
    }
}
