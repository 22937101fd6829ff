//! A table in memory.

use std::path::PathBuf;

use gpsf::TableFile;
use gpsf_runtime::internal::table::{TableExt, TableFileExt};
use pyo3::prelude::*;

use crate::errors::Raise;

/// `None` for the built-in table.
#[pyclass(frozen, module = "gpsf._native")]
pub struct Table(Option<TableFile>);

impl Table {
    pub fn view(&self) -> gpsf::Table<'_> {
        self.0.as_ref().map_or_else(|| gpsf::builtin(), TableFile::table)
    }
}

#[pymethods]
impl Table {
    /// The table in `bytes`, or the built-in one.
    #[new]
    fn new(bytes: Option<&[u8]>) -> PyResult<Self> {
        bytes.map(TableFile::from_unaligned).transpose().map(Self).map_err(Raise::raise)
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        Ok(Self(Some(py.detach(|| TableFile::read(path)).map_err(Raise::raise)?)))
    }

    fn __getnewargs__(&self) -> (Option<&[u8]>,) {
        (self.0.as_ref().map(|file| file.table().bytes()),)
    }

    fn bases(&self) -> Vec<(usize, f64)> {
        self.view().bases().map(|basis| (basis.dimension(), basis.bandlimit())).collect()
    }

    fn bandlimit_for_leakage(
        &self,
        dimension: usize,
        order: usize,
        index: usize,
        leakage: f64,
    ) -> PyResult<f64> {
        self.view()
            .range(dimension, order, index)
            .and_then(|range| range.bandlimit_for_leakage(leakage))
            .map_err(Raise::raise)
    }

    fn bandlimit_for_rim_value(
        &self,
        dimension: usize,
        order: usize,
        index: usize,
        value: f64,
    ) -> PyResult<f64> {
        self.view()
            .range(dimension, order, index)
            .and_then(|range| range.bandlimit_for_rim_value(value))
            .map_err(Raise::raise)
    }
}
