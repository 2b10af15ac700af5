//! Conflict analysis: learns a clause that rules out the cause of a conflict.
//!
//! The analysis keeps a set of *causes*, which are bounds that hold now but that no solution satisfies
//! together. It starts with the bounds that put the constraint in conflict. It then replaces the latest cause
//! by the earlier bounds that forced it, and still no solution satisfies the set. It stops when the latest
//! cause is the only one from its decision level, which is called the *first unique implication point*. The
//! learnt clause says that at least one of the causes is false.
//!
//! Bounds from level 0 are true of every solution, so they are left out of the set. If the set becomes empty,
//! there is no solution at all.
//!
//! For example, let `x`, `y` and `z` range from 0 to 4, with `x - y ≤ 0` and `x + y + z ≤ 6`. The search
//! decides `z ≥ 3` and then `x ≥ 2`. The first constraint forces `y ≥ 2`, and the second is then in conflict,
//! with the causes `z ≥ 3`, `x ≥ 2` and `y ≥ 2`. The last of these was forced by `x ≥ 2`, so the causes become
//! `z ≥ 3` and `x ≥ 2`. The clause is "`x ≤ 1` or `z ≤ 2`". The search backtracks to level 1, where that clause
//! forces `x ≤ 1`.

use std::collections::BTreeMap;

use super::{Bound, Reason, Solver, Variable};

/// When clauses are forgotten, this many are kept, and one more for every eight conflicts so far.
const FEWEST_KEPT: usize = 1000;

/// A set of causes. Each key is the trail index of an entry, and its value is the lower bound that is needed of
/// that entry's variable, which may be weaker than the bound that the entry set.
type Causes = BTreeMap<u32, i64>;

impl Solver {
    /// Learns a clause from the conflict and backtracks, or else records that there is no solution.
    pub(super) fn analyse_conflict(&mut self, conflict: Reason) {
        self.conflicts += 1;
        let mut causes = Causes::new();
        self.explain(conflict, None, self.trail.len() as u32, &mut causes);
        while let Some((trail_index, least)) = causes.pop_last() {
            let entry = self.trail[trail_index as usize];
            let needed = Bound { least, ..entry.bound };
            self.raise_activity(needed.variable);
            if causes
                .last_key_value()
                .is_none_or(|(&next, _)| self.trail[next as usize].decision_level < entry.decision_level)
            {
                return self.add_clause(needed, causes);
            }
            self.explain(entry.reason, Some(needed), trail_index, &mut causes);
        }
        self.is_impossible = true;
    }

    /// Adds to `causes` some bounds from which the constraint `reason` forces `result`, or is in conflict if
    /// `result` is `None`. They all held before trail index `end`.
    fn explain(&mut self, reason: Reason, result: Option<Bound>, end: u32, causes: &mut Causes) {
        let is_result = |variable: Variable| result.is_some_and(|result| result.variable == variable);
        match reason {
            // A decision has no causes. `analyse_conflict` never asks for them, since a decision is the first entry
            // of its level, and so the analysis stops there at the latest. `follows_from` does ask, and then
            // ignores the answer.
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
                // To explain a forced bound, suppose that it were false. To explain a conflict, suppose nothing. Either
                // way, `least_then` gives each variable's least value, and at those values the sum is over `most`.
                //
                // It need only be over by 1, and `surplus` is how much more it is. For example, `x + y ≤ 4` with
                // `x ≥ 4` and `y ≥ 3` has the surplus 2. So if `x ≥ 2` was set earlier, that can replace `x ≥ 4` as
                // a cause.
                let least_then = |variable: Variable| match result {
                    Some(result) if is_result(variable.negated()) => result.negated().least,
                    _ => self.least_before(variable, end),
                };
                let sum: i64 = inequality
                    .terms
                    .iter()
                    .map(|&(coefficient, variable)| coefficient * least_then(variable))
                    .sum();
                let mut surplus = sum - inequality.most - 1;
                for &(coefficient, variable) in
                    inequality.terms.iter().filter(|(_, variable)| !is_result(variable.negated()))
                {
                    // Use the surplus to replace a cause by an earlier, weaker bound on the same variable. The
                    // sum still exceeds `most`, and the clause will apply more widely.
                    let mut bound = Bound { variable, least: self.least_before(variable, end) };
                    while let Some(trail_index) = self.entry_that_gave(bound)
                        && let weaker = self.trail[trail_index as usize].earlier.0
                        && coefficient * (bound.least - weaker) <= surplus
                    {
                        surplus -= coefficient * (bound.least - weaker);
                        bound.least = weaker;
                    }
                    self.add_cause(bound, causes);
                }
            }
        }
    }

    fn add_cause(&self, bound: Bound, causes: &mut Causes) {
        if let Some(trail_index) = self.entry_that_gave(bound) {
            let needed = causes.entry(trail_index).or_insert(bound.least);
            *needed = bound.least.max(*needed);
        }
    }

    /// The trail index of the first entry that made `bound` hold, which it must do now. Returns `None` if it
    /// held before any decision.
    fn entry_that_gave(&self, bound: Bound) -> Option<u32> {
        let mut trail_index = self.latest_entry[bound.variable.index()]?;
        while let (earlier, before) = self.trail[trail_index as usize].earlier
            && earlier >= bound.least
        {
            trail_index = before?;
        }
        (self.trail[trail_index as usize].decision_level > 0).then_some(trail_index)
    }

    /// The variable's lower bound when the trail had only `end` entries.
    fn least_before(&self, variable: Variable, end: u32) -> i64 {
        let (mut least, mut latest) =
            (self.lower_bounds[variable.index()], self.latest_entry[variable.index()]);
        while let Some(trail_index) = latest.filter(|&trail_index| trail_index >= end) {
            (least, latest) = self.trail[trail_index as usize].earlier;
        }
        least
    }

    /// Learns the clause that `last` or one of the other `causes` is false. It backtracks to the highest
    /// decision level of those others, where they all still hold, so that the clause forces the negation of
    /// `last`.
    fn add_clause(&mut self, last: Bound, causes: Causes) {
        // A cause is left out in two cases:
        // 1. A later, and so stronger, bound on its variable has already been put in the clause.
        // 2. Strictly earlier causes force it.
        // The causes that stay imply all that are left out, by induction from the earliest. In case 1 the stronger bound
        // stays, and in case 2 the earlier causes are implied already. So no solution satisfies those that stay.
        // By case 1, a clause has at most one bound on each variable and one on its negation.
        let (mut clause, mut seen) = (vec![last.negated()], hashbrown::HashSet::<_>::from([last.variable]));
        let mut decision_level = 0;
        for (&trail_index, &least) in causes.iter().rev() {
            let entry = self.trail[trail_index as usize];
            if !seen.contains(&entry.bound.variable) && !self.follows_from(trail_index, least, &causes) {
                seen.insert(entry.bound.variable);
                decision_level = decision_level.max(entry.decision_level);
                clause.push(Bound { least, ..entry.bound }.negated());
                self.raise_activity(entry.bound.variable);
            }
        }
        self.backtrack_to(decision_level as usize);
        // `last` became true only at a level that has just been undone, so it is undecided again.
        self.tighten(clause[0], Reason::Clause(self.clauses.len()));
        self.keep_clause(clause);
        self.decay_activities();
    }

    /// Stores a clause, and watches its first two bounds.
    fn keep_clause(&mut self, clause: Vec<Bound>) {
        if let [first, second, ..] = clause[..] {
            for opposite in [first.negated(), second.negated()] {
                self.watchers[opposite.variable.index()].push((self.clauses.len() as u32, opposite.least));
            }
        }
        self.charge_for_clauses.add(64 + size_of_val(clause.as_slice()));
        self.clauses.push(clause);
    }

    /// Drops the clauses that are already satisfied, and the longest of the rest, which seldom help again and
    /// slow propagation. That is safe because every clause follows from the given constraints.
    ///
    /// The clauses are renumbered, so this must be called at decision level 0, whose reasons are never looked
    /// up.
    pub(super) fn forget_long_clauses(&mut self) {
        let mut clauses = std::mem::take(&mut self.clauses);
        clauses.retain(|clause| !clause.iter().any(|&bound| self.holds(bound)));
        // Among clauses of the same length, the newest are kept.
        clauses.reverse();
        clauses.sort_by_key(Vec::len);
        clauses.truncate(FEWEST_KEPT + self.conflicts as usize / 8);
        self.watchers.iter_mut().for_each(Vec::clear);
        self.charge_for_clauses.set(0);
        for clause in clauses {
            self.keep_clause(clause);
        }
    }

    /// Whether a cause is redundant, because the constraint that forced it needs only bounds that are among the
    /// earlier causes.
    fn follows_from(&mut self, trail_index: u32, least: i64, causes: &Causes) -> bool {
        let (entry, mut own) = (self.trail[trail_index as usize], Causes::new());
        self.explain(entry.reason, Some(Bound { least, ..entry.bound }), trail_index, &mut own);
        // Each bound that it needs must be among the causes, with at least that strength. `None` is less than any
        // `Some`.
        !matches!(entry.reason, Reason::Decision)
            && own.iter().all(|(trail_index, least)| causes.get(trail_index) >= Some(least))
    }
}
