//! A table in memory.

use std::path::PathBuf;

use gpsf::{SolveError, TableFile};
use gpsf_bindings::TableObject;
use pyo3::prelude::*;

use crate::errors::raise;
use crate::work::{abandonable, attempt};

#[pyclass(frozen, module = "gpsf._native", name = "Table")]
pub struct PyTable(pub TableObject);

#[pymethods]
impl PyTable {
    /// The table in `bytes`, or the built-in one.
    #[new]
    fn new(bytes: Option<&[u8]>) -> PyResult<Self> {
        bytes.map_or(Ok(TableObject::BuiltIn), TableObject::from_bytes).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        attempt(py, || TableFile::read(path)).map(TableObject::File).map(Self)
    }

    #[staticmethod]
    #[expect(unsafe_code, reason = "a map is sound only while the file stays as it is")]
    fn map(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        // SAFETY: `gpsf.Table` tells its caller that nothing may write to the file.
        attempt(py, || unsafe { TableFile::map(path) }).map(TableObject::File).map(Self)
    }

    fn __getnewargs__(&self) -> (Option<&[u8]>,) {
        (self.0.bytes(),)
    }

    fn weights(&self) -> Vec<f64> {
        self.0.view().weights().collect()
    }

    fn bases(&self, weight: f64) -> Vec<(usize, f64)> {
        self.0
            .view()
            .bases_with_weight(weight)
            .map(|basis| (basis.dimension(), basis.bandlimit()))
            .collect()
    }

    #[getter]
    fn is_built_in(&self) -> bool {
        matches!(self.0, TableObject::BuiltIn)
    }

    fn verify(table: Py<Self>, py: Python<'_>) -> PyResult<()> {
        // Whatever check fails, the fault is in the table.
        let invalid = |error: SolveError| SolveError::Invalid(error.to_string());
        abandonable(py, move || gpsf_generator::verify(table.get().0.view()).map_err(invalid))
    }
}
