//! Decides whether a board wins, and wins it in the fewest moves: the paper's Question 1.

mod balance;
mod beam;
mod direct;
mod integer;
mod loss;
mod search;
mod turns;

pub use self::loss::Loss;
use crate::error::{Error, Result};
use crate::game::{Board, Move, Walk, play_on, sow};
use crate::json::{MoveForm, Pits, Sequence, object};
use crate::limits::{Limits, progress};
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
    outcome: Result<Win, Option<Loss>>,
}

impl Verdict {
    /// A shortest win, if the board wins.
    pub fn win(&self) -> Option<&Win> {
        self.outcome.as_ref().ok()
    }

    /// If the board loses for a simple reason, that reason.
    pub fn loss(&self) -> Option<&Loss> {
        self.outcome.as_ref().err()?.as_ref()
    }
}

impl serde::Serialize for Verdict {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let moves =
            || self.win().into_iter().flat_map(Win::moves).map(|made| MoveForm::new(&self.shape, made));
        object!(serializer, {
            "pits" => Pits(&self.shape),
            "board" => self.board,
            "winning" => self.win().is_some(),
            "reason" => self.loss().map(Loss::to_string),
            "moves" => Sequence(moves),
        })
    }
}

/// As [`solve`], with the reason for a loss if there is a simple one, in an answer that serialises.
pub fn decide(shape: &Shape, board: &Board, limits: &Limits) -> Result<Verdict> {
    board.check_fits(shape)?;
    let verdict = |outcome| Ok(Verdict { shape: shape.clone(), board: board.clone(), outcome });
    let simple_loss =
        || shape.parts().find_map(|part| loss::distance(&part.shape, &board.within(part.pits())));
    let stuck = || loss::stuck(shape, board, &limits.at_most(turns::FIRST_TURN_BYTES));
    if let Some(loss) = loss::overfull(shape, board).or_else(stuck).or_else(simple_loss) {
        return verdict(Err(Some(loss)));
    }
    let (mut walks, mut bytes, mut stopped) = (Vec::new(), 0, None);
    for part in shape.parts() {
        match solve_part(&part.shape, &board.within(part.pits()), &limits.less(bytes)) {
            Ok(Some(found)) => {
                bytes += 2 * found.iter().map(Walk::footprint).sum::<usize>();
                walks.extend(found.into_iter().map(|walk| walk.renumbered(&part.vertices)));
            }
            Ok(None) => return verdict(Err(None)),
            // Another part may yet prove that the board loses.
            Err(error) if error.is_the_methods_own() => stopped = Some(error),
            Err(error) => return Err(error),
        }
    }
    stopped.map_or_else(|| replay(shape, board, &walks, limits), Err)?;
    verdict(Ok(Win { start: board.clone(), walks }))
}

/// Holds a win to the plain definition, whichever search found it.
fn replay(shape: &Shape, start: &Board, walks: &[Walk], limits: &Limits) -> Result<()> {
    let (mut board, mut meter, moves) = (start.clone(), limits.meter(), walks.len());
    let disagreement = |second: String| Error::Disagreement {
        first: format!("a search won {start} in {moves} moves"),
        second,
    };
    for (made, walk) in walks.iter().enumerate() {
        meter.spend(
            8 * walk.footprint() as u64,
            0,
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
    Ok(decide(shape, board, limits)?.outcome.ok())
}

fn solve_part(part: &Shape, board: &Board, limits: &Limits) -> Result<Option<Vec<Walk>>> {
    if board.is_cleared() {
        return Ok(Some(Vec::new()));
    }
    if let Some(chain) = part.as_chain() {
        return direct::on_chain(part, chain, board, limits);
    }
    let stones = search::words(board)?;
    match part.playable().branching() {
        None => direct::on_tree(part, stones, limits),
        Some(_) => turns::shortest_win(part, &stones, limits),
    }
}
