//! Decides whether linear constraints have a solution in bounded integers, and finds one if they do.
//!
//! Each variable ranges from 0 to a given maximum, and each constraint is `least ≤ Σ coefficient × variable ≤ most`
//! with integer coefficients. The method has nothing to do with mancala. The caller, `balance`, states whether a
//! board wins as such a problem.
//!
//! The solver does not optimise: to maximise a variable, the caller solves, requires a larger value, and solves
//! again until there is no solution.
//!
//! # The search
//!
//! The method is *lazy clause generation* (Ohrimenko, Stuckey and Codish, "Propagation via lazy clause generation",
//! Constraints 14, 2009). It is the conflict-driven search of a SAT solver, with bounds such as `x ≥ 3` in the role
//! of Boolean variables. The solver keeps a lower and an upper bound on each variable, and repeats three things.
//!
//! 1. *Propagation* (`propagate.rs`) tightens each bound that a single constraint forces.
//! 2. When nothing more is forced, a *decision* (`branch.rs`) assumes a tighter bound on some variable. The
//!    number of decisions in force is the *decision level*. Each tightening is recorded with its reason in a
//!    list, the *trail*, so that it can be explained and undone.
//! 3. A constraint that cannot hold within the bounds is a *conflict*. Conflict analysis (`learn.rs`) finds
//!    bounds that caused it, and learns a *clause*, which says that at least one of them is false. The search
//!    then backtracks, and propagates that clause like any other constraint.
//!
//! Propagation sees one constraint at a time, so it misses a contradiction that shows only in a sum of many.
//! The search therefore runs in *rounds* with growing budgets of work. Some of the rounds also solve the
//! *relaxation*, which is the same problem in real numbers, as OR-Tools' CP-SAT does. `simplex.rs` solves it in
//! floating point, and `relax.rs` makes use of the result.
//!
//! # Why the answer is right
//!
//! One invariant holds throughout. Every stored inequality and clause is true of every integer solution. And each
//! bound on the trail is true of every solution that satisfies the decisions which were made up to that point.
//!
//! - [`Solvability::Impossible`] is returned only for a conflict that depends on no decision. By the invariant,
//!   there is then no solution.
//! - [`Solvability::Solved`] is returned only when every variable is fixed and propagation has finished with no
//!   conflict. A given inequality is checked again whenever the least value of its sum rises, so each has been
//!   checked at the final values. Backtracking drops the checks that are waiting. That loses nothing, because it returns
//!   to the bounds from just before some decision, and a decision is made only when no check is waiting.
//! - [`Solvability::Unknown`] says only that the caller's budget of work is used up.
//!
//! Both arguments use only integer arithmetic, and `constraints.rs` refuses an inequality whose sums could
//! overflow.
//!
//! The search also ends, if its budget allows. Each conflict leads to a tighter bound at a lower decision level,
//! and the ranges are finite, so a search that is left alone ends. It is sometimes *restarted*, by undoing all
//! decisions, and each new round forgets some clauses. But the runs between those events grow without bound, so one
//! of them is long enough.
//!
//! # Why floating point cannot make it wrong
//!
//! The simplex method is never believed, whether it says "feasible" or "infeasible". Floating-point numbers
//! reach the search in only three ways, and each is safe whatever the numbers are.
//!
//! - They suggest *multipliers* for the constraints. These are rounded to integers, and the weighted sum of the
//!   constraints is then computed exactly (`exact_sum` in `relax.rs`). Any such sum is a true inequality, so
//!   bad multipliers give at worst a useless one.
//! - They suggest a *decision*. A decision is only an assumption, which is undone if it leads to a conflict.
//! - They suggest *which variable and value to try first* (`branch.rs`). That changes only the order of the
//!   search.
//!
//! # Time and memory
//!
//! Time can be exponential in the number of variables. Memory is linear in the constraints, the trail and the
//! learnt clauses, and the relaxation adds the square of the number of constraints. Budgets are counted in
//! *work*, an estimate of time from the operations done, so the search does not depend on a clock.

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

/// A restart undoes every decision and keeps the clauses. The conflicts between two restarts are this number
/// times a term of [`luby`].
const CONFLICTS_PER_RESTART: u64 = 64;
/// The work allowed in the first round, which does not use the relaxation. A later round gets a quarter of all
/// the work so far, if that is more.
const FIRST_ROUND_BUDGET: u64 = 4_000_000;

/// A variable or its negation. Variable number `n` has index `2n`, and its negation has index `2n + 1`.
///
/// An upper bound on `x` is stored as a lower bound on `-x`, so only lower bounds need any code. For example,
/// if variable 3 lies from 1 to 4, then `lower_bounds[6]` is 1 and `lower_bounds[7]` is -4.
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

    fn index(self) -> usize {
        self.0 as usize
    }

    fn number(self) -> usize {
        self.index() / 2
    }
}

/// The statement `variable ≥ least`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Bound {
    variable: Variable,
    least: i64,
}

impl Bound {
    /// The opposite statement. For integers, the opposite of `x ≥ 3` is `x ≤ 2`, which is stored as `-x ≥ -2`.
    fn negated(self) -> Self {
        Self { variable: self.variable.negated(), least: 1 - self.least }
    }
}

/// Why a bound was tightened, or which constraint is in conflict. The numbers index the solver's `inequalities`
/// and `clauses`.
#[derive(Clone, Copy)]
enum Reason {
    Decision,
    Inequality(usize),
    Clause(usize),
}

/// One tightening of a bound.
#[derive(Clone, Copy)]
struct TrailEntry {
    bound: Bound,
    /// The variable's previous lower bound, and the trail index of the entry that set it, unless it was the
    /// initial bound.
    earlier: (i64, Option<u32>),
    reason: Reason,
    /// The number of decisions in force once this entry was made, itself included.
    decision_level: u32,
}

pub(super) enum Solvability {
    /// [`Solver::value`] gives a solution.
    Solved,
    /// It is proved that there is no solution.
    Impossible,
    /// The work that was allowed ran out first.
    Unknown,
}

#[derive(Default)]
pub(super) struct Solver {
    /// The present lower bound of each variable and negation, by [`Variable::index`].
    lower_bounds: Vec<i64>,
    /// By index, the trail entry that set the present bound, unless it is the initial one.
    latest_entry: Vec<Option<u32>>,
    /// By index, the given inequalities to check again when the bound rises.
    in_inequalities: Vec<Vec<u32>>,
    /// By index, the clauses that watch a bound on the negation of this variable. Each comes with the value that this
    /// variable's lower bound must reach to make the watched bound false.
    watchers: Vec<Vec<(u32, i64)>>,
    /// The given inequalities, followed by the temporary sums that `relax.rs` derives from them.
    inequalities: Vec<Inequality>,
    /// The learnt clauses. Each says that at least one of its bounds holds, and its first two bounds are
    /// watched.
    clauses: Vec<Vec<Bound>>,
    /// Every tightening that is in force, oldest first.
    trail: Vec<TrailEntry>,
    /// The trail index of each decision. The length of this list is the decision level.
    decisions: Vec<usize>,
    /// How many entries of the trail propagation has dealt with.
    propagated: usize,
    /// The inequalities that are waiting to be checked.
    queue: VecDeque<u32>,
    /// By [`Variable::number`], how much each variable has taken part in recent conflicts.
    activity: Vec<f64>,
    /// By number, the value to try first: the last that the variable had, or that the relaxation suggested.
    last_value: Vec<Option<i64>>,
    /// What a conflict adds to the activity of a variable.
    activity_increment: f64,
    /// The variables to decide on, each with its activity, which is stored as the bits of a float so that it can be
    /// compared. The most active comes first, and among equals the oldest. An entry is stale if the variable's
    /// activity has changed since.
    candidates: BinaryHeap<(u64, Reverse<u32>)>,
    /// By number, whether `candidates` has an entry for the variable that is not stale.
    is_candidate: Vec<bool>,
    /// By number, the upper bound that each variable was made with.
    initial_most: Vec<i64>,
    /// The constraints as they were given, which the relaxation works from.
    rows: Vec<Row>,
    /// The objective of the relaxation. It steers the search towards large values of this variable, but the
    /// solution found need not have the largest.
    pub(super) maximised: Option<Variable>,
    /// If the relaxation gives fractional values to some of these variables, the search decides on one of
    /// them before it rounds any other variable. That is the first of them, or in some rounds the most active.
    pub(super) rounded_first: Vec<Variable>,
    /// The first decision, for as long as it is neither proved nor refuted.
    first_guess: Option<Bound>,
    relaxation: Option<Relaxation>,
    /// Whether every round but the first uses the relaxation. Otherwise every second round does.
    pub(super) always_relaxes: bool,
    /// How many rounds have ended.
    rounds: u64,
    /// The value of `work` at which the present round ends.
    end_of_round: u64,
    is_impossible: bool,
    conflicts: u64,
    work: u64,
    /// The memory of the variables and constraints, as counted against the memory limit.
    charge: Charge,
    charge_for_clauses: Charge,
}

impl Solver {
    pub(super) fn new(limits: &Limits) -> Self {
        Self {
            charge: limits.charge(0),
            charge_for_clauses: limits.charge(0),
            end_of_round: FIRST_ROUND_BUDGET,
            ..Self::default()
        }
    }

    /// Adds a variable that ranges from 0 to `most`. Until there are conflicts, variables are decided in the
    /// order in which they were added.
    pub(super) fn variable(&mut self, most: i64) -> Variable {
        let variable = Variable(self.lower_bounds.len() as u32);
        self.lower_bounds.extend([0, -most]);
        self.latest_entry.extend([None; 2]);
        self.in_inequalities.extend([Vec::new(), Vec::new()]);
        self.watchers.extend([Vec::new(), Vec::new()]);
        self.initial_most.push(most);
        self.activity.push(0.0);
        self.last_value.push(None);
        self.is_candidate.push(false);
        self.make_candidate(variable);
        self.charge.add(512);
        variable
    }

    /// Whether the present bounds imply `bound`. If neither it nor its negation holds, it is still undecided.
    fn holds(&self, bound: Bound) -> bool {
        self.lower_bounds[bound.variable.index()] >= bound.least
    }

    /// A variable's value, once the outcome is [`Solvability::Solved`].
    pub(super) fn value(&self, variable: Variable) -> i64 {
        self.lower_bounds[variable.index()]
    }

    /// The least value that a variable can have in any solution, as far as has been proved. It is `None` if it is
    /// proved that there is no solution.
    pub(super) fn proved_least(&mut self, variable: Variable) -> Option<i64> {
        self.backtrack_to(0);
        (!self.is_impossible).then(|| self.lower_bounds[variable.index()])
    }

    /// Has the search try 0 first for each variable so far, in place of the middle of its range.
    pub(super) fn prefer_zeros(&mut self) {
        self.last_value.fill(Some(0));
    }

    /// Has the search assume `variable ≤ most` before anything else, until it finds a solution or refutes that.
    pub(super) fn guess_at_most(&mut self, variable: Variable, most: i64) {
        self.backtrack_to(0);
        self.first_guess = Some(Bound { variable, least: most + 1 }.negated());
    }

    /// The work that has been done, over all the calls of [`Solver::solve`].
    pub(super) fn work(&self) -> u64 {
        self.work
    }

    /// Searches for about `effort` more work. A later call continues the search, and constraints may be added
    /// in between.
    pub(super) fn solve(&mut self, effort: u64, limits: &Limits) -> Result<Solvability> {
        let (end, mut meter) = (self.work.saturating_add(effort), limits.meter());
        let (mut restarts, mut next_restart) = (0u64, self.conflicts + CONFLICTS_PER_RESTART);
        self.activity_increment = self.activity_increment.max(1.0);
        while !self.is_impossible {
            if self.work > end {
                return Ok(Solvability::Unknown);
            }
            let (before, conflicts) = (self.work, self.conflicts);
            if let Some(conflict) = self.propagate() {
                self.analyse_conflict(conflict);
            } else if self.propagated < self.trail.len() || !self.queue.is_empty() {
                // Propagation is unfinished. It has paused so that the limits on time and memory can be checked
                // below.
            } else if self.work >= self.end_of_round {
                self.start_a_round(limits);
            } else if self.conflicts >= next_restart {
                restarts += 1;
                next_restart = self.conflicts + CONFLICTS_PER_RESTART * luby(restarts);
                self.backtrack_to(0);
            } else if let Some(guess) = self.first_guess
                && !self.holds(guess)
                && !self.holds(guess.negated())
            {
                self.decide(guess);
            } else {
                match if self.round_relaxes() { self.ask_relaxation() } else { Advice::Nothing } {
                    Advice::Pending => {}
                    Advice::Conflict(conflict) => self.analyse_conflict(conflict),
                    Advice::Decide(bound) => self.decide(bound),
                    Advice::Nothing => match self.next_decision() {
                        Some(bound) => self.decide(bound),
                        None => return Ok(Solvability::Solved),
                    },
                }
            }
            let searched = progress!(conflicts; "ruled out {conflicts} ways to balance the stones without settling the question");
            let stacks = self.trail.capacity() * size_of::<TrailEntry>() + self.candidates.capacity() * 16;
            meter.spend(32 + self.work - before, stacks, searched)?;
        }
        Ok(Solvability::Impossible)
    }

    /// Whether the present round uses the relaxation.
    fn round_relaxes(&self) -> bool {
        self.rounds % 2 == 1 || (self.always_relaxes && self.rounds > 0)
    }

    fn start_a_round(&mut self, limits: &Limits) {
        self.backtrack_to(0);
        self.forget_long_clauses();
        self.rounds += 1;
        self.end_of_round = self.work + FIRST_ROUND_BUDGET.max(self.work / 4);
        self.set_up_relaxation(limits);
    }

    fn decide(&mut self, bound: Bound) {
        self.decisions.push(self.trail.len());
        self.tighten(bound, Reason::Decision);
    }

    /// Raises a lower bound, and records that on the trail. The bound must be undecided, so no range ever
    /// becomes empty: a contradiction always shows as a constraint in conflict.
    fn tighten(&mut self, bound: Bound, reason: Reason) {
        let index = bound.variable.index();
        let earlier = (
            std::mem::replace(&mut self.lower_bounds[index], bound.least),
            self.latest_entry[index].replace(self.trail.len() as u32),
        );
        self.trail.push(TrailEntry { bound, earlier, reason, decision_level: self.decisions.len() as u32 });
    }

    /// Keeps the first `decision_level` decisions, and undoes the others with all that was derived from them.
    fn backtrack_to(&mut self, decision_level: usize) {
        let Some(&start) = self.decisions.get(decision_level) else { return };
        self.work += 8 * (self.trail.len() - start) as u64;
        while self.trail.len() > start
            && let Some(TrailEntry { bound: Bound { variable, least }, earlier, .. }) = self.trail.pop()
        {
            // If the variable was fixed, its value is the one to try first next time.
            if least == -self.lower_bounds[variable.negated().index()] {
                self.last_value[variable.number()] = Some(if variable.is_negated() { -least } else { least });
            }
            (self.lower_bounds[variable.index()], self.latest_entry[variable.index()]) = earlier;
            self.make_candidate(variable);
        }
        self.decisions.truncate(decision_level);
        self.propagated = start;
        if let Some(relaxation) = &mut self.relaxation {
            relaxation.entries_seen = None;
        }
        self.queue.drain(..).for_each(|number| self.inequalities[number as usize].is_queued = false);
        // Drop the temporary sums that were made at the levels just undone.
        while self.inequalities.pop_if(|last| last.decision_level > decision_level).is_some() {}
    }
}

/// The Luby sequence 1, 1, 2, 1, 1, 2, 4, …, with `index` counted from 1. Restarts at these intervals lose
/// little when the best interval is unknown.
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

    /// These problems are too small to outlast a round, so a test must skip to the round that it wants.
    fn assert_equals_trying_every_value(rows: &[Row], first_round: u64, always_relaxes: bool) {
        let holds = |values: &[i64]| {
            rows.iter().all(|(coefficients, least, width)| {
                (*least..=least + width).contains(&sum_at(coefficients, values))
            })
        };
        let mut solver = Solver::new(&limits());
        let variables = [(); 5].map(|()| solver.variable(4));
        solver.always_relaxes = always_relaxes;
        if first_round > 1 {
            solver.rounded_first = variables[2..].to_vec();
        }
        if first_round > 0 {
            solver.rounds = first_round - 1;
            solver.end_of_round = 0;
            solver.maximised = Some(variables[0]);
        }
        for (coefficients, least, width) in rows {
            let terms: Vec<_> = coefficients.iter().copied().zip(variables).collect();
            solver.require(&terms, *least, Some(least + width)).unwrap();
        }
        match solver.solve(u64::MAX, &limits()).unwrap() {
            Solvability::Solved => assert!(holds(&variables.map(|variable| solver.value(variable)))),
            _ => assert!(!(0..3125).any(|code| holds(&[1, 5, 25, 125, 625].map(|power| code / power % 5)))),
        }
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn the_solver_equals_trying_every_value(rows in small_rows(), relaxes: bool) {
            assert_equals_trying_every_value(&rows, relaxes.into(), false);
        }

        #[test]
        fn the_later_rounds_equal_trying_every_value(rows in prop_oneof![small_rows(), large_rows()], round in 2..6u64, always_relaxes: bool) {
            assert_equals_trying_every_value(&rows, round, always_relaxes);
        }

        #[test]
        fn the_solver_equals_trying_every_value_with_large_coefficients(rows in large_rows()) {
            assert_equals_trying_every_value(&rows, 1, false);
        }
    }

    /// After some decisions, the simplex method reports a conflict here that the exact sum does not confirm. That sum
    /// still tightens bounds, and unless they are propagated the solver gives values that break the first constraint.
    #[test]
    fn bounds_from_a_sum_that_proves_nothing_are_still_propagated() {
        let mut solver = Solver::new(&limits());
        let variables = [(); 4].map(|()| solver.variable(4));
        let terms = |coefficients: [i64; 4]| Vec::from_iter(coefficients.into_iter().zip(variables));
        solver.end_of_round = 0;
        solver.require(&terms([-98652, 38397, 48468, -37614]), 37315, Some(37315)).unwrap();
        solver.require(&terms([21525, -2, -7135, 6718]), 34656, Some(167_584)).unwrap();
        // The first row's coefficients are multiples of 3, and its sum is not.
        assert!(matches!(solver.solve(u64::MAX, &limits()).unwrap(), Solvability::Impossible));
    }
}
