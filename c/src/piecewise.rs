//! Piecewise polynomials, in both precisions.

use std::ffi::c_int;

use crate::pointers::{Batch, create, free, handle};
use crate::radial::{Radial, view};
use crate::status::status;

/// Phi and Phi' as piecewise polynomials, which cost a few nanoseconds a point for any function.
pub struct Piecewise(gpsf::Piecewise<f64>);

/// The same in single precision.
pub struct PiecewiseF32(gpsf::Piecewise<f32>);

/// A fit whose error is below tolerance * max|Phi|.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_new(
    phi: *const Radial,
    tolerance: f64,
    fit: *mut *mut Piecewise,
) -> c_int {
    unsafe { create(fit, || Ok(Piecewise(view(phi)?.piecewise(tolerance)?))) }
}

/// Frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_free(fit: *mut Piecewise) -> c_int {
    unsafe { free(fit) }
}

/// Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_eval(
    fit: *const Piecewise,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let Piecewise(fit) = handle(fit)?;
        Batch { count, input: radii, output: values }
            .run(1, |radii, values| fit.eval_into(radii, values))
    })
}

/// Phi' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_derivative(
    fit: *const Piecewise,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let Piecewise(fit) = handle(fit)?;
        Batch { count, input: radii, output: values }
            .run(1, |radii, values| fit.derivative_into(radii, values))
    })
}

/// The same in single precision, for a tolerance of at least 3e-7.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_f32_new(
    phi: *const Radial,
    tolerance: f64,
    fit: *mut *mut PiecewiseF32,
) -> c_int {
    unsafe { create(fit, || Ok(PiecewiseF32(view(phi)?.piecewise_f32(tolerance)?))) }
}

/// Frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_f32_free(fit: *mut PiecewiseF32) -> c_int {
    unsafe { free(fit) }
}

/// Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_f32_eval(
    fit: *const PiecewiseF32,
    count: usize,
    radii: *const f32,
    values: *mut f32,
) -> c_int {
    status(|| unsafe {
        let PiecewiseF32(fit) = handle(fit)?;
        Batch { count, input: radii, output: values }
            .run(1, |radii, values| fit.eval_into(radii, values))
    })
}

/// Phi' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_f32_derivative(
    fit: *const PiecewiseF32,
    count: usize,
    radii: *const f32,
    values: *mut f32,
) -> c_int {
    status(|| unsafe {
        let PiecewiseF32(fit) = handle(fit)?;
        Batch { count, input: radii, output: values }
            .run(1, |radii, values| fit.derivative_into(radii, values))
    })
}
