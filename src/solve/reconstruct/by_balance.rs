//! Reconstructs a board of an acyclic shape, by the stone balance.

use super::{Found, Obstacle, Outcome, Question, out_of_effort};
use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::solve::balance::Completion;
use crate::solve::integer::Solvability;

/// The greatest total that the balance looks for. Its numbers must fit in a word, with room for large multipliers.
const MOST_STONES: u64 = i32::MAX as u64;
/// An endless shape gives no bound on the total, so the search starts with this one. Each time that it proves that there
/// is no board, it multiplies the bound by [`GROWTH`].
const FIRST_BOUND: u64 = 1 << 12;
const GROWTH: u64 = 1 << 6;
/// The test for whether an endless shape has any start that fits may take one part in this many of the effort.
const SHARE_FOR_THE_CONGRUENCES: u64 = 8;

impl Question {
    pub(super) fn by_balance(&self, limits: &Limits) -> Result<Outcome> {
        if self.is_endless
            && let Solvability::Impossible =
                self.has_a_start(self.effort / SHARE_FOR_THE_CONGRUENCES, limits)?
        {
            return Ok(Err(Obstacle::Incompatible));
        }
        let most = self.most_stones().map_or(u64::MAX, |most| saturating_u64(&most));
        let mut bound = if self.is_endless { FIRST_BOUND } else { MOST_STONES };
        let mut effort = self.effort;
        loop {
            bound = bound.min(most).min(MOST_STONES);
            let mut completion =
                Completion::new(&self.shape, &self.word_ranges(), bound as i64, self.is_endless, limits)?;
            if let Some(found) = least_of(&mut completion, &mut effort, limits)? {
                return Ok(Ok(found));
            }
            let lower_bound = completion.lower_bound();
            if lower_bound <= bound {
                return Err(out_of_effort(lower_bound));
            } else if bound == most {
                return Ok(Err(self.exhausted()));
            } else if bound == MOST_STONES {
                return Err(Error::too_large(
                    "no board of up to 2^31 - 1 stones fits the known pits, and the balance can go no further",
                ));
            }
            bound *= GROWTH;
        }
    }
}

/// The least board that can be found within the effort. Once there is a board, a limit ends the search but is no error.
fn least_of(completion: &mut Completion, effort: &mut u64, limits: &Limits) -> Result<Option<Found>> {
    let mut limits = limits.clone();
    let mut best = None;
    loop {
        match completion.improve(effort, &limits) {
            Ok(Some((board, stones))) => {
                limits.set_finding(format!("found a board of {stones} stones, but fewer may do"));
                best = Some((board, stones));
            }
            Ok(None) => break,
            Err(Error::Limit { .. }) if best.is_some() => break,
            Err(error) => return Err(error),
        }
    }
    let lower_bound = completion.lower_bound().into();
    Ok(best.map(|(board, stones)| Found { board, stones: stones.into(), lower_bound }))
}
