//! Stencils, in both precisions.

use std::ffi::c_int;

use gpsf::{Precision, Stencil};
use gpsf_bindings::Failure;

use crate::arguments::whole;
use crate::fits::{Open, PiecesView, evaluate, show_pieces};
use crate::pointers::{Handle, Input, LastUse, NewHandle, Output};
use crate::radial::{RadialHandle, shaping};

/// The weights that a point gives to w cells of a grid. For an offset t in [0, 1], weight j is Phi(-1 + 2 (j + t) / w).
pub type StencilHandle = Open<Stencil<f64>>;

/// A stencil in single precision.
pub type StencilF32Handle = Open<Stencil<f32>>;

fn make<T: Precision>(
    phi: &Handle<RadialHandle>,
    flags: c_int,
    width: c_int,
    tolerance: f64,
) -> Result<Open<Stencil<T>>, Failure> {
    let profile = shaping(flags)?.of(phi.get()?.view())?;
    Ok(profile.stencil(whole(width, "width")?, tolerance)?.into())
}

/// Creates a stencil of `width` cells, from 2 to 32, whose error is below tolerance * max|Phi|.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_new(
    phi: Handle<RadialHandle>,
    width: c_int,
    tolerance: f64,
    stencil: NewHandle<StencilHandle>,
) -> c_int {
    gpsf_stencil_new_with_profile(phi, 0, width, tolerance, stencil)
}

/// Like gpsf_stencil_new, with the `flags` of gpsf_radial_profile.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_new_with_profile(
    phi: Handle<RadialHandle>,
    flags: c_int,
    width: c_int,
    tolerance: f64,
    stencil: NewHandle<StencilHandle>,
) -> c_int {
    stencil.create(|| make(&phi, flags, width, tolerance))
}

/// Frees the stencil.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_free(stencil: LastUse<StencilHandle>) -> c_int {
    stencil.free()
}

/// Gives the distance between rows of weights, which is the width rounded up to a multiple of 4.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_stride(
    stencil: Handle<StencilHandle>,
    stride: Output<usize>,
) -> c_int {
    stride.give(|| Ok(stencil.get()?.fit.stride()))
}

/// Writes a row of values of Phi for each of `count` offsets, so count * stride weights in all. The padding is zero.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_eval(
    stencil: Handle<StencilHandle>,
    count: usize,
    offsets: Input<f64>,
    weights: Output<f64>,
) -> c_int {
    evaluate(stencil, false, (count, offsets, weights))
}

/// Like gpsf_stencil_eval, for Phi', the derivative in r.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_derivative(
    stencil: Handle<StencilHandle>,
    count: usize,
    offsets: Input<f64>,
    weights: Output<f64>,
) -> c_int {
    evaluate(stencil, true, (count, offsets, weights))
}

/// Like gpsf_stencil_new, in single precision.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_f32_new(
    phi: Handle<RadialHandle>,
    width: c_int,
    tolerance: f64,
    stencil: NewHandle<StencilF32Handle>,
) -> c_int {
    gpsf_stencil_f32_new_with_profile(phi, 0, width, tolerance, stencil)
}

/// Like gpsf_stencil_f32_new, with the `flags` of gpsf_radial_profile.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_f32_new_with_profile(
    phi: Handle<RadialHandle>,
    flags: c_int,
    width: c_int,
    tolerance: f64,
    stencil: NewHandle<StencilF32Handle>,
) -> c_int {
    stencil.create(|| make(&phi, flags, width, tolerance))
}

/// Frees the stencil.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_f32_free(stencil: LastUse<StencilF32Handle>) -> c_int {
    stencil.free()
}

/// Gives the distance between rows of weights, which is the width rounded up to a multiple of 4.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_f32_stride(
    stencil: Handle<StencilF32Handle>,
    stride: Output<usize>,
) -> c_int {
    stride.give(|| Ok(stencil.get()?.fit.stride()))
}

/// Writes a row of values of Phi for each of `count` offsets, so count * stride weights in all. The padding is zero.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_f32_eval(
    stencil: Handle<StencilF32Handle>,
    count: usize,
    offsets: Input<f32>,
    weights: Output<f32>,
) -> c_int {
    evaluate(stencil, false, (count, offsets, weights))
}

/// Like gpsf_stencil_f32_eval, for Phi', the derivative in r.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_f32_derivative(
    stencil: Handle<StencilF32Handle>,
    count: usize,
    offsets: Input<f32>,
    weights: Output<f32>,
) -> c_int {
    evaluate(stencil, true, (count, offsets, weights))
}

/// Shows the polynomials of Phi if `derivative` is 0, and those of Phi' if it is 1.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_coefficients(
    stencil: Handle<StencilHandle>,
    derivative: c_int,
    pieces: Output<PiecesView>,
) -> c_int {
    pieces.give(|| show_pieces(stencil.get()?, derivative))
}

/// Like gpsf_stencil_coefficients. The numbers are doubles here too.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_stencil_f32_coefficients(
    stencil: Handle<StencilF32Handle>,
    derivative: c_int,
    pieces: Output<PiecesView>,
) -> c_int {
    pieces.give(|| show_pieces(stencil.get()?, derivative))
}
