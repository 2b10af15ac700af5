//! The same constraints on real numbers, by the dual simplex method (Lemke, 1954), in floating point.
//!
//! Nothing here is trusted. It suggests values to try, and multipliers for a sum of the rows that `relax` then works out
//! exactly. So a rounding error can cost time, and never an answer.
//!
//! Each row has a variable for its sum, and every variable has two bounds. Any basis is then dual feasible, once the other
//! variables are at the right bounds, so each call goes on from the last. The inverse of the basis is kept whole: memory
//! is the square of the rows, and it gives the steepest edges of Forrest and Goldfarb (1992) at no cost.

use fearless_simd::{Level, dispatch};

use super::Row;
use crate::hash::mix;

/// A value may be this far outside its bounds.
pub(super) const TOLERANCE: f64 = 1e-6;
const SMALLEST_PIVOT: f64 = 1e-7;
const NEGLIGIBLE: f64 = 1e-11;
/// Each variable costs up to this much, at random, so that ties do not make the method circle.
const TIE_BREAK: f64 = 1e-5;

/// A row of the inverse is padded to a multiple of this.
const LANES: usize = 8;
/// An inverse with more rows is slower to reach.
const ROWS_IN_CACHE: usize = 400;

/// Places with their values, where the rest are 0.
pub(super) type Sparse = Vec<(usize, f64)>;

pub(super) enum SimplexStep {
    /// All the values are within their bounds.
    Optimal,
    Pivoted,
    /// The rows, with these multipliers, add up to an equation that the bounds do not allow.
    Infeasible(Sparse),
}

struct RealVariable {
    least: f64,
    most: f64,
    value: f64,
    /// What raising it would cost, with the basic variables making up for it.
    reduced_cost: f64,
    /// Its place in the basis, if it has one.
    place: Option<usize>,
    /// Its coefficient in each row.
    column: Sparse,
}

struct BasicVariable {
    number: usize,
    /// Its row of the inverse, and the sum of the squares of that.
    inverse: Vec<f64>,
    weight: f64,
}

pub(super) struct Simplex {
    /// The solver's, and then the sum of each row.
    variables: Vec<RealVariable>,
    /// Each adds up to 0.
    rows: Vec<Sparse>,
    basis: Vec<BasicVariable>,
    /// By variable, all 0 between calls.
    scratch: Vec<f64>,
    pub(super) work: u64,
}

impl Simplex {
    pub(super) fn bytes_for(variables: usize, rows: &[Row]) -> usize {
        let terms: usize = rows.iter().map(|row| row.terms.len() + 1).sum();
        8 * rows.len() * rows.len() + 64 * terms + 128 * (variables + rows.len())
    }

    /// Every variable is fixed at 0 until it is given bounds.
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
                place: None,
                column: Vec::new(),
            });
        }
        for (place, row) in rows.iter().enumerate() {
            let number = variables + place;
            let [least, most] = [row.least as f64, row.most as f64];
            simplex.variables.push(RealVariable {
                least,
                most,
                value: 0.0,
                reduced_cost: 0.0,
                place: Some(place),
                column: Vec::new(),
            });
            let mut terms = vec![(number, -1.0)];
            terms.extend(
                row.terms.iter().map(|&(coefficient, variable)| (variable.number(), coefficient as f64)),
            );
            for &(number, coefficient) in &terms {
                simplex.variables[number].column.push((place, coefficient));
            }
            simplex.rows.push(terms);
            let mut inverse = vec![0.0; rows.len().next_multiple_of(LANES)];
            inverse[place] = -1.0;
            simplex.basis.push(BasicVariable { number, inverse, weight: 1.0 });
        }
        simplex
    }

    pub(super) fn value(&self, number: usize) -> f64 {
        self.variables[number].value
    }

    /// The multipliers of the rows whose sum gives a basic variable by those that are at their bounds.
    pub(super) fn multipliers_for(&self, number: usize) -> Option<Sparse> {
        Some(nonzero(&self.basis[self.variables[number].place?].inverse))
    }

    /// Takes the least and the most of each of the solver's variables.
    pub(super) fn set_bounds(&mut self, bounds: impl Iterator<Item = [i64; 2]>) {
        let mut change_in_rows = vec![0.0; self.rows.len()];
        for (variable, [least, most]) in self.variables.iter_mut().zip(bounds) {
            let is_fixed_or_at_least = variable.least == variable.most || variable.value == variable.least;
            variable.least = least as f64;
            variable.most = most as f64;
            if variable.place.is_none() {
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
        for (place, change) in self.in_terms_of_basis(&nonzero(&change_in_rows)) {
            self.variables[self.basis[place].number].value -= change;
        }
    }

    pub(super) fn step(&mut self) -> SimplexStep {
        let Some((place, excess)) = self.farthest_outside() else { return SimplexStep::Optimal };
        let multipliers = nonzero(&self.basis[place].inverse);
        let slopes = self.sum_of_rows(&multipliers);
        let Some((entering, slope)) = self.cheapest_to_move(&slopes, excess) else {
            let sign = -excess.signum();
            return SimplexStep::Infeasible(
                multipliers.into_iter().map(|(row, times)| (row, sign * times)).collect(),
            );
        };

        let price = self.variables[entering].reduced_cost / slope;
        for &(number, slope) in &slopes {
            self.variables[number].reduced_cost -= price * slope;
        }
        let column = self.in_terms_of_basis(&self.variables[entering].column.clone());
        let shift = excess / slope;
        for &(place, change) in &column {
            self.variables[self.basis[place].number].value -= shift * change;
        }
        self.variables[entering].value += shift;
        self.variables[entering].reduced_cost = 0.0;
        self.variables[entering].place = Some(place);
        let leaving = &mut self.variables[std::mem::replace(&mut self.basis[place].number, entering)];
        leaving.value = if excess > 0.0 { leaving.most } else { leaving.least };
        leaving.reduced_cost = -price;
        leaving.place = None;

        self.update_inverse(place, slope, &column, &multipliers);
        SimplexStep::Pivoted
    }

    /// Takes a multiple of the row at `place`, whose nonzero entries are `multipliers`, from each row of the inverse.
    fn update_inverse(&mut self, place: usize, slope: f64, column: &Sparse, multipliers: &Sparse) {
        let pivot_row = self.basis[place].inverse.clone();
        let is_sparse = multipliers.len() < pivot_row.len() / LANES;
        for &(other, change) in column {
            let factor = if other == place { 1.0 - 1.0 / slope } else { change / slope };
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

    /// The place of a basic variable, and how far it is above its bounds, or below them if that is negative.
    fn farthest_outside(&mut self) -> Option<(usize, f64)> {
        self.work += 4 * self.basis.len() as u64;
        let mut farthest = None;
        let mut best_score = 0.0;
        for (place, basic) in self.basis.iter().enumerate() {
            let RealVariable { least, most, value, .. } = self.variables[basic.number];
            let excess = value - value.max(least).min(most);
            if excess.abs() > TOLERANCE && excess * excess > best_score * basic.weight {
                best_score = excess * excess / basic.weight;
                farthest = Some((place, excess));
            }
        }
        farthest
    }

    /// Its coefficients on the variables that are not basic.
    fn sum_of_rows(&mut self, multipliers: &Sparse) -> Sparse {
        for &(row, times) in multipliers {
            for &(number, coefficient) in &self.rows[row] {
                self.scratch[number] += times * coefficient;
            }
            self.work += 2 * self.rows[row].len() as u64;
        }
        let mut sum = nonzero(&self.scratch);
        self.scratch.fill(0.0);
        sum.retain(|&(number, _)| self.variables[number].place.is_none());
        self.work += self.scratch.len() as u64 + 12 * sum.len() as u64;
        sum
    }

    /// The variable that takes away the excess for the least cost. Among near ties it is the steepest (Harris, 1973).
    fn cheapest_to_move(&self, slopes: &Sparse, excess: f64) -> Option<(usize, f64)> {
        let helps = |&&(number, slope): &&(usize, f64)| {
            let RealVariable { least, most, value, .. } = self.variables[number];
            let has_room = if slope * excess > 0.0 { value < most } else { value > least };
            has_room && slope.abs() > SMALLEST_PIVOT
        };
        let helpers = Vec::from_iter(slopes.iter().filter(helps).copied());
        let cost = |number: usize| self.variables[number].reduced_cost.abs();
        let mut most_price = f64::INFINITY;
        for &(number, slope) in &helpers {
            most_price = most_price.min((cost(number) + 1e-9) / slope.abs());
        }
        let cheap = helpers.into_iter().filter(|&(number, slope)| cost(number) <= most_price * slope.abs());
        cheap.max_by(|first, second| first.1.abs().total_cmp(&second.1.abs()))
    }

    /// The inverse of the basis times a column.
    fn in_terms_of_basis(&mut self, column: &Sparse) -> Sparse {
        self.work += (self.basis.len() * (4 + 2 * column.len())) as u64;
        let times_column =
            |basic: &BasicVariable| column.iter().map(|&(row, value)| basic.inverse[row] * value).sum();
        nonzero(&Vec::from_iter(self.basis.iter().map(times_column)))
    }
}

impl BasicVariable {
    /// Each lane has a sum of its own, so vector registers give the same result as plain ones.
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
