//! Finds the least winning board of an acyclic shape whose pits lie in given ranges, by a form of the balance in which
//! the stones are unknowns too.
//!
//! Condition 1 of the balance stays linear. For condition 2, a pit with walks of several lengths gets a variable of 0
//! or 1 for each length, which says that its first play has that length. A win banks every stone, so the total is the
//! flow into the Rumas. Each time that the solver finds a solution, it is asked for a smaller total, until there is none.
//!
//! On an endless shape, any number of walks may also enter each source from outside. The flow into the Rumas then
//! counts the stones outside too. `docs/partial-boards.md` proves that such flows give exactly the starts.

use std::ops::RangeInclusive;

use super::constraints::RunningTotals;
use super::network::Network;
use super::{Terms, ordering};
use crate::error::Result;
use crate::game::{Board, WordRange};
use crate::limits::Limits;
use crate::shape::Shape;
use crate::solve::integer::{Solvability, Solver, Variable};
use crate::solve::replay;

/// The search runs in rounds, and each first assumes that the total is at most some target. The targets take these
/// values in turn, in quarters of the way from the lower bound to the upper. High ones find some board soon, and low
/// ones find a good board or raise the lower bound.
const TARGETS: [i64; 3] = [4, 1, 0];
/// The work of an early round. A later one gets a sixteenth of all the work so far, if that is more.
const FIRST_ROUND_BUDGET: u64 = 4_000_000;

pub(in crate::solve) struct Completion {
    shape: Shape,
    is_endless: bool,
    /// The greatest total that is still of interest.
    most: i64,
    solver: Solver,
    network: Network,
    /// The stones in each pit.
    stones: Vec<Variable>,
    total: Variable,
    /// How many rounds have run out of work.
    rounds: usize,
}

impl Completion {
    /// States the problem for the boards with these totals, whose walks have at most `most_steps` steps. No pit's range
    /// may go beyond its longest walk.
    pub(in crate::solve) fn new(
        shape: &Shape,
        pit_ranges: &[WordRange],
        totals: RangeInclusive<u64>,
        most_steps: u64,
        is_endless: bool,
        limits: &Limits,
    ) -> Result<Self> {
        let most = *totals.end() as i64;
        let mut solver = Solver::new(limits);
        let mut network = Network::new(shape, most, most_steps, &mut solver, limits)?;
        if is_endless {
            network.feed_sources(shape, most, &mut solver);
        }
        let stones = pit_ranges.iter().map(|pit_range| solver.variable(pit_range.most as i64)).collect();
        let total = solver.variable(most);
        solver.at_least(&[(1, total)], *totals.start() as i64)?;
        let mut completion =
            Self { shape: shape.clone(), is_endless, most, solver, network, stones, total, rounds: 0 };
        for vertex in shape.playable().vertices() {
            completion.network.require_conservation(vertex, &mut completion.solver, limits)?;
        }
        for (pit, pit_range) in pit_ranges.iter().enumerate() {
            completion.require_pit_to_balance(pit, *pit_range)?;
        }
        completion.minimise_total()?;
        if shape.playable().is_graded() {
            completion.add_rows()?;
        }
        completion.network.choose_what_to_round(
            shape,
            most,
            RunningTotals::Without,
            &mut completion.solver,
        )?;
        completion.solver.prefer_zeros();
        Ok(completion)
    }

    /// Requires the pit's range, and conditions 1 and 2.
    fn require_pit_to_balance(&mut self, pit: usize, pit_range: WordRange) -> Result<()> {
        let stones = self.stones[pit];
        self.solver.at_least(&[(1, stones)], pit_range.least as i64)?;
        let mut terms = self.network.lifted_less_dropped(pit);
        terms.push((-1, stones));
        self.solver.equal(&terms, 0)?;

        let long_enough =
            Vec::from_iter(self.network.plays_from(pit).filter(|&(steps, _)| steps >= pit_range.least));
        if pit_range.least > 0 {
            self.solver.at_least(&Terms::from_iter(long_enough.iter().map(|&(_, plays)| (1, plays))), 1)?;
        }
        // By condition 1, a pit with stones has a play. That settles condition 2, unless such a play can be too short.
        if long_enough.iter().all(|&(steps, _)| steps >= pit_range.most) {
            return Ok(());
        }
        let mut at_most_one = Terms::new();
        let mut length_less_stones = vec![(-1, stones)];
        for (steps, plays) in long_enough {
            let is_first = self.solver.variable(1);
            self.solver.at_least(&[(1, plays), (-1, is_first)], 0)?;
            at_most_one.push((-1, is_first));
            length_less_stones.push((steps as i64, is_first));
        }
        self.solver.at_least(&at_most_one, -1)?;
        self.solver.at_least(&length_less_stones, 0)
    }

    fn minimise_total(&mut self) -> Result<()> {
        let banked = self.network.banked(&self.shape);
        self.require_sum(banked, self.total)?;
        if !self.is_endless {
            // This follows from the rest, but no single constraint shows it.
            let playable = (0..self.stones.len()).filter(|&pit| !self.network.departures[pit].is_empty());
            self.require_sum(playable.map(|pit| (1, self.stones[pit])).collect(), self.total)?;
        }
        let spare = self.solver.variable(self.most);
        self.solver.maximised = Some(spare);
        self.solver.equal(&[(1, spare), (1, self.total)], self.most)
    }

    /// On a graded shape, adds variables for the stones, the plays and the flows of each row, which is the pits at one
    /// distance. They exclude no solution. But each must be a whole number, and rounding them up from the farthest row
    /// inwards gives a far better lower bound than the single pits do.
    fn add_rows(&mut self) -> Result<()> {
        let shape = self.shape.clone();
        let playable = shape.playable();
        let mut rows: Vec<Vec<usize>> = Vec::new();
        for pit in playable.pits().filter(|&pit| !self.network.departures[pit].is_empty()) {
            let distance = playable.shortest_walk(pit).unwrap_or(1) as usize;
            rows.resize(rows.len().max(distance), Vec::new());
            rows[distance - 1].push(pit);
        }
        let mut leaving = self.total;
        let mut all_plays = Vec::new();
        for (distance, row) in (1..).zip(&rows) {
            let network = &self.network;
            let arrivals = |pit: &usize| network.arrivals[*pit].values().flatten().map(|&flow| (1, flow));
            let is_source = |pit: &&usize| playable.before(**pit).len() == 0;
            let from_outside = Terms::from_iter(row.iter().filter(is_source).flat_map(arrivals));
            let from_next_row = Terms::from_iter(row.iter().filter(|pit| !is_source(pit)).flat_map(arrivals));
            let plays =
                row.iter().flat_map(|&pit| network.plays_from(pit)).map(|(_, plays)| (1, plays)).collect();

            let plays = self.sum(plays)?;
            let stones = self.sum(row.iter().map(|&pit| (1, self.stones[pit])).collect())?;
            let from_outside = self.sum(from_outside)?;
            let from_next_row = self.sum(from_next_row)?;
            self.solver
                .equal(&[(distance, plays), (-1, stones), (-1, from_outside), (-1, from_next_row)], 0)?;
            self.solver.equal(&[(1, leaving), (-1, plays), (-1, from_outside), (-1, from_next_row)], 0)?;
            leaving = from_next_row;
            all_plays.push(plays);
        }
        self.solver.rounded_first.extend(all_plays.into_iter().rev());
        Ok(())
    }

    /// A new variable that equals the sum of the terms.
    fn sum(&mut self, terms: Terms) -> Result<Variable> {
        if let [(1, only)] = terms[..] {
            return Ok(only);
        }
        let sum = self.solver.variable(self.most);
        self.require_sum(terms, sum)?;
        Ok(sum)
    }

    fn require_sum(&mut self, mut terms: Terms, sum: Variable) -> Result<()> {
        terms.push((-1, sum));
        self.solver.equal(&terms, 0)
    }

    /// Looks for a board with fewer stones than any that it has given so far, until its work in all reaches `effort`.
    /// It returns the board with its total. If there is no board, [`Completion::lower_bound`] says whether that is proved.
    pub(in crate::solve) fn improve(&mut self, effort: u64, limits: &Limits) -> Result<Option<(Board, u64)>> {
        if !self.find_a_solution(effort, limits)? {
            return Ok(None);
        }
        let stones = Vec::from_iter(self.stones.iter().map(|&stones| self.solver.value(stones) as u64));
        let board = Board::from_iter(stones.iter().copied());
        if !self.is_endless {
            let moves = ordering::moves(&self.shape, &stones, &self.network, &self.solver, limits)?;
            replay(&self.shape, &board, &moves, limits)?;
        }
        let total = self.solver.value(self.total);
        self.most = total - 1;
        self.solver.at_least(&[(-1, self.total)], -self.most)?;
        Ok(Some((board, total as u64)))
    }

    /// Returns false if there is no solution, or if the effort runs out.
    fn find_a_solution(&mut self, effort: u64, limits: &Limits) -> Result<bool> {
        loop {
            let least = self.lower_bound() as i64;
            let quarters = TARGETS[self.rounds % TARGETS.len()];
            self.solver.guess_at_most(self.total, least + (self.most - least) * quarters / 4);

            let budget = FIRST_ROUND_BUDGET.max(self.work() / 16).min(effort.saturating_sub(self.work()));
            match self.solver.solve(budget, limits)? {
                Solvability::Solved => return Ok(true),
                Solvability::Unknown if self.work() < effort => self.rounds += 1,
                _ => return Ok(false),
            }
        }
    }

    pub(in crate::solve) fn work(&self) -> u64 {
        self.solver.work()
    }

    /// It is proved that no board in the ranges has fewer stones than this.
    pub(in crate::solve) fn lower_bound(&mut self) -> u64 {
        let beyond = self.most + 1;
        self.solver.proved_least(self.total).map_or(beyond, |least| least.min(beyond)) as u64
    }
}
