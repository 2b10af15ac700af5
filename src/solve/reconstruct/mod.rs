//! Finds the least winning board that fits some known pits, or proves that there is none: the paper's Question 3.
//!
//! The bounds on the pits and the congruences are tested first, since they give a reason that is short to state. Each
//! independent part is then completed by itself. A path goes to the path's own searches, any other acyclic part to the
//! stone balance, and a part with cycles to a search by total. `docs/partial-boards.md` has the proofs.

mod answer;
mod by_balance;
mod by_total;
mod obstacles;
mod on_a_path;

use std::fmt::Display;

use num_bigint::BigUint;

use self::answer::{Found, Outcome};
pub use self::answer::{Obstacle, Reconstruction};
use super::{Goal, brief_verdict_for};
use crate::error::{Error, Limit, Result};
use crate::game::{Board, PitRange, Scope, WordRange};
use crate::limits::Limits;
use crate::path;
use crate::shape::{Part, Shape};

const DEFAULT_EFFORT: u64 = 10_000_000_000;
/// A short first round has one part in this many of the effort.
const SHARE_OF_THE_SHORT_ROUND: u64 = 64;

/// Which kind of board [`reconstruct()`] should find, and how hard it should try.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Search {
    endless: bool,
    effort: Option<u64>,
}

impl Search {
    /// Whether to take a graded shape as the start of an endless one, in which an endless path feeds each pit that has
    /// no edge in. The total to be minimised then includes the stones outside the shape.
    pub fn endless(mut self, wanted: bool) -> Self {
        self.endless = wanted;
        self
    }

    /// Allows about this many steps for each independent part. A step takes a few nanoseconds at most, and the
    /// default is 10^10. On a path whose known pits are exact, the steps and the default are those of
    /// [`path::Search`].
    pub fn effort(mut self, steps: u64) -> Self {
        self.effort = Some(steps);
        self
    }

    fn steps(&self) -> u64 {
        self.effort.unwrap_or(DEFAULT_EFFORT)
    }
}

/// Finds a winning board in the scope with the fewest stones, or proves that there is none.
///
/// An infinite game needs no bound on stones. A search that meets a limit gives the best board that it has, and
/// [`Reconstruction::lower_bound`] then says how many stones any board needs.
///
/// ```
/// use sowing::solve::{Search, reconstruct};
/// use sowing::{Limits, Scope, Shape};
///
/// let grid = Shape::family("grid:4x4")?;
/// let known = Scope::all().parse_pit(&grid, "r3c3=6")?;
/// let found = reconstruct(&grid, &known, &Search::default(), &Limits::default())?;
/// assert_eq!(found.stones(), Some(&12u32.into()));
/// assert!(found.is_least_proven());
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] if the scope names a pit that the shape lacks or has a condition that no number of stones meets,
/// or if the shape is to be endless and is not graded. [`Error::Limit`] if a limit is met before there is either a board
/// or a proof that there is none, and [`Error::Cancelled`] if the work is cancelled.
pub fn reconstruct(shape: &Shape, scope: &Scope, search: &Search, limits: &Limits) -> Result<Reconstruction> {
    scope.check_conditions(shape)?;
    if search.endless {
        shape.check_can_be_endless()?;
    }
    let outcome = complete_each_part(shape, scope, search, &limits.for_call())?;
    Ok(Reconstruction { shape: shape.clone(), outcome })
}

/// No walk enters two parts, so a least board of the shape is a least board of each part.
fn complete_each_part(shape: &Shape, scope: &Scope, search: &Search, limits: &Limits) -> Result<Outcome> {
    if let Some(obstacle) = obstacles::overfull(shape, scope) {
        return Ok(Err(obstacle));
    }
    let mut pits_of_parts = Vec::new();
    let mut questions = Vec::new();
    for Part { shape, vertices } in shape.parts() {
        let pits = vertices[..shape.pit_count()].to_vec();
        let scope = scope.within(&pits);
        // A part lacks the edges that no walk can use, so its pits may have shorter walks than the whole shape shows.
        if let Some(obstacle) = obstacles::overfull(&shape, &scope) {
            return Ok(Err(obstacle));
        }
        if scope.pit_ranges.values().all(PitRange::allows_an_empty_pit) {
            continue;
        }
        let question = Question::new(shape, scope, search.clone());
        if let Some(obstacle) = question.broken_congruence(limits)? {
            return Ok(Err(obstacle));
        }
        pits_of_parts.push(pits);
        questions.push(question);
    }
    let answers = match complete_all(questions, search, limits)? {
        Ok(answers) => answers,
        Err(obstacle) => return Ok(Err(obstacle)),
    };

    let mut whole = Found::least(Board::empty(shape));
    let mut unsettled = None;
    for (pits, answer) in pits_of_parts.iter().zip(answers) {
        match answer {
            Ok(found) => {
                whole.board = whole.board.with(pits, found.board.0);
                whole.stones += found.stones;
                whole.lower_bound += found.lower_bound;
            }
            Err(error) => unsettled = Some(error),
        }
    }
    match (&scope.max_stones, unsettled) {
        (Some(most), _) if whole.lower_bound > *most => {
            Ok(Err(Obstacle::TooFewStones { max_stones: most.clone() }))
        }
        (_, Some(error)) => Err(error),
        (Some(most), None) if whole.stones > *most => Err(out_of_effort(whole.lower_bound)),
        _ => Ok(Ok(whole)),
    }
}

/// For each part, its best board or the limit that its search met. Any one part's obstacle settles the whole.
fn complete_all(
    mut questions: Vec<Question>,
    search: &Search,
    limits: &Limits,
) -> Result<Result<Vec<Result<Found>>, Obstacle>> {
    // One long search must not take all the time from another that would be quick. There can be several if there are
    // several parts, or if the congruences of an endless shape must be solved too. So then a short round comes first.
    let mut rounds = vec![search.clone()];
    if questions.len() > 1 || search.endless {
        rounds.insert(0, search.clone().effort(search.steps() / SHARE_OF_THE_SHORT_ROUND));
    }
    let mut answers = Vec::from_iter(questions.iter().map(|_| Err(Error::trial_over())));
    for round in rounds {
        for (question, answer) in questions.iter_mut().zip(&mut answers) {
            if answer.as_ref().is_ok_and(Found::is_least) {
                continue;
            }
            question.search = round.clone();
            match (question.complete(limits), &mut *answer) {
                (Ok(Err(obstacle)), _) => return Ok(Err(obstacle)),
                (Ok(Ok(found)), Ok(earlier)) => earlier.improve_by(found),
                (Ok(Ok(found)), Err(_)) => *answer = Ok(found),
                (Err(Error::Limit { .. }), Ok(_)) => {}
                (Err(error @ Error::Limit { .. }), Err(_)) => *answer = Err(error),
                (Err(error), _) => return Err(error),
            }
        }
    }
    Ok(Ok(answers))
}

/// One independent part, in which some pit must hold stones.
struct Question {
    shape: Shape,
    scope: Scope,
    /// The stones that each pit may hold, by the scope and by the length of its longest walk.
    pit_ranges: Vec<PitRange>,
    search: Search,
}

impl Question {
    fn new(shape: Shape, scope: Scope, search: Search) -> Self {
        let pit_ranges = (0..shape.pit_count()).map(|pit| scope.pit_range_on(&shape, pit)).collect();
        Self { shape, scope, pit_ranges, search }
    }

    fn complete(&self, limits: &Limits) -> Result<Outcome> {
        let fewest = self.fewest_stones(limits)?;
        if self.scope.max_stones.as_ref().is_some_and(|most| *most < fewest) {
            return Ok(Err(self.exhausted()));
        }
        let known: Option<Board> =
            self.pit_ranges.iter().map(|pit_range| pit_range.only_value().cloned()).collect();
        if let Some(board) = known.filter(|_| !self.search.endless) {
            return self.decide(board, limits);
        }
        let chain = self.shape.as_chain();
        if !self.shape.playable().is_acyclic() {
            return match chain {
                Some(cycle) => self.along_the_orbit(cycle, limits),
                None => self.by_exploring(limits),
            };
        }
        let limits = &mut limits.clone();
        limits.set_finding(no_board_yet(fewest));
        if let Some(line) = chain
            && let Some(outcome) = self.with_exact_bins(line, limits)?
        {
            return Ok(outcome);
        }
        if self.search.endless && self.has_no_start(limits)? {
            return Ok(Err(Obstacle::Incompatible));
        }
        match chain {
            Some(line) => self.with_ranges_of_bins(line, limits),
            None => self.by_balance(limits),
        }
    }

    /// If every pit is known, there is only one board to try.
    fn decide(&self, board: Board, limits: &Limits) -> Result<Outcome> {
        let verdict = brief_verdict_for(&self.shape, &board, Goal::Any, limits)?;
        Ok(match verdict.loss() {
            _ if verdict.is_winning() => Ok(Found::least(board)),
            Some(loss) => Err(Obstacle::Lost { loss: loss.clone() }),
            None => Err(Obstacle::Exhausted),
        })
    }

    fn word_ranges(&self) -> Vec<WordRange> {
        self.pit_ranges.iter().map(PitRange::to_word_range).collect()
    }

    /// The greatest distance from the Rumas of a pit whose condition passes this test.
    fn farthest(&self, test: impl Fn(&PitRange) -> bool) -> u64 {
        let conditions = self.scope.pit_ranges.iter().filter(|(_, pit_range)| test(pit_range));
        conditions.filter_map(|(&pit, _)| self.shape.playable().shortest_walk(pit)).max().unwrap_or(1)
    }

    /// A lower bound on the total that needs no search.
    fn fewest_stones(&self, limits: &Limits) -> Result<BigUint> {
        let in_the_pits: BigUint = self.pit_ranges.iter().map(PitRange::least).sum();
        if !self.shape.playable().is_graded() {
            return Ok(in_the_pits);
        }
        // To reach some distance, a board of a graded shape needs as many stones as one of a path does.
        let occupied = self.farthest(|pit_range| !pit_range.allows_an_empty_pit());
        Ok(in_the_pits.max(path::min_stones(occupied, limits)?))
    }

    /// The most stones that the pits' ranges allow, if they bound the total.
    fn most_in_the_pits(&self) -> Option<BigUint> {
        self.pit_ranges.iter().map(PitRange::most).sum::<Option<BigUint>>().filter(|_| !self.search.endless)
    }

    /// The greatest total that a search need look at, if there is one.
    fn most_stones(&self) -> Option<BigUint> {
        self.most_in_the_pits().into_iter().chain(self.scope.max_stones.clone()).min()
    }

    /// The obstacle once every total up to [`Question::most_stones`] has been ruled out.
    fn exhausted(&self) -> Obstacle {
        match &self.scope.max_stones {
            Some(bound) if self.most_in_the_pits().is_none_or(|most| *bound < most) => {
                Obstacle::TooFewStones { max_stones: bound.clone() }
            }
            _ => Obstacle::Exhausted,
        }
    }
}

fn no_board_yet(lower_bound: impl Display) -> String {
    format!(
        "found neither a board nor a proof that there is none; a board would need at least {lower_bound} stones"
    )
}

fn out_of_effort(lower_bound: impl Display) -> Error {
    Error::limit(Limit::Effort, no_board_yet(lower_bound))
}
