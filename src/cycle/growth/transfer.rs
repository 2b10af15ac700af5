//! The transfer operator of a step, as a matrix that acts on polynomials, fitted by least squares at random points.
//!
//! The operator takes a density `f` of the shares to their density one step later: `(Lf)(y) = (1/V) Σ_p r^m f(x)`.
//! Here `x` is the point that a step at pit `p` takes to `y`, `r` is the ratio by which that step raises the total,
//! and there are `m` pits and `V = m + 1` vertices. The invariant density is the eigenvector with the eigenvalue 1.
//! The derivative of that eigenvalue with respect to the exponent of `r` is the mean of `log r`, which is `log g`.
//!
//! Monomials are nearly linearly dependent, so they are made orthonormal on the points as in Brubeck, Nakatsukasa
//! and Trefethen, "Vandermonde with Arnoldi" (SIAM Review 63, 2021).

use nalgebra::{DMatrix, DVector};

use super::basis::{Monomial, elementary_functions, sample_points};
use crate::error::Result;
use crate::limits::{Limits, progress};

const POINTS_PER_POLYNOMIAL: usize = 5;

pub(super) struct TransferOperator {
    matrix: DMatrix<f64>,
    /// The derivative of the matrix with respect to the exponent of `r`.
    slope: DMatrix<f64>,
}

impl TransferOperator {
    pub(super) fn new(pits: usize, basis: &[Monomial], limits: &Limits) -> Result<Self> {
        let size = basis.len();
        let count = POINTS_PER_POLYNOMIAL * size + 200;
        let _five_matrices = limits.charge(5 * size * count * size_of::<f64>());
        let points = sample_points(pits, count);
        let polynomials = Orthonormal::on(&points, basis, limits)?;

        let vertices = pits as f64 + 1.0;
        let mut images = DMatrix::zeros(count, size);
        let mut slopes = DMatrix::zeros(count, size);
        let mut earlier_values = polynomials.values.clone();
        // A board comes from one board for each pit that may have been played.
        for played in 0..pits {
            limits.poll(progress!(played, pits; "took {played} of {pits} branches"))?;
            let least = points.column(played) / vertices;
            polynomials.evaluate(&points_before(&points, played, &least), &mut earlier_values);
            let log_ratios = least.map(|least| -(-least).ln_1p());
            let weights = log_ratios.map(|log_ratio| (pits as f64 * log_ratio).exp() / vertices);
            for index in 0..size {
                let weighted = earlier_values.column(index).component_mul(&weights);
                slopes.column_mut(index).axpy(1.0, &weighted.component_mul(&log_ratios), 1.0);
                images.column_mut(index).axpy(1.0, &weighted, 1.0);
            }
        }
        let fit = polynomials.values.transpose();
        Ok(Self { matrix: &fit * images, slope: fit * slopes })
    }

    /// Estimates the mean of `log r` from the first `size` polynomials. By first-order perturbation theory it is
    /// `u·(slope·v) / u·v`, where `u` and `v` are the left and right eigenvectors for the eigenvalue 1.
    pub(super) fn mean_log_ratio(&self, size: usize) -> Option<f64> {
        let matrix = self.matrix.view((0, 0), (size, size));
        let slope = self.slope.view((0, 0), (size, size));
        let density = fixed_vector(matrix.into_owned())?;
        let integral = fixed_vector(matrix.transpose())?;
        let mean = integral.dot(&(slope * &density)) / integral.dot(&density);
        mean.is_finite().then_some(mean)
    }
}

/// The pits' shares one step earlier, if `played` was then the least pit. `least` is what it held, as a share of the
/// later total.
fn points_before(points: &DMatrix<f64>, played: usize, least: &DVector<f64>) -> DMatrix<f64> {
    DMatrix::from_fn(points.nrows(), points.ncols(), |point, pit| {
        let kept = if pit == played { 0.0 } else { points[(point, pit)] };
        (kept + least[point]) / (1.0 - least[point])
    })
}

fn fixed_vector(matrix: DMatrix<f64>) -> Option<DVector<f64>> {
    let size = matrix.nrows();
    let mut equations = DMatrix::identity(size, size) - matrix;
    // One equation follows from the rest, so it is replaced by one that sets the first coordinate to 1.
    equations.fill_row(0, 0.0);
    equations[(0, 0)] = 1.0;
    equations.lu().solve(&DVector::from_fn(size, |row, _| f64::from(row == 0)))
}

/// Polynomials with the span of a basis, which are orthonormal on some points.
struct Orthonormal<'a> {
    basis: &'a [Monomial],
    /// A row for each point, and a column for each polynomial.
    values: DMatrix<f64>,
    /// Column `j` holds the multiples of the earlier polynomials that were subtracted from polynomial `j`. Its
    /// diagonal entry is the norm by which the result was divided.
    recurrence: DMatrix<f64>,
}

impl<'a> Orthonormal<'a> {
    /// Makes the basis orthonormal on these points, by Arnoldi's process.
    fn on(points: &DMatrix<f64>, basis: &'a [Monomial], limits: &Limits) -> Result<Self> {
        let size = basis.len();
        let symmetric = elementary_functions(points);
        let mut values = DMatrix::zeros(points.nrows(), size);
        let mut recurrence = DMatrix::zeros(size, size);
        values.column_mut(0).fill((points.nrows() as f64).sqrt().recip());
        for (index, monomial) in basis.iter().enumerate().skip(1) {
            limits.poll(progress!(index, size; "made {index} of {size} polynomials"))?;
            let mut next = values.column(monomial.earlier).component_mul(&symmetric.column(monomial.factor));
            // A second pass removes the overlaps that rounding left after the first.
            for _ in 0..2 {
                let overlaps = values.columns(0, index).tr_mul(&next);
                next.gemv(-1.0, &values.columns(0, index), &overlaps, 1.0);
                recurrence
                    .view_mut((0, index), (index, 1))
                    .zip_apply(&overlaps, |sum, overlap| *sum += overlap);
            }
            recurrence[(index, index)] = next.normalize_mut();
            values.set_column(index, &next);
        }
        Ok(Self { basis, values, recurrence })
    }

    /// Writes the polynomials' values at other points into `values`, whose first column must already hold the
    /// constant polynomial.
    fn evaluate(&self, points: &DMatrix<f64>, values: &mut DMatrix<f64>) {
        let symmetric = elementary_functions(points);
        for (index, monomial) in self.basis.iter().enumerate().skip(1) {
            let lower = values.columns(0, index);
            let step = self.recurrence.column(index);
            let mut next = lower.column(monomial.earlier).component_mul(&symmetric.column(monomial.factor));
            next.gemv(-1.0, &lower, &step.rows(0, index), 1.0);
            values.set_column(index, &(next / step[index]));
        }
    }
}
