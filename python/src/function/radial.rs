//! One radial function, which owns a copy of its data.

use gpsf::Harmonics;
use gpsf_bindings::{PointQuantity, RadialObject, Reach, Shaping, is_outside_ball};
use gpsf_numeric::list_of;
use numpy::{Complex64, PyArray1};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;

use crate::choices::{PyPointQuantity, PyProperty, PyQuantity, PyReach, PySide};
use crate::chunks::{InArray, OutArray, run, run_in_parallel};
use crate::errors::raise;
use crate::function::pickle::{self, Pickled};
use crate::work::{attempt, briefly};

#[pyclass(frozen, module = "gpsf._native", name = "Radial")]
pub struct PyRadial(pub RadialObject);

/// What the keyword arguments `tapered` and `unit_at_origin` ask for.
pub fn shaping([tapered, unit_at_origin]: [bool; 2]) -> Shaping {
    Shaping { tapered, unit_at_origin }
}

/// A `numpy.float64`.
pub fn float64(py: Python<'_>, value: f64) -> PyResult<Bound<'_, PyAny>> {
    static FLOAT64: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    FLOAT64.import(py, "numpy", "float64")?.call1((value,))
}

/// The same, but for NaN it is `None`. The caller then asks again with an array, to be told why.
pub fn scalar(py: Python<'_>, value: f64) -> PyResult<Option<Bound<'_, PyAny>>> {
    (!value.is_nan()).then(|| float64(py, value)).transpose()
}

#[pyfunction]
pub fn harmonic_count(dimension: usize, order: usize) -> PyResult<usize> {
    Ok(Harmonics::new(dimension, order).map_err(raise)?.len())
}

/// Whether each point, of `coordinates` numbers, lies outside the ball of radius `unit`. A NaN does not, so that it is refused.
#[pyfunction]
pub fn outside_ball<'py>(
    points: InArray<'py>,
    coordinates: usize,
    unit: f64,
) -> PyResult<Bound<'py, PyArray1<bool>>> {
    let each = points.as_slice()?.chunks(coordinates).map(|point| is_outside_ball(point, unit));
    Ok(PyArray1::from_vec(points.py(), briefly(|| list_of(each)).map_err(raise)?))
}

/// Moves onto the rim those points that only their rounding, to a precision of `epsilon`, has put outside the ball.
#[pyfunction]
pub fn allow_for_rounding(
    mut points: OutArray<'_>,
    epsilon: f64,
    coordinates: usize,
    unit: f64,
) -> PyResult<()> {
    let points = points.as_slice_mut()?;
    briefly(|| Reach::Ball.allow_for_rounding(epsilon, unit, coordinates, points));
    Ok(())
}

#[pymethods]
impl PyRadial {
    #[new]
    #[pyo3(signature = (state, is_interpolated = None, weight = 0.0))]
    fn new(state: Pickled, is_interpolated: Option<bool>, weight: f64) -> PyResult<Self> {
        state.load("function", is_interpolated, weight).map(Self)
    }

    fn __getnewargs__(&self) -> PyResult<(Vec<u8>,)> {
        pickle::arguments(&self.0)
    }

    #[getter]
    fn dimension(&self) -> usize {
        self.0.view().dimension()
    }

    #[getter]
    fn bandlimit(&self) -> f64 {
        self.0.view().bandlimit()
    }

    #[getter]
    fn weight(&self) -> f64 {
        self.0.view().weight()
    }

    #[getter]
    fn order(&self) -> usize {
        self.0.view().order()
    }

    #[getter]
    fn index(&self) -> usize {
        self.0.view().index()
    }

    #[getter]
    fn alpha(&self) -> Complex64 {
        briefly(|| self.0.view().eigenvalues().alpha())
    }

    #[getter]
    fn nu(&self) -> Complex64 {
        briefly(|| self.0.view().eigenvalues().nu())
    }

    fn number(&self, property: PyProperty) -> PyResult<f64> {
        briefly(|| self.0.property(property.into())).map_err(raise)
    }

    fn coefficients<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        let h = self.0.view().coefficients();
        PyArray1::from_iter(py, (0..h.end_index()).map(|k| h.get(k)))
    }

    fn evaluate(
        &self,
        quantity: PyQuantity,
        reach: PyReach,
        radii: InArray<'_>,
        values: OutArray<'_>,
    ) -> PyResult<()> {
        run(self.0.quantity(reach.into(), quantity.into()), radii, values)
    }

    fn roots<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        Ok(PyArray1::from_vec(py, attempt(py, || self.0.roots())?))
    }

    fn profile(&self, flags: [bool; 2], radii: InArray<'_>, values: OutArray<'_>) -> PyResult<()> {
        run(briefly(|| self.0.profile(shaping(flags))).map_err(raise)?, radii, values)
    }

    /// A quantity at one radius.
    fn at<'py>(
        &self,
        py: Python<'py>,
        quantity: PyQuantity,
        r: f64,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        scalar(py, briefly(|| self.0.at(quantity.into(), r)))
    }

    fn integral(&self, radii: InArray<'_>, values: OutArray<'_>) -> PyResult<()> {
        run(self.0.integral(), radii, values)
    }

    fn fourier_transform(
        &self,
        reach: PyReach,
        frequencies: InArray<'_>,
        values: OutArray<'_>,
    ) -> PyResult<()> {
        run(self.0.fourier_transform(reach.into()), frequencies, values)
    }

    fn psi(
        &self,
        wanted: PyPointQuantity,
        side: PySide,
        reach: PyReach,
        points: InArray<'_>,
        output: OutArray<'_>,
    ) -> PyResult<()> {
        let task = self.0.psi(reach.into(), side.into(), wanted.into()).map_err(raise)?;
        match wanted.into() {
            PointQuantity::Value => run(task, points, output),
            PointQuantity::Gradient => run_in_parallel(task, points, output),
        }
    }
}
