//! A table in memory.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use gpsf::{Error, TableFile};
use gpsf_runtime::internal::{bytes_of, file_from_bytes, range_family, range_orders};
use pyo3::prelude::*;

use crate::errors::Raise;
use crate::radial::Radial;

/// `None` for the built-in table.
#[pyclass(frozen, module = "gpsf._native")]
pub struct Table(Option<TableFile>);

impl Table {
    fn view(&self) -> gpsf::Table<'_> {
        self.0.as_ref().map_or_else(|| gpsf::builtin(), TableFile::table)
    }
}

/// One index, or without it, all of a family's.
fn indices(index: Option<usize>, len: usize) -> RangeInclusive<usize> {
    index.map_or(0..=len - 1, |index| index..=index)
}

fn stored(
    table: gpsf::Table<'_>,
    (dimension, bandlimit): (usize, f64),
    order: usize,
    index: Option<usize>,
) -> Result<Vec<Radial>, Error> {
    let family = table.basis(dimension, bandlimit)?.family(order)?;
    indices(index, family.len()).map(|index| family.radial(index).map(Radial::copy)).collect()
}

fn interpolated(
    table: gpsf::Table<'_>,
    (dimension, bandlimit): (usize, f64),
    order: usize,
    index: Option<usize>,
) -> Result<Vec<Radial>, Error> {
    let family = range_family(&table, dimension, order)?;
    let at = |index| {
        let range = family.function(index)?;
        range.at(bandlimit, &mut vec![0.0; range.buffer_len()]).map(Radial::copy)
    };
    indices(index, family.entry.function_count as usize).map(at).collect()
}

#[pymethods]
impl Table {
    /// The table in `bytes`, or the built-in one.
    #[new]
    fn new(bytes: Option<&[u8]>) -> PyResult<Self> {
        bytes.map(file_from_bytes).transpose().map(Self).map_err(Raise::raise)
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        Ok(Self(Some(py.detach(|| TableFile::read(path)).map_err(Raise::raise)?)))
    }

    fn __getnewargs__(&self) -> (Option<&[u8]>,) {
        (self.0.as_ref().map(|file| bytes_of(&file.table())),)
    }

    fn bases(&self) -> Vec<(usize, f64)> {
        self.view().bases().map(|basis| (basis.dimension(), basis.bandlimit())).collect()
    }

    /// The orders at a bandlimit: those stored there, or failing that, those of its ranges.
    fn orders(&self, dimension: usize, bandlimit: f64) -> PyResult<Vec<usize>> {
        let table = self.view();
        let fault = match table.basis(dimension, bandlimit) {
            Ok(basis) => return Ok(basis.orders().collect()),
            Err(fault) => fault,
        };
        let orders = Vec::from_iter(range_orders(&table, dimension));
        let &first = orders.first().ok_or_else(|| fault.raise())?;
        range_family(&table, dimension, first)
            .and_then(|family| family.entry.check_bandlimit(bandlimit))
            .map_err(Raise::raise)?;
        Ok(orders)
    }

    /// One function of an order, or all. With `ranges`, they serve for what is not stored.
    fn radials(
        &self,
        py: Python<'_>,
        basis: (usize, f64),
        order: usize,
        index: Option<usize>,
        ranges: bool,
    ) -> PyResult<Vec<Radial>> {
        let table = self.view();
        let radials = py.detach(|| match stored(table, basis, order, index) {
            Err(fault) if ranges && !matches!(fault, Error::DamagedFamily { .. }) => {
                interpolated(table, basis, order, index).map_err(|error| {
                    if table.basis(basis.0, basis.1).is_ok() { fault } else { error }
                })
            }
            result => result,
        });
        radials.map_err(Raise::raise)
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
}
