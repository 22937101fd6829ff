//! Stencils, in both precisions.

use std::ffi::c_int;

use crate::pointers::{Batch, create, free, give, handle, whole};
use crate::radial::{Radial, view};
use crate::status::status;

/// All the weights that a point gives to w cells of a grid: for an offset t in [0, 1], Phi(-1 + 2 (j + t) / w).
pub struct Stencil(gpsf::Stencil<f64>);

/// The same in single precision.
pub struct StencilF32(gpsf::Stencil<f32>);

/// A stencil of `width` cells, from 2 to 32, whose error is below tolerance * max|Phi|.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_new(
    phi: *const Radial,
    width: c_int,
    tolerance: f64,
    stencil: *mut *mut Stencil,
) -> c_int {
    unsafe {
        create(stencil, || Ok(Stencil(view(phi)?.stencil(whole(width, "width")?, tolerance)?)))
    }
}

/// Frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_free(stencil: *mut Stencil) -> c_int {
    unsafe { free(stencil) }
}

/// The distance between rows: the width rounded up to a multiple of 4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_stride(stencil: *const Stencil, stride: *mut usize) -> c_int {
    unsafe { give(stride, || Ok(handle(stencil)?.0.stride())) }
}

/// A row of Phi for each of `count` offsets, into count * stride weights. The padding is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_eval(
    stencil: *const Stencil,
    count: usize,
    offsets: *const f64,
    weights: *mut f64,
) -> c_int {
    status(|| unsafe {
        let Stencil(stencil) = handle(stencil)?;
        Batch { count, input: offsets, output: weights }
            .run(stencil.stride(), |offsets, weights| stencil.eval_into(offsets, weights))
    })
}

/// The same for Phi', the derivative in r.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_derivative(
    stencil: *const Stencil,
    count: usize,
    offsets: *const f64,
    weights: *mut f64,
) -> c_int {
    status(|| unsafe {
        let Stencil(stencil) = handle(stencil)?;
        Batch { count, input: offsets, output: weights }
            .run(stencil.stride(), |offsets, weights| stencil.derivative_into(offsets, weights))
    })
}

/// The same in single precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_new(
    phi: *const Radial,
    width: c_int,
    tolerance: f64,
    stencil: *mut *mut StencilF32,
) -> c_int {
    unsafe {
        create(stencil, || Ok(StencilF32(view(phi)?.stencil(whole(width, "width")?, tolerance)?)))
    }
}

/// Frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_free(stencil: *mut StencilF32) -> c_int {
    unsafe { free(stencil) }
}

/// The distance between rows: the width rounded up to a multiple of 4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_stride(
    stencil: *const StencilF32,
    stride: *mut usize,
) -> c_int {
    unsafe { give(stride, || Ok(handle(stencil)?.0.stride())) }
}

/// A row of Phi for each of `count` offsets, into count * stride weights. The padding is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_eval(
    stencil: *const StencilF32,
    count: usize,
    offsets: *const f32,
    weights: *mut f32,
) -> c_int {
    status(|| unsafe {
        let StencilF32(stencil) = handle(stencil)?;
        Batch { count, input: offsets, output: weights }
            .run(stencil.stride(), |offsets, weights| stencil.eval_into(offsets, weights))
    })
}

/// The same for Phi', the derivative in r.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_stencil_f32_derivative(
    stencil: *const StencilF32,
    count: usize,
    offsets: *const f32,
    weights: *mut f32,
) -> c_int {
    status(|| unsafe {
        let StencilF32(stencil) = handle(stencil)?;
        Batch { count, input: offsets, output: weights }
            .run(stencil.stride(), |offsets, weights| stencil.derivative_into(offsets, weights))
    })
}
