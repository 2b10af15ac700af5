//! Chooses the next decision: the variable that has taken most part in recent conflicts, at the value that it
//! last had.
//!
//! SAT solvers call these heuristics VSIDS and phase saving. They affect only the order of the search, and
//! never its answer.

use std::cmp::Reverse;

use super::{Bound, Solver, Variable};

/// Each conflict counts this many times as much as the one before.
const ACTIVITY_GROWTH: f64 = 1.05;

impl Solver {
    /// An undecided bound that narrows a variable towards its last value, or towards the middle of its range if
    /// it has had none. Returns `None` only if every variable is fixed.
    pub(super) fn next_decision(&mut self) -> Option<Bound> {
        while let Some(&(activity, Reverse(index))) = self.candidates.peek() {
            let variable = Variable(index);
            let (least, most) =
                (self.lower_bounds[variable.index()], -self.lower_bounds[variable.negated().index()]);
            let is_current = activity == self.activity[variable.number()].to_bits();
            if least == most || !is_current {
                self.is_candidate[variable.number()] &= !is_current;
                self.candidates.pop();
                continue;
            }
            let wanted = self.last_value[variable.number()]
                .map_or(least.midpoint(most), |last| last.clamp(least, most));
            self.last_value[variable.number()] = Some(wanted);
            let at_least = Bound { variable, least: wanted };
            let at_most = Bound { variable, least: wanted + 1 }.negated();
            return Some(if wanted > least { at_least } else { at_most });
        }
        None
    }

    /// Makes sure that the variable is among the candidates. Activities are never negative, so their bits sort
    /// in the same order as their values.
    pub(super) fn make_candidate(&mut self, variable: Variable) {
        if !std::mem::replace(&mut self.is_candidate[variable.number()], true) {
            self.candidates.push((self.activity[variable.number()].to_bits(), Reverse(variable.0 & !1)));
        }
    }

    pub(super) fn raise_activity(&mut self, variable: Variable) {
        self.activity[variable.number()] += self.activity_increment;
        self.is_candidate[variable.number()] = false;
        self.make_candidate(variable);
    }

    /// Makes later conflicts count for more than earlier ones. When the numbers grow too large, or the heap has
    /// too many stale entries, it rescales the activities and rebuilds the heap.
    pub(super) fn decay_activities(&mut self) {
        self.activity_increment *= ACTIVITY_GROWTH;
        if self.activity_increment > 1e100 || self.candidates.len() > 4 * self.activity.len() {
            self.activity.iter_mut().for_each(|activity| *activity /= self.activity_increment);
            self.activity_increment = 1.0;
            self.candidates = (0..)
                .step_by(2)
                .zip(&self.activity)
                .map(|(index, activity)| (activity.to_bits(), Reverse(index)))
                .collect();
            self.is_candidate.fill(true);
        }
    }
}
