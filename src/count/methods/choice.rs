//! Which method counts a part, if the user names none.
//!
//! It goes by work and never by time, so that the same method answers on every machine.

use super::Method::{self, Blocks, Diagram, Explore, Flows, Formula, Layers, Tree};
use super::{Cost, CountedPart};
use crate::count::part::Question;
use crate::error::{Error, Result};
use crate::limits::{Limits, race};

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
    let mut tries = Tries { question, limits, first, answer: None, first_error: None };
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
}

impl Tries<'_> {
    /// `None` if the method is not to be tried.
    fn cost(&self, method: Method) -> Option<Cost> {
        let is_allowed = self.first.is_none_or(|first| method.is_independent_of(first));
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
        if self.cost(method).is_some() {
            match method.count(self.question, self.limits) {
                Ok(counted) => self.answer = Some(counted),
                Err(error) if error.is_the_methods_own() => _ = self.first_error.get_or_insert(error),
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn race(&mut self, methods: &[Method], most_work: Option<u64>) -> Result<()> {
        let entrants = Vec::from_iter(methods.iter().filter(|&&method| self.cost(method).is_some()));
        if !entrants.is_empty() {
            self.answer = race(&entrants, most_work, self.limits, |method, limits| {
                method.count(self.question, limits)
            })?;
        }
        Ok(())
    }
}
