//! The path, the cycle and Tchuka Ruma.

use pyo3::prelude::*;
use sowing::{BigUint, cycle, path, plot, tchuka};

use crate::feed::Feed;
use crate::numbers::{Int, Stones};
use crate::run::{Limits, exception};

/// The least totals, whether they are proved least, and why there is none.
type ReconstructionParts = (Vec<Int>, bool, Option<String>);
/// The growth, its deviation, the totals below each power of ten, the residues, the plays, and a plot.
type StatsParts = (f64, f64, Vec<u64>, Option<Vec<u64>>, Vec<u64>, String);

fn ints(numbers: impl Iterator<Item = sowing::Result<BigUint>> + Send + 'static) -> Feed {
    Feed::fallible(numbers.map(|number| number.map(Int)))
}

#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Path;

#[pymethods]
impl Path {
    #[staticmethod]
    fn bins(stones: Int) -> Feed {
        Feed::of(path::bins(&stones.0))
    }

    #[staticmethod]
    fn moves(stones: Int) -> Feed {
        Feed::of(path::winning_moves(&stones.0))
    }

    #[staticmethod]
    fn is_winning(bins: Vec<u64>) -> bool {
        path::is_winning(&bins)
    }

    #[staticmethod]
    fn length(py: Python<'_>, stones: Int, limits: &Limits) -> PyResult<u64> {
        limits.run(py, |limits| path::length(&stones.0, limits))
    }

    #[staticmethod]
    fn min_stones(py: Python<'_>, length: u64, limits: &Limits) -> PyResult<Int> {
        limits.run(py, |limits| path::min_stones(length, limits).map(Int))
    }

    #[staticmethod]
    fn array(py: Python<'_>, row: u64, column: u64, limits: &Limits) -> PyResult<Int> {
        limits.run(py, |limits| path::array(row, column, limits).map(Int))
    }

    #[staticmethod]
    fn locate(py: Python<'_>, number: u64, limits: &Limits) -> PyResult<(u64, u64)> {
        limits.run(py, |limits| path::locate(number, limits))
    }

    #[staticmethod]
    fn sieve(py: Python<'_>, stage: u64, limits: &Limits) -> PyResult<Feed> {
        limits.run(py, |limits| path::sieve(stage, limits).map(ints))
    }

    #[staticmethod]
    fn sequence(py: Python<'_>, name: &str, limits: &Limits) -> PyResult<Feed> {
        limits.run(py, |limits| Ok(ints(name.parse::<path::Sequence>()?.terms(limits))))
    }

    #[staticmethod]
    fn reconstruct(
        py: Python<'_>,
        bins: Vec<(u64, u64)>,
        count: usize,
        limits: &Limits,
    ) -> PyResult<ReconstructionParts> {
        limits.run(py, |limits| {
            let found = path::reconstruct(&bins, &path::Search::default().count(count), limits)?;
            let totals = found.solutions().iter().cloned().map(Int).collect();
            Ok((totals, found.are_solutions_proven(), found.obstacle().map(ToString::to_string)))
        })
    }
}

#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Cycle(cycle::Cycle);

#[pymethods]
impl Cycle {
    #[new]
    fn new(vertices: u64) -> PyResult<Self> {
        cycle::Cycle::new(vertices).map(Self).map_err(exception)
    }

    fn totals(&self) -> Feed {
        Feed::of(self.0.totals().map(Int))
    }

    fn missing(&self) -> Feed {
        Feed::of(self.0.missing().map(Int))
    }

    fn boards(&self) -> Feed {
        Feed::of(self.0.boards().map(Stones))
    }

    fn board(&self, py: Python<'_>, step: u64, limits: &Limits) -> PyResult<Stones> {
        limits.run(py, |limits| self.0.board_at(step, limits).map(Stones))
    }

    fn step_of(&self, py: Python<'_>, stones: Int, limits: &Limits) -> PyResult<Option<u64>> {
        limits.run(py, |limits| Ok(self.0.locate(&stones.0, limits)?.step()))
    }

    fn growth(&self, py: Python<'_>, limits: &Limits) -> PyResult<(String, f64)> {
        limits.run(py, |limits| {
            self.0.growth(limits).map(|growth| (growth.digits().into(), growth.lower_bound()))
        })
    }

    fn stats(
        &self,
        py: Python<'_>,
        terms: u64,
        modulus: Option<u64>,
        limits: &Limits,
    ) -> PyResult<StatsParts> {
        limits.run(py, |limits| {
            let stats = self.0.stats(terms, modulus, limits)?;
            let (below, residues) = (stats.below_powers_of_ten().into(), stats.residues().map(Vec::from));
            Ok((
                stats.growth(),
                stats.growth_deviation(),
                below,
                residues,
                stats.plays().into(),
                plot::cycle_totals(&stats)?,
            ))
        })
    }

    #[staticmethod]
    fn common(py: Python<'_>, vertices: Vec<u64>, up_to: Int, limits: &Limits) -> PyResult<Feed> {
        limits.run(py, |limits| {
            let cycles: Vec<_> = vertices.into_iter().map(cycle::Cycle::new).collect::<Result<_, _>>()?;
            Ok(ints(cycle::common(&cycles, &up_to.0, limits)))
        })
    }
}

#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Tchuka;

#[pymethods]
impl Tchuka {
    #[staticmethod]
    fn solve(py: Python<'_>, board: Stones, limits: &Limits) -> PyResult<Option<Feed>> {
        let parts = |turn: tchuka::Turn| (turn.pit(), Stones(turn.board().clone()));
        limits.run(py, |limits| {
            Ok(tchuka::solve(&board.0, limits)?.map(|turns| Feed::of(turns.into_iter().map(parts))))
        })
    }

    #[staticmethod]
    fn losers(py: Python<'_>, pits: usize, up_to: u64, limits: &Limits) -> PyResult<Feed> {
        limits.run(py, |limits| tchuka::losers(pits, up_to, limits).map(Feed::fallible))
    }
}
