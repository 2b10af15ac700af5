//! Counts the winning boards of a planar shape by counting flows, which is Theorem 2 of `docs/planar.md`.
//!
//! # What flows along an edge
//!
//! The shape is drawn in *rows*, one for each distance from the Ruma, with every edge leading one row down. No two
//! edges cross, or have the same ends. A *flow* gives each edge a whole number, 0 or more. Each way to win a board
//! has a flow, in which an edge gets the number of plays whose walk uses it.
//!
//! Suppose that a pit at distance `d` starts with `b` stones, is played `k` times, and has the *inflow* `i` on its
//! edges in. Each play lifts exactly `d` stones, so `b + i = d·k`. Each walk that enters the pit leaves it again,
//! so its *outflow* is `c = i + k`. A pit with over `d` stones could never be played, so `b` lies from 0 to `d`.
//! The outflow therefore fixes the rest:
//!
//! ```text
//! k = ceil(c / (d + 1)),    i = c - k,    b = d·k - i.
//! ```
//!
//! A flow that has this inflow at every pit is *proper*. Conversely, every proper flow comes from a win of the
//! board that it gives. Split the flow into walks, `k` from each pit, and always play a pit with `d` stones that is
//! nearest the Ruma. A pit's stones and the walks that have yet to enter it always add up to `d` times its plays
//! left. So a pit with stones has a walk left, and the farthest pit with walks left has its `d` stones. No pit
//! overflows, since a full one is played before any walk passes it. Each play puts one stone in the Ruma, so the
//! board's total is the flow into the Ruma.
//!
//! # One flow for each board
//!
//! Several proper flows can give one board, since walks can go round either side of a *face*, which is a bounded
//! region of the drawing. The method applies only if each face is empty inside and is bounded by just two paths,
//! its *sides*, which part at its *top* and meet again at its *bottom*. [`Drawing::with_faces`] checks that, and
//! refuses any other shape.
//!
//! Let a face have its top at distance `D` and its bottom at `B`, and let `L` be the least common multiple of
//! `B + 1`, …, `D`. The *circulation* of the face is the flow along one side that has `L/d` on the edge that leaves
//! distance `d`. That number is the edge's *threshold*. A side *carries* the circulation if each of its edges has
//! at least its threshold. We can then move the circulation to the other side. A pit along a side gains or loses
//! `L/(d+1)` in and `L/d` out, which changes its plays by a whole number and leaves its stones as they were. So the
//! board stays the same.
//!
//! Theorem 2 says that each winning board has exactly one proper flow in which no left side carries its circulation.
//!
//! There is at least one. Move circulations to the right for as long as that is possible. Each move takes plays
//! from a pit and gives them to one further right in the same row, so this cannot go on for ever.
//!
//! There is at most one. Take two proper flows with the same board, and give each edge that leaves distance `d` the
//! weight `d` times their difference. At a pit, `d·c = (d+1)·i + b`, so the weights in add up to the weights out.
//! Summing over the pits shows the same at the Ruma. So there is a number for each face, with 0 for the outside,
//! such that an edge's weight is the number on its right minus that on its left. Crossing the edges that leave
//! distance `d` from the outside shows that `d` divides the number of each face there. So a face's number is `m·L`
//! for a whole `m`.
//!
//! If the flows differ, take a face with `m ≠ 0`. While a face across its left side has `m ≠ 0` too, move to that
//! one. No edges cross, so moving left never brings us back to a face, as `docs/planar.md` proves. We end at a face
//! with only zeros on its left. Along its left side, one flow is `|m|` circulations more than the other, and so
//! carries one.
//!
//! The same holds for the right sides. So we choose one of the two as the *watched* side of all faces, and count
//! those flows.
//!
//! # The diamond, by hand
//!
//! The diamond has one face, whose left side is `z → x → R` and whose right side is `z → y → R`. Here `L` is 2, so the
//! thresholds are 1 on `z → x` and 2 on `x → R`. Nothing enters `z`, so its outflow is 0 or 1. A pit at distance 1 with
//! the inflow `i` has the outflow `2i` or `2i + 1`. That gives 12 proper flows:
//!
//! | `z → x` | `z → y` | `x → R` | `y → R` | Totals | The left side carries the circulation |
//! | --- | --- | --- | --- | --- | --- |
//! | 0 | 0 | 0 or 1 | 0 or 1 | 0, 1, 1, 2 | no |
//! | 0 | 1 | 0 or 1 | 2 or 3 | 2, 3, 3, 4 | no |
//! | 1 | 0 | 2 or 3 | 0 or 1 | 2, 3, 3, 4 | yes |
//!
//! The last line gives the same four boards as the second, with two stones in `z`. Without it we have the diamond's 8
//! winning boards: 1, 2, 2, 2 and 1 for the totals from 0 to 4.
//!
//! # How the flows are counted
//!
//! This is the transfer-matrix method, from the farthest row to the Ruma. A *state* of a row gives each of its pits
//! an inflow and a *mark*. A pit is marked if a watched side runs through it and has met the threshold on every
//! edge so far. What can happen below a row depends only on its state, so each state keeps just the number of flows
//! that lead to it.
//!
//! Read `plain` first. It counts the same flows with a hash map, and a test holds the other files equal to it.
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
//! Time is the states of each row times its width, and memory about the states of the row that has most. Both are
//! exponential in the width, and polynomial in the depth.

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

/// The *mirrored* count watches the other side of each face. It serves as a check where no other method finishes.
/// It is called cheap if it costs up to this many times the first.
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
    // The user may have set a bound on the total. Each play banks one stone, so the totals of winning boards have
    // no gaps. The bound therefore leaves a board out exactly when the next total has one. So we count that total
    // too, and then drop it.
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
        let mut largest_total = by_stones.last().map(|&(stones, _)| stones);
        if largest_total > Some(question.scope.word_bound()) {
            by_stones.pop();
            largest_total = None;
        }
        Ok(Arc::new(OnlyNumbers {
            by_stones: limits.hold(Distribution::from_iter(by_stones)),
            least: Some(Board::empty(&question.shape)),
            most_stones: largest_total.map(Into::into),
        }))
    }
}
