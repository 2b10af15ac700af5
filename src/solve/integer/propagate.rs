//! Propagation: tightens the bounds that a single inequality or clause forces, given the present bounds.
//!
//! The sum of an inequality is least when each variable is at its lower bound. The *slack* is the right side
//! minus that least sum. A negative slack is a conflict. Otherwise no variable can rise above its lower bound
//! by more than `slack / coefficient`, rounded down. For example, `2x + 3y ≤ 7` with `x ≥ 2` and `y ≥ 0` has
//! slack 3, which gives `x ≤ 3` and `y ≤ 1`.
//!
//! A clause forces one of its bounds once all the others are false. So as long as two of its bounds might still be
//! true, it forces nothing. Each clause therefore *watches* two such bounds, and is visited only when one of them
//! becomes false. This is the scheme of two watched literals from SAT solvers.

use super::{Bound, Reason, Solver};
use crate::limits::Meter;

impl Solver {
    /// Propagates until nothing more follows, or until [`Meter::SLICE`] work is done. If there is a conflict,
    /// it stops there and returns the constraint that cannot hold.
    pub(super) fn propagate(&mut self) -> Option<Reason> {
        let pause = self.work + Meter::SLICE;
        while self.work < pause {
            if let Some(entry) = self.trail.get(self.propagated) {
                let (bound, (earlier, _)) = (entry.bound, entry.earlier);
                self.propagated += 1;
                for &number in &self.in_inequalities[bound.variable.index()] {
                    if !std::mem::replace(&mut self.inequalities[number as usize].is_queued, true) {
                        self.queue.push_back(number);
                    }
                }
                if let Some(clause) = self.propagate_clauses(bound, earlier) {
                    return Some(Reason::Clause(clause));
                }
            } else {
                let number = self.queue.pop_front()? as usize;
                if !self.propagate_inequality(number) {
                    return Some(Reason::Inequality(number));
                }
            }
        }
        None
    }

    /// Tightens the upper bounds that an inequality forces. Returns false if the inequality cannot hold.
    pub(super) fn propagate_inequality(&mut self, number: usize) -> bool {
        let terms = std::mem::take(&mut self.inequalities[number].terms);
        let least: i64 = terms
            .iter()
            .map(|&(coefficient, variable)| coefficient * self.lower_bounds[variable.index()])
            .sum();
        let slack = self.inequalities[number].most - least;
        self.work += 16 + 4 * terms.len() as u64;
        for &(coefficient, variable) in terms.iter().filter(|_| slack >= 0) {
            let (least, most) =
                (self.lower_bounds[variable.index()], -self.lower_bounds[variable.negated().index()]);
            if coefficient * (most - least) > slack {
                self.tighten(
                    Bound { variable: variable.negated(), least: -(least + slack / coefficient) },
                    Reason::Inequality(number),
                );
            }
        }
        (self.inequalities[number].terms, self.inequalities[number].is_queued) = (terms, false);
        slack >= 0
    }

    /// A lower bound has risen from `earlier` to `risen`. This visits each clause that watches a bound which
    /// has thereby become false, and returns a clause whose bounds are all false, if it meets one.
    fn propagate_clauses(&mut self, risen: Bound, earlier: i64) -> Option<usize> {
        let (mut watchers, mut conflict) = (std::mem::take(&mut self.watchers[risen.variable.index()]), None);
        self.work += 16 + watchers.len() as u64;
        watchers.retain(|&(number, ruled_out_at)| {
            if conflict.is_some() || ruled_out_at <= earlier || ruled_out_at > risen.least {
                return true;
            }
            let (clause, least) = (&mut self.clauses[number as usize], &self.lower_bounds);
            let holds = |bound: Bound| least[bound.variable.index()] >= bound.least;
            // Put the watched bound that is now false second.
            if clause[0].variable == risen.variable.negated() {
                clause.swap(0, 1);
            }
            let other = clause[0];
            self.work += 16 + clause.len() as u64;
            if holds(other) {
                return true;
            }
            // Watch another bound instead, if there is one that is not false.
            if let Some(offset) = clause[2..].iter().position(|bound| !holds(bound.negated())) {
                clause.swap(1, 2 + offset);
                let opposite = clause[1].negated();
                self.watchers[opposite.variable.index()].push((number, opposite.least));
                return false;
            }
            if holds(other.negated()) {
                conflict = Some(number as usize);
            } else {
                self.tighten(other, Reason::Clause(number as usize));
            }
            true
        });
        self.watchers[risen.variable.index()] = watchers;
        conflict
    }
}
