//! What every evaluator demands of its input.

use crate::error::Error;

const LARGEST_RADIUS: f64 = 1.0 + 4.0 * f64::EPSILON;

/// Whether `r` is in [−1, 1], give or take 4 ulp.
#[inline(always)]
pub fn is_radius(r: f64) -> bool {
    r.abs() <= LARGEST_RADIUS
}

#[inline(always)]
pub(crate) fn check_length(expected: usize, output: &[f64]) -> Result<(), Error> {
    if output.len() != expected {
        return Err(Error::LengthMismatch { expected, found: output.len() });
    }
    Ok(())
}

/// Fails unless every radius is valid, and `output` has `rows` values for each.
#[inline(always)]
pub(crate) fn check_batch(radii: &[f64], rows: usize, output: &[f64]) -> Result<(), Error> {
    check_length(radii.len().saturating_mul(rows), output)?;
    // No early exit, so that the compiler makes it a vector loop.
    if radii.iter().fold(true, |all, &r| all & is_radius(r)) {
        return Ok(());
    }
    let index = radii.iter().take_while(|&&r| is_radius(r)).count();
    Err(Error::BadRadius { index, radius: radii[index] })
}
