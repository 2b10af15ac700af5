//! Lets the simplex method guide the search, without trusting it. This file is the only way by which its
//! floating-point results reach the solver.
//!
//! If the relaxation has a solution with a fractional value, the search takes a decision that rounds that
//! value. If it seems to have no solution, the simplex method gives a multiplier for each row, such that the
//! weighted sum of the rows should be a contradiction. The multipliers are scaled and rounded to integers, and
//! the sum is computed exactly from the rows as they were given. That sum is a true inequality whatever the
//! multipliers are, and it is propagated like any other. So a conflict is reported only if integer arithmetic
//! confirms it. This is the safe bound of Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer
//! linear programming" (Math. Programming 99, 2004).
//!
//! A *row* is one constraint as it was given. A positive multiplier takes its upper bound, and a negative one its
//! lower. For example, let `x`, `y` and `z` range from 0 to 4, with the rows `x + y ≥ 3`, `y + z ≥ 3`, `x + z ≥ 3`
//! and `x + y + z ≤ 4`. No single row tightens a bound. The multipliers -1, -1, -1 and 2 give `0 ≤ -1`, which is a
//! conflict. If an error made the last multiplier 3, the sum would be `x + y + z ≤ 3`. That is no conflict, but it
//! still follows from the rows.

use super::simplex::{Simplex, SimplexStep, Sparse, TOLERANCE};
use super::{Bound, Inequality, Reason, Solver, TrailEntry, Variable};
use crate::limits::{Charge, Limits};

/// The multipliers are scaled so that the largest is under twice this size, and then rounded. 720,720 is a multiple
/// of every number up to 16, so fractions with small denominators usually lose nothing in the rounding.
const SCALE: f64 = 720_720.0 * 64.0;
/// With more rows than this, a pivot of the simplex method is too slow to be of use.
const MOST_ROWS: usize = 5000;

pub(super) struct Relaxation {
    simplex: Simplex,
    /// The length of the trail when the relaxation last looked at the bounds, or `None` if the search has
    /// backtracked since.
    pub(super) entries_seen: Option<usize>,
    /// Whether the simplex method has reached an optimum for the bounds that it was last given.
    is_optimal: bool,
    _charge: Charge,
}

/// What the search should do after one step of the simplex method.
pub(super) enum Advice {
    /// Propagate, and then ask again.
    Pending,
    /// Analyse this conflict, which exact arithmetic has confirmed.
    Conflict(Reason),
    /// Take this decision. It rounds a fractional value, or puts the objective at its upper bound.
    Decide(Bound),
    /// Choose a decision in the ordinary way. Either the relaxation cannot help, or its solution is in
    /// integers, which are now the values to try first.
    Nothing,
}

impl Solver {
    /// Builds the relaxation if there is none, unless it would have too many rows or take over half of the free
    /// memory. The search works without it.
    pub(super) fn set_up_relaxation(&mut self, limits: &Limits) {
        if self.relaxation.is_none() && self.rows.len() <= MOST_ROWS {
            let variables = self.activity.len();
            let bytes = Simplex::bytes_for(variables, &self.rows);
            if bytes <= limits.max_memory().saturating_sub(limits.held()) / 2 {
                let simplex = Simplex::new(variables, &self.rows, self.maximised.map(Variable::number));
                self.relaxation = Some(Relaxation {
                    simplex,
                    entries_seen: None,
                    is_optimal: false,
                    _charge: limits.charge(bytes),
                });
            }
        }
    }

    /// Takes one step of the simplex method. Propagation must have finished.
    pub(super) fn ask_relaxation(&mut self) -> Advice {
        let Some(mut relaxation) = self.relaxation.take() else { return Advice::Nothing };
        // An optimum is still an optimum if it satisfies every bound that has been added since.
        let is_satisfied = |entry: &TrailEntry| relaxation.satisfies(entry.bound);
        let is_current = match relaxation.entries_seen {
            Some(seen) => {
                seen == self.trail.len()
                    || (relaxation.is_optimal && self.trail[seen..].iter().all(is_satisfied))
            }
            None => false,
        };
        relaxation.entries_seen = Some(self.trail.len());
        if !is_current {
            relaxation.simplex.set_bounds(self.lower_bounds.chunks(2).map(|pair| [pair[0], -pair[1]]));
            relaxation.is_optimal = false;
        }

        let advice =
            match if relaxation.is_optimal { SimplexStep::Optimal } else { relaxation.simplex.step() } {
                SimplexStep::Pivoted => Advice::Pending,
                SimplexStep::Infeasible(multipliers) => match self.propagate_sum(&multipliers) {
                    Some(conflict) => Advice::Conflict(conflict),
                    // The exact sum does not confirm the conflict, so rounding errors have probably built up.
                    // Returning without putting the relaxation back drops it, and the next round builds it afresh.
                    // The sum may still have tightened bounds, which must be propagated.
                    None => {
                        self.work += relaxation.simplex.work;
                        return Advice::Pending;
                    }
                },
                SimplexStep::Optimal if relaxation.is_optimal => self.next_advice(&relaxation.simplex),
                SimplexStep::Optimal => {
                    relaxation.is_optimal = true;
                    self.bound_the_objective(&relaxation.simplex).map_or(Advice::Pending, Advice::Conflict)
                }
            };
        self.work += std::mem::take(&mut relaxation.simplex.work);
        self.relaxation = Some(relaxation);
        advice
    }

    /// At the optimum, one weighted sum of the rows bounds the maximised variable from above. This propagates that sum.
    ///
    /// The sum has other variables in it too, so it can also tighten their bounds. That is known as reduced-cost
    /// fixing.
    fn bound_the_objective(&mut self, simplex: &Simplex) -> Option<Reason> {
        self.propagate_sum(&simplex.multipliers_for(self.maximised?.number())?)
    }

    /// Computes the exact sum of the rows and propagates it once. Returns the sum as a conflict if it cannot
    /// hold.
    ///
    /// The sum is stored only if conflict analysis may need it as a reason, and only until the latest decision
    /// is undone.
    fn propagate_sum(&mut self, multipliers: &Sparse) -> Option<Reason> {
        let number = self.inequalities.len();
        let entries = self.trail.len();
        let sum = self.exact_sum(multipliers)?;
        self.inequalities.push(sum);
        let can_hold = self.propagate_inequality(number);
        if can_hold && (self.trail.len() == entries || self.decisions.is_empty()) {
            self.inequalities.pop();
        }
        (!can_hold).then_some(Reason::Inequality(number))
    }

    /// A weighted sum of the rows, which every solution satisfies. Returns `None` if its numbers could overflow
    /// an `i64`.
    ///
    /// A row says `least ≤ s ≤ most` of its sum `s`. So for any integer `m`, we have `m·s ≤ m·most` if `m > 0`,
    /// and `m·s ≤ m·least` otherwise. This function adds up those inequalities, and floating point only chooses
    /// each `m`. The cast to `i32` gives some integer even for an infinity or a NaN. The `i128` sums cannot
    /// overflow, since each has at most [`MOST_ROWS`] products of an `i32` and an `i64`.
    fn exact_sum(&mut self, multipliers: &Sparse) -> Option<Inequality> {
        let largest =
            multipliers.iter().fold(1.0, |largest: f64, (_, multiplier)| largest.max(multiplier.abs()));
        let scale = SCALE / (largest as u64).checked_next_power_of_two()? as f64;
        let mut coefficients = vec![0i128; self.activity.len()];
        let mut most = 0;
        for &(row, multiplier) in multipliers {
            let row = &self.rows[row];
            let multiplier = i128::from((multiplier * scale).round() as i32);
            most += multiplier * i128::from(if multiplier > 0 { row.most } else { row.least });
            for &(coefficient, variable) in &row.terms {
                coefficients[variable.number()] += multiplier * i128::from(coefficient);
            }
            self.work += 4 * row.terms.len() as u64;
        }
        let mut terms = Vec::new();
        for (number, coefficient) in
            coefficients.into_iter().enumerate().filter(|&(_, coefficient)| coefficient != 0)
        {
            terms.push((coefficient.try_into().ok()?, Variable::numbered(number)));
        }
        self.work += self.activity.len() as u64 + 64 * terms.len() as u64;
        // Conflict analysis weakens the causes in the order of the terms. With small coefficients first, it can
        // leave out more of them.
        terms.sort_unstable_by_key(|&(coefficient, variable): &(i64, Variable)| {
            (coefficient.unsigned_abs(), variable)
        });
        self.inequality(&terms, most.try_into().ok()?).ok()
    }

    /// Chooses a decision once the relaxation is at an optimum. The first decision puts the maximised variable
    /// at its upper bound, since that bound can often be met, and assuming so narrows many other variables.
    fn next_advice(&mut self, simplex: &Simplex) -> Advice {
        if let Some(variable) = self.maximised {
            let at_its_most = Bound { variable, least: -self.lower_bounds[variable.negated().index()] };
            if self.decisions.is_empty() && !self.holds(at_its_most) {
                return Advice::Decide(at_its_most);
            }
        }
        self.round_a_fraction(simplex)
    }

    /// Finds a variable with a fractional value, and advises the bound on the side of the nearer integer:
    /// `x ≥ 3` for 2.7, and `x ≤ 2` for 2.2. An exact test makes sure that this bound is undecided.
    fn round_a_fraction(&mut self, simplex: &Simplex) -> Advice {
        self.work += 4 * self.activity.len() as u64;
        let has_fraction = |&number: &usize| {
            (simplex.value(number) - simplex.value(number).round()).abs() > 10.0 * TOLERANCE
        };
        let mut preferred = self.rounded_first.iter().map(|variable| variable.number()).filter(has_fraction);
        // Neither choice is better on every problem. So every fourth round of the search takes the first variable that
        // has a fraction, and the other rounds take the most active one.
        let chosen = if self.rounds % 4 == 1 {
            preferred.next()
        } else {
            preferred.rev().max_by(|&a, &b| self.activity[a].total_cmp(&self.activity[b]))
        };
        let Some(number) = chosen.or_else(|| (0..self.activity.len()).find(has_fraction)) else {
            for (number, last_value) in self.last_value.iter_mut().enumerate() {
                *last_value = Some(simplex.value(number).round() as i64);
            }
            return Advice::Nothing;
        };
        let value = simplex.value(number);
        let upwards = Bound { variable: Variable::numbered(number), least: value.ceil() as i64 };
        let bound = if value.round() > value { upwards } else { upwards.negated() };
        if self.holds(bound) || self.holds(bound.negated()) { Advice::Nothing } else { Advice::Decide(bound) }
    }
}

impl Relaxation {
    /// Whether the real solution satisfies a bound, within the tolerance.
    fn satisfies(&self, Bound { variable, least }: Bound) -> bool {
        let value = self.simplex.value(variable.number());
        least as f64 <= TOLERANCE + if variable.is_negated() { -value } else { value }
    }
}
