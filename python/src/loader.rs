//! Reads shapes from files.

use std::path::PathBuf;

use pyo3::prelude::*;
use sowing::shape::{Columns, RumaChoice};

use crate::run::{Limits, exception};
use crate::shape::Shape;

#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Loader(sowing::shape::Loader);

#[pymethods]
impl Loader {
    #[new]
    fn new(
        format: Option<&str>,
        columns: Option<(String, String)>,
        header: Option<bool>,
        delimiter: Option<&str>,
        comments: Option<bool>,
    ) -> PyResult<Self> {
        let mut loader = sowing::shape::Loader::default();
        if let Some(format) = format {
            loader = loader.format(format.parse().map_err(exception)?);
        }
        if let Some((from, to)) = columns {
            loader = loader.columns(Columns::new(from, to));
        }
        if let Some(has_header) = header {
            loader = loader.header(has_header);
        }
        if let Some(delimiter) = delimiter {
            loader = loader.delimiter(delimiter.parse().map_err(exception)?);
        }
        if let Some(has_comments) = comments {
            loader = loader.comments(has_comments);
        }
        Ok(Self(loader))
    }

    /// No names in `rumas` stands for the sinks.
    fn load(
        &self,
        py: Python<'_>,
        path: PathBuf,
        rumas: Option<Vec<String>>,
        undirected: bool,
        limits: &Limits,
    ) -> PyResult<Shape> {
        let loader = self.0.clone().undirected(undirected);
        let loader = match rumas {
            None => loader,
            Some(names) if names.is_empty() => loader.rumas(RumaChoice::Sinks),
            Some(names) => loader.rumas(RumaChoice::Names(names)),
        };
        limits.run(py, |limits| loader.limits(limits).file(path).map(Shape))
    }
}
