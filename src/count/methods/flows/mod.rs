//! Counts the winning boards of a planar shape by counting flows, which is Theorem 2 of `docs/planar.md`.
//!
//! # What flows along an edge
//!
//! The shape is drawn in *rows*, one for each distance from the Ruma, with every edge leading one row down and no two
//! edges crossing. Take any way to win a board, and give each edge the number of plays whose walk uses it. That is a *flow*.
//!
//! Suppose that a pit at distance `d` starts with `b` stones, is played `k` times, and has the *inflow* `i` on its edges
//! in. Each play lifts exactly `d` stones, so `b + i = d·k`. Each walk that enters the pit leaves it again, so its
//! *outflow* is `c = i + k`. As `b` lies from 0 to `d`, the outflow fixes the rest:
//!
//! ```text
//! k = ceil(c / (d + 1)),    i = c - k,    b = d·k - i.
//! ```
//!
//! A flow that has this inflow at every pit is *proper*. Every proper flow wins the board `b` that it gives, by the lemma
//! of that page. Each play puts one stone in the Ruma, so the board's total is the flow into the Ruma.
//!
//! # One flow for each board
//!
//! Several proper flows can give one board, since walks can go round either side of a *face*: a region between two paths
//! that part at its *top* and meet again at its *bottom*. The *circulation* of a face is the least flow along a whole
//! side that can move to the other side and leave the board as it is. A side *carries* the circulation if each of its edges
//! has at least its share of that, which is the edge's *threshold*.
//!
//! Theorem 2 says that each winning board has exactly one proper flow in which no left side carries its circulation, and
//! likewise for the right sides. So we choose one of the two as the *watched* side of all faces, and count those flows.
//!
//! # The diamond, by hand
//!
//! The diamond has one face, whose left side is `c → a → R` and whose right side is `c → b → R`. Its circulation is 1
//! on `c → a` and 2 on `a → R`. Nothing enters `c`, so its outflow is 0 or 1. A pit at distance 1 with the inflow `i` has
//! the outflow `2i` or `2i + 1`. That gives 12 proper flows:
//!
//! | `c → a` | `c → b` | `a → R` | `b → R` | Totals | The left side carries the circulation |
//! | --- | --- | --- | --- | --- | --- |
//! | 0 | 0 | 0 or 1 | 0 or 1 | 0, 1, 1, 2 | no |
//! | 0 | 1 | 0 or 1 | 2 or 3 | 2, 3, 3, 4 | no |
//! | 1 | 0 | 2 or 3 | 0 or 1 | 2, 3, 3, 4 | yes |
//!
//! The last line gives the same four boards as the second, with two stones in `c`. Without it we have the diamond's 8
//! winning boards: 1, 2, 2, 2 and 1 for the totals from 0 to 4.
//!
//! # How the flows are counted
//!
//! This is the transfer-matrix method, from the farthest row to the Ruma. A *state* of a row gives each of its pits an
//! inflow and a *mark*. A pit is marked if a watched side runs through it and has met the threshold on every edge so far.
//! What can happen below a row depends only on its state, so each state keeps just the number of flows that lead to it.
//!
//! Read `plain` first. It does all this with a hash map, and a test holds the other files equal to it.
//!
//! | File | Job |
//! | --- | --- |
//! | `plain` | The reference method, which only the tests run. |
//! | `circulation` | Each edge's threshold, and how an edge changes the marks. |
//! | `capacity`, `bounds` | Upper bounds on the inflows, which size the states and foretell the cost. |
//! | `states` | States packed into 64-bit keys. |
//! | `steps` | The passage from one row to the next, cut into steps of an edge or two. |
//! | `split` | One step, applied to a list of states. |
//! | `worker`, `sweep` | All the steps of all the rows, on one thread and on many. |
//!
//! Time is the states of each row times its width, and memory about the states of the widest row. Both are exponential
//! in the width, and polynomial in the depth.

mod bounds;
mod capacity;
mod circulation;
#[cfg(test)]
mod plain;
mod split;
mod states;
mod steps;
mod sweep;
mod worker;

use std::sync::Arc;

use self::steps::RowSteps;
use super::Cost;
use crate::big::saturating_usize;
use crate::count::part::{OnlyNumbers, PartBoards, Question};
use crate::count::totals::Distribution;
use crate::error::{Error, Result};
use crate::explore::Keep;
use crate::game::Board;
use crate::limits::Limits;
use crate::planar::{Drawing, Face, Side};

/// The *mirrored* count watches the other side of each face. It is cheap if it costs up to this many times the first.
const CHEAP_MIRROR: f64 = 3.0;

/// When to make the mirrored count.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::count) enum Mirror {
    IfCheap,
    AtAnyCost,
}

pub(super) fn cost(question: &Question) -> Result<Cost> {
    Ok(Cost::About(schedules(question)?.cheaper.work() as u64))
}

pub(super) fn build(question: &Question, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
    schedules(question)?.cheaper.count(question, limits)
}

/// Counts again, and watches the side of each face that [`build`] does not.
pub(super) fn build_mirrored(
    question: &Question,
    mirror: Mirror,
    limits: &Limits,
) -> Result<Arc<dyn PartBoards>> {
    let Schedules { cheaper, mirrored } = schedules(question)?;
    let mirrored = mirrored?;
    if mirror == Mirror::IfCheap && mirrored.work() > CHEAP_MIRROR * cheaper.work() {
        return Err(Error::trial_over());
    }
    mirrored.count(question, limits)
}

/// A schedule for each choice of the watched side. On a long, thin grid, one costs many times as much as the other.
struct Schedules {
    cheaper: Schedule,
    /// An error if its states do not fit in a key, though those of the cheaper schedule do.
    mirrored: Result<Schedule>,
}

fn schedules(question: &Question) -> Result<Schedules> {
    if question.keep == Keep::Boards {
        return Err(Error::not_applicable("the flows method counts boards, but cannot draw or keep them"));
    }
    if !question.scope.pit_ranges.is_empty() {
        return Err(Error::not_applicable("the flows method cannot keep to known pits"));
    }
    let (drawing, faces) = Drawing::with_faces(&question.shape).map_err(|error| match error {
        Error::NotApplicable { reason } => {
            Error::not_applicable(format!("the flows method needs a planar shape, but {reason}"))
        }
        other => other,
    })?;
    // Each unplay adds one stone, so the bound leaves a board out exactly when some board has one stone more than it.
    // That total is counted too, and then dropped.
    let most_stones = saturating_usize(question.scope.word_bound().saturating_add(1));
    let [right, left] =
        [Side::Right, Side::Left].map(|side| Schedule::new(&drawing, &faces, side, most_stones));
    let (cheaper, mirrored) = match (right, left) {
        (Ok(right), Ok(left)) if left.work() < right.work() => (left, Ok(right)),
        (Ok(right), left) => (right, left),
        (right, left) => (left?, right),
    };
    Ok(Schedules { cheaper, mirrored })
}

/// The steps of each row that any flow reaches, the farthest first.
struct Schedule(Vec<RowSteps>);

impl Schedule {
    fn new(drawing: &Drawing, faces: &[Face], watched: Side, most_stones: usize) -> Result<Self> {
        let rules = circulation::rule_of_each_edge(drawing, faces, watched);
        // Successive rows are taken from opposite ends, which keeps the states sorted. `sweep` explains why.
        let starts = [Side::Left, Side::Right].into_iter().cycle();
        let mut rows = Vec::new();
        for (row, start) in bounds::of_each_row(drawing, &rules, most_stones).zip(starts) {
            rows.push(RowSteps::new(&row, start)?);
        }
        Ok(Self(rows))
    }

    fn work(&self) -> f64 {
        self.0.iter().map(|row| row.work).sum()
    }

    fn count(&self, question: &Question, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
        let mut by_stones = sweep::count_by_total(&self.0, limits)?;
        let mut most_stones = by_stones.last().map(|&(stones, _)| stones);
        if most_stones > Some(question.scope.word_bound()) {
            by_stones.pop();
            most_stones = None;
        }
        Ok(Arc::new(OnlyNumbers {
            by_stones: limits.hold(Distribution::from_iter(by_stones)),
            least: Some(Board::empty(&question.shape)),
            most_stones: most_stones.map(Into::into),
        }))
    }
}
