//! Which method counts a part, if the user names none.
//!
//! It goes by work and never by time, so that the same method answers on every machine.

use super::Method::{self, Blocks, Diagram, Explore, Flows, Formula, Layers, Tree};
use super::{Cost, CountedPart};
use crate::count::part::Question;
use crate::error::{Error, Limit, Result};
use crate::limits::{Limits, Outcome, race};

/// About what it takes to start a race.
const SHORT_TRIAL: u64 = 1_000_000;
/// Work that no one would notice.
const SMALL_COST: u64 = 20_000_000;
/// How much of a foreseen cost a race may take first. Where flows are beaten it is by far, but blocks often narrowly.
const PERCENT_BEFORE_FLOWS: u64 = 12;
const PERCENT_BEFORE_BLOCKS: u64 = 66;
/// A race may take this much before flows in any case, unless they cost less.
const FAIR_TRIAL: u64 = 100_000_000;

/// The policy. A step leaves out the methods that do not apply, and does nothing once there is an answer.
fn choose(tries: &mut Tries) -> Result<()> {
    // 1. A method that is made for the shape.
    tries.alone(Formula)?;
    tries.alone(Tree)?;

    // 2. One that is sure to be quick.
    let foreseen = tries.cheapest_first([Flows, Blocks]);
    if let Some(&(..=SMALL_COST, method)) = foreseen.first() {
        tries.alone(method)?;
    }

    // 3. A short trial, since most games are small.
    let is_acyclic = tries.question.shape.playable().is_acyclic();
    tries.race(&[if is_acyclic { Diagram } else { Explore }], Some(SHORT_TRIAL))?;

    // 4. A race of those whose cost cannot be foreseen, for a part of the least cost that can.
    let most_work = match foreseen.first() {
        Some((work, Flows)) => Some(FAIR_TRIAL.clamp(work / 100 * PERCENT_BEFORE_FLOWS, *work)),
        Some((work, _)) => Some(work / 100 * PERCENT_BEFORE_BLOCKS),
        None => None,
    };
    if is_acyclic && tries.question.scope.max_stones.is_none() {
        tries.race(&[Explore, Diagram], most_work)?;
    } else {
        tries.race(&[Explore, Diagram, Layers], most_work)?;
    }

    // 5. Each in turn with all the memory, as the one before runs out.
    for (_, method) in foreseen {
        tries.alone(method)?;
    }
    for method in [Diagram, Layers, Explore] {
        tries.alone(method)?;
    }
    Ok(())
}

/// For a second count, `first` is the method of the first. If each method meets a limit of its own, the error is the first one's.
pub(in crate::count) fn by_any(
    first: Option<Method>,
    question: &Question,
    limits: &Limits,
) -> Result<CountedPart> {
    let mut tries = Tries::new(first, question, limits);
    choose(&mut tries)?;
    let Tries { answer, first_error, .. } = tries;
    answer
        .ok_or_else(|| first_error.unwrap_or_else(|| Error::not_applicable("no independent method applies")))
}

struct Tries<'a> {
    question: &'a Question,
    limits: &'a Limits,
    /// Only methods that are independent of this are tried.
    first: Option<Method>,
    answer: Option<CountedPart>,
    first_error: Option<Error>,
    /// These have failed although they had all the memory, so they are not run again.
    out_of_the_running: Vec<Method>,
}

impl<'a> Tries<'a> {
    fn new(first: Option<Method>, question: &'a Question, limits: &'a Limits) -> Self {
        Self { question, limits, first, answer: None, first_error: None, out_of_the_running: Vec::new() }
    }

    /// `None` if the method is not to be tried.
    fn cost(&self, method: Method) -> Option<Cost> {
        let is_allowed = self.first.is_none_or(|first| method.is_independent_of(first))
            && !self.out_of_the_running.contains(&method);
        if is_allowed && self.answer.is_none() { method.cost(self.question).ok() } else { None }
    }

    /// Small costs count as equal, and keep their order.
    fn cheapest_first(&self, methods: [Method; 2]) -> Vec<(u64, Method)> {
        let mut foreseen = Vec::new();
        for method in methods {
            if let Some(Cost::About(work)) = self.cost(method) {
                foreseen.push((work, method));
            }
        }
        foreseen.sort_by_key(|&(work, _)| work.max(SMALL_COST));
        foreseen
    }

    fn alone(&mut self, method: Method) -> Result<()> {
        if self.cost(method).is_none() {
            return Ok(());
        }
        match method.count(self.question, self.limits) {
            Ok(counted) => self.answer = Some(counted),
            Err(error) if error.can_try_another_method() => self.give_up_on(method, error),
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn race(&mut self, methods: &[Method], most_work: Option<u64>) -> Result<()> {
        let entrants = Vec::from_iter(methods.iter().copied().filter(|&method| self.cost(method).is_some()));
        if entrants.is_empty() {
            return Ok(());
        }
        match race(&entrants, most_work, self.limits, |method, limits| method.count(self.question, limits))? {
            Outcome::Won(counted) => self.answer = Some(counted),
            // With no rival to share it with, it had all the memory.
            Outcome::AllFailed(error @ Error::Limit { limit: Limit::Memory, .. }) if entrants.len() == 1 => {
                self.give_up_on(entrants[0], error);
            }
            Outcome::AllFailed(_) => {}
        }
        Ok(())
    }

    fn give_up_on(&mut self, method: Method, error: Error) {
        self.out_of_the_running.push(method);
        self.first_error.get_or_insert(error);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explore::Keep;
    use crate::game::Scope;
    use crate::shape::Shape;
    use crate::testing::limits;

    /// The second attempt is given plenty of memory, so an answer would show that it was made.
    #[test]
    fn a_method_that_ran_out_of_all_the_memory_is_not_run_again() {
        let question =
            Question { shape: Shape::family("grid:4x4").unwrap(), scope: Scope::all(), keep: Keep::Boards };
        let (little, plenty) = (limits().with_max_memory(1000), limits());
        let answers_after = |first_attempt: fn(&mut Tries) -> Result<()>| {
            let mut tries = Tries::new(None, &question, &little);
            first_attempt(&mut tries).unwrap();
            assert!(tries.answer.is_none());
            tries.limits = &plenty;
            tries.alone(Diagram).unwrap();
            tries.answer.is_some()
        };
        assert!(!answers_after(|tries| tries.alone(Diagram)));
        assert!(!answers_after(|tries| tries.race(&[Diagram], None)));
        assert!(answers_after(|tries| tries.race(&[Diagram, Explore], None)));
    }
}
