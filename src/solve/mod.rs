//! Decides whether a board wins, and wins it in the fewest moves: the paper's Question 1.
//!
//! A simple reason to lose is looked for first. Then each independent part is solved, directly if it offers no real
//! choice, and otherwise by searches that take turns. Every win is replayed by the plain rules before it is given.

mod balance;
mod beam;
mod best_first;
mod direct;
mod integer;
mod loss;
mod turns;

pub use self::loss::Loss;
use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::game::MoveForm;
use crate::game::{Board, Move, Walk, play_on, sow};
use crate::limits::{HeapSize, Limits, progress};
use crate::serialize::{LazyList, object};
use crate::shape::Shape;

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
    ending: Ending,
}

#[derive(Debug, Clone)]
enum Ending {
    Won(Win),
    LostSimply(Loss),
    LostBySearch,
}

/// What a search has found out about a board on one part.
#[derive(PartialEq)]
enum Finding {
    /// In the fewest moves.
    Win(Vec<Walk>),
    Loss,
    Unsettled,
}

impl Verdict {
    /// A shortest win, if the board wins.
    pub fn win(&self) -> Option<&Win> {
        match &self.ending {
            Ending::Won(win) => Some(win),
            _ => None,
        }
    }

    /// If the board loses for a simple reason, that reason.
    pub fn loss(&self) -> Option<&Loss> {
        match &self.ending {
            Ending::LostSimply(loss) => Some(loss),
            _ => None,
        }
    }
}

impl serde::Serialize for Verdict {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let moves =
            || self.win().into_iter().flat_map(Win::moves).map(|made| MoveForm::new(&self.shape, made));
        object!(serializer, {
            "pits" => LazyList(|| self.shape.pit_names()),
            "board" => self.board,
            "winning" => self.win().is_some(),
            "reason" => self.loss().map(Loss::to_string),
            "moves" => LazyList(moves),
        })
    }
}

/// As [`solve`], with the reason for a loss if there is a simple one, in an answer that serialises.
pub fn decide(shape: &Shape, board: &Board, limits: &Limits) -> Result<Verdict> {
    board.check_fits(shape)?;
    let limits = &limits.for_call();
    let ending = match loss::find(shape, board, &limits.for_step(turns::FIRST_TURN_BYTES)) {
        Some(loss) => Ending::LostSimply(loss),
        None => solve_each_part(shape, board, limits)?,
    };
    if let Ending::Won(win) = &ending {
        replay(shape, board, &win.walks, limits)?;
    }
    Ok(Verdict { shape: shape.clone(), board: board.clone(), ending })
}

/// Plays in different parts commute, so a shortest win is one for each part, one after another.
fn solve_each_part(shape: &Shape, board: &Board, limits: &Limits) -> Result<Ending> {
    let mut walks = limits.hold(Vec::new());
    let mut unsettled = None;
    for part in shape.parts() {
        match solve_part(&part.shape, &board.within(part.pits()), limits) {
            Ok(Some(found)) => walks.extend(found.into_iter().map(|walk| walk.renumbered(&part.vertices))),
            Ok(None) => return Ok(Ending::LostBySearch),
            // Another part may yet prove that the board loses.
            Err(error) if error.is_the_methods_own() => unsettled = Some(error),
            Err(error) => return Err(error),
        }
    }
    match unsettled {
        Some(error) => Err(error),
        None => Ok(Ending::Won(Win { start: board.clone(), walks: walks.into_inner() })),
    }
}

/// Holds a win to the plain definition, whichever search found it.
fn replay(shape: &Shape, start: &Board, walks: &[Walk], limits: &Limits) -> Result<()> {
    let moves = walks.len();
    let disagreement =
        |second| Error::Disagreement { first: format!("a search won {start} in {moves} moves"), second };
    let mut meter = limits.meter();
    let mut board = start.clone();
    for (made, walk) in walks.iter().enumerate() {
        meter.tick(
            8 * walk.bytes() as u64,
            progress!(made, moves; "checked {made} of the {moves} moves that win"),
        )?;
        board = play_on(shape, board, walk).map_err(|error| disagreement(error.to_string()))?;
    }
    if board.is_cleared() { Ok(()) } else { Err(disagreement(format!("they leave {board}"))) }
}

/// A win in the fewest moves, or `None` if the board is proved not to win.
///
/// Paths, cycles and in-trees are decided directly, and other acyclic shapes by the balance of their stones. The rest
/// are searched. The problem is NP-complete, so the answer may be [`Error::Limit`]. A win is replayed before it is given.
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
    match decide(shape, board, limits)?.ending {
        Ending::Won(win) => Ok(Some(win)),
        _ => Ok(None),
    }
}

fn solve_part(part: &Shape, board: &Board, limits: &Limits) -> Result<Option<Vec<Walk>>> {
    if board.is_cleared() {
        return Ok(Some(Vec::new()));
    }
    if let Some(chain) = part.as_chain() {
        return direct::on_chain(part, chain, board, limits);
    }
    // No play adds to the total, so no later board overflows either.
    if u64::try_from(board.total()).is_err() {
        return Err(Error::too_large(
            "except on a simple cycle, a board to solve may have up to 2^64 - 1 stones",
        ));
    }
    let stones: Vec<u64> = board.stones().iter().map(saturating_u64).collect();
    match part.playable().branching() {
        None => direct::on_tree(part, stones, limits),
        Some(_) => turns::shortest_win(part, &stones, limits),
    }
}
