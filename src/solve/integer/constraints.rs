//! Takes in linear constraints, and makes sure that no sum of theirs can outgrow a word.

use super::{Solver, Variable};
use crate::error::{Error, Result};

/// `Σ coefficient × variable ≤ most`, with positive coefficients.
pub(super) struct Inequality {
    pub(super) terms: Vec<(i64, Variable)>,
    pub(super) most: i64,
    pub(super) is_queued: bool,
    /// It is dropped when the search goes back to fewer decisions than this.
    pub(super) depth: usize,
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

    /// No variable may come twice.
    pub(super) fn require(&mut self, terms: &[(i64, Variable)], least: i64, most: Option<i64>) -> Result<()> {
        self.undo_to(0);
        let opposite = Vec::from_iter(terms.iter().map(|&(coefficient, variable)| (-coefficient, variable)));
        self.add_inequality(self.inequality(&opposite, -least)?);
        if let Some(most) = most {
            self.add_inequality(self.inequality(terms, most)?);
        }
        // The relaxation is told each variable's bounds anyway.
        if terms.len() > 1 {
            let most = most.unwrap_or(least.max(self.largest_size(terms) as i64));
            self.charge.add(64 + size_of_val(terms));
            self.rows.push(Row { terms: terms.into(), least, most });
            self.relaxation = None;
        }
        Ok(())
    }

    /// No part of the sum is ever as far from 0 as this.
    fn largest_size(&self, terms: &[(i64, Variable)]) -> i128 {
        let size = |&(coefficient, variable): &(i64, Variable)| {
            i128::from(coefficient).abs() * i128::from(1 + self.first_most[variable.number()])
        };
        terms.iter().map(size).sum()
    }

    /// `Σ coefficient × variable ≤ most`, in its lowest terms.
    pub(super) fn inequality(&self, terms: &[(i64, Variable)], most: i64) -> Result<Inequality> {
        if self.largest_size(terms) + i128::from(most).abs() >= 1 << 61 {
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
            depth: self.decisions.len(),
        })
    }

    fn add_inequality(&mut self, inequality: Inequality) {
        let number = self.inequalities.len() as u32;
        for (_, variable) in &inequality.terms {
            self.in_inequalities[variable.slot()].push(number);
        }
        self.charge.add(64 + 32 * inequality.terms.len());
        self.inequalities.push(inequality);
        self.queue.push_back(number);
    }
}
