//! Piecewise polynomials, in both precisions.

use std::ffi::c_int;

use gpsf::Piecewise;

use crate::fits::{Open, PiecesView, evaluate, show_pieces};
use crate::pointers::{Handle, Input, LastUse, NewHandle, Output};
use crate::radial::RadialHandle;

/// Phi and Phi' as piecewise polynomials, which cost a few nanoseconds a point for any function.
pub type PiecewiseHandle = Open<Piecewise<f64>>;

/// A piecewise fit in single precision.
pub type PiecewiseF32Handle = Open<Piecewise<f32>>;

/// Creates a piecewise polynomial fit whose error is below tolerance * max|Phi|.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_piecewise_new(
    phi: Handle<RadialHandle>,
    tolerance: f64,
    fit: NewHandle<PiecewiseHandle>,
) -> c_int {
    fit.create(|| Ok(phi.get()?.view().piecewise(tolerance)?.into()))
}

/// Frees the fit.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_piecewise_free(fit: LastUse<PiecewiseHandle>) -> c_int {
    fit.free()
}

/// Evaluates the fit of Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_piecewise_eval(
    fit: Handle<PiecewiseHandle>,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    evaluate(fit, false, (count, radii, values))
}

/// Evaluates the fit of Phi' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_piecewise_derivative(
    fit: Handle<PiecewiseHandle>,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    evaluate(fit, true, (count, radii, values))
}

/// Like gpsf_piecewise_new, in single precision. The tolerance must be at least 3e-7.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_piecewise_f32_new(
    phi: Handle<RadialHandle>,
    tolerance: f64,
    fit: NewHandle<PiecewiseF32Handle>,
) -> c_int {
    fit.create(|| Ok(phi.get()?.view().piecewise_f32(tolerance)?.into()))
}

/// Frees the fit.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_piecewise_f32_free(fit: LastUse<PiecewiseF32Handle>) -> c_int {
    fit.free()
}

/// Evaluates the fit of Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_piecewise_f32_eval(
    fit: Handle<PiecewiseF32Handle>,
    count: usize,
    radii: Input<f32>,
    values: Output<f32>,
) -> c_int {
    evaluate(fit, false, (count, radii, values))
}

/// Evaluates the fit of Phi' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_piecewise_f32_derivative(
    fit: Handle<PiecewiseF32Handle>,
    count: usize,
    radii: Input<f32>,
    values: Output<f32>,
) -> c_int {
    evaluate(fit, true, (count, radii, values))
}

/// Shows the polynomials of Phi if `derivative` is 0, and those of Phi' if it is 1.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_piecewise_coefficients(
    fit: Handle<PiecewiseHandle>,
    derivative: c_int,
    pieces: Output<PiecesView>,
) -> c_int {
    pieces.give(|| show_pieces(fit.get()?, derivative))
}

/// Like gpsf_piecewise_coefficients. The numbers are doubles here too.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_piecewise_f32_coefficients(
    fit: Handle<PiecewiseF32Handle>,
    derivative: c_int,
    pieces: Output<PiecesView>,
) -> c_int {
    pieces.give(|| show_pieces(fit.get()?, derivative))
}
