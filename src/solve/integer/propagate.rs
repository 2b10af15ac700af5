//! Draws the bounds that follow from the present ones.

use super::{Bound, Reason, Solver};
use crate::limits::Meter;

impl Solver {
    /// Goes on until nothing more follows or a slice of work is done. Returns a constraint that cannot hold.
    pub(super) fn propagate(&mut self) -> Option<Reason> {
        let pause = self.work + Meter::SLICE;
        while self.work < pause {
            if let Some(step) = self.trail.get(self.propagated) {
                let (bound, (earlier, _)) = (step.bound, step.earlier);
                self.propagated += 1;
                for &number in &self.in_inequalities[bound.variable.slot()] {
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

    /// False if it cannot hold.
    pub(super) fn propagate_inequality(&mut self, number: usize) -> bool {
        let terms = std::mem::take(&mut self.inequalities[number].terms);
        let least: i64 =
            terms.iter().map(|&(coefficient, variable)| coefficient * self.least[variable.slot()]).sum();
        let slack = self.inequalities[number].most - least;
        self.work += 16 + 4 * terms.len() as u64;
        for &(coefficient, variable) in terms.iter().filter(|_| slack >= 0) {
            let (least, most) = (self.least[variable.slot()], -self.least[variable.negated().slot()]);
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

    /// Visits the clauses that watch a bound which this one has just ruled out. Returns one that cannot hold.
    fn propagate_clauses(&mut self, risen: Bound, earlier: i64) -> Option<usize> {
        let (mut watchers, mut conflict) = (std::mem::take(&mut self.watchers[risen.variable.slot()]), None);
        self.work += 16 + watchers.len() as u64;
        watchers.retain(|&(number, wakes_at)| {
            if conflict.is_some() || wakes_at <= earlier || wakes_at > risen.least {
                return true;
            }
            let (clause, least) = (&mut self.clauses[number as usize], &self.least);
            let holds = |bound: Bound| least[bound.variable.slot()] >= bound.least;
            if clause[0].variable == risen.variable.negated() {
                clause.swap(0, 1);
            }
            let other = clause[0];
            self.work += 16 + clause.len() as u64;
            if holds(other) {
                return true;
            }
            if let Some(place) = clause[2..].iter().position(|bound| !holds(bound.negated())) {
                clause.swap(1, 2 + place);
                let opposite = clause[1].negated();
                self.watchers[opposite.variable.slot()].push((number, opposite.least));
                return false;
            }
            if holds(other.negated()) {
                conflict = Some(number as usize);
            } else {
                self.tighten(other, Reason::Clause(number as usize));
            }
            true
        });
        self.watchers[risen.variable.slot()] = watchers;
        conflict
    }
}
