//! The stone balance: whether a board wins, as a question about a flow of whole numbers.
//!
//! On an acyclic shape a board wins exactly when there are walks such that each pit's stones, with those that the
//! walks drop in it, add up to the lengths of its own walks, one of which can take the stones that it starts with.
//! `docs/solving-methods.md` has the proof. On a shape with cycles such walks are still needed, so their absence proves a loss.
//!
//! The walks are not listed, but counted as a flow on pairs of a vertex and the steps that are left. `network` has
//! those pairs, this file the equations, and `ordering` turns a solution into moves. `leftovers` serves a lost board. Memory is linear in the pairs
//! and their edges, and time can be exponential.

mod leftovers;
mod network;
mod ordering;

use std::cmp::Reverse;
use std::collections::BTreeMap;

pub(super) use self::leftovers::bank_most;
use self::network::Network;
use super::Finding;
use super::integer::{Solvability, Solver, Variable};
use crate::error::{Error, Result};
use crate::game::Walk;
use crate::limits::Limits;
use crate::shape::Shape;

/// The plays of one length from pits with the same longest walk get a total, if there are this many.
const FEWEST_ALIKE: usize = 8;

/// A sum of variables, each with its coefficient.
type Terms = Vec<(i64, Variable)>;

pub(super) struct Balance {
    shape: Shape,
    stones: Vec<u64>,
    /// No variable need be above this.
    total: i64,
    solver: Solver,
    network: Network,
    /// The shortest win so far.
    best: Option<Vec<Walk>>,
}

impl Balance {
    pub(super) fn new(shape: &Shape, stones: &[u64], limits: &Limits) -> Result<Self> {
        let mut balance = Self::with_each_pit(shape, stones, Self::require_pit_to_balance, limits)?;
        if !shape.playable().rumas_are_sinks() {
            balance.maximise_passes()?;
        }
        Ok(balance)
    }

    /// The walks, under what `require` asks of each pit.
    fn with_each_pit(
        shape: &Shape,
        stones: &[u64],
        require: fn(&mut Self, usize) -> Result<()>,
        limits: &Limits,
    ) -> Result<Self> {
        let Ok(total) = i32::try_from(stones.iter().sum::<u64>()) else {
            return Err(Error::too_large("a balance may have up to 2^31 - 1 stones"));
        };
        let mut solver = Solver::new(limits);
        let network = Network::new(shape, total.into(), &mut solver, limits)?;
        let mut balance = Self {
            shape: shape.clone(),
            stones: stones.into(),
            total: total.into(),
            solver,
            network,
            best: None,
        };
        for vertex in shape.playable().vertices() {
            balance.require_walks_to_go_on(vertex, limits)?;
            if !shape.is_ruma(vertex) {
                require(&mut balance, vertex)?;
            }
        }
        balance.choose_what_to_round()?;
        Ok(balance)
    }

    /// The walks that come in with some steps left, or start here with them, are those that go out.
    fn require_walks_to_go_on(&mut self, vertex: usize, limits: &Limits) -> Result<()> {
        limits.poll(|| "setting up the balance".to_owned())?;
        for (steps, departure) in &self.network.departures[vertex] {
            let mut terms = Terms::new();
            terms.extend(
                self.network.arrivals[vertex].get(steps).into_iter().flatten().map(|&flow| (1, flow)),
            );
            terms.extend(departure.plays.map(|plays| (1, plays)));
            terms.extend(departure.flows.iter().map(|&(_, flow)| (-1, flow)));
            self.solver.equal(&terms, 0)?;
        }
        Ok(())
    }

    /// The theorem's two conditions.
    fn require_pit_to_balance(&mut self, pit: usize) -> Result<()> {
        let held = self.stones[pit];
        let plays = self.network.plays_from(pit);
        let long_enough =
            Terms::from_iter(plays.filter(|&(steps, _)| steps >= held).map(|(_, plays)| (1, plays)));
        self.solver.equal(&self.lifted_less_dropped(pit), held as i64)?;
        self.solver.at_least(&long_enough, (held > 0).into())
    }

    fn lifted_less_dropped(&self, pit: usize) -> Terms {
        let mut terms =
            Terms::from_iter(self.network.plays_from(pit).map(|(steps, plays)| (steps as i64, plays)));
        terms.extend(self.network.arrivals[pit].values().flatten().map(|&flow| (-1, flow)));
        terms
    }

    /// Totals of plays forbid nothing. But real numbers can pass a fraction round among the pits that are alike, or among
    /// the lengths from one pit, and only a total shows that it cannot be got rid of. So those are rounded first.
    fn choose_what_to_round(&mut self) -> Result<()> {
        let playable = self.shape.playable();
        let mut by_kind = BTreeMap::<_, Vec<Variable>>::new();
        let mut by_pit = BTreeMap::<_, Vec<Variable>>::new();
        for pit in playable.pits() {
            let longest = Reverse(playable.longest_walk(pit));
            for (steps, plays) in self.network.plays_from(pit) {
                by_kind.entry((longest, Reverse(steps))).or_default().push(plays);
                by_pit.entry((longest, Reverse(pit))).or_default().push(plays);
            }
        }
        let of_kinds = by_kind.values().filter(|plays| plays.len() >= FEWEST_ALIKE);
        let of_pits = by_pit.values().filter(|plays| plays.len() > 1);
        for plays in of_kinds.chain(of_pits) {
            let total = self.solver.variable(self.total);
            let mut terms = Terms::from_iter(plays.iter().map(|&plays| (1, plays)));
            terms.push((-1, total));
            self.solver.equal(&terms, 0)?;
            self.solver.rounded_first.push(total);
        }
        self.solver.rounded_first.extend(by_pit.into_values().flatten());
        Ok(())
    }

    /// A move loses one stone, and one more for each Ruma that it passes. So the fewest moves are the most passes, and
    /// said that way the aim rests on a few flows, where bounds on it propagate far better.
    fn maximise_passes(&mut self) -> Result<()> {
        let passes = self.solver.variable(self.total);
        let mut terms = vec![(-1, passes)];
        for ruma in self.shape.playable().rumas() {
            for departure in self.network.departures[ruma].values() {
                terms.extend(departure.flows.iter().map(|&(_, flow)| (1, flow)));
            }
        }
        self.solver.maximised = Some(passes);
        self.solver.equal(&terms, 0)
    }

    /// Goes on for `effort` more work. On a shape with cycles it can find only a loss, which is the lack of a win in `most_moves`.
    pub(super) fn search(&mut self, most_moves: u64, effort: u64, limits: &Limits) -> Result<Finding> {
        let fewest_passes = self.stones.iter().sum::<u64>() - most_moves;
        if let Some(passes) = self.solver.maximised.filter(|_| fewest_passes > 0) {
            self.solver.at_least(&[(1, passes)], fewest_passes as i64)?;
        }
        loop {
            match self.solver.solve(effort, limits)? {
                Solvability::Unknown => return Ok(Finding::Unsettled),
                Solvability::Impossible => return Ok(self.best.take().map_or(Finding::Loss, Finding::Win)),
                Solvability::Solved if !self.shape.playable().is_acyclic() => return Ok(Finding::Unsettled),
                Solvability::Solved => {}
            }
            let win = ordering::moves(&self.shape, &self.stones, &self.network, &self.solver, limits)?;
            // With no Ruma to pass, all wins are equally long.
            let Some(passes) = self.solver.maximised else { return Ok(Finding::Win(win)) };
            self.solver.at_least(&[(1, passes)], self.solver.value(passes) + 1)?;
            self.best = Some(win);
        }
    }
}
