//! Sums over points of each polynomial: the transpose of summing a series at those points.

use alloc::vec;

use fearless_simd::prelude::*;
use gpsf_numeric::dispatch;

use crate::format::block::Step;
use crate::series::quantity::Prefactor;
use crate::series::together::forward::Forward;
use crate::series::vectors::load;

/// The vectors of points in flight.
const U: usize = 4;

/// Adds `Σ_i factor_i · Q_k(r_i)` to each of `moments`, where `Q_k` is a quantity of `R_k`. The radii must be valid, and
/// the polynomials must stay inside the range of f64.
pub(crate) fn add_moments(
    steps: &[Step],
    form: Prefactor,
    radii: &[f64],
    factors: &[f64],
    moments: &mut [f64],
) {
    dispatch!(simd => in_lanes(simd, steps, form, radii, factors, moments));
}

#[inline(always)]
fn in_lanes<S: Simd>(
    simd: S,
    steps: &[Step],
    form: Prefactor,
    radii: &[f64],
    factors: &[f64],
    moments: &mut [f64],
) {
    let (zero, width) = (S::f64s::splat(simd, 0.0), U * S::f64s::LEN);
    let (mut sums, mut polynomials) = (vec![zero; steps.len()], [[zero; U]; Step::RUN]);
    for (radii, factors) in radii.chunks(width).zip(factors.chunks(width)) {
        // The padding has the factor zero, and a radius at which no quantity is infinite.
        let mut forward = Forward::new(simd, form, false, &load::<S, U>(simd, radii, 1.0));
        let factors = load::<S, U>(simd, factors, 0.0);
        for (steps, sums) in steps.chunks(Step::RUN).zip(sums.chunks_mut(Step::RUN)) {
            forward.fill(simd, steps, None, &mut polynomials);
            for (sum, values) in sums.iter_mut().zip(&polynomials) {
                let mut part = values[0] * factors[0];
                for i in 1..U {
                    part = values[i].mul_add(factors[i], part);
                }
                *sum += part;
            }
        }
    }
    for (moment, sum) in moments.iter_mut().zip(sums) {
        *moment += sum.as_slice().iter().sum::<f64>();
    }
}
