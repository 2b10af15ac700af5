//! Solves the relaxation, which is the solver's constraints on real numbers, by the dual simplex method (Lemke,
//! 1954) in floating point.
//!
//! Nothing here is trusted. This file only suggests values to try, and multipliers for a sum of the rows that
//! `relax.rs` then computes exactly. So a rounding error can cost time, but cannot change an answer.
//!
//! Each row `least ≤ Σ coefficient × variable ≤ most` gets a slack variable `s` with those two bounds, and
//! becomes the equation `Σ coefficient × variable - s = 0`. The *basis* is a choice of as many variables as
//! there are rows. Every other variable is at one of its bounds, and the equations then fix the values of the
//! basic ones. A *pivot* takes a basic variable that is outside its bounds, moves it to the nearer bound, and
//! puts another variable in the basis instead. The cost to minimise is the negation of the maximised variable,
//! if there is one, plus small terms that break ties.
//!
//! The *reduced cost* of a nonbasic variable is the rate at which the cost changes as that variable rises. A basis
//! is *dual feasible* if no nonbasic variable could lower the cost by leaving its bound. Every variable has two
//! bounds, so we can make any basis dual feasible by putting each at the right one. The method can therefore
//! continue from its last basis whenever the search changes the bounds.
//!
//! The inverse of the basis is stored as a dense matrix, so memory is the square of the number of rows, and so at
//! worst is the time to update it in a pivot. In return, it gives at no extra cost the steepest-edge weights of
//! Forrest and Goldfarb (1992), which choose a good variable to leave the basis.

use fearless_simd::{Level, dispatch};

use super::Row;
use crate::hash::mix;

/// A value that is at most this far outside its bounds counts as within them.
pub(super) const TOLERANCE: f64 = 1e-6;
const SMALLEST_PIVOT: f64 = 1e-7;
const NEGLIGIBLE: f64 = 1e-11;
/// Each variable has a pseudorandom cost of up to this much, so that ties do not make the method cycle.
const TIE_BREAK: f64 = 1e-5;

/// How many numbers are processed together, as SIMD lanes. Each row of the inverse is padded to a multiple of
/// this.
const LANES: usize = 8;
/// An inverse with more rows than this does not fit in the processor's cache, so an update is counted as more
/// work.
const ROWS_IN_CACHE: usize = 400;

/// A sparse vector: the index and the value of each entry that is not 0.
pub(super) type Sparse = Vec<(usize, f64)>;

pub(super) enum SimplexStep {
    /// All the values are within their bounds.
    Optimal,
    /// One pivot was made, and more may be needed.
    Pivoted,
    /// The rows, with these multipliers, seem to add up to an inequality that the bounds do not allow.
    Infeasible(Sparse),
}

struct RealVariable {
    least: f64,
    most: f64,
    value: f64,
    /// How much the cost rises if this variable rises by 1, and the basic variables change to keep the
    /// equations true.
    reduced_cost: f64,
    /// The variable's index in the basis, if it is basic.
    basis_index: Option<usize>,
    /// The variable's coefficient in each row.
    column: Sparse,
}

struct BasicVariable {
    number: usize,
    /// The variable's row of the inverse of the basis.
    inverse: Vec<f64>,
    /// The steepest-edge weight, which is the sum of the squares of `inverse`.
    weight: f64,
}

pub(super) struct Simplex {
    /// The solver's variables by number, followed by the slack variable of each row.
    variables: Vec<RealVariable>,
    /// The equations. The terms of each, which include its slack variable, add up to 0.
    rows: Vec<Sparse>,
    basis: Vec<BasicVariable>,
    /// Working space for `sum_of_rows`, with an entry for each variable. It is all 0 between calls.
    scratch: Vec<f64>,
    pub(super) work: u64,
}

impl Simplex {
    pub(super) fn bytes_for(variables: usize, rows: &[Row]) -> usize {
        let terms: usize = rows.iter().map(|row| row.terms.len() + 1).sum();
        8 * rows.len() * rows.len() + 64 * terms + 128 * (variables + rows.len())
    }

    /// Starts with the slack variables as the basis. Each of the solver's variables is fixed at 0 until
    /// [`Self::set_bounds`] is called.
    pub(super) fn new(variables: usize, rows: &[Row], maximised: Option<usize>) -> Self {
        let mut simplex = Self {
            variables: Vec::new(),
            rows: Vec::new(),
            basis: Vec::new(),
            scratch: vec![0.0; variables + rows.len()],
            work: (rows.len() * rows.len()) as u64,
        };
        for number in 0..variables {
            let tie_break = TIE_BREAK * (1024 + mix(number as u64 + 1) % 1024) as f64 / 2048.0;
            let reduced_cost = if Some(number) == maximised { -1.0 } else { tie_break };
            simplex.variables.push(RealVariable {
                least: 0.0,
                most: 0.0,
                value: 0.0,
                reduced_cost,
                basis_index: None,
                column: Vec::new(),
            });
        }
        for (basis_index, row) in rows.iter().enumerate() {
            let number = variables + basis_index;
            let [least, most] = [row.least as f64, row.most as f64];
            simplex.variables.push(RealVariable {
                least,
                most,
                value: 0.0,
                reduced_cost: 0.0,
                basis_index: Some(basis_index),
                column: Vec::new(),
            });
            let mut terms = vec![(number, -1.0)];
            terms.extend(
                row.terms.iter().map(|&(coefficient, variable)| (variable.number(), coefficient as f64)),
            );
            for &(number, coefficient) in &terms {
                simplex.variables[number].column.push((basis_index, coefficient));
            }
            simplex.rows.push(terms);
            let mut inverse = vec![0.0; rows.len().next_multiple_of(LANES)];
            inverse[basis_index] = -1.0;
            simplex.basis.push(BasicVariable { number, inverse, weight: 1.0 });
        }
        simplex
    }

    pub(super) fn value(&self, number: usize) -> f64 {
        self.variables[number].value
    }

    /// The multipliers of the rows whose sum expresses a basic variable in terms of the nonbasic ones. Returns
    /// `None` if the variable is not basic.
    pub(super) fn multipliers_for(&self, number: usize) -> Option<Sparse> {
        Some(nonzero(&self.basis[self.variables[number].basis_index?].inverse))
    }

    /// Takes a new lower and upper bound for each of the solver's variables. Each nonbasic variable moves to
    /// its cheaper bound, and the basic ones follow.
    pub(super) fn set_bounds(&mut self, bounds: impl Iterator<Item = [i64; 2]>) {
        let mut change_in_rows = vec![0.0; self.rows.len()];
        for (variable, [least, most]) in self.variables.iter_mut().zip(bounds) {
            let is_fixed_or_at_least = variable.least == variable.most || variable.value == variable.least;
            variable.least = least as f64;
            variable.most = most as f64;
            if variable.basis_index.is_none() {
                let is_indifferent = variable.reduced_cost.abs() < NEGLIGIBLE;
                let goes_to_least =
                    if is_indifferent { is_fixed_or_at_least } else { variable.reduced_cost > 0.0 };
                let value = if goes_to_least { variable.least } else { variable.most };
                if value != variable.value {
                    for &(row, coefficient) in &variable.column {
                        change_in_rows[row] += coefficient * (value - variable.value);
                    }
                    variable.value = value;
                }
            }
        }
        self.work += 4 * self.variables.len() as u64;
        for (basis_index, change) in self.in_terms_of_basis(&nonzero(&change_in_rows)) {
            self.variables[self.basis[basis_index].number].value -= change;
        }
    }

    /// Makes one pivot, unless the values are already optimal or no pivot can help.
    pub(super) fn step(&mut self) -> SimplexStep {
        let Some((basis_index, excess)) = self.choose_leaving() else { return SimplexStep::Optimal };
        let multipliers = nonzero(&self.basis[basis_index].inverse);
        let slopes = self.sum_of_rows(&multipliers);
        let Some((entering, slope)) = self.choose_entering(&slopes, excess) else {
            let sign = -excess.signum();
            return SimplexStep::Infeasible(
                multipliers.into_iter().map(|(row, multiplier)| (row, sign * multiplier)).collect(),
            );
        };

        let price = self.variables[entering].reduced_cost / slope;
        for &(number, slope) in &slopes {
            self.variables[number].reduced_cost -= price * slope;
        }
        let column = self.in_terms_of_basis(&self.variables[entering].column.clone());
        let shift = excess / slope;
        for &(basis_index, change) in &column {
            self.variables[self.basis[basis_index].number].value -= shift * change;
        }
        self.variables[entering].value += shift;
        self.variables[entering].reduced_cost = 0.0;
        self.variables[entering].basis_index = Some(basis_index);
        let leaving = &mut self.variables[std::mem::replace(&mut self.basis[basis_index].number, entering)];
        leaving.value = if excess > 0.0 { leaving.most } else { leaving.least };
        leaving.reduced_cost = -price;
        leaving.basis_index = None;

        self.update_inverse(basis_index, slope, &column, &multipliers);
        SimplexStep::Pivoted
    }

    /// Updates the inverse after a pivot, by subtracting a multiple of the pivot row from each row. The pivot
    /// row is the one at `basis_index`, and `multipliers` holds its nonzero entries.
    fn update_inverse(&mut self, basis_index: usize, slope: f64, column: &Sparse, multipliers: &Sparse) {
        let pivot_row = self.basis[basis_index].inverse.clone();
        let is_sparse = multipliers.len() < pivot_row.len() / LANES;
        for &(other, change) in column {
            let factor = if other == basis_index { 1.0 - 1.0 / slope } else { change / slope };
            let basic = &mut self.basis[other];
            if is_sparse {
                basic.subtract_sparse(factor, multipliers);
            } else {
                dispatch!(Level::new(), _simd => basic.subtract(factor, &pivot_row));
            }
        }
        let per_entry = 1 + pivot_row.len() / ROWS_IN_CACHE;
        self.work +=
            (column.len() * (8 + 2 * per_entry * multipliers.len().min(pivot_row.len() / LANES))) as u64;
    }

    /// Chooses the variable to leave the basis: the one that is farthest outside its bounds, relative to its
    /// weight. Returns its index in the basis and its *excess*, which is positive above the upper bound and
    /// negative below the lower.
    fn choose_leaving(&mut self) -> Option<(usize, f64)> {
        self.work += 4 * self.basis.len() as u64;
        let mut farthest = None;
        let mut best_score = 0.0;
        for (basis_index, basic) in self.basis.iter().enumerate() {
            let RealVariable { least, most, value, .. } = self.variables[basic.number];
            let excess = value - value.max(least).min(most);
            if excess.abs() > TOLERANCE && excess * excess > best_score * basic.weight {
                best_score = excess * excess / basic.weight;
                farthest = Some((basis_index, excess));
            }
        }
        farthest
    }

    /// The coefficients of the nonbasic variables in a weighted sum of the rows. For the row of the inverse
    /// that belongs to a basic variable, these are the *slopes*: how fast that variable falls as each nonbasic
    /// one rises.
    fn sum_of_rows(&mut self, multipliers: &Sparse) -> Sparse {
        for &(row, multiplier) in multipliers {
            for &(number, coefficient) in &self.rows[row] {
                self.scratch[number] += multiplier * coefficient;
            }
            self.work += 2 * self.rows[row].len() as u64;
        }
        let mut sum = nonzero(&self.scratch);
        self.scratch.fill(0.0);
        sum.retain(|&(number, _)| self.variables[number].basis_index.is_none());
        self.work += self.scratch.len() as u64 + 12 * sum.len() as u64;
        sum
    }

    /// The ratio test, which chooses the variable to enter the basis: the one that removes the excess at the
    /// least cost. Among near ties it takes the steepest slope, for numerical stability (Harris, 1973).
    fn choose_entering(&self, slopes: &Sparse, excess: f64) -> Option<(usize, f64)> {
        let is_eligible = |&&(number, slope): &&(usize, f64)| {
            let RealVariable { least, most, value, .. } = self.variables[number];
            let can_move = if slope * excess > 0.0 { value < most } else { value > least };
            can_move && slope.abs() > SMALLEST_PIVOT
        };
        let eligible = Vec::from_iter(slopes.iter().filter(is_eligible).copied());
        let cost = |number: usize| self.variables[number].reduced_cost.abs();
        let mut most_price = f64::INFINITY;
        for &(number, slope) in &eligible {
            most_price = most_price.min((cost(number) + 1e-9) / slope.abs());
        }
        let cheap = eligible.into_iter().filter(|&(number, slope)| cost(number) <= most_price * slope.abs());
        cheap.max_by(|first, second| first.1.abs().total_cmp(&second.1.abs()))
    }

    /// The inverse of the basis, times a column.
    fn in_terms_of_basis(&mut self, column: &Sparse) -> Sparse {
        self.work += (self.basis.len() * (4 + 2 * column.len())) as u64;
        let times_column =
            |basic: &BasicVariable| column.iter().map(|&(row, value)| basic.inverse[row] * value).sum();
        nonzero(&Vec::from_iter(self.basis.iter().map(times_column)))
    }
}

impl BasicVariable {
    /// Subtracts `factor` times `other` from this row of the inverse, and recomputes the weight. Each SIMD lane
    /// has its own sum of squares, so the result is the same with or without vector instructions.
    #[inline(always)]
    fn subtract(&mut self, factor: f64, other: &[f64]) {
        let mut squares = [0.0; LANES];
        let (own, _) = self.inverse.as_chunks_mut::<LANES>();
        let (other, _) = other.as_chunks::<LANES>();
        for (own, other) in own.iter_mut().zip(other) {
            for lane in 0..LANES {
                own[lane] -= factor * other[lane];
                squares[lane] += own[lane] * own[lane];
            }
        }
        self.weight = squares.iter().sum::<f64>().max(TOLERANCE);
    }

    fn subtract_sparse(&mut self, factor: f64, other: &Sparse) {
        for &(row, value) in other {
            let old = self.inverse[row];
            let new = old - factor * value;
            self.inverse[row] = new;
            self.weight += new * new - old * old;
        }
        self.weight = self.weight.max(TOLERANCE);
    }
}

fn nonzero(values: &[f64]) -> Sparse {
    values.iter().copied().enumerate().filter(|(_, value)| value.abs() > NEGLIGIBLE).collect()
}
