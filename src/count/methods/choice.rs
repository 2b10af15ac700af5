//! Which method counts a part, if the user names none.
//!
//! The choice depends on the work that each method counts and never on the clock, so the same method answers on every
//! machine. A unit of work is meant to be about a nanosecond.

use super::Method::{self, Blocks, Diagram, Explore, Flows, Formula, Layers, Tree};
use super::{Cost, CountedPart};
use crate::count::part::Question;
use crate::error::{Error, Limit, Result};
use crate::limits::{Limits, Outcome, race};

/// The work allowed to the first trial, which is about the cost of starting a race.
const SHORT_TRIAL: u64 = 1_000_000;
/// A method whose estimate is no more than this is run at once, since no one would notice the wait.
const SMALL_COST: u64 = 20_000_000;
/// The race before `flows` may take this percentage of the estimate for `flows`. Another method either beats `flows`
/// early or not at all, so that race is kept short.
const PERCENT_BEFORE_FLOWS: u64 = 12;
/// The same for `blocks`. Another method often beats `blocks` only narrowly, so that race is longer. It is still well
/// under the estimate, because `blocks` uses every core and a method in a race does not.
const PERCENT_BEFORE_BLOCKS: u64 = 33;
/// Either race gets at least this much work, but never more than the estimate.
const LEAST_RACE: u64 = 100_000_000;

/// The policy. A step leaves out the methods that do not apply, and does nothing once there is an answer.
fn choose(attempts: &mut Attempts) -> Result<()> {
    // 1. A method that is made for the shape.
    attempts.alone(Formula)?;
    attempts.alone(Tree)?;

    // 2. A method whose estimate is small.
    let estimates = attempts.cheapest_first([Flows, Blocks]);
    if let Some(&(..=SMALL_COST, method)) = estimates.first() {
        attempts.alone(method)?;
    }

    // 3. A short trial, since most games are small.
    let is_acyclic = attempts.question.shape.playable().is_acyclic();
    attempts.race(&[if is_acyclic { Diagram } else { Explore }], Some(SHORT_TRIAL))?;

    // 4. A race of the methods that have no estimate, for a fraction of the least estimate.
    let most_work = estimates.first().map(|&(work, method)| {
        let percent = if method == Flows { PERCENT_BEFORE_FLOWS } else { PERCENT_BEFORE_BLOCKS };
        LEAST_RACE.clamp(work / 100 * percent, work)
    });
    if is_acyclic && attempts.question.scope.max_stones.is_none() {
        attempts.race(&[Explore, Diagram], most_work)?;
    } else {
        attempts.race(&[Explore, Diagram, Layers], most_work)?;
    }

    // 5. Each method alone with all the memory, until one does not run out.
    for (_, method) in estimates {
        attempts.alone(method)?;
    }
    for method in [Diagram, Layers, Explore] {
        attempts.alone(method)?;
    }
    Ok(())
}

/// Counts a part by the automatic choice. For a second count, `first` is the method that made the first one.
///
/// If every method runs out of memory or finds the part too large, this returns the error of the first that had all the
/// memory. The deadline ends the choice at once.
pub(in crate::count) fn by_any(
    first: Option<Method>,
    question: &Question,
    limits: &Limits,
) -> Result<CountedPart> {
    let mut attempts = Attempts::new(first, question, limits);
    choose(&mut attempts)?;
    let Attempts { answer, first_error, .. } = attempts;
    answer
        .ok_or_else(|| first_error.unwrap_or_else(|| Error::not_applicable("no independent method applies")))
}

/// The state of the automatic choice for one part.
struct Attempts<'a> {
    question: &'a Question,
    limits: &'a Limits,
    /// For a second count, the method of the first. Only methods that are independent of it are tried.
    first: Option<Method>,
    answer: Option<CountedPart>,
    first_error: Option<Error>,
    /// The methods that failed although they had all the memory. They are not run again.
    exhausted: Vec<Method>,
}

impl<'a> Attempts<'a> {
    fn new(first: Option<Method>, question: &'a Question, limits: &'a Limits) -> Self {
        Self { question, limits, first, answer: None, first_error: None, exhausted: Vec::new() }
    }

    /// `None` if the method is not to be tried.
    fn cost(&self, method: Method) -> Option<Cost> {
        let is_allowed = self.first.is_none_or(|first| method.is_independent_of(first))
            && !self.exhausted.contains(&method);
        if is_allowed && self.answer.is_none() { method.cost(self.question).ok() } else { None }
    }

    /// The methods that apply, with their estimates, cheapest first. Estimates up to [`SMALL_COST`] count as equal,
    /// and keep the order given.
    fn cheapest_first(&self, methods: [Method; 2]) -> Vec<(u64, Method)> {
        let mut estimates = Vec::new();
        for method in methods {
            if let Some(Cost::About(work)) = self.cost(method) {
                estimates.push((work, method));
            }
        }
        estimates.sort_by_key(|&(work, _)| work.max(SMALL_COST));
        estimates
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
            // A lone entrant had all the memory, so there is no point in running it again.
            Outcome::AllFailed(error @ Error::Limit { limit: Limit::Memory, .. }) if entrants.len() == 1 => {
                self.give_up_on(entrants[0], error);
            }
            Outcome::AllFailed(_) => {}
        }
        Ok(())
    }

    fn give_up_on(&mut self, method: Method, error: Error) {
        self.exhausted.push(method);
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
        let answers_after = |first_attempt: fn(&mut Attempts) -> Result<()>| {
            let mut attempts = Attempts::new(None, &question, &little);
            first_attempt(&mut attempts).unwrap();
            assert!(attempts.answer.is_none());
            attempts.limits = &plenty;
            attempts.alone(Diagram).unwrap();
            attempts.answer.is_some()
        };
        assert!(!answers_after(|attempts| attempts.alone(Diagram)));
        assert!(!answers_after(|attempts| attempts.race(&[Diagram], None)));
        assert!(answers_after(|attempts| attempts.race(&[Diagram, Explore], None)));
    }
}
