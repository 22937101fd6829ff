//! One radial function, which owns a copy of its data.

use gpsf::Harmonics;
use gpsf_runtime::internal::function::{OwnedFamily, RadialExt};
use gpsf_runtime::internal::shooting::rim_value;
use gpsf_runtime::internal::space::Evaluator;
use numpy::{Complex64, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;

use crate::choices::{Quantity, Reach, Side};
use crate::chunks::Work;
use crate::errors::Raise;
use crate::function::pickle::State;

/// What a term costs outside the ball, and a harmonic, beside a term inside it.
const SLOW: usize = 256;

#[pyclass(frozen, module = "gpsf._native")]
pub struct Radial(OwnedFamily);

impl Radial {
    pub fn copy(phi: gpsf::Radial<'_>) -> Self {
        Self(OwnedFamily::of(&phi))
    }

    pub fn view(&self) -> gpsf::Radial<'_> {
        self.0.radial(0)
    }

    fn evaluator(&self, py: Python<'_>, reach: Reach) -> Evaluator<'_> {
        let make = || Evaluator::new(self.view(), reach.into());
        match reach {
            Reach::Ball => make(),
            Reach::Space => py.detach(make),
        }
    }

    /// The work of one value.
    fn work(&self, reach: Reach) -> Work {
        let terms = self.0.steps.len() + self.0.key.order;
        let terms = match reach {
            Reach::Ball => terms,
            Reach::Space => terms * SLOW,
        };
        Work { inputs: 1, outputs: 1, terms }
    }
}

/// A `numpy.float64`. For NaN it is `None`, and the caller asks again with an array, to be told why.
pub fn scalar(py: Python<'_>, value: f64) -> PyResult<Option<Bound<'_, PyAny>>> {
    static FLOAT64: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    (!value.is_nan()).then(|| FLOAT64.import(py, "numpy", "float64")?.call1((value,))).transpose()
}

#[pyfunction]
pub fn harmonic_count(dimension: usize, order: usize) -> PyResult<usize> {
    Ok(Harmonics::new(dimension, order).map_err(Raise::raise)?.len())
}

#[pymethods]
impl Radial {
    #[new]
    fn new(state: State) -> PyResult<Self> {
        state.restore().map(Self)
    }

    fn __getnewargs__(&self) -> (State,) {
        (State::of(&self.0),)
    }

    #[getter]
    fn dimension(&self) -> usize {
        self.view().dimension()
    }

    #[getter]
    fn bandlimit(&self) -> f64 {
        self.view().bandlimit()
    }

    #[getter]
    fn order(&self) -> usize {
        self.view().order()
    }

    #[getter]
    fn index(&self) -> usize {
        self.view().index()
    }

    #[getter]
    fn chi(&self) -> f64 {
        self.view().eigenvalues().chi()
    }

    #[getter]
    fn gamma(&self) -> f64 {
        self.view().eigenvalues().gamma()
    }

    #[getter]
    fn beta(&self) -> f64 {
        self.view().eigenvalues().beta()
    }

    #[getter]
    fn alpha(&self) -> Complex64 {
        self.view().eigenvalues().alpha()
    }

    #[getter]
    fn nu(&self) -> Complex64 {
        self.view().eigenvalues().nu()
    }

    #[getter]
    fn leakage(&self) -> f64 {
        self.view().eigenvalues().leakage()
    }

    #[getter]
    fn log10_gamma(&self) -> f64 {
        self.view().eigenvalues().log10_gamma()
    }

    #[getter]
    fn log10_nu(&self) -> f64 {
        self.view().eigenvalues().log10_nu()
    }

    #[getter]
    fn log10_leakage(&self) -> f64 {
        self.view().eigenvalues().log10_leakage()
    }

    #[getter]
    fn rim_value(&self) -> f64 {
        rim_value(&self.view()).to_f64()
    }

    #[getter]
    fn log10_rim_value(&self) -> f64 {
        rim_value(&self.view()).log10()
    }

    fn coefficients<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        let h = self.view().coefficients();
        PyArray1::from_iter(py, (0..h.end_index()).map(|k| h.get(k)))
    }

    fn evaluate(
        &self,
        quantity: Quantity,
        reach: Reach,
        radii: PyReadonlyArray1<'_, f64>,
        values: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        let phi = self.evaluator(radii.py(), reach);
        self.work(reach)
            .run(radii, values, |radii, values| phi.quantity_into(quantity.into(), radii, values))
    }

    /// A quantity at one radius.
    fn at<'py>(
        &self,
        py: Python<'py>,
        quantity: Quantity,
        r: f64,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        scalar(py, self.view().quantity(quantity.into(), r))
    }

    fn second_derivative(
        &self,
        radii: PyReadonlyArray1<'_, f64>,
        values: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        self.work(Reach::Ball)
            .run(radii, values, |radii, values| self.view().second_derivative_into(radii, values))
    }

    fn integral(
        &self,
        radii: PyReadonlyArray1<'_, f64>,
        values: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        let mut buffer = vec![0.0; self.0.steps.len()];
        let integral = self.view().integral(&mut buffer).map_err(Raise::raise)?;
        self.work(Reach::Ball).run(radii, values, |radii, values| integral.eval_into(radii, values))
    }

    fn fourier_transform(
        &self,
        reach: Reach,
        frequencies: PyReadonlyArray1<'_, f64>,
        values: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        let phi = self.evaluator(frequencies.py(), reach);
        self.work(reach).run(frequencies, values, |frequencies, values| {
            phi.fourier_transform_into(frequencies, values)
        })
    }

    fn psi(
        &self,
        side: Side,
        reach: Reach,
        points: PyReadonlyArray1<'_, f64>,
        values: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        let harmonics = harmonic_count(self.dimension(), self.order())?;
        let terms = self.work(reach).terms + (harmonics - 1) * SLOW;
        let work = Work { inputs: self.dimension(), outputs: harmonics, terms };

        let phi = self.evaluator(points.py(), reach);
        work.run(points, values, |points, values| phi.psi_into(side.into(), points, values))
    }
}
