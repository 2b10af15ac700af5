//! Numbers of boards by stones, and how independent games combine them.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_traits::{CheckedSub, One};

use super::polynomial::Polynomial;
use crate::big::footprint;
use crate::error::Result;
use crate::limits::{Limits, progress};

/// A distribution with fewer than one total in this many is not worth writing out in full.
const SPARSEST_POLYNOMIAL: usize = 64;

/// Each total that has boards, in increasing order, with how many.
#[derive(Debug, Clone)]
pub(super) struct Distribution(pub(super) Vec<(BigUint, BigUint)>);

impl<Boards: Into<BigUint>> FromIterator<(u64, Boards)> for Distribution {
    fn from_iter<I: IntoIterator<Item = (u64, Boards)>>(totals: I) -> Self {
        Self(totals.into_iter().map(|(stones, boards)| (stones.into(), boards.into())).collect())
    }
}

impl Distribution {
    /// A path with more boards than this is better left to [`Distribution::count_with_runs`].
    pub(super) const LONGEST_RUN_LISTED: u64 = 1 << 8;

    /// That of a game with no pits.
    pub(super) fn one() -> Self {
        Self(vec![(BigUint::ZERO, BigUint::one())])
    }

    pub(super) fn of(polynomial: &Polynomial, limits: &Limits) -> Result<Self> {
        let totals = polynomial.coefficients().len();
        limits.check(3 * polynomial.footprint(), || format!("there are {totals} totals to list"))?;
        Ok(polynomial.terms().map(|(stones, boards)| (stones as u64, boards.clone())).collect())
    }

    pub(super) fn sum(&self) -> BigUint {
        self.0.iter().map(|(_, boards)| boards).sum()
    }

    /// The same totals, each with the boards that have at most that many stones.
    pub(super) fn cumulative(&self) -> Self {
        let mut sum = BigUint::ZERO;
        let add = |(stones, boards): &(BigUint, BigUint)| {
            sum += boards;
            (stones.clone(), sum.clone())
        };
        Self(self.0.iter().map(add).collect())
    }

    /// Looks up a [`cumulative`](Self::cumulative) distribution.
    pub(super) fn at_most(&self, most: &BigUint) -> &BigUint {
        let within = self.0.partition_point(|(stones, _)| stones <= most);
        within.checked_sub(1).map_or(&BigUint::ZERO, |last| &self.0[last].1)
    }

    /// With the boards in order of stones, finds the place of a board's total and its number within that total.
    pub(super) fn into_locator(self) -> impl Fn(BigUint) -> Option<(usize, BigUint)> {
        let ends = self.cumulative().0;
        move |rank| {
            let place =
                Some(ends.partition_point(|(_, end)| *end <= rank)).filter(|&place| place < ends.len())?;
            Some((place, rank - place.checked_sub(1).map_or(&BigUint::ZERO, |before| &ends[before].1)))
        }
    }

    /// The distribution of the boards that join one board from each copy of each factor, up to `bound` stones.
    pub(super) fn product(
        mut factors: Vec<(Self, usize)>,
        bound: Option<&BigUint>,
        limits: &Limits,
    ) -> Result<Self> {
        if let [(only, 1)] = &mut factors[..] {
            only.0.retain(|(stones, _)| bound.is_none_or(|bound| stones <= bound));
            return Ok(factors.swap_remove(0).0);
        }
        // A cycle's totals grow exponentially, so they stay a list.
        let (mut dense, mut sparse) = (Vec::new(), Vec::new());
        for (factor, copies) in &factors {
            match factor.to_polynomial() {
                Some(polynomial) => dense.push((polynomial, *copies)),
                None => sparse.extend(std::iter::repeat_n(factor, *copies)),
            }
        }
        let most = bound.and_then(|bound| usize::try_from(bound).ok()).unwrap_or(usize::MAX);
        let dense: Vec<_> =
            dense.iter().flat_map(|(polynomial, copies)| std::iter::repeat_n(polynomial, *copies)).collect();
        let product = Self::of(&Polynomial::product(&dense, most, limits)?, limits)?;
        sparse.iter().try_fold(product, |product, factor| factor.times(&product, bound, limits))
    }

    /// The boards of up to `bound` stones that join one of these with one from each of some paths, given by their boards.
    ///
    /// A path with `n` boards has the polynomial `(1 - x^n)/(1 - x)`. So `k` paths need only the terms of the product of
    /// their numerators, since `1/(1 - x)^k` has `C(s + k, k)` boards of up to `s` stones.
    pub(super) fn count_with_runs(
        &self,
        runs: impl Iterator<Item = u64>,
        bound: &BigUint,
        limits: &Limits,
    ) -> Result<BigUint> {
        let (mut numerator, mut paths, mut meter) =
            (BTreeMap::from([(BigUint::ZERO, BigInt::one())]), 0u64, limits.meter());
        for length in runs {
            paths += 1;
            for (power, coefficient) in
                numerator.clone().into_iter().take_while(|(power, _)| power + length <= *bound)
            {
                let bytes = numerator.len() * (192 + paths as usize / 4);
                meter.spend(200 + paths, bytes, progress!(paths; "combined {paths} paths"))?;
                *numerator.entry(power + length).or_default() -= coefficient;
            }
        }
        let mut count = BigInt::ZERO;
        for (power, coefficient) in &numerator {
            for (stones, boards) in &self.0 {
                let Some(left) = bound.checked_sub(&(power + stones)) else { break };
                let mut ways = boards.clone();
                for path in 1..=paths {
                    meter.spend(64 + ways.bits() / 8, 0, || {
                        format!("adding up the boards of {paths} paths")
                    })?;
                    ways = ways * (&left + path) / path;
                }
                count += coefficient * BigInt::from(ways);
            }
        }
        Ok(count.into_parts().1)
    }

    pub(super) fn footprint(&self) -> usize {
        self.0.iter().map(|(stones, boards)| footprint(stones) + footprint(boards)).sum()
    }

    fn to_polynomial(&self) -> Option<Polynomial> {
        let degree = self.0.last().map_or(Some(0), |(stones, _)| usize::try_from(stones).ok())?;
        if degree > SPARSEST_POLYNOMIAL * self.0.len() {
            return None;
        }
        let mut coefficients = vec![BigUint::ZERO; degree + 1];
        for (stones, boards) in &self.0 {
            coefficients[usize::try_from(stones).ok()?].clone_from(boards);
        }
        Some(Polynomial::new(coefficients))
    }

    fn times(&self, other: &Self, bound: Option<&BigUint>, limits: &Limits) -> Result<Self> {
        let (mut product, mut meter) = (BTreeMap::<BigUint, BigUint>::new(), limits.meter());
        for (stones, boards) in &self.0 {
            let sums = other.0.iter().map(|(more, others)| (stones + more, boards * others));
            for (stones, boards) in sums.take_while(|(stones, _)| bound.is_none_or(|bound| stones <= bound)) {
                let (each, totals) = (footprint(&stones) + footprint(&boards), product.len());
                meter.spend(
                    4 * each as u64,
                    3 * each * totals,
                    progress!(totals; "combined the parts into {totals} totals"),
                )?;
                *product.entry(stones).or_default() += boards;
            }
        }
        Ok(Self(product.into_iter().collect()))
    }
}
