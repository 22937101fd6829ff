//! Functions as plain Python values, and back. Pickles outlive releases, so the order of the fields is fixed.

use gpsf::{OwnedFamily, OwnedRadial};
use gpsf_generator::internal::read::SavedBlock;
use gpsf_runtime::internal::function::{AsBlock, OwnedBlock, Provenance};
use gpsf_runtime::internal::series::Key;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// `(D, c, N, n)`.
#[derive(FromPyObject, IntoPyObject)]
pub struct Case(usize, f64, usize, usize);

/// The case, `plain_steps`, the leakage if known, and the bytes of the functions, coefficients, steps and exponents.
#[derive(FromPyObject, IntoPyObject)]
pub struct Pickled(Case, usize, Vec<f64>, [Vec<u8>; 4]);

fn damaged() -> PyErr {
    PyValueError::new_err("the pickled function is damaged")
}

impl Pickled {
    /// That of one function, or of several whose indices follow on from the first; whether they are interpolated; and `μ`.
    pub fn of(owned: &impl AsBlock) -> (Self, bool, f64) {
        let family = owned.as_block();
        let Key { dimension, bandlimit, weight, order } = family.key;
        let case = Case(dimension, bandlimit, order, family.indices[0]);
        let [coefficients, _, functions, steps, exponents] = family.block().arrays();
        let arrays = [functions, coefficients, steps, exponents].map(Vec::from);
        let pickled = Self(case, family.plain_steps, family.leakages.clone(), arrays);
        (pickled, family.provenance == Provenance::Interpolated, weight)
    }

    pub fn into_radial(self, is_interpolated: Option<bool>, weight: f64) -> PyResult<OwnedRadial> {
        Ok(self.restore(is_interpolated, weight)?.radial(0).into())
    }

    pub fn into_family(self, is_interpolated: bool, weight: f64) -> PyResult<OwnedFamily> {
        let block = self.restore(Some(is_interpolated), weight)?;
        if block.indices[0] != 0 {
            return Err(damaged());
        }
        block.into_family().ok_or_else(damaged)
    }

    /// The functions. `is_interpolated` is `None` in a pickle of one function from before that flag was written.
    fn restore(self, is_interpolated: Option<bool>, weight: f64) -> PyResult<OwnedBlock> {
        let Self(case, plain_steps, leakages, arrays) = self;
        let Case(dimension, bandlimit, order, index) = case;
        let [functions, coefficients, steps, exponents] = arrays;
        let saved = SavedBlock {
            key: Key { dimension, bandlimit, weight, order },
            provenance: Provenance::Solved,
            first_index: index,
            plain_steps,
            arrays: [
                &coefficients,
                bytemuck::cast_slice(&leakages),
                &functions,
                &steps,
                &exponents,
            ],
        };
        let mut block = saved.restore().ok_or_else(damaged)?;

        // Such a pickle shows it only by this: a range gives neither the low part of χ nor Φ(1).
        let looks_interpolated = || block.functions.iter().all(|f| f.chi[1] == 0.0 && f.rim == 0.0);
        if is_interpolated.unwrap_or_else(looks_interpolated) {
            block.provenance = Provenance::Interpolated;
        }
        Ok(block)
    }
}
