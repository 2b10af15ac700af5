//! Banks as many stones as possible, from a board that need not win.
//!
//! Each independent part is played by itself. An in-tree, such as the path, is played greedily. On any other
//! part, a win banks every stone, so one is looked for first where that is quick. Failing that, an acyclic part
//! goes to the stone balance, and the rest to a search.

mod in_tree;
mod ring;
mod search;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use super::balance::bank_most;
use super::{Ending, Goal, Win, loss, play_through, portfolio, solve_part, to_u64s};
use crate::big::saturating_u64;
use crate::error::Result;
use crate::game::{Board, Move, MoveForm, Walk};
use crate::limits::Limits;
use crate::serialize::{Decimal, LazyList, object};
use crate::shape::Shape;

/// The answer of [`best`].
#[derive(Debug, Clone)]
pub struct Best {
    shape: Shape,
    plays: Win,
    left: Board,
}

impl Best {
    /// The most stones that plays can take off the board.
    pub fn banked(&self) -> BigUint {
        self.plays.start.total() - self.left.total()
    }

    /// The board after the last move, which has no play. It is empty if the board wins.
    pub fn left(&self) -> &Board {
        &self.left
    }

    /// The walk of each move, in order. Fewer moves might bank as many stones.
    pub fn walks(&self) -> &[Walk] {
        self.plays.walks()
    }

    /// The plays in order, each with the board that it leaves. The boards are computed as the iterator
    /// advances.
    pub fn moves(&self) -> impl Iterator<Item = Move> {
        self.plays.moves()
    }
}

impl Serialize for Best {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            "pits" => LazyList(|| self.shape.pit_names()),
            "board" => self.plays.start,
            "winning" => self.left.is_cleared(),
            "banked" => Decimal(self.banked()),
            "left" => self.left,
            "moves" => LazyList(|| self.moves().map(|made| MoveForm::new(&self.shape, made))),
        })
    }
}

/// The most stones that plays can take off any board, with moves that do it. They are replayed before they are given.
///
/// The problem is at least as hard as that of [`solve`](super::solve()), so a large board may meet a limit.
///
/// ```
/// use sowing::{Limits, Shape, solve::best};
///
/// let best = best(&Shape::family("path:3")?, &[1, 1, 1].into(), &Limits::default())?;
/// assert_eq!((best.banked(), best.left()), (1u32.into(), &[0, 1, 1].into()));
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`](crate::Error::Invalid) if the board does not have one number for each pit, and
/// [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the work meets a
/// limit on memory, time or size, or is cancelled. [`Error::Disagreement`](crate::Error::Disagreement) means
/// that a result failed its check, which is a fault in this library.
pub fn best(shape: &Shape, board: &Board, limits: &Limits) -> Result<Best> {
    board.check_fits(shape)?;
    let limits = &limits.for_call();
    let mut walks = limits.hold(Vec::new());
    for part in shape.parts() {
        let found = best_in_part(&part.shape, &board.within(part.pits()), limits)?;
        walks.extend(found.into_iter().map(|walk| walk.renumbered(&part.vertices)));
    }
    let left = play_through(shape, board, &walks, limits)?;
    Ok(Best {
        shape: shape.clone(),
        plays: Win { start: board.clone(), walks: walks.into_inner(), is_shortest: false },
        left,
    })
}

fn best_in_part(part: &Shape, board: &Board, limits: &Limits) -> Result<Vec<Walk>> {
    let playable = part.playable();
    if playable.branching().is_none() {
        return in_tree::play(part, board.stones().iter().map(saturating_u64).collect(), limits);
    }
    let mut is_lost = loss::find(part, board, &limits.for_step(portfolio::FIRST_ROUND_BYTES)).is_some();
    if !is_lost && (portfolio::any_win_settles(part) || part.as_ring().is_some()) {
        match solve_part(part, board, Goal::Any, "an independent part of the board", limits)? {
            Ending::Won(win) => return win.into_walks(part, limits),
            _ => is_lost = true,
        }
    }
    if let Some(ring) = part.as_ring() {
        return ring::play(ring, board, limits);
    }
    let stones = to_u64s(&cap_overfull_pits(part, board))?;
    if playable.is_acyclic() {
        return bank_most(part, &stones, limits);
    }
    search::play(part, &stones, u64::from(is_lost), limits)
}

/// Cuts each pit down to at most one stone more than its longest walk has steps. A pit with so many is never
/// played, so the same plays are possible, and the numbers stay small.
fn cap_overfull_pits(shape: &Shape, board: &Board) -> Board {
    let mut cut = board.clone();
    for (pit, stones) in cut.0.iter_mut().enumerate() {
        if let Some(most) = shape.playable().longest_walk(pit)
            && *stones > most.into()
        {
            *stones = (most + 1).into();
        }
    }
    cut
}
