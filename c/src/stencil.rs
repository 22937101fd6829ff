//! Stencils, in both precisions.

use std::ffi::c_int;

use gpsf_runtime::internal::fit::StencilExt;

use crate::buffers::Buffers;
use crate::pointers::{create, free, give, handle, whole};
use crate::radial::{RadialHandle, profile};
use crate::status::status;

/// The weights that a point gives to w cells of a grid. For an offset t in [0, 1], weight j is Phi(-1 + 2 (j + t) / w).
pub struct StencilHandle(gpsf::Stencil<f64>);

/// A stencil in single precision.
pub struct StencilF32Handle(gpsf::Stencil<f32>);

/// Creates a stencil of `width` cells, from 2 to 32, whose error is below tolerance * max|Phi|.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_new(
    phi: *const RadialHandle,
    width: c_int,
    tolerance: f64,
    stencil: *mut *mut StencilHandle,
) -> c_int {
    unsafe { gpsf_stencil_new_with_profile(phi, 0, width, tolerance, stencil) }
}

/// Like gpsf_stencil_new, with the `flags` of gpsf_radial_profile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_new_with_profile(
    phi: *const RadialHandle,
    flags: c_int,
    width: c_int,
    tolerance: f64,
    stencil: *mut *mut StencilHandle,
) -> c_int {
    unsafe {
        create(stencil, || {
            Ok(StencilHandle(profile(phi, flags)?.stencil(whole(width, "width")?, tolerance)?))
        })
    }
}

/// Frees the stencil.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_free(stencil: *mut StencilHandle) -> c_int {
    unsafe { free(stencil) }
}

/// Gives the distance between rows of weights, which is the width rounded up to a multiple of 4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_stride(
    stencil: *const StencilHandle,
    stride: *mut usize,
) -> c_int {
    unsafe { give(stride, || Ok(handle(stencil)?.0.stride())) }
}

/// Writes a row of values of Phi for each of `count` offsets, so count * stride weights in all. The padding is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_eval(
    stencil: *const StencilHandle,
    count: usize,
    offsets: *const f64,
    weights: *mut f64,
) -> c_int {
    status(|| unsafe {
        let StencilHandle(stencil) = handle(stencil)?;
        Buffers::new(count, offsets, weights)
            .each(1, stencil.stride())
            .write(|offsets, weights| stencil.eval_to_slots(offsets, weights))
    })
}

/// Like gpsf_stencil_eval, for Phi', the derivative in r.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_derivative(
    stencil: *const StencilHandle,
    count: usize,
    offsets: *const f64,
    weights: *mut f64,
) -> c_int {
    status(|| unsafe {
        let StencilHandle(stencil) = handle(stencil)?;
        Buffers::new(count, offsets, weights)
            .each(1, stencil.stride())
            .write(|offsets, weights| stencil.derivative_to_slots(offsets, weights))
    })
}

/// Like gpsf_stencil_new, in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_new(
    phi: *const RadialHandle,
    width: c_int,
    tolerance: f64,
    stencil: *mut *mut StencilF32Handle,
) -> c_int {
    unsafe { gpsf_stencil_f32_new_with_profile(phi, 0, width, tolerance, stencil) }
}

/// Like gpsf_stencil_f32_new, with the `flags` of gpsf_radial_profile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_new_with_profile(
    phi: *const RadialHandle,
    flags: c_int,
    width: c_int,
    tolerance: f64,
    stencil: *mut *mut StencilF32Handle,
) -> c_int {
    unsafe {
        create(stencil, || {
            Ok(StencilF32Handle(profile(phi, flags)?.stencil(whole(width, "width")?, tolerance)?))
        })
    }
}

/// Frees the stencil.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_free(stencil: *mut StencilF32Handle) -> c_int {
    unsafe { free(stencil) }
}

/// Gives the distance between rows of weights, which is the width rounded up to a multiple of 4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_stride(
    stencil: *const StencilF32Handle,
    stride: *mut usize,
) -> c_int {
    unsafe { give(stride, || Ok(handle(stencil)?.0.stride())) }
}

/// Writes a row of values of Phi for each of `count` offsets, so count * stride weights in all. The padding is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_eval(
    stencil: *const StencilF32Handle,
    count: usize,
    offsets: *const f32,
    weights: *mut f32,
) -> c_int {
    status(|| unsafe {
        let StencilF32Handle(stencil) = handle(stencil)?;
        Buffers::new(count, offsets, weights)
            .each(1, stencil.stride())
            .write(|offsets, weights| stencil.eval_to_slots(offsets, weights))
    })
}

/// Like gpsf_stencil_f32_eval, for Phi', the derivative in r.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_derivative(
    stencil: *const StencilF32Handle,
    count: usize,
    offsets: *const f32,
    weights: *mut f32,
) -> c_int {
    status(|| unsafe {
        let StencilF32Handle(stencil) = handle(stencil)?;
        Buffers::new(count, offsets, weights)
            .each(1, stencil.stride())
            .write(|offsets, weights| stencil.derivative_to_slots(offsets, weights))
    })
}
