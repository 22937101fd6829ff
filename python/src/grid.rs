//! A basis on a grid of pixels or voxels.

use gpsf_transform::internal::{new_until, run_until};
use gpsf_transform::{GridBasis, Sample, Settings};
use numpy::{Element, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

use crate::choices::{Direction, Shape};
use crate::work::stoppable;

#[pyclass(frozen, module = "gpsf._native")]
pub struct Grid(GridBasis);

/// An array to be written, in either precision.
#[derive(FromPyObject)]
enum Output<'py> {
    Single(PyReadwriteArray1<'py, f32>),
    Double(PyReadwriteArray1<'py, f64>),
}

impl Grid {
    fn run<T: Sample + Element>(
        &self,
        direction: Direction,
        input: &Bound<'_, PyAny>,
        output: &mut [T],
    ) -> PyResult<()> {
        let array = input.extract::<PyReadonlyArray1<'_, T>>()?;
        let values = array.as_slice()?;
        stoppable(input.py(), |stop| run_until(&self.0, direction.into(), values, output, stop))
    }

    fn turn<T: Sample>(
        &self,
        py: Python<'_>,
        coefficients: &mut [T],
        angles: &[f64],
    ) -> PyResult<()> {
        stoppable(py, |_| self.0.rotate(coefficients, angles))
    }
}

#[pymethods]
impl Grid {
    #[new]
    fn new(
        py: Python<'_>,
        shape: Shape,
        size: usize,
        bandlimit: Option<f64>,
        truncation: f64,
    ) -> PyResult<Self> {
        let mut settings = Settings::default().truncation(truncation);
        if let Some(bandlimit) = bandlimit {
            settings = settings.bandlimit(bandlimit);
        }
        stoppable(py, |stop| new_until(shape.into(), size, settings, stop)).map(Self)
    }

    #[getter]
    fn bandlimit(&self) -> f64 {
        self.0.bandlimit()
    }

    #[getter]
    fn count(&self) -> usize {
        self.0.count()
    }

    fn indices<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        PyArray1::from_iter(py, self.0.indices().flatten().map(|index| index as i64))
    }

    fn transform(
        &self,
        direction: Direction,
        input: &Bound<'_, PyAny>,
        output: Output<'_>,
    ) -> PyResult<()> {
        match output {
            Output::Single(mut output) => self.run(direction, input, output.as_slice_mut()?),
            Output::Double(mut output) => self.run(direction, input, output.as_slice_mut()?),
        }
    }

    fn rotate(&self, coefficients: Output<'_>, angles: PyReadonlyArray1<'_, f64>) -> PyResult<()> {
        match coefficients {
            Output::Single(mut values) => {
                self.turn(angles.py(), values.as_slice_mut()?, angles.as_slice()?)
            }
            Output::Double(mut values) => {
                self.turn(angles.py(), values.as_slice_mut()?, angles.as_slice()?)
            }
        }
    }
}
