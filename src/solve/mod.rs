//! Decides whether a board wins, and wins it in the fewest moves: the paper's Question 1.
//!
//! The solver first looks for a simple reason that the board loses. Then it solves each independent part of the
//! shape. A path, or a cycle with one Ruma, is solved by its formulas, and a planar shape by its least flow.
//! A ring with several Rumas has searches of its own. Any other part goes to several searches, which alternate on a growing budget. Every list of moves is
//! replayed by the rules of the game before it is returned. `docs/solving-methods.md` has the proofs.
//!
//! [`wins()`] counts the ways to win, and [`best()`] banks as many stones as possible from a board that may be
//! lost. [`outcomes()`] decides the board after each play. [`reconstruct()`] finds the least winning board of which some pits are known.

mod answer;
mod balance;
mod beam;
mod best;
mod best_first;
mod chain;
mod estimates;
mod greedy;
mod integer;
mod known_plays;
mod least_flow;
mod loss;
mod outcomes;
mod portfolio;
mod reconstruct;
mod ring;
mod routes;
mod small_winners;
mod wins;

pub use self::answer::{BriefVerdict, Verdict, Win};
pub use self::best::{Best, best};
use self::least_flow::WinningFlow;
pub use self::loss::Loss;
pub use self::outcomes::{Outcomes, outcomes};
pub use self::reconstruct::{Obstacle, Reconstruction, Search, reconstruct};
pub use self::wins::wins;
use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::game::{Board, Walk, play_on};
use crate::limits::{HeapSize, Limits, Progress, progress};
use crate::planar::Drawing;
use crate::shape::{Chain, Part, Shape};

/// Which win a search should stop at.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// A win that is proved to have the fewest moves.
    #[default]
    Shortest,
    /// The first win that is found. Where walks can pass through Rumas, that can be far quicker.
    Any,
}

/// Whether a board wins. `How` describes the win, for example by its moves or by their number.
#[derive(Debug, Clone)]
enum Ending<How> {
    Won(How),
    /// The board loses, for a reason that is short to state.
    Lost(Loss),
    /// The board is proved to lose, but there is no short reason to give.
    LostBySearch,
}

impl<How> Ending<How> {
    fn map<Other>(self, change: impl FnOnce(How) -> Other) -> Ending<Other> {
        match self {
            Self::Won(how) => Ending::Won(change(how)),
            Self::Lost(loss) => Ending::Lost(loss),
            Self::LostBySearch => Ending::LostBySearch,
        }
    }

    fn of_search(found: Option<How>) -> Self {
        found.map_or(Self::LostBySearch, Self::Won)
    }
}

/// What a search has found out about a board on one part.
#[derive(PartialEq)]
enum Finding {
    /// A win. It has the fewest moves possible, unless it comes from the greedy search, the balance, or a search
    /// that takes the emptiest boards first.
    Win(Vec<Walk>),
    /// There is no win within the moves that the search was allowed.
    Loss,
    /// The search has not found the answer within its budget.
    Unsettled,
}

/// A win that a search has found on one part.
struct ListedWin {
    walks: Vec<Walk>,
    /// Whether it is proved that no win has fewer moves.
    is_shortest: bool,
}

/// A win on one part, whose moves may not be written out yet.
enum PartWin<'a> {
    OnChain { chain: &'a Chain, moves: u64 },
    ByFlow(WinningFlow),
    Listed(ListedWin),
}

impl PartWin<'_> {
    fn moves(&self) -> u64 {
        match self {
            Self::OnChain { moves, .. } => *moves,
            Self::ByFlow(flow) => flow.moves(),
            Self::Listed(win) => win.walks.len() as u64,
        }
    }

    fn is_shortest(&self) -> bool {
        !matches!(self, Self::Listed(ListedWin { is_shortest: false, .. }))
    }

    fn into_walks(self, part: &Shape, limits: &Limits) -> Result<Vec<Walk>> {
        match self {
            Self::OnChain { chain, moves } => chain::play_out(chain, moves, limits),
            Self::ByFlow(flow) => flow.play_out(part, limits),
            Self::Listed(win) => Ok(win.walks),
        }
    }
}

/// A win in the fewest moves, or `None` if the board is proved not to win.
///
/// Paths, cycles with one Ruma and planar shapes are decided directly, and other acyclic shapes by the balance of their stones. The rest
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
///
/// # Errors
///
/// [`Error::Invalid`] if the board does not have one number for each pit, and [`Error::Limit`] or
/// [`Error::Cancelled`] if the work meets a limit on memory, time or size, or is cancelled.
/// [`Error::Disagreement`] means that a result failed its check, which is a fault in this library.
pub fn solve(shape: &Shape, board: &Board, limits: &Limits) -> Result<Option<Win>> {
    match decide(shape, board, limits)?.ending {
        Ending::Won(win) => Ok(Some(win)),
        _ => Ok(None),
    }
}

/// As [`solve`], with the reason for a loss if there is a short one, in an answer that serialises.
///
/// # Errors
///
/// The same as for [`solve`].
pub fn decide(shape: &Shape, board: &Board, limits: &Limits) -> Result<Verdict> {
    decide_for(shape, board, Goal::Shortest, limits)
}

/// As [`decide`], but stops at the kind of win that `goal` asks for.
///
/// ```
/// use sowing::solve::{Goal, decide_for};
/// use sowing::{Limits, Shape};
///
/// let (mancala, board) = (Shape::family("mancala:2")?, [8225, 4394, 588, 449].into());
/// let verdict = decide_for(&mancala, &board, Goal::Any, &Limits::default())?;
/// assert!(verdict.win().is_some_and(|win| !win.is_shortest()));
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// The same as for [`solve`].
pub fn decide_for(shape: &Shape, board: &Board, goal: Goal, limits: &Limits) -> Result<Verdict> {
    let limits = &limits.for_call();
    let mut walks = limits.hold(Vec::new());
    let mut is_shortest = true;
    let ending = solve_each_part(shape, board, goal, limits, |part, win| {
        is_shortest &= win.is_shortest();
        let found = win.into_walks(&part.shape, limits)?;
        walks.extend(found.into_iter().map(|walk| walk.renumbered(&part.vertices)));
        Ok(())
    })?;
    if let Ending::Won(()) = ending {
        replay(shape, board, &walks, limits)?;
    }
    let ending = ending.map(|()| Win { start: board.clone(), walks: walks.into_inner(), is_shortest });
    Ok(Verdict { shape: shape.clone(), board: board.clone(), ending })
}

/// As [`decide`], but gives only the number of moves, since their list can be very long.
///
/// ```
/// use sowing::{Limits, Shape, solve::brief_verdict};
///
/// let (grid, limits) = (Shape::family("grid:2x3")?, Limits::default());
/// assert_eq!(brief_verdict(&grid, &[1, 2, 1, 1, 3].into(), &limits)?.fewest_moves(), Some(8));
/// assert!(!brief_verdict(&grid, &[0, 1, 0, 1, 0].into(), &limits)?.is_winning());
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// The same as for [`solve`].
pub fn brief_verdict(shape: &Shape, board: &Board, limits: &Limits) -> Result<BriefVerdict> {
    brief_verdict_for(shape, board, Goal::Shortest, limits)
}

/// As [`brief_verdict`], but stops at the kind of win that `goal` asks for.
///
/// # Errors
///
/// The same as for [`solve`].
pub fn brief_verdict_for(shape: &Shape, board: &Board, goal: Goal, limits: &Limits) -> Result<BriefVerdict> {
    let limits = &limits.for_call();
    let mut moves = 0;
    let mut is_shortest = true;
    let ending = solve_each_part(shape, board, goal, limits, |part, win| {
        is_shortest &= win.is_shortest();
        if let PartWin::Listed(ListedWin { walks, .. }) = &win {
            replay(&part.shape, &board.within(part.pits()), walks, limits)?;
        }
        moves += win.moves();
        Ok(())
    })?;
    Ok(BriefVerdict { ending: ending.map(|()| moves), is_shortest })
}

/// The same as [`brief_verdict`].
///
/// # Errors
///
/// The same as for [`solve`].
#[deprecated = "call `brief_verdict`, which is named after what it returns"]
pub fn verdict(shape: &Shape, board: &Board, limits: &Limits) -> Result<BriefVerdict> {
    brief_verdict(shape, board, limits)
}

/// Solves each independent part, and passes its win to `take_win`. Plays in different parts commute, so a
/// shortest win of the board is a shortest win of each part, one after another.
fn solve_each_part(
    shape: &Shape,
    board: &Board,
    goal: Goal,
    limits: &Limits,
    mut take_win: impl FnMut(&Part, PartWin) -> Result<()>,
) -> Result<Ending<()>> {
    board.check_fits(shape)?;
    if let Some(loss) = loss::find(shape, board, &limits.for_step(portfolio::FIRST_ROUND_BYTES)) {
        return Ok(Ending::Lost(loss));
    }
    let total = board.total();
    let mut unsettled = None;
    for part in shape.parts() {
        let on_part = board.within(part.pits());
        let subject =
            if on_part.total() == total { "the board" } else { "one independent part of the board" };
        let outcome = match solve_part(&part.shape, &on_part, goal, subject, limits) {
            Ok(Ending::Won(win)) => take_win(&part, win),
            Ok(lost) => return Ok(lost.map(drop)),
            Err(error) => Err(error),
        };
        match outcome {
            // Another part may yet prove that the board loses.
            Err(error) if error.can_try_another_method() => unsettled = Some(error),
            outcome => outcome?,
        }
    }
    unsettled.map_or(Ok(Ending::Won(())), Err)
}

/// Solves one part by the method that suits it. `subject` is what messages call the stones on this part, such
/// as "the board".
fn solve_part<'a>(
    part: &'a Shape,
    board: &Board,
    goal: Goal,
    subject: &str,
    limits: &Limits,
) -> Result<Ending<PartWin<'a>>> {
    if board.is_cleared() {
        return Ok(Ending::Won(PartWin::Listed(ListedWin { walks: Vec::new(), is_shortest: true })));
    }
    if let Some(chain) = part.as_chain() {
        let moves = chain::fewest_moves(part, chain, board, limits)?;
        return Ok(Ending::of_search(moves).map(|moves| PartWin::OnChain { chain, moves }));
    }
    if let Some(ring) = part.as_ring() {
        return Ok(
            Ending::of_search(ring::win(part, ring, board, goal, subject, limits)?).map(PartWin::Listed)
        );
    }
    let stones = to_u64s(board)?;
    match Drawing::of(part) {
        Ok(drawing) => Ok(least_flow::find(part, drawing, stones, limits)?.map(PartWin::ByFlow)),
        Err(_) => {
            Ok(Ending::of_search(portfolio::win(part, &stones, goal, subject, limits)?).map(PartWin::Listed))
        }
    }
}

/// The stones of each pit as a `u64`, or an error if their total does not fit in one. No play adds to the
/// total, so no later board can overflow either.
fn to_u64s(board: &Board) -> Result<Vec<u64>> {
    if u64::try_from(board.total()).is_err() {
        return Err(Error::too_large("on this shape, that question takes a board of up to 2^64 - 1 stones"));
    }
    Ok(board.stones().iter().map(saturating_u64).collect())
}

/// What a search reports once it has a win, and is looking for a shorter one.
fn win_in_hand(subject: &str, moves: usize) -> String {
    format!("{subject} wins in {moves} moves, but fewer may do")
}

/// The progress of writing out a win whose length is known.
fn moves_listed(listed: u64, moves: u64) -> Progress {
    let line =
        format!("listed {listed} of the {moves} moves that clear the board, or an independent part of it");
    Progress::new(listed, line).of(moves)
}

/// Checks a win against the rules of the game, whichever method found it.
fn replay(shape: &Shape, start: &Board, walks: &[Walk], limits: &Limits) -> Result<()> {
    let left = play_through(shape, start, walks, limits)?;
    if left.is_cleared() {
        return Ok(());
    }
    let first = format!("a search won {start} in {} moves", walks.len());
    Err(Error::Disagreement { first, second: format!("they leave {left}") })
}

/// The board that a search's moves leave. Each move is checked against the rules of the game.
fn play_through(shape: &Shape, start: &Board, walks: &[Walk], limits: &Limits) -> Result<Board> {
    let moves = walks.len();
    let disagreement = |error: Error| Error::Disagreement {
        first: format!("a search made {moves} moves from {start}"),
        second: error.to_string(),
    };
    let mut meter = limits.meter();
    let mut board = start.clone();
    for (made, walk) in walks.iter().enumerate() {
        meter.tick(8 * walk.bytes() as u64, progress!(made, moves; "checked {made} of the {moves} moves"))?;
        board = play_on(shape, board, walk).map_err(disagreement)?;
    }
    Ok(board)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::count::sample;
    use crate::game::Scope;
    use crate::testing::{limits, seeded};

    /// A member of a family, with its edges and so its pits in any order.
    fn shuffled(family: &str) -> impl Strategy<Value = Shape> + use<> {
        let shape = Shape::family(family).unwrap();
        let ruma = shape.pit_count().to_string();
        Just(Vec::from_iter(shape.edges())).prop_shuffle().prop_map(move |edges| {
            let mut builder = Shape::builder().ruma(&ruma);
            for (from, to) in edges {
                builder = builder.edge(from.to_string(), to.to_string());
            }
            builder.build().unwrap()
        })
    }

    const METHOD_OF_EACH_FAMILY: [(&str, &str); 6] = [
        ("path:6", "formulas"),
        ("cycle:5", "formulas"),
        ("grid:3x4", "least flow"),
        ("staircase:4", "least flow"),
        ("hypercube:3", "search"),
        ("wheel:4", "search"),
    ];

    proptest! {
        #![proptest_config(seeded(20))]

        /// The public answers do not show which method gave them, so the tests of invariance cannot see this.
        #[test]
        fn a_shuffled_shape_is_solved_by_its_own_method(shapes in METHOD_OF_EACH_FAMILY.map(|(family, _)| shuffled(family))) {
            for (shape, (family, expected)) in shapes.iter().zip(METHOD_OF_EACH_FAMILY) {
                let mut boards = sample(shape, &Scope::all().max_stones(12u32), 1, &limits()).unwrap();
                let board = boards.find(|board| !board.is_cleared()).unwrap();
                let method = match solve_part(shape, &board, Goal::Shortest, "the board", &limits()).unwrap() {
                    Ending::Won(PartWin::OnChain { .. }) => "formulas",
                    Ending::Won(PartWin::ByFlow(_)) => "least flow",
                    Ending::Won(PartWin::Listed(_)) => "search",
                    _ => "none",
                };
                prop_assert_eq!(method, expected, "{}", family);
            }
        }
    }

    #[test]
    fn moves_that_are_illegal_or_leave_stones_are_a_disagreement() {
        let path = Shape::family("path:3").unwrap();
        let board = Board::from([0, 1, 3]);
        let win = solve(&path, &board, &limits()).unwrap().unwrap();
        assert!(replay(&path, &board, win.walks(), &limits()).is_ok());
        let without_the_first = &win.walks()[1..];
        let without_the_last = &win.walks()[..3];
        for walks in [without_the_first, without_the_last] {
            assert!(matches!(replay(&path, &board, walks, &limits()), Err(Error::Disagreement { .. })));
        }
    }
}
