//! The polynomials that the density is fitted by, and the points at which it is fitted.

use std::f64::consts::PI;

use nalgebra::DMatrix;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const HIGHEST_DEGREE: usize = 30;
/// A bound on the number of pits times the cube of the number of polynomials, to which the time is proportional.
/// This much takes about a second.
const WORK: f64 = 1e8;

/// A product of elementary symmetric functions: the monomial at the index `earlier` in the basis, times the function
/// of degree `factor`.
pub(super) struct Monomial {
    pub(super) degree: usize,
    pub(super) earlier: usize,
    pub(super) factor: usize,
}

/// Every product of elementary symmetric functions up to a degree, in order of degree. The first is 1.
pub(super) fn basis(pits: usize) -> Vec<Monomial> {
    let most = (WORK / pits as f64).cbrt() as usize;
    let mut basis = vec![Monomial { degree: 0, earlier: 0, factor: pits }];
    for degree in 2..=HIGHEST_DEGREE {
        let mut of_degree = Vec::new();
        for (earlier, lower) in basis.iter().enumerate() {
            let factor = degree - lower.degree;
            // The shares add up to 1, so the function of degree 1 is constant and is left out. Taking the factors in
            // non-increasing order of degree gives each product once.
            if (2..=lower.factor).contains(&factor) {
                of_degree.push(Monomial { degree, earlier, factor });
            }
        }
        if basis.len() + of_degree.len() > most {
            break;
        }
        basis.extend(of_degree);
    }
    basis
}

/// Random points of the simplex, one in each row. They crowd towards its boundary as Chebyshev points do towards the
/// ends of an interval, which keeps the fit stable.
pub(super) fn sample_points(pits: usize, count: usize) -> DMatrix<f64> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let mut uniform = move || (f64::from(random.next_u32()) + 0.5) / 2f64.powi(32);
    // The square of a normal variable, by Box and Muller's method.
    let mut points = DMatrix::from_fn(count, pits, |_, _| -uniform().ln() * (PI * uniform()).cos().powi(2));
    for mut point in points.row_iter_mut() {
        point.unscale_mut(point.sum());
    }
    points
}

/// The elementary symmetric functions of each point's shares, after their mean is subtracted. The result has a row
/// for each point and a column for each degree.
pub(super) fn elementary_functions(points: &DMatrix<f64>) -> DMatrix<f64> {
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
