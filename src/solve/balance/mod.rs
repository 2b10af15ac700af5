//! The stone balance: states whether a board wins as linear constraints on integers, and solves them.
//!
//! On an acyclic shape, a board wins exactly when there is a multiset of walks, each from a pit to a Ruma, that
//! meets two conditions at every pit.
//!
//! 1. The pit's stones, plus the number of times that the walks enter it, equal the total length of the walks
//!    that start there.
//! 2. If the pit has stones, some walk that starts there has at least that many steps.
//!
//! The walks of any win meet both. Conversely, `ordering` puts any such walks in an order in which they can be
//! played, as `docs/solving-methods.md` proves. On a shape with cycles the conditions are necessary but not
//! sufficient, so they can only prove a loss.
//!
//! The walks are not listed, but counted as a flow on pairs of a vertex and the steps that are left. `network`
//! makes those pairs and the variables, `constraints` and this file state the constraints, and the `integer` solver
//! solves them. `leftovers` adapts the constraints to a lost board, and `completion` to a partly known one. The
//! constraints take memory linear in the pairs and their edges, and time can be exponential.

mod completion;
mod constraints;
mod leftovers;
mod network;
mod ordering;

pub(super) use self::completion::Completion;
use self::constraints::RunningTotals;
pub(super) use self::leftovers::bank_most;
use self::network::Network;
use super::Finding;
use super::integer::{Solvability, Solver, Variable};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::shape::Shape;

/// A sum of variables, each with its coefficient.
type Terms = Vec<(i64, Variable)>;

pub(super) struct Balance {
    shape: Shape,
    stones: Vec<u64>,
    /// The number of stones on the board, which is an upper bound on every variable.
    total: i64,
    solver: Solver,
    network: Network,
}

impl Balance {
    pub(super) fn new(shape: &Shape, stones: &[u64], limits: &Limits) -> Result<Self> {
        let mut balance = Self::with_pit_condition(shape, stones, Self::require_pit_to_balance, limits)?;
        if !shape.playable().rumas_are_sinks() {
            balance.maximise_passes()?;
        }
        Ok(balance)
    }

    /// Builds the network and its conservation of flow, and calls `require` to add the constraints of each pit.
    fn with_pit_condition(
        shape: &Shape,
        stones: &[u64],
        require: fn(&mut Self, usize) -> Result<()>,
        limits: &Limits,
    ) -> Result<Self> {
        let Ok(total) = i32::try_from(stones.iter().sum::<u64>()) else {
            return Err(Error::too_large("a balance may have up to 2^31 - 1 stones"));
        };
        let mut solver = Solver::new(limits);
        let network = Network::new(shape, total.into(), total as u64, &mut solver, limits)?;
        let mut balance =
            Self { shape: shape.clone(), stones: stones.into(), total: total.into(), solver, network };
        for vertex in shape.playable().vertices() {
            balance.network.require_conservation(vertex, &mut balance.solver, limits)?;
            if !shape.is_ruma(vertex) {
                require(&mut balance, vertex)?;
            }
        }
        let is_acyclic = shape.playable().is_acyclic();
        let running_totals = if is_acyclic { RunningTotals::With } else { RunningTotals::Without };
        balance.network.choose_what_to_round(shape, balance.total, running_totals, &mut balance.solver)?;
        // Where a pit has walks of several lengths, propagation alone seldom gets anywhere.
        balance.solver.always_relaxes = is_acyclic && !shape.playable().is_graded();
        Ok(balance)
    }

    /// Requires conditions 1 and 2 at one pit.
    fn require_pit_to_balance(&mut self, pit: usize) -> Result<()> {
        let held = self.stones[pit];
        let plays = self.network.plays_from(pit);
        let long_enough =
            Terms::from_iter(plays.filter(|&(steps, _)| steps >= held).map(|(_, plays)| (1, plays)));
        self.solver.equal(&self.network.lifted_less_dropped(pit), held as i64)?;
        self.solver.at_least(&long_enough, (held > 0).into())
    }

    /// Makes the objective the number of *passes*, which are the times that a walk enters a Ruma and goes on. A
    /// move banks one stone and one more for each pass, so `moves = stones - passes`. The passes are a sum of
    /// only a few flows, so a bound on them propagates far better than a bound on the moves.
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

    /// Continues the search for any win of at most `most_moves` moves, for about `effort` work. On a shape with cycles
    /// it finds no win, and can only prove that there is none so short.
    pub(super) fn search(&mut self, most_moves: u64, effort: u64, limits: &Limits) -> Result<Finding> {
        let fewest_passes = self.stones.iter().sum::<u64>() - most_moves;
        if let Some(passes) = self.solver.maximised.filter(|_| fewest_passes > 0) {
            self.solver.at_least(&[(1, passes)], fewest_passes as i64)?;
        }
        Ok(match self.solver.solve(effort, limits)? {
            Solvability::Impossible => Finding::Loss,
            Solvability::Solved if self.shape.playable().is_acyclic() => {
                Finding::Win(ordering::moves(&self.shape, &self.stones, &self.network, &self.solver, limits)?)
            }
            _ => Finding::Unsettled,
        })
    }
}
