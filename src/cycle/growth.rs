//! The growth constant of a typical board, from the invariant density. `docs/cycle.md` has the method.
//!
//! The density is a symmetric function of the pits' shares of the total. So it is fitted by polynomials in
//! their elementary symmetric functions, of which there are few however many the pits are.

use nalgebra::{DMatrix, DVector};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde::{Serialize, Serializer};

use super::Cycle;
use crate::error::{Error, Result};
use crate::json::object;
use crate::limits::{Limits, progress};

const MOST_VERTICES: u64 = 200;
/// Rounding in doubles leaves no more than this.
const MOST_PLACES: usize = 14;
const HIGHEST_DEGREE: usize = 30;
/// The work goes as the pits times the cube of the polynomials. This much takes about a second.
const WORK: f64 = 1e8;
const POINTS_PER_POLYNOMIAL: usize = 5;
/// How many of the highest degrees must agree.
const AGREEING_DEGREES: usize = 4;

/// A cycle's growth constant. See [`Cycle::growth`].
#[derive(Debug, Clone, PartialEq)]
pub struct Growth {
    vertices: u64,
    digits: String,
    value: f64,
    degree: usize,
}

impl Growth {
    /// The constant in decimal, rounded to the last place on which the highest degrees agree.
    pub fn digits(&self) -> &str {
        &self.digits
    }

    /// The estimate of the highest degree, with its untrusted digits too.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The highest degree of the polynomials.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// `(1 + 1/m)^(1/m)` for `m` pits, which entropy puts below the constant.
    pub fn lower_bound(&self) -> f64 {
        let share = 1.0 / (self.vertices - 1) as f64;
        (share * share.ln_1p()).exp()
    }
}

impl Serialize for Growth {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            "vertices" => self.vertices,
            "growth" => self.digits,
            "lower_bound" => self.lower_bound(),
            "degree" => self.degree,
        })
    }
}

impl Cycle {
    /// The factor by which a step multiplies the total of a typical large board, for up to 200 vertices.
    ///
    /// The digits are numerical, not proved, and it is a conjecture that the empty board's orbit is typical.
    ///
    /// ```
    /// let growth = sowing::cycle::Cycle::new(3)?.growth(&Default::default())?;
    /// assert_eq!(growth.digits(), "1.23663569178746");
    /// # Ok::<(), sowing::Error>(())
    /// ```
    pub fn growth(self, limits: &Limits) -> Result<Growth> {
        let vertices = self.vertices();
        let out_of_reach = || {
            let instead = format!("`cycle stats {vertices}` measures the growth on the orbit");
            Error::too_large(format!(
                "collocation reaches cycles of up to {MOST_VERTICES} vertices; {instead}"
            ))
        };
        if vertices > MOST_VERTICES {
            return Err(out_of_reach());
        }
        let basis = basis(self.pits);
        let (operator, slope) = collocate(self.pits, &basis, limits)?;
        let mut sizes: Vec<usize> =
            basis.iter().map(|last| basis.partition_point(|other| other.degree <= last.degree)).collect();
        sizes.dedup();
        let excess = |&size: &usize| Some(mean_log_ratio(&operator, &slope, size)?.exp_m1());
        let excesses: Option<Vec<f64>> = sizes.iter().rev().take(AGREEING_DEGREES).map(excess).collect();
        let excesses = excesses.ok_or_else(out_of_reach)?;
        let digits = agreed_digits(&excesses).ok_or_else(out_of_reach)?;
        let degree = basis.last().map_or(0, |last| last.degree);
        Ok(Growth { vertices, digits, value: 1.0 + excesses[0], degree })
    }
}

/// The digits of `1 + excess` that stay the same over twice the spread of the estimates.
fn agreed_digits(excesses: &[f64]) -> Option<String> {
    let spread = excesses.iter().map(|other| (other - excesses[0]).abs()).fold(f64::EPSILON / 2.0, f64::max);
    (1..=MOST_PLACES).rev().find_map(|places| {
        let scale = 10u64.pow(places as u32);
        let [low, high] =
            [-2.0, 2.0].map(|side| ((excesses[0] + side * spread) * scale as f64).round() as u64);
        (low == high && low > 0).then(|| format!("{}.{:0places$}", 1 + low / scale, low % scale))
    })
}

/// An earlier polynomial of the basis times the elementary symmetric function of degree `factor`.
struct Polynomial {
    degree: usize,
    earlier: usize,
    factor: usize,
}

/// Every product of elementary symmetric functions up to a degree, in order of degree. The first is 1.
fn basis(pits: usize) -> Vec<Polynomial> {
    let most = (WORK / pits as f64).cbrt() as usize;
    let mut basis = vec![Polynomial { degree: 0, earlier: 0, factor: pits }];
    // The shares add up to 1, so the function of degree 1 adds nothing.
    for degree in 2..=HIGHEST_DEGREE {
        let extend = |(earlier, lower): (usize, &Polynomial)| {
            let factor = degree - lower.degree;
            (2..=lower.factor).contains(&factor).then_some(Polynomial { degree, earlier, factor })
        };
        let next: Vec<_> = basis.iter().enumerate().filter_map(extend).collect();
        if basis.len() + next.len() > most {
            break;
        }
        basis.extend(next);
    }
    basis
}

/// The transfer operator in an orthonormal form of the basis, and its derivative in the Jacobian's exponent.
fn collocate(pits: usize, basis: &[Polynomial], limits: &Limits) -> Result<(DMatrix<f64>, DMatrix<f64>)> {
    let (size, vertices) = (basis.len(), pits as f64 + 1.0);
    let points = sample_points(pits, POINTS_PER_POLYNOMIAL * size + 200);
    let (count, bytes) = (points.nrows(), 5 * size * points.nrows() * size_of::<f64>());

    // Arnoldi's process, whose steps are kept to evaluate the same polynomials elsewhere.
    let symmetric = elementary_functions(&points);
    let (mut values, mut steps) = (DMatrix::zeros(count, size), DMatrix::zeros(size, size));
    values.column_mut(0).fill((count as f64).sqrt().recip());
    for (index, polynomial) in basis.iter().enumerate().skip(1) {
        limits.poll(bytes, progress!(index, size; "made {index} of {size} polynomials"))?;
        let mut next = values.column(polynomial.earlier).component_mul(&symmetric.column(polynomial.factor));
        // A second pass removes what rounding left of the first.
        for _ in 0..2 {
            let overlaps = values.columns(0, index).tr_mul(&next);
            next.gemv(-1.0, &values.columns(0, index), &overlaps, 1.0);
            steps.view_mut((0, index), (index, 1)).zip_apply(&overlaps, |sum, overlap| *sum += overlap);
        }
        steps[(index, index)] = next.normalize_mut();
        values.set_column(index, &next);
    }

    let (mut images, mut slopes) = (DMatrix::zeros(count, size), DMatrix::zeros(count, size));
    let mut earlier_values = values.clone();
    for played in 0..pits {
        limits.poll(bytes, progress!(played, pits; "took {played} of {pits} branches"))?;
        let least = points.column(played) / vertices;
        let earlier_points = DMatrix::from_fn(count, pits, |point, pit| {
            let kept = if pit == played { 0.0 } else { points[(point, pit)] };
            (kept + least[point]) / (1.0 - least[point])
        });
        let symmetric = elementary_functions(&earlier_points);
        let log_ratios = least.map(|least| -(-least).ln_1p());
        let weights = log_ratios.map(|log_ratio| (pits as f64 * log_ratio).exp() / vertices);
        for (index, polynomial) in basis.iter().enumerate() {
            if index > 0 {
                let (lower, step) = (earlier_values.columns(0, index), steps.column(index));
                let mut next =
                    lower.column(polynomial.earlier).component_mul(&symmetric.column(polynomial.factor));
                next.gemv(-1.0, &lower, &step.rows(0, index), 1.0);
                earlier_values.set_column(index, &(next / step[index]));
            }
            let weighted = earlier_values.column(index).component_mul(&weights);
            slopes.column_mut(index).axpy(1.0, &weighted.component_mul(&log_ratios), 1.0);
            images.column_mut(index).axpy(1.0, &weighted, 1.0);
        }
    }
    let fit = values.transpose();
    Ok((&fit * images, fit * slopes))
}

/// Points of the simplex, a row each, that crowd towards its faces as Chebyshev's do towards an interval's ends.
fn sample_points(pits: usize, count: usize) -> DMatrix<f64> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let mut uniform = move || (f64::from(random.next_u32()) + 0.5) / 2f64.powi(32);
    // The square of a normal variable, by Box and Muller's method.
    let mut points = DMatrix::from_fn(count, pits, |_, _| {
        -uniform().ln() * (std::f64::consts::PI * uniform()).cos().powi(2)
    });
    points.row_iter_mut().for_each(|mut point| point.unscale_mut(point.sum()));
    points
}

/// A column for each degree, of the shares' distances from their mean.
fn elementary_functions(points: &DMatrix<f64>) -> DMatrix<f64> {
    let highest = points.ncols().min(HIGHEST_DEGREE);
    let mut functions = DMatrix::zeros(points.nrows(), highest + 1);
    functions.column_mut(0).fill(1.0);
    for shares in points.column_iter() {
        let centred = shares.add_scalar(-1.0 / points.ncols() as f64);
        for degree in (1..=highest).rev() {
            let (lower, mut function) = functions.columns_range_pair_mut(degree - 1, degree);
            function.zip_zip_apply(&lower, &centred, |sum, lower, share| *sum += lower * share);
        }
    }
    functions
}

/// The derivative of the leading eigenvalue, which is 1, using the first `size` polynomials.
fn mean_log_ratio(operator: &DMatrix<f64>, slope: &DMatrix<f64>, size: usize) -> Option<f64> {
    let fixed_vector = |operator: DMatrix<f64>| {
        let mut equations = DMatrix::identity(size, size) - operator;
        // One equation follows from the rest, so it gives way to the choice of a scale.
        equations.fill_row(0, 0.0);
        equations[(0, 0)] = 1.0;
        equations.lu().solve(&DVector::from_fn(size, |row, _| f64::from(row == 0)))
    };
    let operator = operator.view((0, 0), (size, size));
    let (density, integral) = (fixed_vector(operator.into_owned())?, fixed_vector(operator.transpose())?);
    Some(integral.dot(&(slope.view((0, 0), (size, size)) * &density)) / integral.dot(&density))
        .filter(|mean| mean.is_finite())
}
