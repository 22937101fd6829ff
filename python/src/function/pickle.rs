//! Functions as pickles hold them: the bytes that the C library saves too, or in an older pickle, plain values.

use gpsf_bindings::{FailureKind, OldPickle, Saved};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::raise;
use crate::work::briefly;

/// The first argument of a constructor.
#[derive(FromPyObject)]
pub enum Pickled {
    Saved(PyBackedBytes),
    /// `(D, c, N, n)`, `plain_steps`, the leakage if known, and the bytes of the functions, coefficients, steps and exponents.
    /// Two more arguments say whether they are interpolated, and give `μ`. It has no checksum.
    Unchecked((usize, f64, usize, usize), usize, Vec<f64>, [Vec<u8>; 4]),
}

/// The arguments that a pickle gives to the constructor of an object.
pub fn arguments(object: &impl Saved) -> PyResult<(Vec<u8>,)> {
    Ok((object.save().map_err(raise)?,))
}

impl Pickled {
    /// The object, which an error calls by `name`.
    pub fn load<T: Saved>(
        self,
        name: &str,
        is_interpolated: Option<bool>,
        weight: f64,
    ) -> PyResult<T> {
        let object = briefly(|| match self {
            Self::Saved(bytes) => T::load(&bytes),
            Self::Unchecked(
                case,
                plain_steps,
                leakages,
                [functions, coefficients, steps, exponents],
            ) => {
                let arrays = [
                    &coefficients,
                    bytemuck::cast_slice(&leakages),
                    &functions,
                    &steps,
                    &exponents,
                ];
                T::load(
                    &OldPickle { case, weight, is_interpolated, plain_steps, arrays }.migrate()?,
                )
            }
        });
        object.map_err(|failure| match failure.kind {
            FailureKind::Damaged => PyValueError::new_err(format!("the pickled {name} is damaged")),
            _ => raise(failure),
        })
    }
}
