//! Portfolio a conflict into a clause that rules out its cause, at the first unique implication point.

use std::collections::BTreeMap;

use super::{Bound, Reason, Solver, Variable};

/// So many clauses are never forgotten, and more as the search goes on.
const FEWEST_KEPT: usize = 1000;

/// Steps of the trail that cannot all stand, each with as much of its bound as is needed for that.
type Causes = BTreeMap<u32, i64>;

impl Solver {
    pub(super) fn learn(&mut self, conflict: Reason) {
        self.conflicts += 1;
        let mut causes = Causes::new();
        self.explain(conflict, None, self.trail.len() as u32, &mut causes);
        while let Some((place, least)) = causes.pop_last() {
            let step = self.trail[place as usize];
            let needed = Bound { least, ..step.bound };
            self.raise_activity(needed.variable);
            if causes.last_key_value().is_none_or(|(&next, _)| self.trail[next as usize].depth < step.depth) {
                return self.add_clause(needed, causes);
            }
            self.explain(step.reason, Some(needed), place, &mut causes);
        }
        self.is_impossible = true;
    }

    /// Adds the causes, before `end` in the trail, from which a constraint gives `result` or else a conflict.
    fn explain(&mut self, reason: Reason, result: Option<Bound>, end: u32, causes: &mut Causes) {
        let is_result = |variable: Variable| result.is_some_and(|result| result.variable == variable);
        match reason {
            Reason::Decision => {}
            Reason::Clause(number) => {
                self.work += 32 * self.clauses[number].len() as u64;
                for bound in self.clauses[number].iter().filter(|bound| !is_result(bound.variable)) {
                    self.add_cause(bound.negated(), causes);
                }
            }
            Reason::Inequality(number) => {
                let inequality = &self.inequalities[number];
                self.work += 48 * inequality.terms.len() as u64;
                // Denying the result makes the sum too large, by `spare` more than it need be.
                let least_then = |variable: Variable| match result {
                    Some(result) if is_result(variable.negated()) => result.negated().least,
                    _ => self.least_before(variable, end),
                };
                let sum: i64 = inequality
                    .terms
                    .iter()
                    .map(|&(coefficient, variable)| coefficient * least_then(variable))
                    .sum();
                let mut spare = sum - inequality.most - 1;
                for &(coefficient, variable) in
                    inequality.terms.iter().filter(|(_, variable)| !is_result(variable.negated()))
                {
                    // What is spare goes on weakening causes to the steps before them.
                    let mut bound = Bound { variable, least: self.least_before(variable, end) };
                    while let Some(place) = self.step_that_gave(bound)
                        && let weaker = self.trail[place as usize].earlier.0
                        && coefficient * (bound.least - weaker) <= spare
                    {
                        spare -= coefficient * (bound.least - weaker);
                        bound.least = weaker;
                    }
                    self.add_cause(bound, causes);
                }
            }
        }
    }

    fn add_cause(&self, bound: Bound, causes: &mut Causes) {
        if let Some(place) = self.step_that_gave(bound) {
            let needed = causes.entry(place).or_insert(bound.least);
            *needed = bound.least.max(*needed);
        }
    }

    /// The first step that made a bound hold, unless it holds before any decision.
    fn step_that_gave(&self, bound: Bound) -> Option<u32> {
        let mut place = self.latest[bound.variable.slot()]?;
        while let (earlier, before) = self.trail[place as usize].earlier
            && earlier >= bound.least
        {
            place = before?;
        }
        (self.trail[place as usize].depth > 0).then_some(place)
    }

    fn least_before(&self, variable: Variable, end: u32) -> i64 {
        let (mut least, mut latest) = (self.least[variable.slot()], self.latest[variable.slot()]);
        while let Some(place) = latest.filter(|&place| place >= end) {
            (least, latest) = self.trail[place as usize].earlier;
        }
        least
    }

    /// Goes back to the latest of the other causes, where the clause denies the last one.
    fn add_clause(&mut self, last: Bound, causes: Causes) {
        // A later bound on a variable implies the earlier ones, but only if it stays in the clause.
        let (mut clause, mut seen) = (vec![last.negated()], hashbrown::HashSet::<_>::from([last.variable]));
        let mut depth = 0;
        for (&place, &least) in causes.iter().rev() {
            let step = self.trail[place as usize];
            if !seen.contains(&step.bound.variable) && !self.follows_from(place, least, &causes) {
                seen.insert(step.bound.variable);
                depth = depth.max(step.depth);
                clause.push(Bound { least, ..step.bound }.negated());
                self.raise_activity(step.bound.variable);
            }
        }
        self.undo_to(depth as usize);
        self.tighten(clause[0], Reason::Clause(self.clauses.len()));
        self.keep_clause(clause);
        self.age_activities();
    }

    fn keep_clause(&mut self, clause: Vec<Bound>) {
        if let [first, second, ..] = clause[..] {
            for opposite in [first.negated(), second.negated()] {
                self.watchers[opposite.variable.slot()].push((self.clauses.len() as u32, opposite.least));
            }
        }
        self.charge_for_clauses.add(64 + size_of_val(clause.as_slice()));
        self.clauses.push(clause);
    }

    /// Long clauses seldom help again, and slow every step. No decision may stand, so that none is still a reason.
    pub(super) fn forget_long_clauses(&mut self) {
        let mut clauses = std::mem::take(&mut self.clauses);
        clauses.retain(|clause| !clause.iter().any(|&bound| self.holds(bound)));
        // Among equals, the newest stay.
        clauses.reverse();
        clauses.sort_by_key(Vec::len);
        clauses.truncate(FEWEST_KEPT + self.conflicts as usize / 8);
        self.watchers.iter_mut().for_each(Vec::clear);
        self.charge_for_clauses.set(0);
        for clause in clauses {
            self.keep_clause(clause);
        }
    }

    /// Whether a cause follows in one step from earlier ones.
    fn follows_from(&mut self, place: u32, least: i64, causes: &Causes) -> bool {
        let (step, mut own) = (self.trail[place as usize], Causes::new());
        self.explain(step.reason, Some(Bound { least, ..step.bound }), place, &mut own);
        !matches!(step.reason, Reason::Decision)
            && own.iter().all(|(place, least)| causes.get(place) >= Some(least))
    }
}
