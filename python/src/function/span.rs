//! The whole basis at any points, on every core.

use gpsf::Eigenvalues;
use gpsf_bindings::{FieldObject, SpanObject, check_points};
use numpy::{Complex64, Element, PyArray1};
use pyo3::prelude::*;

use crate::choices::{PyPointQuantity, PyReach};
use crate::chunks::{InArray, OutArray, run_in_parallel};
use crate::errors::raise;
use crate::function::pickle::{self, Pickled};
use crate::work::{attempt, briefly, stoppable};

#[pyclass(frozen, module = "gpsf._native", name = "Span")]
pub struct PySpan(pub SpanObject);

#[pyclass(frozen, module = "gpsf._native", name = "Field")]
pub struct PyField(FieldObject);

fn write_each<T: Element>(
    numbers: impl Iterator<Item = T>,
    mut output: OutArray<'_, T>,
) -> PyResult<()> {
    let entries = output.as_slice_mut()?.iter_mut();
    briefly(|| entries.zip(numbers).for_each(|(entry, number)| *entry = number));
    Ok(())
}

#[pymethods]
impl PySpan {
    #[new]
    fn new(saved: Pickled) -> PyResult<Self> {
        saved.load("span", None, 0.0).map(Self)
    }

    fn __getnewargs__(&self) -> PyResult<(Vec<u8>,)> {
        pickle::arguments(&self.0)
    }

    #[getter]
    fn dimension(&self) -> usize {
        self.0.span.dimension()
    }

    #[getter]
    fn bandlimit(&self) -> f64 {
        self.0.span.bandlimit()
    }

    #[getter]
    fn weight(&self) -> f64 {
        self.0.span.weight()
    }

    #[getter]
    fn count(&self) -> usize {
        self.0.span.len()
    }

    fn indices(&self, output: OutArray<'_, i64>) -> PyResult<()> {
        write_each(self.0.span.indices().flatten().map(|index| index as i64), output)
    }

    fn abs_nu(&self, output: OutArray<'_>) -> PyResult<()> {
        write_each(self.0.span.abs_nu(), output)
    }

    fn nu(&self, output: OutArray<'_, Complex64>) -> PyResult<()> {
        write_each(self.0.eigenvalues(Eigenvalues::nu), output)
    }

    fn alpha(&self, output: OutArray<'_, Complex64>) -> PyResult<()> {
        write_each(self.0.eigenvalues(Eigenvalues::alpha), output)
    }

    fn check_points(&self, reach: PyReach, points: InArray<'_>) -> PyResult<()> {
        let points = points.as_slice()?;
        briefly(|| check_points(reach.into(), points, self.dimension())).map_err(raise)
    }

    fn matrix(
        &self,
        wanted: PyPointQuantity,
        points: InArray<'_>,
        matrix: OutArray<'_>,
    ) -> PyResult<()> {
        run_in_parallel(self.0.matrix(wanted.into()), points, matrix)
    }

    fn extended_matrix(&self, points: InArray<'_>, matrix: OutArray<'_>) -> PyResult<()> {
        run_in_parallel(self.0.extended_matrix(), points, matrix)
    }

    /// `sums` must be zero, and there must be a value for each point.
    fn adjoint(
        &self,
        points: InArray<'_>,
        values: InArray<'_>,
        mut sums: OutArray<'_>,
    ) -> PyResult<()> {
        let (py, points, values, sums) =
            (points.py(), points.as_slice()?, values.as_slice()?, sums.as_slice_mut()?);
        match values.len() <= self.0.piece_len() {
            true => attempt(py, || self.0.span.adjoint_into(points, values, sums)),
            false => stoppable(py, |stop| self.0.add_adjoint(points, values, sums, stop)),
        }
    }

    fn field(&self, coefficients: InArray<'_>) -> PyResult<PyField> {
        let (py, coefficients) = (coefficients.py(), coefficients.as_slice()?);
        attempt(py, || self.0.field(coefficients)).map(PyField)
    }

    /// The nodes, the weights and the radii.
    fn projection_rule<'py>(
        &self,
        py: Python<'py>,
        bandlimit: f64,
    ) -> PyResult<[Bound<'py, PyArray1<f64>>; 3]> {
        let rule = attempt(py, || self.0.projection_rule(bandlimit))?;
        Ok(rule.map(|numbers| PyArray1::from_vec(py, numbers)))
    }

    /// There must be a value for each node of the rule.
    fn adjoint_on_rule<'py>(
        &self,
        nodes: InArray<'py>,
        radii: InArray<'py>,
        values: InArray<'py>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let (py, rule, values) =
            (nodes.py(), [nodes.as_slice()?, radii.as_slice()?], values.as_slice()?);
        Ok(PyArray1::from_vec(
            py,
            stoppable(py, |stop| self.0.adjoint_on_rule(rule, values, stop))?,
        ))
    }
}

#[pymethods]
impl PyField {
    fn evaluate(
        &self,
        wanted: PyPointQuantity,
        reach: PyReach,
        points: InArray<'_>,
        output: OutArray<'_>,
    ) -> PyResult<()> {
        let task = || self.0.at_points(reach.into(), wanted.into());
        let task = match reach {
            PyReach::Ball => task().map_err(raise),
            PyReach::Space => attempt(points.py(), task),
        };
        run_in_parallel(task?, points, output)
    }
}
