//! The number of boards with each total. For independent games, these multiply as polynomials do.

use num_bigint::BigUint;
use num_traits::One;

use super::Polynomial;
use crate::error::Result;
use crate::limits::{HeapSize, Limits, Map, progress};

/// A distribution stays a sparse list if fewer than one total in this many has boards.
const SPARSEST_POLYNOMIAL: usize = 64;

/// `(stones, boards)` for each total that has boards, in increasing order.
#[derive(Debug, Clone)]
pub(crate) struct Distribution(pub(crate) Vec<(BigUint, BigUint)>);

/// One game of a product, and how many copies there are of it.
pub(crate) struct Factor {
    pub(crate) distribution: Distribution,
    pub(crate) copies: usize,
}

impl HeapSize for Distribution {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl HeapSize for Factor {
    fn heap_bytes(&self) -> usize {
        self.distribution.heap_bytes()
    }
}

impl<Number: Into<BigUint>> FromIterator<(u64, Number)> for Distribution {
    fn from_iter<I: IntoIterator<Item = (u64, Number)>>(totals: I) -> Self {
        Self(totals.into_iter().map(|(stones, boards)| (stones.into(), boards.into())).collect())
    }
}

impl Distribution {
    /// The distribution of a game with no pits, whose only board is empty.
    pub(crate) fn one() -> Self {
        Self(vec![(BigUint::ZERO, BigUint::one())])
    }

    /// Puts all the boards under the total 0, as [`Totals::Together`](super::Totals::Together) allows.
    pub(crate) fn together(count: impl Into<BigUint>) -> Self {
        Self(vec![(BigUint::ZERO, count.into())])
    }

    pub(crate) fn of(polynomial: &Polynomial, limits: &Limits) -> Result<Self> {
        let totals = polynomial.coefficients().len();
        limits.poll_for(3 * polynomial.heap_bytes(), || format!("there are {totals} totals to list"))?;
        Ok(polynomial.terms().map(|(stones, boards)| (stones as u64, boards.clone())).collect())
    }

    pub(crate) fn sum(&self) -> BigUint {
        self.0.iter().map(|(_, boards)| boards).sum()
    }

    /// The distribution of the boards that join one board from each copy of each factor, up to `bound` stones.
    pub(crate) fn product(
        mut factors: Vec<Factor>,
        bound: Option<&BigUint>,
        limits: &Limits,
    ) -> Result<Self> {
        if let [Factor { copies: 1, .. }] = factors[..] {
            let mut only = factors.swap_remove(0).distribution;
            only.0.retain(|(stones, _)| bound.is_none_or(|bound| stones <= bound));
            return Ok(only);
        }
        let factors = limits.hold(factors);
        // A cycle's totals grow exponentially, so they stay a list.
        let polynomials: Vec<Option<Polynomial>> =
            factors.iter().map(|factor| factor.distribution.to_polynomial()).collect();
        let mut dense = Vec::new();
        let mut sparse = Vec::new();
        for (factor, polynomial) in factors.iter().zip(&polynomials) {
            match polynomial {
                Some(polynomial) => dense.extend(std::iter::repeat_n(polynomial, factor.copies)),
                None => sparse.extend(std::iter::repeat_n(&factor.distribution, factor.copies)),
            }
        }
        let highest_power = bound.and_then(|bound| usize::try_from(bound).ok()).unwrap_or(usize::MAX);
        let mut product = Self::of(&Polynomial::product(&dense, highest_power, limits)?, limits)?;
        for factor in sparse {
            product = factor.times(&product, bound, limits)?;
        }
        Ok(product)
    }

    /// Returns `None` if the polynomial would be mostly zeros.
    fn to_polynomial(&self) -> Option<Polynomial> {
        let degree = match self.0.last() {
            Some((stones, _)) => usize::try_from(stones).ok()?,
            None => 0,
        };
        if degree > SPARSEST_POLYNOMIAL * self.0.len() {
            return None;
        }
        let mut coefficients = vec![BigUint::ZERO; degree + 1];
        for (stones, boards) in &self.0 {
            coefficients[usize::try_from(stones).ok()?].clone_from(boards);
        }
        Some(Polynomial::new(coefficients))
    }

    /// Multiplies term by term, which suits sparse distributions.
    fn times(&self, other: &Self, bound: Option<&BigUint>, limits: &Limits) -> Result<Self> {
        let mut meter = limits.meter();
        let mut product = limits.hold(Map::<BigUint, BigUint>::default());
        for (our_stones, our_boards) in &self.0 {
            for (their_stones, their_boards) in &other.0 {
                let stones = our_stones + their_stones;
                if bound.is_some_and(|bound| stones > *bound) {
                    break;
                }
                let boards = our_boards * their_boards;
                let totals = product.len();
                let work = 4 * (stones.bytes() + boards.bytes()) as u64;
                meter.tick(work, progress!(totals; "combined the parts into {totals} totals"))?;
                product.change_entry(stones, |sum| *sum += boards);
            }
        }
        let mut totals = Vec::from_iter(product.into_inner());
        totals.sort_unstable();
        Ok(Self(totals))
    }
}

/// The prefix sums of a distribution. They locate a board from its rank, when the boards are ranked in order of their
/// stones.
pub(crate) struct Locator(Vec<(BigUint, BigUint)>);

impl HeapSize for Locator {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl Locator {
    pub(crate) fn new(distribution: &Distribution) -> Self {
        let mut sums = Vec::with_capacity(distribution.0.len());
        let mut sum = BigUint::ZERO;
        for (stones, boards) in &distribution.0 {
            sum += boards;
            sums.push((stones.clone(), sum.clone()));
        }
        Self(sums)
    }

    /// The number of boards in the entries before this index.
    fn before(&self, index: usize) -> &BigUint {
        index.checked_sub(1).map_or(&BigUint::ZERO, |last| &self.0[last].1)
    }

    /// How many boards have at most this many stones.
    pub(crate) fn boards_up_to(&self, most: &BigUint) -> &BigUint {
        self.before(self.0.partition_point(|(stones, _)| stones <= most))
    }

    /// The index of the entry that holds the board with this rank, and the board's rank within that entry.
    pub(crate) fn locate(&self, rank: BigUint) -> Option<(usize, BigUint)> {
        let index = self.0.partition_point(|(_, end)| *end <= rank);
        (index < self.0.len()).then(|| (index, rank - self.before(index)))
    }
}
