//! A basis on a grid of pixels or voxels.

use std::sync::atomic::AtomicBool;

use gpsf_bindings::{GridObject, Operation, Projections, ShareDone};
use gpsf_transform::{Error, Sample, Settings};
use numpy::{Element, PyArray1};
use pyo3::prelude::*;

use crate::chunks::{InArray, OutArray};
use crate::errors::raise;
use crate::function::span::PySpan;
use crate::work::attended;

#[pyclass(frozen, module = "gpsf._native", name = "Grid")]
pub struct PyGrid(GridObject);

#[pyclass(frozen, module = "gpsf._native", name = "Filter")]
pub struct PyFilter(gpsf_transform::Filter);

#[pyclass(frozen, module = "gpsf._native", name = "Projections")]
pub struct PyProjections(Projections);

/// An array to be written, in either precision.
#[derive(FromPyObject)]
enum EitherArray<'py> {
    Single(OutArray<'py, f32>),
    Double(OutArray<'py, f64>),
}

type Callback = Option<Py<PyAny>>;

/// Runs `work` off this thread, which calls `callback` whenever the share that is done has grown.
fn watched<T: Send>(
    py: Python<'_>,
    callback: Callback,
    work: impl FnOnce((&ShareDone, &AtomicBool)) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (progress, mut reported) = (&ShareDone::default(), 0.0);
    let report = move |py: Python<'_>| {
        let share = progress.share();
        let callback =
            callback.as_ref().filter(|_| std::mem::replace(&mut reported, share) < share);
        callback.map_or(Ok(()), |callback| callback.call1(py, (share,)).map(drop))
    };
    attended(py, report, |stop| work((progress, stop)))
}

impl PyGrid {
    /// `input` has the precision of `output`. An operation that works in place has none.
    fn run(
        &self,
        operation: Operation<'_>,
        input: Option<&Bound<'_, PyAny>>,
        output: EitherArray<'_>,
        progress: Callback,
    ) -> PyResult<()> {
        match output {
            EitherArray::Single(output) => self.run_in(operation, input, output, progress),
            EitherArray::Double(output) => self.run_in(operation, input, output, progress),
        }
    }

    fn run_in<T: Sample + Element>(
        &self,
        operation: Operation<'_>,
        input: Option<&Bound<'_, PyAny>>,
        mut output: OutArray<'_, T>,
        progress: Callback,
    ) -> PyResult<()> {
        let array = input.map(|input| input.extract::<InArray<'_, T>>()).transpose()?;
        let input = array.as_ref().map(|array| array.as_slice()).transpose()?.unwrap_or_default();
        let (py, output) = (output.py(), output.as_slice_mut()?);
        watched(py, progress, |observer| self.0.run(operation, input, output, observer))
    }
}

#[pymethods]
impl PyGrid {
    #[new]
    fn new(
        py: Python<'_>,
        dimension: usize,
        size: usize,
        bandlimit: Option<f64>,
        truncation: f64,
        progress: Callback,
    ) -> PyResult<Self> {
        let mut settings = Settings::default().truncation(truncation);
        if let Some(bandlimit) = bandlimit {
            settings = settings.bandlimit(bandlimit);
        }
        watched(py, progress, |observer| GridObject::new(dimension, size, settings, observer))
            .map(Self)
    }

    #[getter]
    fn bandlimit(&self) -> f64 {
        self.0.0.bandlimit()
    }

    #[getter]
    fn count(&self) -> usize {
        self.0.0.count()
    }

    fn span(&self) -> PySpan {
        PySpan(self.0.0.span().clone().into())
    }

    fn analyze(
        &self,
        stack: &Bound<'_, PyAny>,
        output: EitherArray<'_>,
        progress: Callback,
    ) -> PyResult<()> {
        self.run(Operation::Analyze, Some(stack), output, progress)
    }

    fn synthesize(
        &self,
        coefficients: &Bound<'_, PyAny>,
        output: EitherArray<'_>,
        progress: Callback,
    ) -> PyResult<()> {
        self.run(Operation::Synthesize, Some(coefficients), output, progress)
    }

    fn expand(
        &self,
        tolerance: f64,
        stack: &Bound<'_, PyAny>,
        output: EitherArray<'_>,
        progress: Callback,
    ) -> PyResult<()> {
        self.run(Operation::Expand { tolerance }, Some(stack), output, progress)
    }

    fn rotate(
        &self,
        coefficients: EitherArray<'_>,
        angles: InArray<'_>,
        progress: Callback,
    ) -> PyResult<()> {
        self.run(Operation::Rotate { angles: angles.as_slice()? }, None, coefficients, progress)
    }

    fn rotate_by_matrix(
        &self,
        coefficients: EitherArray<'_>,
        matrices: InArray<'_>,
        progress: Callback,
    ) -> PyResult<()> {
        self.run(
            Operation::RotateByMatrix { matrices: matrices.as_slice()? },
            None,
            coefficients,
            progress,
        )
    }

    fn filter(
        &self,
        coefficients: EitherArray<'_>,
        filter: &PyFilter,
        progress: Callback,
    ) -> PyResult<()> {
        self.run(Operation::Filter(&filter.0), None, coefficients, progress)
    }

    /// Those of this ball.
    fn projections(
        &self,
        py: Python<'_>,
        disk: &Self,
        progress: Callback,
    ) -> PyResult<PyProjections> {
        watched(py, progress, |observer| self.0.projections(&disk.0, observer)).map(PyProjections)
    }

    /// Onto this disk.
    fn project(
        &self,
        by: &PyProjections,
        rotations: InArray<'_>,
        coefficients: &Bound<'_, PyAny>,
        output: EitherArray<'_>,
        progress: Callback,
    ) -> PyResult<()> {
        let operation = Operation::Project { by: &by.0, rotations: rotations.as_slice()? };
        self.run(operation, Some(coefficients), output, progress)
    }

    fn backproject(
        &self,
        by: &PyProjections,
        rotations: InArray<'_>,
        images: &Bound<'_, PyAny>,
        output: EitherArray<'_>,
        progress: Callback,
    ) -> PyResult<()> {
        let operation = Operation::Backproject { by: &by.0, rotations: rotations.as_slice()? };
        self.run(operation, Some(images), output, progress)
    }

    /// `evaluate` takes frequencies, and returns the values of `count` filters as a flat array.
    fn sample_filters(
        &self,
        count: usize,
        tolerance: f64,
        evaluate: &Bound<'_, PyAny>,
    ) -> PyResult<PyFilter> {
        let call = |frequencies: &[f64], values: &mut [f64]| {
            let returned = evaluate.call1((PyArray1::from_slice(evaluate.py(), frequencies),))?;
            let returned = returned.extract::<InArray<'_>>()?;
            values
                .iter_mut()
                .zip(returned.as_slice()?)
                .for_each(|(value, returned)| *value = *returned);
            Ok::<_, PyErr>(())
        };
        self.0.sample_filters(count, tolerance, call)?.map(PyFilter).map_err(raise)
    }

    fn filter_matrices<'py>(
        &self,
        py: Python<'py>,
        filter: &PyFilter,
    ) -> PyResult<Vec<Bound<'py, PyArray1<f64>>>> {
        let matrices = watched(py, None, |observer| self.0.filter_matrices(&filter.0, observer))?;
        Ok(matrices.into_iter().map(|matrix| PyArray1::from_vec(py, matrix)).collect())
    }
}
