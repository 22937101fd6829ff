//! What every evaluator demands of its input.

use fearless_simd::prelude::*;
use gpsf_numeric::{Real, dispatch};

use crate::error::Error;

#[inline(always)]
fn largest_radius<T: Real>() -> T {
    T::nearest(1.0 + 4.0 * T::EPSILON)
}

/// Whether `r` is in [−1, 1], give or take 4 ulp.
#[inline(always)]
pub fn is_radius<T: Real>(r: T) -> bool {
    r.size() <= largest_radius()
}

/// Fails unless `output` has the expected length.
#[inline(always)]
pub fn check_length<T>(expected: usize, output: &[T]) -> Result<(), Error> {
    if output.len() != expected {
        return Err(Error::LengthMismatch { expected, found: output.len() });
    }
    Ok(())
}

/// The position of the first input that is NaN or outside `[low, high]`.
#[inline(always)]
pub(crate) fn first_outside<S: Simd, T: Real>(
    simd: S,
    inputs: &[T],
    [low, high]: [T; 2],
) -> Option<usize> {
    let vectors = inputs.chunks_exact(T::Native::<S>::LEN);
    let mut unchecked = inputs.len() - vectors.remainder().len();
    let mut inside = <T::Native<S> as SimdBase<S>>::Mask::splat(simd, true);
    for vector in vectors {
        let vector = T::Native::<S>::from_slice(simd, vector);
        inside &= if low == -high {
            vector.abs().simd_le(high)
        } else {
            vector.simd_ge(low) & vector.simd_le(high)
        };
    }
    if inside.any_false() {
        unchecked = 0;
    }
    (unchecked..inputs.len()).find(|&at| !(low..=high).contains(&inputs[at]))
}

/// Fails unless every radius is valid, and `output` has `rows` values for each.
#[inline(always)]
pub(crate) fn check_batch<S: Simd, T: Real, U>(
    simd: S,
    radii: &[T],
    rows: usize,
    output: &[U],
) -> Result<(), Error> {
    check_length(radii.len().saturating_mul(rows), output)?;
    match first_outside(simd, radii, [-largest_radius::<T>(), largest_radius()]) {
        Some(index) => Err(Error::BadRadius { index, radius: radii[index].into() }),
        None => Ok(()),
    }
}

/// Fails as an evaluator would, unless every radius is valid.
pub fn check_radii(radii: &[f64]) -> Result<(), Error> {
    dispatch!(simd => check_batch(simd, radii, 1, radii))
}
