//! The discrete tapers, which threads share by index.

use gpsf_bindings::Tapers;
use pyo3::prelude::*;

use crate::chunks::OutArray;
use crate::errors::raise;
use crate::work::{attempt, briefly, released, stoppable};

/// Fails unless the tapers before `end` exist. It comes before their array is made.
#[pyfunction]
pub fn check_dpss(length: usize, half_bandwidth: f64, end: usize) -> PyResult<()> {
    briefly(|| Tapers::new(length, half_bandwidth, 0..end)).map(drop).map_err(raise)
}

/// Fills `rows` with the tapers from `first`, and gives their concentrations if those are wanted. With `is_subsample` set either way,
/// the rows are scaled to a peak of 1.
#[pyfunction]
pub fn dpss(
    length: usize,
    half_bandwidth: f64,
    first: usize,
    is_subsample: Option<bool>,
    wants_ratios: bool,
    mut rows: OutArray<'_>,
) -> PyResult<Vec<f64>> {
    let (py, rows) = (rows.py(), rows.as_slice_mut()?);
    let count = rows.len() / length.max(1);
    let tapers =
        briefly(|| Tapers::new(length, half_bandwidth, first..first + count)).map_err(raise)?;
    let ratios = match tapers.are_brief() {
        true => attempt(py, || tapers.fill(rows, wants_ratios))?,
        false => stoppable(py, |stop| tapers.fill_in_parallel(rows, wants_ratios, stop))?,
    };
    if let Some(is_subsample) = is_subsample {
        released(py, || tapers.scale_to_peak(is_subsample, rows));
    }
    Ok(ratios)
}
