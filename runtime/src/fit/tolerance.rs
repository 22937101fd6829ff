//! How a tolerance out of reach, and a function too large for its precision, are refused.

use crate::error::Error;
use crate::numeric::real::Real;

/// The error that names the next number of two digits above `least`.
pub fn out_of_reach(tolerance: f64, least: f64) -> Error {
    let mut scale = 1.0;
    while least * scale < 10.0 && scale < 1e300 {
        scale *= 10.0;
    }
    Error::BadTolerance { tolerance, least: (libm::floor(least * scale) + 1.0) / scale }
}

/// Fails unless `tolerance` is at least `least`.
pub fn check_tolerance(tolerance: f64, least: f64) -> Result<(), Error> {
    if tolerance >= least { Ok(()) } else { Err(out_of_reach(tolerance, least)) }
}

/// Fails unless `T` can hold numbers up to `size`, and a fit's overshoot.
pub fn check_size<T: Real>(size: f64) -> Result<(), Error> {
    if T::IS_SINGLE && 1.01 * size > T::MAX {
        return Err(Error::TooLargeForF32 { size });
    }
    Ok(())
}
