//! Congruences, and boards that are partly known.

use pyo3::prelude::*;
use sowing::congruence::{self, Congruence, Options};
use sowing::export::Drawing;

use crate::feed::Feed;
use crate::numbers::Int;
use crate::run::Limits;
use crate::shape::Shape;

#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Congruences {
    shape: sowing::Shape,
    found: congruence::Congruences,
}

#[pymethods]
impl Congruences {
    #[new]
    fn new(py: Python<'_>, shape: &Shape, endless: bool, verify: bool, limits: &Limits) -> PyResult<Self> {
        let options = Options::default().endless(endless).verify(verify);
        let found = limits.run(py, |limits| congruence::congruences(&shape.0, &options, limits))?;
        Ok(Self { shape: shape.0.clone(), found })
    }

    /// The order of the group, the number of congruences, and whether the winning boards obey no others.
    fn facts(&self) -> (Int, u64, bool) {
        (Int(self.found.order().clone()), self.found.count(), self.found.are_exhaustive())
    }

    /// Each congruence as its modulus, the positions of its pits, and its text.
    fn each(&self) -> Feed {
        let parts = |each: Congruence| (each.modulus(), each.pits().to_vec(), each.to_string());
        Feed::of(self.found.iter().map(parts))
    }

    fn draw(&self, py: Python<'_>, index: u64, format: &str, limits: &Limits) -> PyResult<String> {
        limits.run(py, |limits| {
            let drawing = Drawing::of(&self.shape).congruence(&self.found.get(index, limits)?);
            match format {
                "tikz" => drawing.to_tikz(),
                "dot" => drawing.to_dot(),
                _ => drawing.to_svg(),
            }
        })
    }
}
