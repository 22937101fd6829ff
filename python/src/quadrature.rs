//! Quadrature rules.

use gpsf::{Quadrature, RuleSize};
use numpy::PyArray1;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::work::abandonable;

#[pyclass(frozen, module = "gpsf._native", name = "Rule")]
pub struct PyRule(Quadrature);

#[pymethods]
impl PyRule {
    #[getter]
    fn nodes<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_slice(py, self.0.nodes())
    }

    #[getter]
    fn weights<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_slice(py, self.0.weights())
    }
}

fn rule_size(nodes: Option<usize>, tolerance: Option<f64>) -> PyResult<RuleSize> {
    match (nodes, tolerance) {
        (Some(nodes), None) => Ok(RuleSize::Nodes(nodes)),
        (None, Some(tolerance)) => Ok(RuleSize::Tolerance(tolerance)),
        _ => Err(PyTypeError::new_err("give either nodes or tolerance")),
    }
}

#[pyfunction]
pub fn radial_rule(
    py: Python<'_>,
    dimension: usize,
    bandlimit: f64,
    nodes: Option<usize>,
    tolerance: Option<f64>,
) -> PyResult<PyRule> {
    let size = rule_size(nodes, tolerance)?;
    abandonable(py, move || Quadrature::radial(dimension, bandlimit, size)).map(PyRule)
}

#[pyfunction]
pub fn ball_rule(
    py: Python<'_>,
    dimension: usize,
    bandlimit: f64,
    nodes: Option<usize>,
    tolerance: Option<f64>,
) -> PyResult<PyRule> {
    let size = rule_size(nodes, tolerance)?;
    abandonable(py, move || Quadrature::ball(dimension, bandlimit, size)).map(PyRule)
}
