//! Which method counts a part, if the user names none.
//!
//! Trials are bounded by work and never by time, so that the same method answers on every machine.

use super::{CountedPart, Method, Rank};
use crate::count::part::Question;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Work that no one would notice.
const SHORT_TRIAL: u64 = 20_000_000;
/// A method whose cost is unknown is tried for this part of a known cost.
const TRIAL_SHARE: u64 = 8;

pub(in crate::count) fn by_any(question: &Question, limits: &Limits) -> Result<CountedPart> {
    by_first_to_answer(|_| true, question, limits)
}

/// For a second count.
pub(in crate::count) fn by_any_independent_of(
    first: Method,
    question: &Question,
    limits: &Limits,
) -> Result<CountedPart> {
    by_first_to_answer(|method| method.is_independent_of(first), question, limits)
}

/// If each method meets a limit of its own, the error is the first one's.
fn by_first_to_answer(
    is_allowed: impl Fn(Method) -> bool,
    question: &Question,
    limits: &Limits,
) -> Result<CountedPart> {
    let rank = |method: Method| if is_allowed(method) { method.rank(question).ok() } else { None };
    let mut first_error = None;
    for stage in [for_trees, for_acyclic_shapes, for_any_shape] {
        for attempt in stage(&rank) {
            match attempt.run(question, limits) {
                Err(error) if error.is_the_methods_own() => {
                    if first_error.is_none() && matches!(attempt, Attempt::InFull(_)) {
                        first_error = Some(error);
                    }
                }
                outcome => return outcome,
            }
        }
    }
    Err(first_error.unwrap_or_else(|| Error::not_applicable("no independent method applies")))
}

#[derive(Clone, Copy)]
enum Attempt {
    /// It gives up after this much work.
    Trial(Method, u64),
    InFull(Method),
}

impl Attempt {
    fn run(self, question: &Question, limits: &Limits) -> Result<CountedPart> {
        let (method, effort) = match self {
            Self::Trial(method, effort) => (method, effort),
            Self::InFull(method) => (method, u64::MAX),
        };
        let boards = method.build(&Question { effort, ..question.clone() }, limits)?;
        CountedPart::new(method, boards, limits)
    }
}

/// `None` for a method that does not apply.
type Ranking<'a> = &'a dyn Fn(Method) -> Option<Rank>;

fn for_trees(rank: Ranking) -> Vec<Attempt> {
    let applying = [Method::Formula, Method::Tree].into_iter().filter(|&method| rank(method).is_some());
    applying.map(Attempt::InFull).collect()
}

/// Flows cost by the width of a row. A diagram can take a shape's branches one at a time, so it is tried first.
fn for_acyclic_shapes(rank: Ranking) -> Vec<Attempt> {
    let mut attempts = Vec::new();
    let has_diagram = rank(Method::Diagram).is_some();
    if let Some(Rank::Costs(cost)) = rank(Method::Flows) {
        if has_diagram && cost >= SHORT_TRIAL {
            attempts.push(Attempt::Trial(Method::Diagram, cost / TRIAL_SHARE));
        }
        attempts.push(Attempt::InFull(Method::Flows));
    }
    if has_diagram {
        attempts.push(Attempt::InFull(Method::Diagram));
    }
    attempts
}

fn for_any_shape(rank: Ranking) -> Vec<Attempt> {
    let mut ranked = Vec::new();
    for method in [Method::Explore, Method::Layers, Method::Blocks] {
        ranked.extend(rank(method).map(|rank| (rank, method)));
    }
    ranked.sort_unstable();
    let known_cost = match ranked.first() {
        Some(&(Rank::Costs(cost), _)) => cost,
        _ => u64::MAX,
    };
    let mut attempts = Vec::new();
    if known_cost >= SHORT_TRIAL {
        for &(rank, method) in ranked.iter().rev() {
            match rank {
                Rank::Plain => attempts.push(Attempt::Trial(method, SHORT_TRIAL)),
                Rank::Unknown if known_cost < u64::MAX => {
                    attempts.push(Attempt::Trial(method, known_cost / TRIAL_SHARE))
                }
                _ => {}
            }
        }
    }
    attempts.extend(ranked.iter().map(|&(_, method)| Attempt::InFull(method)));
    attempts
}
