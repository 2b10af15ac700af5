//! Reconstructs a board of an acyclic shape, by the stone balance.
//!
//! A board with few stones has only short walks, and then the balance is small however large the shape is. So the search
//! starts with a low bound on the total, and raises it in *stages* until there is a board.

use super::{Found, Outcome, Question, out_of_effort};
use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::game::Board;
use crate::limits::Limits;
use crate::path;
use crate::solve::balance::Completion;

/// The greatest total that the balance looks for. Its numbers must fit in a word, even after they are multiplied.
const MOST_STONES: u64 = i32::MAX as u64;
/// The factor by which each stage raises the bound.
const GROWTH: u64 = 2;
/// To prove that a stage has no board can be far harder than to find one in the next. So each stage but the last has only
/// one part in this many of the effort that is left, to find its first board.
const SHARE_OF_A_STAGE: u64 = 32;
/// A stage gets at least this much effort, or a small `--effort` would skip stages that are quick to settle.
const LEAST_FOR_A_STAGE: u64 = 50_000_000;

impl Question {
    pub(super) fn by_balance(&self, limits: &Limits) -> Result<Outcome> {
        if !self.shape.playable().is_graded() {
            return self.in_stages(limits);
        }
        // Walks that start elsewhere never meet a known pit. On a graded shape, leaving them out only saves stones.
        let needed = self.shape.around(self.scope.pit_ranges.keys().copied());
        let smaller = Self::new(needed.shape.clone(), self.scope.within(needed.pits()), self.search.clone());
        let on_all_pits = |found: Found| Found {
            board: Board::scattered(&self.shape, needed.pits(), found.board.0),
            ..found
        };
        Ok(smaller.in_stages(limits)?.map(on_all_pits))
    }

    fn in_stages(&self, limits: &Limits) -> Result<Outcome> {
        let playable = self.shape.playable();
        let longest_walk = playable.pits().filter_map(|pit| playable.longest_walk(pit)).max().unwrap_or(0);
        let most = self.most_stones().map_or(u64::MAX, |most| saturating_u64(&most));
        let last_bound = most.min(MOST_STONES);
        let mut lower_bound = saturating_u64(&self.fewest_stones(limits)?);
        let mut bound = lower_bound;
        let mut effort = self.search.steps();
        while lower_bound <= last_bound {
            bound = bound.saturating_mul(GROWTH).min(last_bound);
            let most_steps = self.most_steps(bound, limits)?;
            // Once the balance has every walk, a low bound no longer makes it smaller.
            if most_steps >= longest_walk && !self.search.endless {
                bound = last_bound;
            }
            let totals = lower_bound..=bound;
            let mut completion = Completion::new(
                &self.shape,
                &self.word_ranges(),
                totals,
                most_steps,
                self.search.endless,
                limits,
            )?;
            let allowed = if bound == last_bound {
                effort
            } else {
                (effort / SHARE_OF_A_STAGE).max(LEAST_FOR_A_STAGE).min(effort)
            };
            if let Some(first) = completion.improve(allowed, limits)? {
                return improve_on(first, &mut completion, effort, limits).map(Ok);
            }
            effort = effort.saturating_sub(completion.work());
            lower_bound = lower_bound.max(completion.lower_bound());
            if (bound == last_bound || effort == 0) && lower_bound <= bound {
                return Err(out_of_effort(lower_bound));
            }
        }
        if lower_bound <= most {
            return Err(Error::too_large(
                "a board would need 2^31 stones or more, which is too many for the balance",
            ));
        }
        Ok(Err(self.exhausted()))
    }

    /// The most steps of a walk in a win of this many stones.
    fn most_steps(&self, stones: u64, limits: &Limits) -> Result<u64> {
        if !self.shape.playable().is_graded() {
            return Ok(stones);
        }
        // A board of a graded shape reaches no farther than the board of a path with the same total.
        path::length(&stones.into(), limits)
    }
}

/// Looks for ever smaller boards, until the work of `completion` reaches `effort`. A limit ends that, but is no error.
fn improve_on(
    mut best: (Board, u64),
    completion: &mut Completion,
    effort: u64,
    limits: &Limits,
) -> Result<Found> {
    let mut limits = limits.clone();
    loop {
        limits.set_finding(format!("found a board of {} stones, but fewer may do", best.1));
        match completion.improve(effort, &limits) {
            Ok(Some(better)) => best = better,
            Ok(None) | Err(Error::Limit { .. }) => break,
            Err(error) => return Err(error),
        }
    }
    let (board, stones) = best;
    Ok(Found { board, stones: stones.into(), lower_bound: completion.lower_bound().into() })
}
