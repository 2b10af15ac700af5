//! Lets the simplex method guide the search, and turns what it finds into exact inequalities.
//!
//! Any multiples of the rows add up to a true inequality. So its multipliers are rounded to whole numbers, the sum is
//! worked out exactly, and that is propagated like any other constraint. This is the safe bound of Neumaier and
//! Shcherbina, "Safe bounds in linear and mixed-integer linear programming" (Math. Programming 99, 2004).

use super::simplex::{Simplex, SimplexStep, Sparse, TOLERANCE};
use super::{Bound, Inequality, Reason, Solver, Step, Variable};
use crate::limits::{Charge, Limits};

/// What the largest multiplier becomes, roughly. It is a multiple of all numbers up to 16, so simple fractions stay exact.
const SCALE: f64 = 720_720.0 * 64.0;
/// Beyond this, a pivot is too slow to be of use.
const MOST_ROWS: usize = 5000;

pub(super) struct Relaxation {
    simplex: Simplex,
    /// How much of the trail its bounds are from. `None` once some of that has been undone.
    pub(super) steps_seen: Option<usize>,
    is_optimal: bool,
    _charge: Charge,
}

pub(super) enum Advice {
    /// Ask again, after propagating.
    Pending,
    Conflict(Reason),
    /// The real solution has a fraction, and this bound rounds it.
    Decide(Bound),
    /// It has none, and its values are now the ones to try first. Or it could not help.
    Nothing,
}

impl Solver {
    /// Does nothing if there are too many rows for the time or the memory.
    pub(super) fn set_up_relaxation(&mut self, limits: &Limits) {
        if self.relaxation.is_none() && self.rows.len() <= MOST_ROWS {
            let variables = self.activity.len();
            let bytes = Simplex::bytes_for(variables, &self.rows);
            if bytes <= limits.max_memory().saturating_sub(limits.held()) / 2 {
                let simplex = Simplex::new(variables, &self.rows, self.maximised.map(Variable::number));
                self.relaxation = Some(Relaxation {
                    simplex,
                    steps_seen: None,
                    is_optimal: false,
                    _charge: limits.charge(bytes),
                });
            }
        }
    }

    /// Takes one step of the simplex method. Nothing may be left to propagate.
    pub(super) fn ask_relaxation(&mut self) -> Advice {
        let Some(mut relaxation) = self.relaxation.take() else { return Advice::Nothing };
        let is_kept = |step: &Step| relaxation.keeps(step.bound);
        let is_current = match relaxation.steps_seen {
            Some(seen) => {
                seen == self.trail.len() || (relaxation.is_optimal && self.trail[seen..].iter().all(is_kept))
            }
            None => false,
        };
        relaxation.steps_seen = Some(self.trail.len());
        if !is_current {
            relaxation.simplex.set_bounds(self.least.chunks(2).map(|pair| [pair[0], -pair[1]]));
            relaxation.is_optimal = false;
        }

        let advice =
            match if relaxation.is_optimal { SimplexStep::Optimal } else { relaxation.simplex.step() } {
                SimplexStep::Pivoted => Advice::Pending,
                SimplexStep::Infeasible(multipliers) => match self.propagate_sum(&multipliers) {
                    Some(conflict) => Advice::Conflict(conflict),
                    // Rounding errors have piled up, so it is made afresh in the next spell. The sum may still have moved bounds.
                    None => {
                        self.work += relaxation.simplex.work;
                        return Advice::Pending;
                    }
                },
                SimplexStep::Optimal if relaxation.is_optimal => self.next_advice(&relaxation.simplex),
                SimplexStep::Optimal => {
                    relaxation.is_optimal = true;
                    self.bound_the_maximised(&relaxation.simplex).map_or(Advice::Pending, Advice::Conflict)
                }
            };
        self.work += std::mem::take(&mut relaxation.simplex.work);
        self.relaxation = Some(relaxation);
        advice
    }

    /// That also bounds each variable that would cost the maximised one more than it has to spare.
    fn bound_the_maximised(&mut self, simplex: &Simplex) -> Option<Reason> {
        self.propagate_sum(&simplex.multipliers_for(self.maximised?.number())?)
    }

    /// Returns the sum if it cannot hold. It is kept only until the present decision is undone.
    fn propagate_sum(&mut self, multipliers: &Sparse) -> Option<Reason> {
        let number = self.inequalities.len();
        let steps = self.trail.len();
        let sum = self.exact_sum(multipliers)?;
        self.inequalities.push(sum);
        let can_hold = self.propagate_inequality(number);
        if can_hold && (self.trail.len() == steps || self.decisions.is_empty()) {
            self.inequalities.pop();
        }
        (!can_hold).then_some(Reason::Inequality(number))
    }

    /// `None` if its numbers would outgrow a word.
    fn exact_sum(&mut self, multipliers: &Sparse) -> Option<Inequality> {
        let largest = multipliers.iter().fold(1.0, |largest: f64, (_, times)| largest.max(times.abs()));
        let scale = SCALE / (largest as u64).checked_next_power_of_two()? as f64;
        let mut coefficients = vec![0i128; self.activity.len()];
        let mut most = 0;
        for &(row, times) in multipliers {
            let row = &self.rows[row];
            let times = i128::from((times * scale).round() as i32);
            most += times * i128::from(if times > 0 { row.most } else { row.least });
            for &(coefficient, variable) in &row.terms {
                coefficients[variable.number()] += times * i128::from(coefficient);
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
        // An explanation leaves out the first terms that it can.
        terms.sort_unstable_by_key(|&(coefficient, variable): &(i64, Variable)| {
            (coefficient.unsigned_abs(), variable)
        });
        self.inequality(&terms, most.try_into().ok()?).ok()
    }

    /// The bound on the maximised variable can often be met, and to assume so narrows much else. So that comes first.
    fn next_advice(&mut self, simplex: &Simplex) -> Advice {
        if let Some(variable) = self.maximised {
            let at_its_most = Bound { variable, least: -self.least[variable.negated().slot()] };
            if self.decisions.is_empty() && !self.holds(at_its_most) {
                return Advice::Decide(at_its_most);
            }
        }
        self.round(simplex)
    }

    fn round(&mut self, simplex: &Simplex) -> Advice {
        self.work += 4 * self.activity.len() as u64;
        let has_fraction = |&number: &usize| {
            (simplex.value(number) - simplex.value(number).round()).abs() > 10.0 * TOLERANCE
        };
        let preferred = self.rounded_first.iter().map(|variable| variable.number());
        let Some(number) = preferred.chain(0..self.activity.len()).find(has_fraction) else {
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
    fn keeps(&self, Bound { variable, least }: Bound) -> bool {
        let value = self.simplex.value(variable.number());
        least as f64 <= TOLERANCE + if variable.is_negated() { -value } else { value }
    }
}
