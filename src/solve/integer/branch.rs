//! Chooses what to try next: the variable that has most been in conflicts lately, at the value that it last had.

use std::cmp::Reverse;

use super::{Bound, Solver, Variable};

const ACTIVITY_GROWTH: f64 = 1.05;

impl Solver {
    /// Narrows a variable towards its last value, or else towards the middle. `None` if all are fixed.
    pub(super) fn next_decision(&mut self) -> Option<Bound> {
        while let Some(&(activity, Reverse(slot))) = self.open.peek() {
            let variable = Variable(slot);
            let (least, most) = (self.least[variable.slot()], -self.least[variable.negated().slot()]);
            let is_current = activity == self.activity[variable.number()].to_bits();
            if least == most || !is_current {
                self.is_open[variable.number()] &= !is_current;
                self.open.pop();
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

    pub(super) fn reopen(&mut self, variable: Variable) {
        if !std::mem::replace(&mut self.is_open[variable.number()], true) {
            self.open.push((self.activity[variable.number()].to_bits(), Reverse(variable.0 & !1)));
        }
    }

    pub(super) fn raise_activity(&mut self, variable: Variable) {
        self.activity[variable.number()] += self.bump;
        self.is_open[variable.number()] = false;
        self.reopen(variable);
    }

    /// Makes later conflicts count for more, and clears out stale entries now and then.
    pub(super) fn age_activities(&mut self) {
        self.bump *= ACTIVITY_GROWTH;
        if self.bump > 1e100 || self.open.len() > 4 * self.activity.len() {
            self.activity.iter_mut().for_each(|activity| *activity /= self.bump);
            self.bump = 1.0;
            self.open = (0..)
                .step_by(2)
                .zip(&self.activity)
                .map(|(slot, activity)| (activity.to_bits(), Reverse(slot)))
                .collect();
            self.is_open.fill(true);
        }
    }
}
