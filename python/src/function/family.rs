//! The functions of one order, evaluated together.

use gpsf_bindings::FamilyObject;
use gpsf_numeric::zeros;
use pyo3::prelude::*;

use crate::choices::PyQuantity;
use crate::chunks::{InArray, OutArray, in_turns, slots};
use crate::errors::raise;
use crate::function::pickle::{self, Pickled};
use crate::function::radial::PyRadial;
use crate::work::attempt;

/// The points of a chunk, whose rows are then copied to their places.
const CHUNK: usize = 256;

#[pyclass(frozen, sequence, module = "gpsf._native", name = "Family")]
pub struct PyFamily(pub FamilyObject);

#[pymethods]
impl PyFamily {
    #[new]
    #[pyo3(signature = (state, is_interpolated = None, weight = 0.0))]
    fn new(state: Pickled, is_interpolated: Option<bool>, weight: f64) -> PyResult<Self> {
        state.load("function", is_interpolated, weight).map(Self)
    }

    fn __getnewargs__(&self) -> PyResult<(Vec<u8>,)> {
        pickle::arguments(&self.0)
    }

    fn __len__(&self) -> usize {
        self.0.view().len()
    }

    fn radial(&self, index: usize) -> PyResult<PyRadial> {
        self.0.radial(index).map(PyRadial).map_err(raise)
    }

    fn evaluate(
        &self,
        quantity: PyQuantity,
        radii: InArray<'_>,
        mut rows: OutArray<'_>,
    ) -> PyResult<()> {
        let (py, radii, rows) = (radii.py(), radii.as_slice()?, slots(&mut rows)?);
        let work = self.0.work();
        if radii.len() <= work.turn_len() {
            return attempt(py, || self.0.rows_into(quantity.into(), radii, rows.zeroed()));
        }

        let mut buffer = zeros(work.outputs * CHUNK).map_err(raise)?;
        in_turns(py, work, [radii.len(), CHUNK], |points| {
            let pieces = &mut buffer[..work.outputs * points.len()];
            self.0.rows_into(quantity.into(), &radii[points.clone()], pieces)?;
            for (row, piece) in rows.chunks_mut(radii.len()).zip(pieces.chunks(points.len())) {
                row[points.clone()].copy(piece);
            }
            Ok(())
        })
    }
}
