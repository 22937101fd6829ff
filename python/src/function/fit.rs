//! Piecewise polynomials and stencils. Each has a twin in f32, made when first needed, if f32 can keep the tolerance.

use std::sync::OnceLock;

use gpsf::Error::{BadTolerance, TooLargeForF32, TooSmallForF32};
use gpsf::{OwnedRadial, Piecewise, Precision, Stencil};
use gpsf_bindings::{Fit, locator};
use numpy::Element;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::chunks::{InArray, OutArray, run_on_slots};
use crate::errors::raise;
use crate::function::radial::{PyRadial, scalar, shaping};
use crate::work::{abandonable, briefly, released};

// Python aligns its objects to no more than this, whatever they ask for.
const _: () = assert!(align_of::<PyPiecewise>() <= 8 && align_of::<PyStencil>() <= 8);

/// The breaks, the coefficients, whether the function is odd, and the power at the edges.
type PieceArrays<'py> = (Bound<'py, PyBytes>, Bound<'py, PyBytes>, bool, f64);

/// The arrays are bytes, which nothing can make writable.
fn arrays<'py>(py: Python<'py>, fit: &impl Fit<f64>, derivative: bool) -> PieceArrays<'py> {
    let pieces = briefly(|| fit.polynomials(derivative));
    let bytes = |numbers| PyBytes::new(py, bytemuck::cast_slice(numbers));
    (bytes(pieces.breaks()), bytes(pieces.coefficients()), pieces.is_odd(), pieces.edge_power())
}

fn evaluate<T: Precision + Element>(
    fit: &impl Fit<T>,
    derivative: bool,
    inputs: InArray<'_, T>,
    rows: OutArray<'_, T>,
) -> PyResult<()> {
    let all = inputs.as_slice()?;
    briefly(|| fit.check_ahead(all)).map_err(raise)?;
    run_on_slots(fit.work(), inputs, rows, |inputs, rows| {
        fit.fill_unpadded(derivative, inputs, rows)
    })
}

/// What a fit is made from and pickled as, and its twin.
struct Recipe<Single: Fit<f32>> {
    radial: Py<PyRadial>,
    size: Single::Size,
    tolerance: f64,
    /// Whether the function is tapered, and scaled to 1 at the origin.
    flags: [bool; 2],
    single: OnceLock<Option<Single>>,
}

impl<Single: Fit<f32>> Recipe<Single> {
    /// A large function takes seconds to fit, so that is done where Ctrl-C can leave it.
    fn fit<T: Precision, F: Fit<T, Size = Single::Size>>(
        &self,
        py: Python<'_>,
    ) -> PyResult<Result<F, gpsf::Error>> {
        let (phi, &Self { size, tolerance, flags, .. }) =
            (OwnedRadial::from(self.radial.get().0.view()), self);
        let is_brief = phi.view().coefficients().end_index() < 500;
        let work = move || F::new(shaping(flags).of(phi.view())?, size, tolerance);
        if is_brief {
            return Ok(released(py, work));
        }
        abandonable(py, move || Ok::<_, gpsf::Error>(work()))
    }

    /// Evaluates the twin, and says whether there is one.
    fn evaluate_single(
        &self,
        derivative: bool,
        inputs: InArray<'_, f32>,
        rows: OutArray<'_, f32>,
    ) -> PyResult<bool> {
        if self.single.get().is_none() {
            _ = self.single.set(match self.fit(inputs.py())? {
                Err(BadTolerance { .. } | TooLargeForF32 { .. } | TooSmallForF32 { .. }) => None,
                twin => Some(twin.map_err(raise)?),
            });
        }
        let twin = self.single.get().and_then(Option::as_ref);
        twin.map_or(Ok(false), |fit| evaluate(fit, derivative, inputs, rows).map(|()| true))
    }
}

#[pyclass(frozen, module = "gpsf._native", name = "Piecewise")]
pub struct PyPiecewise(Piecewise<f64>, Recipe<Piecewise<f32>>);

#[pymethods]
impl PyPiecewise {
    #[new]
    #[pyo3(signature = (radial, tolerance, flags = [false; 2]))]
    fn new(
        py: Python<'_>,
        radial: Py<PyRadial>,
        tolerance: f64,
        flags: [bool; 2],
    ) -> PyResult<Self> {
        let recipe = Recipe { radial, size: (), tolerance, flags, single: OnceLock::new() };
        Ok(Self(recipe.fit(py)?.map_err(raise)?, recipe))
    }

    fn __getnewargs__(&self) -> (&Py<PyRadial>, f64, [bool; 2]) {
        (&self.1.radial, self.1.tolerance, self.1.flags)
    }

    fn pieces<'py>(&self, py: Python<'py>, derivative: bool) -> PieceArrays<'py> {
        arrays(py, &self.0, derivative)
    }

    fn locator(&self, derivative: bool) -> (f64, f64, u32, u64) {
        locator(&self.0, derivative)
    }

    /// The value or the derivative at one radius.
    fn at<'py>(
        &self,
        py: Python<'py>,
        derivative: bool,
        r: f64,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        scalar(py, briefly(|| if derivative { self.0.derivative(r) } else { self.0.eval(r) }))
    }

    fn evaluate(&self, derivative: bool, radii: InArray<'_>, output: OutArray<'_>) -> PyResult<()> {
        evaluate(&self.0, derivative, radii, output)
    }

    fn evaluate_single(
        &self,
        derivative: bool,
        radii: InArray<'_, f32>,
        output: OutArray<'_, f32>,
    ) -> PyResult<bool> {
        self.1.evaluate_single(derivative, radii, output)
    }
}

#[pyclass(frozen, module = "gpsf._native", name = "Stencil")]
pub struct PyStencil(Stencil<f64>, Recipe<Stencil<f32>>);

#[pymethods]
impl PyStencil {
    #[new]
    #[pyo3(signature = (radial, width, tolerance, flags = [false; 2]))]
    fn new(
        py: Python<'_>,
        radial: Py<PyRadial>,
        width: usize,
        tolerance: f64,
        flags: [bool; 2],
    ) -> PyResult<Self> {
        let recipe = Recipe { radial, size: width, tolerance, flags, single: OnceLock::new() };
        Ok(Self(recipe.fit(py)?.map_err(raise)?, recipe))
    }

    fn __getnewargs__(&self) -> (&Py<PyRadial>, usize, f64, [bool; 2]) {
        (&self.1.radial, self.width(), self.1.tolerance, self.1.flags)
    }

    fn pieces<'py>(&self, py: Python<'py>, derivative: bool) -> PieceArrays<'py> {
        arrays(py, &self.0, derivative)
    }

    #[getter]
    fn width(&self) -> usize {
        self.0.width()
    }

    fn evaluate(
        &self,
        derivative: bool,
        offsets: InArray<'_>,
        weights: OutArray<'_>,
    ) -> PyResult<()> {
        evaluate(&self.0, derivative, offsets, weights)
    }

    fn evaluate_single(
        &self,
        derivative: bool,
        offsets: InArray<'_, f32>,
        weights: OutArray<'_, f32>,
    ) -> PyResult<bool> {
        self.1.evaluate_single(derivative, offsets, weights)
    }
}
