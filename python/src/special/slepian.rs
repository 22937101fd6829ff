//! Slepian's `ψ_j`. An argument outside the limits is an error, as it is everywhere but in SciPy's calls.

use gpsf_bindings::Reach;
use gpsf_bindings::sweeps::{Groups, Wanted};
use pyo3::prelude::*;

use crate::chunks::{InArray, OutArray};
use crate::errors::raise;
use crate::special::batch::run;

/// Writes the value or the derivative of each function `(j, c)`: a row at all of `x`, or else one value at an `x` of its own.
#[pyfunction]
pub fn pswf(
    functions: [InArray<'_>; 2],
    x: InArray<'_>,
    derivative: bool,
    weight: f64,
    mut values: OutArray<'_>,
) -> PyResult<()> {
    let ([js, cs], xs, values) = (&functions, x.as_slice()?, values.as_slice_mut()?);
    let wanted = if derivative { Wanted::SlepianDerivative } else { Wanted::Slepian };
    let (js, cs, mut groups) = (js.as_slice()?, cs.as_slice()?, Groups::default());
    // The weight is checked even if there is no function.
    wanted.slepian(0.0, 1.0, weight).map_err(raise)?;
    for (at, (&j, &c)) in js.iter().zip(cs).enumerate() {
        groups.add(wanted.slepian(j, c, weight).map_err(raise)?, at..at + 1).map_err(raise)?;
    }
    Reach::Space.check(1.0, xs.iter().copied()).map_err(raise)?;

    if js.len().checked_mul(xs.len()) == Some(values.len()) {
        run(x.py(), groups.in_rows(xs), wanted, [values, &mut []])
    } else {
        run(x.py(), groups.at_own_points(xs), wanted, [values, &mut []])
    }
}
