//! Banks as many stones as possible on an acyclic shape, by a form of the balance that lets stones be left
//! over.
//!
//! A multiset of walks can be played in some order exactly when two conditions hold at every pit.
//!
//! 1. The total length of the walks from the pit is at most its stones plus the number of walks that enter it.
//! 2. If any walk starts at the pit, one of them has at least as many steps as the pit has stones at the start.
//!
//! The proof is the same as for wins, so `ordering` serves here too. Each time that the solver finds a
//! solution, it is asked for one that banks more, until there is none.

use super::{Balance, Terms, ordering};
use crate::error::Result;
use crate::game::Walk;
use crate::limits::Limits;
use crate::shape::Shape;
use crate::solve::integer::{Solvability, Variable};

pub(in crate::solve) fn bank_most(shape: &Shape, stones: &[u64], limits: &Limits) -> Result<Vec<Walk>> {
    let mut balance = Balance::with_pit_condition(shape, stones, Balance::require_pit_to_suffice, limits)?;
    let banked = balance.maximise_banked()?;
    let mut limits = limits.clone();
    let mut best = Vec::new();
    while let Solvability::Solved = balance.solver.solve(u64::MAX, &limits)? {
        let most = balance.solver.value(banked);
        best = ordering::moves(shape, stones, &balance.network, &balance.solver, &limits)?;
        limits.set_finding(format!("one independent part can bank {most} stones, but more may be possible"));
        balance.solver.at_least(&[(1, banked)], most + 1)?;
    }
    Ok(best)
}

impl Balance {
    /// Requires conditions 1 and 2 at one pit.
    fn require_pit_to_suffice(&mut self, pit: usize) -> Result<()> {
        let held = self.stones[pit];
        let dropped_less_lifted =
            self.network.lifted_less_dropped(pit).into_iter().map(|(times, walks)| (-times, walks));
        self.solver.at_least(&Terms::from_iter(dropped_less_lifted), -(held as i64))?;
        if self.network.plays_from(pit).all(|(steps, _)| steps >= held) {
            return Ok(());
        }
        // Condition 2 is `total × long plays ≥ short plays`. There are at most `total` plays, so this fails
        // only if there is a short play and no long one.
        let weigh = |(steps, plays)| (if steps >= held { self.total } else { -1 }, plays);
        self.solver.at_least(&Terms::from_iter(self.network.plays_from(pit).map(weigh)), 0)
    }

    /// Adds a variable for the stones banked, and makes it the objective.
    fn maximise_banked(&mut self) -> Result<Variable> {
        let banked = self.solver.variable(self.total);
        let mut terms = vec![(-1, banked)];
        terms.extend(self.network.banked(&self.shape));
        self.solver.maximised = Some(banked);
        self.solver.equal(&terms, 0)?;
        Ok(banked)
    }
}
