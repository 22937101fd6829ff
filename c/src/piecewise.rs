//! Piecewise polynomials, in both precisions.

use std::ffi::c_int;

use gpsf_runtime::internal::fit::PiecewiseExt;

use crate::buffers::Buffers;
use crate::pointers::{create, free, handle};
use crate::radial::{RadialHandle, view};
use crate::status::status;

/// Phi and Phi' as piecewise polynomials, which cost a few nanoseconds a point for any function.
pub struct PiecewiseHandle(gpsf::Piecewise<f64>);

/// A piecewise fit in single precision.
pub struct PiecewiseF32Handle(gpsf::Piecewise<f32>);

/// Creates a piecewise polynomial fit whose error is below tolerance * max|Phi|.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_new(
    phi: *const RadialHandle,
    tolerance: f64,
    fit: *mut *mut PiecewiseHandle,
) -> c_int {
    unsafe { create(fit, || Ok(PiecewiseHandle(view(phi)?.piecewise(tolerance)?))) }
}

/// Frees the fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_free(fit: *mut PiecewiseHandle) -> c_int {
    unsafe { free(fit) }
}

/// Evaluates the fit of Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_eval(
    fit: *const PiecewiseHandle,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let PiecewiseHandle(fit) = handle(fit)?;
        Buffers::new(count, radii, values).write(|radii, values| fit.eval_to_slots(radii, values))
    })
}

/// Evaluates the fit of Phi' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_derivative(
    fit: *const PiecewiseHandle,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let PiecewiseHandle(fit) = handle(fit)?;
        Buffers::new(count, radii, values)
            .write(|radii, values| fit.derivative_to_slots(radii, values))
    })
}

/// Like gpsf_piecewise_new, in single precision. The tolerance must be at least 3e-7.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_f32_new(
    phi: *const RadialHandle,
    tolerance: f64,
    fit: *mut *mut PiecewiseF32Handle,
) -> c_int {
    unsafe { create(fit, || Ok(PiecewiseF32Handle(view(phi)?.piecewise_f32(tolerance)?))) }
}

/// Frees the fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_f32_free(fit: *mut PiecewiseF32Handle) -> c_int {
    unsafe { free(fit) }
}

/// Evaluates the fit of Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_f32_eval(
    fit: *const PiecewiseF32Handle,
    count: usize,
    radii: *const f32,
    values: *mut f32,
) -> c_int {
    status(|| unsafe {
        let PiecewiseF32Handle(fit) = handle(fit)?;
        Buffers::new(count, radii, values).write(|radii, values| fit.eval_to_slots(radii, values))
    })
}

/// Evaluates the fit of Phi' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_piecewise_f32_derivative(
    fit: *const PiecewiseF32Handle,
    count: usize,
    radii: *const f32,
    values: *mut f32,
) -> c_int {
    status(|| unsafe {
        let PiecewiseF32Handle(fit) = handle(fit)?;
        Buffers::new(count, radii, values)
            .write(|radii, values| fit.derivative_to_slots(radii, values))
    })
}
