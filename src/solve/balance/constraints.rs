//! The sums and constraints on a [`Network`] that every form of the balance shares.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Terms;
use super::network::Network;
use crate::error::Result;
use crate::limits::Limits;
use crate::shape::Shape;
use crate::solve::integer::{Solver, Variable};

/// Plays are of one *kind* if they have the same length and their pits have the same longest walk. A kind gets
/// a variable for its total if it has at least this many variables.
const FEWEST_ALIKE: usize = 8;

/// Whether [`Network::choose_what_to_round`] adds running totals of the plays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RunningTotals {
    With,
    Without,
}

impl Network {
    /// For each number of steps left, the walks that enter the vertex or start there are as many as those that
    /// leave it.
    pub(super) fn require_conservation(
        &self,
        vertex: usize,
        solver: &mut Solver,
        limits: &Limits,
    ) -> Result<()> {
        limits.poll(|| "setting up the balance".to_owned())?;
        for (steps, departure) in &self.departures[vertex] {
            let mut terms = Terms::new();
            terms.extend(self.arrivals[vertex].get(steps).into_iter().flatten().map(|&flow| (1, flow)));
            terms.extend(departure.plays.map(|plays| (1, plays)));
            terms.extend(departure.flows.iter().map(|&(_, flow)| (-1, flow)));
            solver.equal(&terms, 0)?;
        }
        Ok(())
    }

    /// The stones that plays lift from a pit, minus the stones that walks drop in it.
    pub(super) fn lifted_less_dropped(&self, pit: usize) -> Terms {
        let mut terms = Terms::from_iter(self.plays_from(pit).map(|(steps, plays)| (steps as i64, plays)));
        terms.extend(self.arrivals[pit].values().flatten().map(|&flow| (-1, flow)));
        terms
    }

    /// Adds variables for the total plays of each kind and of each pit, and has the solver round those first.
    ///
    /// The totals exclude no solution. But when the solver rounds a single variable, the relaxation in real
    /// numbers can just move the fraction to a similar pit, or to another length from the same pit. Rounding a
    /// total leaves it no such escape.
    ///
    /// With [`RunningTotals::With`], each pit also gets a variable for the plays from it and from all the pits before it,
    /// taking the farthest first. On a narrow shape, that total nearly fixes how many stones reach the nearer pits. So
    /// a clause about it rules out at once every way of playing the farther pits that gives the same total.
    pub(super) fn choose_what_to_round(
        &self,
        shape: &Shape,
        most: i64,
        running_totals: RunningTotals,
        solver: &mut Solver,
    ) -> Result<()> {
        let playable = shape.playable();
        let mut by_kind = BTreeMap::<_, Vec<Variable>>::new();
        let mut by_pit = BTreeMap::<_, Vec<Variable>>::new();
        for pit in playable.pits() {
            let longest = Reverse(playable.longest_walk(pit));
            for (steps, plays) in self.plays_from(pit) {
                by_kind.entry((longest, Reverse(steps))).or_default().push(plays);
                by_pit.entry((longest, Reverse(pit))).or_default().push(plays);
            }
        }
        let mut so_far = Vec::new();
        if running_totals == RunningTotals::With {
            for plays in by_pit.values() {
                let summands = plays.iter().chain(so_far.last()).copied();
                let total = variable_for_sum(summands, most, solver)?;
                so_far.push(total);
            }
        }
        let of_kinds = by_kind.values().filter(|plays| plays.len() >= FEWEST_ALIKE);
        let of_pits = by_pit.values().filter(|plays| plays.len() > 1);
        for plays in of_kinds.chain(of_pits) {
            let total = variable_for_sum(plays.iter().copied(), most, solver)?;
            solver.rounded_first.push(total);
        }
        solver.rounded_first.extend(so_far);
        solver.rounded_first.extend(by_pit.into_values().flatten());
        Ok(())
    }

    /// The stones that the walks bank, which is one each time that they enter a Ruma.
    pub(super) fn banked(&self, shape: &Shape) -> Terms {
        let arrivals = shape.playable().rumas().flat_map(|ruma| self.arrivals[ruma].values().flatten());
        arrivals.map(|&flow| (1, flow)).collect()
    }
}

/// Adds a variable of at most `most` that equals the sum of some others.
fn variable_for_sum(
    summands: impl Iterator<Item = Variable>,
    most: i64,
    solver: &mut Solver,
) -> Result<Variable> {
    let sum = solver.variable(most);
    let mut terms = Terms::from_iter(summands.map(|summand| (1, summand)));
    terms.push((-1, sum));
    solver.equal(&terms, 0)?;
    Ok(sum)
}
