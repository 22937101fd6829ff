//! One function.

use std::ffi::c_int;

use gpsf_runtime::internal::function::OwnedFamily;
use gpsf_runtime::internal::shooting::rim_value;

use crate::pointers::{Batch, buffer, create, free, give, handle};
use crate::status::{Failure, GPSF_ERROR_ARGUMENT, status};
use crate::table::{Table, find};

/// For gpsf_radial_eigenvalue: chi, of the differential operator. It is negative.
pub const GPSF_CHI: c_int = 0;
/// gamma, of the finite Hankel transform. Its sign is (-1)^n.
pub const GPSF_GAMMA: c_int = 1;
/// beta = gamma c^(-(D-1)/2).
pub const GPSF_BETA: c_int = 2;
/// |alpha|, where alpha = i^N (2 pi)^(D/2) beta is that of the Fourier transform on the ball.
pub const GPSF_ALPHA_ABS: c_int = 3;
/// |nu| = sqrt(c) |gamma|. Its square is the share of the energy inside the band.
pub const GPSF_NU_ABS: c_int = 4;
/// The leakage 1 - |nu|^2, to 1e-10 of itself.
pub const GPSF_LEAKAGE: c_int = 5;
/// log10 |gamma|, even where gamma underflows.
pub const GPSF_LOG10_GAMMA: c_int = 6;
/// log10 of the leakage, even where that underflows.
pub const GPSF_LOG10_LEAKAGE: c_int = 7;
/// Phi(1), to relative precision however small.
pub const GPSF_RIM_VALUE: c_int = 8;

/// The radial function Phi of one (D, c, N, n).
pub struct Radial(pub(crate) OwnedFamily);

#[inline(always)]
pub(crate) unsafe fn view<'a>(phi: *const Radial) -> Result<gpsf::Radial<'a>, Failure> {
    Ok(unsafe { handle(phi) }?.0.radial(0))
}

unsafe fn evaluate(
    phi: *const Radial,
    batch: Batch<f64>,
    fill: impl FnOnce(gpsf::Radial<'_>, &[f64], &mut [f64]) -> Result<(), gpsf::Error>,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        batch.run(1, |inputs, values| fill(phi, inputs, values))
    })
}

/// The function (D, c, N, n): as stored, or else from a range of bandlimits, or without a table, solved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_new(
    table: *const Table,
    dimension: c_int,
    bandlimit: f64,
    order: c_int,
    index: c_int,
    phi: *mut *mut Radial,
) -> c_int {
    unsafe { create(phi, || find(table, dimension, bandlimit, order, Some(index)).map(Radial)) }
}

/// Frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_free(phi: *mut Radial) -> c_int {
    unsafe { free(phi) }
}

/// Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_eval(
    phi: *const Radial,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    unsafe {
        evaluate(phi, Batch { count, input: radii, output: values }, |phi, radii, values| {
            phi.eval_into(radii, values)
        })
    }
}

/// Phi' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_derivative(
    phi: *const Radial,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    unsafe {
        evaluate(phi, Batch { count, input: radii, output: values }, |phi, radii, values| {
            phi.derivative_into(radii, values)
        })
    }
}

/// Phi'' at `count` radii in [-1, 1]. A call has a set-up of some microseconds, so give it many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_second_derivative(
    phi: *const Radial,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    unsafe {
        evaluate(phi, Batch { count, input: radii, output: values }, |phi, radii, values| {
            phi.second_derivative_into(radii, values)
        })
    }
}

/// Phi to relative precision, in its tails and outside the ball, at `count` radii of up to 1e12. It has such a set-up
/// too. A value that is too large for a double is an error that may leave the others written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_extended(
    phi: *const Radial,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    unsafe {
        evaluate(phi, Batch { count, input: radii, output: values }, |phi, radii, values| {
            phi.extended().eval_into(radii, values)
        })
    }
}

/// The integral of Phi(s) |s|^(D-1) from 0 to each of `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_integral(
    phi: *const Radial,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    unsafe {
        evaluate(phi, Batch { count, input: radii, output: values }, |phi, radii, values| {
            phi.integral(&mut vec![0.0; phi.coefficients().end_index()])?.eval_into(radii, values)
        })
    }
}

/// The Fourier transform of the function cut off at the rim, alpha Phi(k/c) / i^N, at `count` frequencies k.
/// For D = 1 and N = 0 that is the integral of cos(kx) Phi(x) over [-1, 1]. Past c it is far slower.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_fourier_transform(
    phi: *const Radial,
    count: usize,
    frequencies: *const f64,
    values: *mut f64,
) -> c_int {
    unsafe {
        evaluate(
            phi,
            Batch { count, input: frequencies, output: values },
            |phi, frequencies, values| {
                if frequencies.iter().all(|k| k.abs() <= phi.bandlimit()) {
                    phi.fourier_transform_into(frequencies, values)
                } else {
                    phi.extended().fourier_transform_into(frequencies, values)
                }
            },
        )
    }
}

/// The eigenvalue that `which` names, from GPSF_CHI to GPSF_RIM_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_eigenvalue(
    phi: *const Radial,
    which: c_int,
    value: *mut f64,
) -> c_int {
    let pick = |phi: gpsf::Radial<'_>, values: gpsf::Eigenvalues| match which {
        GPSF_CHI => Ok(values.chi()),
        GPSF_GAMMA => Ok(values.gamma()),
        GPSF_BETA => Ok(values.beta()),
        GPSF_ALPHA_ABS => Ok(values.alpha_abs()),
        GPSF_NU_ABS => Ok(values.nu_abs()),
        GPSF_LEAKAGE => Ok(values.leakage()),
        GPSF_LOG10_GAMMA => Ok(values.log10_gamma()),
        GPSF_LOG10_LEAKAGE => Ok(values.log10_leakage()),
        GPSF_RIM_VALUE => Ok(rim_value(&phi).to_f64()),
        _ => Err(Failure::new(GPSF_ERROR_ARGUMENT, format_args!("{which} names no eigenvalue"))),
    };
    unsafe { give(value, || view(phi).and_then(|phi| pick(phi, phi.eigenvalues()))) }
}

/// How many coefficients Phi has in the normalised Zernike polynomials, from k = 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_coefficient_count(
    phi: *const Radial,
    count: *mut usize,
) -> c_int {
    unsafe { give(count, || Ok(view(phi)?.coefficients().end_index())) }
}

/// The first `count` of them. Those that are negligible are zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_coefficients(
    phi: *const Radial,
    count: usize,
    coefficients: *mut f64,
) -> c_int {
    status(|| unsafe {
        let (h, output) = (view(phi)?.coefficients(), buffer(coefficients, count, "the output")?);
        (0..count).for_each(|k| output.add(k).write(h.get(k)));
        Ok(())
    })
}
