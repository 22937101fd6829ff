//! Quadrature rules.

use gpsf::RuleSize;
use gpsf_bindings::{RuleKind, Threads};
use numpy::PyArray1;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::errors::raise;
use crate::work::stoppable;

/// The nodes and the weights. `flags` are the keyword arguments `ball`, `interval` and `lobatto`.
#[pyfunction]
pub fn quadrature(
    py: Python<'_>,
    dimension: usize,
    bandlimit: f64,
    nodes: Option<usize>,
    tolerance: Option<f64>,
    flags: [bool; 3],
) -> PyResult<[Bound<'_, PyArray1<f64>>; 2]> {
    let size = match (nodes, tolerance) {
        (Some(nodes), None) => RuleSize::Nodes(nodes),
        (None, Some(tolerance)) => RuleSize::Tolerance(tolerance),
        _ => return Err(PyTypeError::new_err("give either nodes or tolerance")),
    };
    let kind = RuleKind::of_flags(flags).map_err(raise)?;
    let rule = stoppable(py, |stop| {
        gpsf_bindings::quadrature((kind, size), dimension, bandlimit, Threads::Pool, Some(stop))
    })?;
    Ok([rule.nodes(), rule.weights()].map(|numbers| PyArray1::from_slice(py, numbers)))
}
