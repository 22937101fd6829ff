//! Functions as plain Python values, and back. Pickles outlive releases, so the order of the fields is fixed.

use gpsf_generator::internal::grid::check_key;
use gpsf_runtime::internal::function::OwnedFamily;
use gpsf_runtime::internal::limits::MAX_COUNT;
use gpsf_runtime::internal::series::Key;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// `(D, c, N, n)`.
#[derive(FromPyObject, IntoPyObject)]
pub struct Case(usize, f64, usize, usize);

/// The case, `plain_steps`, the leakage if known, and the bytes of the functions, coefficients, steps and exponents.
#[derive(FromPyObject, IntoPyObject)]
pub struct State(Case, usize, Vec<f64>, [Vec<u8>; 4]);

fn words<T: bytemuck::Pod>(bytes: &[u8]) -> Vec<T> {
    bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect()
}

impl State {
    /// That of one function, or of several whose indices follow on from the first.
    pub fn of(family: &OwnedFamily) -> Self {
        let Key { dimension, bandlimit, order } = family.key;
        let case = Case(dimension, bandlimit, order, family.indices[0]);
        let [coefficients, _, functions, steps, exponents] = family.block().arrays();
        let arrays = [functions, coefficients, steps, exponents].map(Vec::from);
        Self(case, family.plain_steps, family.leakages.clone(), arrays)
    }

    pub fn restore(self) -> PyResult<OwnedFamily> {
        let Self(case, plain_steps, leakages, arrays) = self;
        let Case(dimension, bandlimit, order, index) = case;
        let [functions, coefficients, steps, exponents] = arrays;
        let functions = words(&functions);
        let family = OwnedFamily {
            key: Key { dimension, bandlimit, order },
            indices: (index..index.saturating_add(functions.len())).collect(),
            coefficients: words(&coefficients),
            leakages,
            functions,
            steps: words(&steps),
            exponents: words(&exponents),
            plain_steps,
        };

        let is_within_limits = check_key(family.key).is_ok() && index < MAX_COUNT;
        if !(is_within_limits && !family.is_empty() && family.block().is_sound()) {
            return Err(PyValueError::new_err("the pickled function is damaged"));
        }
        Ok(family)
    }
}
