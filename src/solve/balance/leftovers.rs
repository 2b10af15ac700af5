//! The balance when stones may be left over, to bank as many as can be banked on an acyclic shape.
//!
//! Some walks can be played exactly when no pit's walks are longer in all than its stones and those that are dropped
//! in it, and each pit that is played has a walk that can take the stones that it starts with. The proof is that of
//! the theorem for wins, and so the same ordering serves.

use super::{Balance, Terms, ordering};
use crate::error::Result;
use crate::game::Walk;
use crate::limits::Limits;
use crate::shape::Shape;
use crate::solve::integer::{Solvability, Variable};

pub(in crate::solve) fn bank_most(shape: &Shape, stones: &[u64], limits: &Limits) -> Result<Vec<Walk>> {
    let mut balance = Balance::with_each_pit(shape, stones, Balance::require_pit_to_suffice, limits)?;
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
    fn require_pit_to_suffice(&mut self, pit: usize) -> Result<()> {
        let held = self.stones[pit];
        let dropped_less_lifted =
            self.lifted_less_dropped(pit).into_iter().map(|(times, walks)| (-times, walks));
        self.solver.at_least(&Terms::from_iter(dropped_less_lifted), -(held as i64))?;
        if self.network.plays_from(pit).all(|(steps, _)| steps >= held) {
            return Ok(());
        }
        // One play that is long enough makes up for any number that are not.
        let weigh = |(steps, plays)| (if steps >= held { self.total } else { -1 }, plays);
        self.solver.at_least(&Terms::from_iter(self.network.plays_from(pit).map(weigh)), 0)
    }

    /// A walk banks a stone in each Ruma that it enters.
    fn maximise_banked(&mut self) -> Result<Variable> {
        let banked = self.solver.variable(self.total);
        let mut terms = vec![(-1, banked)];
        for ruma in self.shape.playable().rumas() {
            terms.extend(self.network.arrivals[ruma].values().flatten().map(|&flow| (1, flow)));
        }
        self.solver.maximised = Some(banked);
        self.solver.equal(&terms, 0)?;
        Ok(banked)
    }
}
