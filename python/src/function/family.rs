//! The functions of one order, evaluated together.

use gpsf_generator::internal::find::{Found, Origin};
use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

use crate::choices::Quantity;
use crate::chunks::Work;
use crate::errors::Raise;
use crate::function::pickle::State;
use crate::function::radial::Radial;

/// The points of a chunk, whose rows are then copied to their places.
const CHUNK: usize = 256;

#[pyclass(frozen, sequence, module = "gpsf._native")]
pub struct Family(pub Found);

#[pymethods]
impl Family {
    #[new]
    fn new(state: State, is_interpolated: bool) -> PyResult<Self> {
        let origin = if is_interpolated { Origin::Interpolated } else { Origin::Stored };
        Ok(Self(Found { functions: state.restore()?, origin }))
    }

    fn __getnewargs__(&self) -> (State, bool) {
        (State::of(&self.0.functions), self.0.origin == Origin::Interpolated)
    }

    fn __len__(&self) -> usize {
        self.0.functions.len()
    }

    fn radial(&self, index: usize) -> PyResult<Radial> {
        self.0.functions.family().radial(index).map(Radial::copy).map_err(Raise::raise)
    }

    fn evaluate(
        &self,
        quantity: Quantity,
        radii: PyReadonlyArray1<'_, f64>,
        mut rows: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        let (py, radii, rows) = (radii.py(), radii.as_slice()?, rows.as_slice_mut()?);
        let functions = &self.0.functions;
        // A coefficient costs one FMA, where a term of a Clenshaw sum costs three.
        let terms = functions.coefficients.len() / 3 + functions.steps.len();
        let work = Work { inputs: 1, outputs: functions.len(), terms };
        if work.is_brief(radii.len()) {
            return py
                .detach(|| self.0.rows_into(quantity.into(), radii, rows))
                .map_err(Raise::raise);
        }

        let mut buffer = vec![0.0; functions.len() * CHUNK];
        work.in_turns(py, radii.len(), CHUNK, |points| {
            let pieces = &mut buffer[..functions.len() * points.len()];
            self.0.rows_into(quantity.into(), &radii[points.clone()], pieces)?;
            for (row, piece) in rows.chunks_mut(radii.len()).zip(pieces.chunks(points.len())) {
                row[points.clone()].copy_from_slice(piece);
            }
            Ok(())
        })
    }
}
