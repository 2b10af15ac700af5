//! Adds linear constraints to the solver, and makes sure that no sum of their terms can overflow an `i64`.
//!
//! A constraint is stored as one or two [`Inequality`]s, which propagation uses, and as a [`Row`], which the
//! relaxation uses.

use super::{Solver, Variable};
use crate::error::{Error, Result};

/// `Σ coefficient × variable ≤ most`, with positive coefficients.
pub(super) struct Inequality {
    pub(super) terms: Vec<(i64, Variable)>,
    pub(super) most: i64,
    /// Whether the inequality is in the solver's queue.
    pub(super) is_queued: bool,
    /// The inequality is dropped when the search backtracks below this level. It is 0 for a given constraint.
    pub(super) decision_level: usize,
}

/// A constraint as it was given: `least ≤ Σ coefficient × variable ≤ most`.
pub(super) struct Row {
    pub(super) terms: Vec<(i64, Variable)>,
    pub(super) least: i64,
    pub(super) most: i64,
}

impl Solver {
    pub(in crate::solve) fn at_least(&mut self, terms: &[(i64, Variable)], least: i64) -> Result<()> {
        self.require(terms, least, None)
    }

    pub(in crate::solve) fn equal(&mut self, terms: &[(i64, Variable)], sum: i64) -> Result<()> {
        self.require(terms, sum, Some(sum))
    }

    /// Requires the sum of `terms` to be at least `least`, and at most `most` if that is given. No variable may
    /// appear twice in `terms`.
    pub(super) fn require(&mut self, terms: &[(i64, Variable)], least: i64, most: Option<i64>) -> Result<()> {
        self.backtrack_to(0);
        let opposite = Vec::from_iter(terms.iter().map(|&(coefficient, variable)| (-coefficient, variable)));
        self.add_inequality(self.inequality(&opposite, -least)?);
        if let Some(most) = most {
            self.add_inequality(self.inequality(terms, most)?);
        }
        // A constraint on one variable needs no row, since the relaxation is given each variable's bounds.
        if terms.len() > 1 {
            // A row needs two bounds, so a missing one is replaced by a value that the sum cannot exceed.
            let most = most.unwrap_or(least.max(self.bound_on_magnitude(terms) as i64));
            self.charge.add(64 + size_of_val(terms));
            self.rows.push(Row { terms: terms.into(), least, most });
            self.relaxation = None;
        }
        Ok(())
    }

    /// A bound on the absolute value of any sum of some of these terms. As a margin, it holds even if each
    /// variable is one step outside its range.
    fn bound_on_magnitude(&self, terms: &[(i64, Variable)]) -> i128 {
        let size = |&(coefficient, variable): &(i64, Variable)| {
            i128::from(coefficient).abs() * i128::from(1 + self.initial_most[variable.number()])
        };
        terms.iter().map(size).sum()
    }

    /// Puts `Σ coefficient × variable ≤ most` in the form of an [`Inequality`], or fails if its sums could
    /// reach `2^61`.
    ///
    /// A negative coefficient becomes a positive one on the negated variable. Both sides are then divided by
    /// the greatest common divisor of the coefficients. The left side is an integer, so the right side may be
    /// rounded down. For example, `4x - 6y ≤ 7` becomes `2x + 3(-y) ≤ 3`.
    pub(super) fn inequality(&self, terms: &[(i64, Variable)], most: i64) -> Result<Inequality> {
        if self.bound_on_magnitude(terms) + i128::from(most).abs() >= 1 << 61 {
            return Err(Error::too_large("the numbers of this board's balance would outgrow a word"));
        }
        let divisor = terms.iter().fold(0, |divisor, term| num_integer::gcd(divisor, term.0)).max(1);
        let mut positive = Vec::new();
        for &(coefficient, variable) in terms.iter().filter(|term| term.0 != 0) {
            positive.push((
                coefficient.abs() / divisor,
                if coefficient < 0 { variable.negated() } else { variable },
            ));
        }
        Ok(Inequality {
            terms: positive,
            most: most.div_euclid(divisor),
            is_queued: true,
            decision_level: self.decisions.len(),
        })
    }

    fn add_inequality(&mut self, inequality: Inequality) {
        let number = self.inequalities.len() as u32;
        for (_, variable) in &inequality.terms {
            self.in_inequalities[variable.index()].push(number);
        }
        self.charge.add(64 + 32 * inequality.terms.len());
        self.inequalities.push(inequality);
        self.queue.push_back(number);
    }
}
