//! Python's ints and tuples of them.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyTuple};
use sowing::{BigUint, Board};

/// An int of any size. The package has already refused negative ones.
#[derive(Clone)]
pub(crate) struct Int(pub(crate) BigUint);

impl FromPyObject<'_, '_> for Int {
    type Error = PyErr;

    fn extract(number: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(word) = number.extract::<u64>() {
            return Ok(Self(word.into()));
        }
        let length = number.call_method0("bit_length")?.extract::<usize>()?.div_ceil(8);
        let bytes = number.call_method1("to_bytes", (length, "little"))?;
        Ok(Self(BigUint::from_bytes_le(bytes.cast::<PyBytes>()?.as_bytes())))
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match u64::try_from(&self.0) {
            Ok(word) => Ok(word.into_pyobject(py)?.into_any()),
            Err(_) => py
                .get_type::<PyInt>()
                .call_method1("from_bytes", (bytes(py, &self.0.to_bytes_le())?, "little")),
        }
    }
}

/// A board, which is a tuple of ints.
pub(crate) struct Stones(pub(crate) Board);

impl FromPyObject<'_, '_> for Stones {
    type Error = PyErr;

    fn extract(pits: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(pits.extract::<Vec<Int>>()?.into_iter().map(|stones| stones.0).collect()))
    }
}

impl<'py> IntoPyObject<'py> for Stones {
    type Target = PyTuple;
    type Output = Bound<'py, PyTuple>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        PyTuple::new(py, self.0.stones().iter().cloned().map(Int))
    }
}

/// Raises `MemoryError` where `PyBytes::new` would panic.
pub(crate) fn bytes<'py>(py: Python<'py>, content: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, content.len(), |buffer| {
        buffer.copy_from_slice(content);
        Ok(())
    })
}
