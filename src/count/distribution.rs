//! Numbers of boards by stones, and how independent games combine them.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::polynomial::Polynomial;
use crate::big::footprint;
use crate::error::Result;
use crate::limits::Limits;

/// A distribution with fewer than one total in this many is not worth writing out in full.
const SPARSEST_POLYNOMIAL: usize = 64;

/// Each total that has boards, in increasing order, with how many.
#[derive(Debug, Clone)]
pub(super) struct Distribution(pub(super) Vec<(BigUint, BigUint)>);

impl From<Polynomial> for Distribution {
    fn from(polynomial: Polynomial) -> Self {
        Self(polynomial.terms().map(|(stones, boards)| (stones.into(), boards.clone())).collect())
    }
}

impl Distribution {
    /// The distribution of the boards that join one board from each factor, up to `bound` stones.
    pub(super) fn product(mut factors: Vec<Self>, bound: Option<&BigUint>, limits: &Limits) -> Result<Self> {
        if factors.len() == 1 {
            return Ok(factors.swap_remove(0));
        }
        // A cycle's totals grow exponentially, so they stay a list.
        let (mut dense, mut sparse) = (Vec::new(), Vec::new());
        for factor in factors {
            match factor.to_polynomial() {
                Some(polynomial) => dense.push(polynomial),
                None => sparse.push(factor),
            }
        }
        let most = bound.and_then(|bound| usize::try_from(bound).ok()).unwrap_or(usize::MAX);
        let product = Polynomial::product(&dense.iter().collect::<Vec<_>>(), most, limits)?;
        sparse.iter().try_fold(product.into(), |product, factor| factor.times(&product, bound, limits))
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
        let mut product = BTreeMap::<BigUint, BigUint>::new();
        for (stones, boards) in &self.0 {
            let bytes =
                product.last_key_value().map_or(0, |(stones, boards)| footprint(stones) + footprint(boards));
            limits.check(3 * bytes * product.len(), || {
                format!("combined the parts into {} totals", product.len())
            })?;
            let sums = other.0.iter().map(|(more, others)| (stones + more, boards * others));
            for (stones, boards) in sums.take_while(|(stones, _)| bound.is_none_or(|bound| stones <= bound)) {
                *product.entry(stones).or_default() += boards;
            }
        }
        Ok(Self(product.into_iter().collect()))
    }
}
