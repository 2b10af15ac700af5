//! Decides whether a board wins, and wins it in the fewest moves: the paper's Question 1.

mod direct;
mod search;

use num_bigint::BigUint;

use crate::error::Result;
use crate::game::{Board, Move, Walk, sow};
use crate::json::{MoveForm, Pits, Sequence, object};
use crate::limits::Limits;
use crate::shape::Shape;

/// What the search and the diagram may each hold in their first turn.
const FIRST_TURN_BYTES: usize = 1 << 19;

/// A shortest win.
#[derive(Debug, Clone)]
pub struct Win {
    start: Board,
    walks: Vec<Walk>,
}

impl Win {
    /// The walks to sow along, in order. There are as many as moves.
    pub fn walks(&self) -> &[Walk] {
        &self.walks
    }

    /// The plays in order, each with the board that it leaves, made as they are asked for.
    pub fn moves(&self) -> impl Iterator<Item = Move> {
        self.walks.iter().scan(self.start.clone(), |board, walk| {
            *board = sow(board.clone(), walk);
            Some(Move { walk: walk.clone(), board: board.clone() })
        })
    }
}

/// The answer of [`decide`].
#[derive(Debug, Clone)]
pub struct Verdict {
    shape: Shape,
    board: Board,
    win: Option<Win>,
}

impl Verdict {
    /// A shortest win, if the board wins.
    pub fn win(&self) -> Option<&Win> {
        self.win.as_ref()
    }
}

impl serde::Serialize for Verdict {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let moves = || self.win.iter().flat_map(Win::moves).map(|made| MoveForm::new(&self.shape, made));
        object!(serializer, {
            "pits" => Pits(&self.shape),
            "board" => self.board,
            "winning" => self.win.is_some(),
            "moves" => Sequence(moves),
        })
    }
}

/// As [`solve`], with an answer that serialises.
pub fn decide(shape: &Shape, board: &Board, limits: &Limits) -> Result<Verdict> {
    Ok(Verdict { win: solve(shape, board, limits)?, shape: shape.clone(), board: board.clone() })
}

/// A win in the fewest moves, or `None` if the board is proved not to win.
///
/// Paths, cycles and in-trees are decided directly. Other shapes are searched from the given board,
/// which can take exponential time, and then the answer may be [`Error::Limit`].
///
/// ```
/// use sowing::{Limits, Shape, solve::solve};
///
/// // Figure 1 of the paper.
/// let (path, limits) = (Shape::family("path:3")?, Limits::default());
/// let win = solve(&path, &[0, 1, 3].into(), &limits)?.unwrap();
/// assert_eq!(win.moves().map(|play| play.pit()).collect::<Vec<_>>(), [2, 0, 1, 0]);
/// assert!(solve(&path, &[1, 1, 0].into(), &limits)?.is_none());
/// # Ok::<(), sowing::Error>(())
/// ```
pub fn solve(shape: &Shape, board: &Board, limits: &Limits) -> Result<Option<Win>> {
    board.check_fits(shape)?;
    // A pit only gains stones until it is sown, so one that is too full now never will be.
    let is_too_full = |(pit, stones): (usize, &BigUint)| {
        shape.playable().longest_walk(pit).is_some_and(|most| *stones > most.into())
    };
    if (0..).zip(board.stones()).any(is_too_full) {
        return Ok(None);
    }
    let (mut walks, mut stopped) = (Vec::new(), None);
    for part in shape.parts() {
        let within = Board(part.pits().iter().map(|&pit| board.0[pit].clone()).collect());
        match solve_part(&part.shape, &within, limits) {
            Ok(Some(found)) => walks.extend(found.iter().map(|walk| walk.renumbered(&part.vertices))),
            Ok(None) => return Ok(None),
            // Another part may yet prove that the board loses.
            Err(error) => stopped = Some(error),
        }
    }
    stopped.map_or(Ok(Some(Win { start: board.clone(), walks })), Err)
}

fn solve_part(part: &Shape, board: &Board, limits: &Limits) -> Result<Option<Vec<Walk>>> {
    if board.is_cleared() {
        return Ok(Some(Vec::new()));
    }
    if let Some(chain) = part.as_chain() {
        return direct::on_chain(chain, board, limits);
    }
    let stones = search::words(board)?;
    let playable = part.playable();
    if playable.branching().is_none() {
        return direct::on_tree(part, stones, limits);
    }
    if search::has_stuck_pit(part, &stones, &limits.at_most(FIRST_TURN_BYTES)) {
        return Ok(None);
    }
    if !playable.is_acyclic() {
        return search::shortest_win(part, &stones, |_| true, limits);
    }
    match search::shortest_win(part, &stones, |_| true, &limits.at_most(FIRST_TURN_BYTES)) {
        Err(error) if error.is_the_methods_own() => {}
        outcome => return outcome,
    }
    let (diagram, _) = crate::diagram::saturate(part, stones.iter().sum(), limits)?;
    search::shortest_win(part, &stones, |stones| diagram.contains(&stones.iter().copied().collect()), limits)
}
