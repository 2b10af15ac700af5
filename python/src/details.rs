//! What a count can say besides the number of boards.

use pyo3::prelude::*;
use sowing::BigUint;
use sowing::count::{Count, Joint, Options};

use crate::numbers::{Int, Stones};

/// A number of stones with its boards, for each such number.
type Totals = Vec<(Int, Int)>;

fn totals(counts: &[(BigUint, BigUint)]) -> Totals {
    counts.iter().map(|(stones, boards)| (Int(stones.clone()), Int(boards.clone()))).collect()
}

fn combination(stones: &[BigUint]) -> Stones {
    Stones(stones.iter().cloned().collect())
}

/// The options that ask for what the method of [`Details`] with this name gives, or for the `starts` of an endless shape.
pub(crate) fn asking(detail: &str, options: Options) -> Options {
    options
        .by_stones(detail == "by_stones")
        .endless(detail == "starts")
        .by_pit(detail == "by_pit")
        .edges(detail == "edges")
        .up_to_symmetry(detail == "up_to_symmetry")
}

/// A count. Each detail is empty or 0 unless it was asked for.
#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Details(pub(crate) Count);

#[pymethods]
impl Details {
    fn boards(&self) -> Int {
        Int(self.0.boards().clone())
    }

    fn is_complete(&self) -> bool {
        self.0.is_complete()
    }

    /// Why no second method confirmed it.
    fn doubt(&self) -> Option<&str> {
        self.0.why_unconfirmed()
    }

    fn by_stones(&self) -> Totals {
        totals(self.0.by_stones().unwrap_or_default())
    }

    /// With the means, if there is a board.
    fn by_pit(&self) -> (Vec<Totals>, Option<Vec<f64>>) {
        self.0
            .by_pit()
            .map(|by_pit| (by_pit.counts().map(totals).collect(), by_pit.means()))
            .unwrap_or_default()
    }

    fn joint(&self) -> Vec<(Stones, Int)> {
        let counts = self.0.joint().map(Joint::counts).unwrap_or_default();
        counts.iter().map(|(stones, boards)| (combination(stones), Int(boards.clone()))).collect()
    }

    fn edges(&self) -> Int {
        Int(self.0.edges().cloned().unwrap_or_default())
    }

    /// The classes and the symmetries.
    fn up_to_symmetry(&self) -> (Int, Int) {
        let found =
            self.0.up_to_symmetry().map(|classes| (classes.count().clone(), classes.symmetries().clone()));
        let (classes, symmetries) = found.unwrap_or_default();
        (Int(classes), Int(symmetries))
    }
}
