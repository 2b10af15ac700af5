//! A solver for linear constraints on bounded whole numbers, in exact arithmetic.
//!
//! It propagates bounds, and learns a clause from each conflict, as in *lazy clause generation* (Ohrimenko,
//! Stuckey and Codish, "Propagation via lazy clause generation", Constraints 14, 2009). That sees one
//! constraint at a time, and cannot add many up. So every other spell of the search also solves them all in real numbers,
//! as OR-Tools' CP-SAT does. Floating point only decides what to try next, so "no solution" is a proof.

mod branch;
mod constraints;
mod learn;
mod propagate;
mod relax;
mod simplex;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use self::constraints::{Inequality, Row};
use self::relax::{Advice, Relaxation};
use crate::error::Result;
use crate::limits::{Charge, Limits, progress};

const CONFLICTS_PER_RESTART: u64 = 64;
/// The work of the first spell, which has no relaxation. Each is a quarter longer than the last.
const FIRST_SPELL: u64 = 4_000_000;

/// A variable or its negation, which are an even number and the next. Only lower bounds then need any code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Variable(u32);

impl Variable {
    fn numbered(number: usize) -> Self {
        Self(2 * number as u32)
    }

    fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    fn negated(self) -> Self {
        Self(self.0 ^ 1)
    }

    fn slot(self) -> usize {
        self.0 as usize
    }

    fn number(self) -> usize {
        self.slot() / 2
    }
}

/// `variable ≥ least`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Bound {
    variable: Variable,
    least: i64,
}

impl Bound {
    fn negated(self) -> Self {
        Self { variable: self.variable.negated(), least: 1 - self.least }
    }
}

#[derive(Clone, Copy)]
enum Reason {
    Decision,
    Inequality(usize),
    Clause(usize),
}

/// One tightening of a bound.
#[derive(Clone, Copy)]
struct Step {
    bound: Bound,
    /// The bound before, and the step that set it.
    earlier: (i64, Option<u32>),
    reason: Reason,
    depth: u32,
}

pub(super) enum Solvability {
    Solved,
    Impossible,
    Unknown,
}

#[derive(Default)]
pub(super) struct Solver {
    /// By slot: the lower bound, the step that set it, and the constraints to wake when it rises.
    least: Vec<i64>,
    latest: Vec<Option<u32>>,
    in_inequalities: Vec<Vec<u32>>,
    watchers: Vec<Vec<(u32, i64)>>,
    inequalities: Vec<Inequality>,
    /// At least one bound of each holds. The first two are watched.
    clauses: Vec<Vec<Bound>>,
    trail: Vec<Step>,
    /// Where each decision is in the trail.
    decisions: Vec<usize>,
    propagated: usize,
    queue: VecDeque<u32>,
    /// By number: how much a variable has been in conflicts lately, and its last value.
    activity: Vec<f64>,
    last_value: Vec<Option<i64>>,
    bump: f64,
    /// The most active first, and then the first made. Entries may be stale.
    open: BinaryHeap<(u64, Reverse<u32>)>,
    is_open: Vec<bool>,
    /// By number.
    first_most: Vec<i64>,
    rows: Vec<Row>,
    /// The search prefers solutions in which this is large.
    pub(super) maximised: Option<Variable>,
    /// Where real numbers leave some of these with fractions, the first is rounded before any other variable.
    pub(super) rounded_first: Vec<Variable>,
    relaxation: Option<Relaxation>,
    /// The spells that have ended, and the work at which the present one does.
    spells: u64,
    end_of_spell: u64,
    is_impossible: bool,
    conflicts: u64,
    work: u64,
    charge: Charge,
    charge_for_clauses: Charge,
}

impl Solver {
    pub(super) fn new(limits: &Limits) -> Self {
        Self {
            charge: limits.charge(0),
            charge_for_clauses: limits.charge(0),
            end_of_spell: FIRST_SPELL,
            ..Self::default()
        }
    }

    /// A variable from 0 to `most`. Until conflicts say otherwise, variables are tried in the order that they are made.
    pub(super) fn variable(&mut self, most: i64) -> Variable {
        let variable = Variable(self.least.len() as u32);
        self.least.extend([0, -most]);
        self.latest.extend([None; 2]);
        self.in_inequalities.extend([Vec::new(), Vec::new()]);
        self.watchers.extend([Vec::new(), Vec::new()]);
        self.first_most.push(most);
        self.activity.push(0.0);
        self.last_value.push(None);
        self.is_open.push(false);
        self.reopen(variable);
        self.charge.add(512);
        variable
    }

    fn holds(&self, bound: Bound) -> bool {
        self.least[bound.variable.slot()] >= bound.least
    }

    /// A variable's value, once the outcome is [`Solvability::Solved`].
    pub(super) fn value(&self, variable: Variable) -> i64 {
        self.least[variable.slot()]
    }

    /// Searches for about `effort` more work. It can be called again, and after more constraints are added.
    pub(super) fn solve(&mut self, effort: u64, limits: &Limits) -> Result<Solvability> {
        let (end, mut meter) = (self.work.saturating_add(effort), limits.meter());
        let (mut restarts, mut next_restart) = (0u64, self.conflicts + CONFLICTS_PER_RESTART);
        self.bump = self.bump.max(1.0);
        while !self.is_impossible {
            if self.work > end {
                return Ok(Solvability::Unknown);
            }
            let (before, conflicts) = (self.work, self.conflicts);
            if let Some(conflict) = self.propagate() {
                self.learn(conflict);
            } else if self.propagated < self.trail.len() || !self.queue.is_empty() {
                // Propagation has paused, to let the limits be looked at.
            } else if self.work >= self.end_of_spell {
                self.start_a_spell(limits);
            } else if self.conflicts >= next_restart {
                restarts += 1;
                next_restart = self.conflicts + CONFLICTS_PER_RESTART * luby(restarts);
                self.undo_to(0);
            } else {
                match if self.spells % 2 == 1 { self.ask_relaxation() } else { Advice::Nothing } {
                    Advice::Pending => {}
                    Advice::Conflict(conflict) => self.learn(conflict),
                    Advice::Decide(bound) => self.decide(bound),
                    Advice::Nothing => match self.next_decision() {
                        Some(bound) => self.decide(bound),
                        None => return Ok(Solvability::Solved),
                    },
                }
            }
            let searched = progress!(conflicts; "ruled out {conflicts} ways to balance the stones without settling the question");
            let stacks = self.trail.capacity() * size_of::<Step>() + self.open.capacity() * 16;
            meter.spend(32 + self.work - before, stacks, searched)?;
        }
        Ok(Solvability::Impossible)
    }

    fn start_a_spell(&mut self, limits: &Limits) {
        self.undo_to(0);
        self.forget_long_clauses();
        self.spells += 1;
        self.end_of_spell = self.work + FIRST_SPELL.max(self.work / 4);
        self.set_up_relaxation(limits);
    }

    fn decide(&mut self, bound: Bound) {
        self.decisions.push(self.trail.len());
        self.tighten(bound, Reason::Decision);
    }

    fn tighten(&mut self, bound: Bound, reason: Reason) {
        let slot = bound.variable.slot();
        let earlier = (
            std::mem::replace(&mut self.least[slot], bound.least),
            self.latest[slot].replace(self.trail.len() as u32),
        );
        self.trail.push(Step { bound, earlier, reason, depth: self.decisions.len() as u32 });
    }

    /// Takes back all but this many decisions.
    fn undo_to(&mut self, depth: usize) {
        let Some(&start) = self.decisions.get(depth) else { return };
        self.work += 8 * (self.trail.len() - start) as u64;
        while self.trail.len() > start
            && let Some(Step { bound: Bound { variable, least }, earlier, .. }) = self.trail.pop()
        {
            if least == -self.least[variable.negated().slot()] {
                self.last_value[variable.number()] = Some(if variable.is_negated() { -least } else { least });
            }
            (self.least[variable.slot()], self.latest[variable.slot()]) = earlier;
            self.reopen(variable);
        }
        self.decisions.truncate(depth);
        self.propagated = start;
        if let Some(relaxation) = &mut self.relaxation {
            relaxation.steps_seen = None;
        }
        self.queue.drain(..).for_each(|number| self.inequalities[number as usize].is_queued = false);
        while self.inequalities.pop_if(|last| last.depth > depth).is_some() {}
    }
}

/// 1, 1, 2, 1, 1, 2, 4, …: the lengths of runs that lose least when the best length is unknown.
fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{limits, seeded};

    /// The coefficients of a sum, its least value, and how much larger it may be.
    type Row = (Vec<i64>, i64, i64);

    fn small_rows() -> impl Strategy<Value = Vec<Row>> {
        vec((vec(-7..8i64, 5), -12..30i64, 0..3i64), 2..5)
    }

    /// Coefficients up to 10^5 bring out the simplex method's rounding. The rows pass near one point of whole numbers,
    /// so that they have real solutions, and the first is an equation, so that they often have no whole one.
    fn large_rows() -> impl Strategy<Value = Vec<Row>> {
        let slack = || prop_oneof![Just(0), 0..100_000i64];
        let rows = vec((vec(-100_000..=100_000i64, 5), -2..3i64, slack(), slack()), 2..4);
        (vec(0..5i64, 5), rows).prop_map(|(point, drawn)| {
            let mut rows = Vec::new();
            for (coefficients, miss, below, above) in drawn {
                let near = sum_at(&coefficients, &point) + miss;
                let (below, above) = if rows.is_empty() { (0, 0) } else { (below, above) };
                rows.push((coefficients, near - below, below + above));
            }
            rows
        })
    }

    fn sum_at(coefficients: &[i64], values: &[i64]) -> i64 {
        coefficients.iter().zip(values).map(|(coefficient, value)| coefficient * value).sum()
    }

    fn assert_equals_trying_every_value(rows: &[Row], starts_with_the_simplex_method: bool) {
        let holds = |values: &[i64]| {
            rows.iter().all(|(coefficients, least, width)| {
                (*least..=least + width).contains(&sum_at(coefficients, values))
            })
        };
        let mut solver = Solver::new(&limits());
        let variables = [(); 5].map(|()| solver.variable(4));
        if starts_with_the_simplex_method {
            solver.end_of_spell = 0;
            solver.maximised = Some(variables[0]);
        }
        for (coefficients, least, width) in rows {
            let terms: Vec<_> = coefficients.iter().copied().zip(variables).collect();
            solver.require(&terms, *least, Some(least + width)).unwrap();
        }
        match solver.solve(u64::MAX, &limits()).unwrap() {
            Solvability::Solved => assert!(holds(&variables.map(|variable| solver.value(variable)))),
            _ => assert!(!(0..3125).any(|code| holds(&[1, 5, 25, 125, 625].map(|place| code / place % 5)))),
        }
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn the_solver_equals_trying_every_value(rows in small_rows(), relaxes: bool) {
            assert_equals_trying_every_value(&rows, relaxes);
        }

        #[test]
        fn the_solver_equals_trying_every_value_with_large_coefficients(rows in large_rows()) {
            assert_equals_trying_every_value(&rows, true);
        }
    }

    /// Here the simplex method finds no real solution, but its rounded sum only fixes the last variables.
    #[test]
    fn bounds_from_a_sum_that_proves_nothing_are_still_propagated() {
        let mut solver = Solver::new(&limits());
        let variables = [(); 4].map(|()| solver.variable(4));
        let terms = |coefficients: [i64; 4]| Vec::from_iter(coefficients.into_iter().zip(variables));
        solver.end_of_spell = 0;
        solver.require(&terms([-98652, 38397, 48468, -37614]), 37315, Some(37315)).unwrap();
        solver.require(&terms([21525, -2, -7135, 6718]), 34656, Some(167_584)).unwrap();
        // The first row's coefficients are multiples of 3, and its sum is not.
        assert!(matches!(solver.solve(u64::MAX, &limits()).unwrap(), Solvability::Impossible));
    }
}
