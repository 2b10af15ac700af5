//! The library's iterators, handed over a batch at a time.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::run::{Limits, lock};

const LONGEST_BATCH: Duration = Duration::from_millis(5);

/// An item that becomes a Python object once the GIL is held.
type Item = Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>;

#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Feed(Mutex<Box<dyn Iterator<Item = sowing::Result<Item>> + Send>>);

impl Feed {
    pub(crate) fn fallible<T>(items: impl Iterator<Item = sowing::Result<T>> + Send + 'static) -> Self
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        let erase = |item: T| -> Item { Box::new(move |py| item.into_py_any(py)) };
        Self(Mutex::new(Box::new(items.map(move |item| item.map(erase)).fuse())))
    }

    pub(crate) fn of<T>(items: impl Iterator<Item = T> + Send + 'static) -> Self
    where
        T: for<'py> IntoPyObject<'py> + Send + 'static,
    {
        Self::fallible(items.map(Ok))
    }
}

#[pymethods]
impl Feed {
    /// The next few items, and none only at the end.
    fn take(&self, py: Python<'_>, most: usize, limits: &Limits) -> PyResult<Vec<Py<PyAny>>> {
        let batch = limits.run(py, |limits| {
            limits.check(0, || "the items so far were given".into())?;
            let (mut items, mut batch, started) = (lock(&self.0), Vec::new(), Instant::now());
            while batch.len() < most
                && (batch.is_empty() || started.elapsed() < LONGEST_BATCH)
                && let Some(item) = items.next()
            {
                batch.push(item?);
            }
            Ok(batch)
        })?;
        batch.into_iter().map(|item| item(py)).collect()
    }
}
