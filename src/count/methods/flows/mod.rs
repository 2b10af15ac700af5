//! Planar shapes, by counting least flows: Theorem 2 of `docs/planar.md`.
//!
//! If every bounded face has one top, the winning boards correspond one to one to the flows of whole numbers in which a pit at
//! distance `d` that sends out `c` takes in `c - ceil(c/(d+1))`, and no face carries a whole *turn* on its left side.
//! The right side does as well. A board's total is the flow into the Rumas.
//!
//! The flows are counted a row at a time, from the farthest. A *state* of a row says what enters each pit, and whether
//! the pit is *marked*: whether the side of a face that runs through it has carried a whole turn so far.
//!
//! | File | Job |
//! | --- | --- |
//! | `turns` | The rule, edge by edge. |
//! | `bounds`, `capacity` | What each pit and each stretch of a row can take, and so the cost. |
//! | `states` | States packed into words, with their counts. |
//! | `steps` | The steps from one row to the next. |
//! | `split` | One step, for a list of states. |
//! | `worker`, `sweep` | All the steps, depth first and on all threads. |
//!
//! Time is the states of each row times its width, and memory about the states of the widest row. Both are exponential
//! in the width, and polynomial in the depth.

mod bounds;
mod capacity;
mod split;
mod states;
mod steps;
mod sweep;
mod turns;
mod worker;

use std::sync::Arc;

use self::steps::RowSteps;
use super::Cost;
use crate::count::part::{OnlyNumbers, PartBoards, Question};
use crate::count::totals::Distribution;
use crate::error::{Error, Result};
use crate::explore::Keep;
use crate::game::Board;
use crate::limits::Limits;
use crate::planar::{Drawing, Face, Side};

/// A mirrored count is cheap if it costs up to this many times the first.
const CHEAP_MIRROR: f64 = 3.0;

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

/// The same count by the flows with no whole turn on the side that [`build`] leaves free.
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

/// One for each side. On a long, thin grid one costs many times as much as the other.
struct Schedules {
    cheaper: Schedule,
    /// It may be too large where the other is not.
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
    // An unplay adds one stone, so the count is complete exactly when no board has one more than the bound.
    let most_stones = usize::try_from(question.scope.word_bound().saturating_add(1)).unwrap_or(usize::MAX);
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
        let rules = turns::rule_of_each_edge(drawing, faces, watched);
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
