//! One function.

use std::ffi::c_int;

use gpsf::{Harmonics, OwnedRadial};
use gpsf_runtime::internal::function::{Shaping, check_no_weight};
use gpsf_runtime::internal::shooting::rim_value;

use crate::buffers::{Buffers, copy_out, slots};
use crate::pointers::{create, free, give, handle, whole};
use crate::status::{Failure, GPSF_ERROR_ARGUMENT, status};
use crate::table::{TableHandle, key, source};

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
/// The leakage 1 - |nu|^2, to 1e-10 of itself. It is an error for a function with a weight.
pub const GPSF_LEAKAGE: c_int = 5;
/// log10 |gamma|, even where gamma underflows.
pub const GPSF_LOG10_GAMMA: c_int = 6;
/// log10 of the leakage, even where that underflows.
pub const GPSF_LOG10_LEAKAGE: c_int = 7;
/// Phi(1), to relative precision however small.
pub const GPSF_RIM_VALUE: c_int = 8;

/// A flag of a profile: multiply Phi by its weight (1 - r^2)^mu. That gives the gridding kernel of radio astronomy.
pub const GPSF_TAPERED: c_int = 1;
/// A flag of a profile: divide by Phi(0), so that the profile is 1 at the origin. This needs N = 0.
pub const GPSF_UNIT_AT_ORIGIN: c_int = 2;

/// The radial function Phi of one (D, c, N, n).
pub struct RadialHandle(pub(crate) OwnedRadial);

#[inline(always)]
pub(crate) unsafe fn view<'a>(phi: *const RadialHandle) -> Result<gpsf::Radial<'a>, Failure> {
    Ok(unsafe { handle(phi) }?.0.view())
}

pub(crate) unsafe fn profile<'a>(
    phi: *const RadialHandle,
    flags: c_int,
) -> Result<gpsf::Profile<'a>, Failure> {
    if flags & !(GPSF_TAPERED | GPSF_UNIT_AT_ORIGIN) != 0 {
        return Err(Failure::new(
            GPSF_ERROR_ARGUMENT,
            format_args!("{flags} is not a sum of GPSF_TAPERED and GPSF_UNIT_AT_ORIGIN"),
        ));
    }
    let shaping = Shaping {
        tapered: flags & GPSF_TAPERED != 0,
        unit_at_origin: flags & GPSF_UNIT_AT_ORIGIN != 0,
    };
    Ok(shaping.of(unsafe { view(phi) }?)?)
}

/// The function (D, c, N, n): as stored, or else from a range of bandlimits, or without a table, solved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_new(
    table: *const TableHandle,
    dimension: c_int,
    bandlimit: f64,
    order: c_int,
    index: c_int,
    phi: *mut *mut RadialHandle,
) -> c_int {
    unsafe { gpsf_radial_new_with_weight(table, dimension, bandlimit, 0.0, order, index, phi) }
}

/// The same for the function with the weight (1 - r^2)^mu, where mu is a multiple of 0.5 from 0 to 200. The weight is in
/// the integral equation and in the norm. With a large weight and a large n, Phi may be infinite near r = 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_new_with_weight(
    table: *const TableHandle,
    dimension: c_int,
    bandlimit: f64,
    weight: f64,
    order: c_int,
    index: c_int,
    phi: *mut *mut RadialHandle,
) -> c_int {
    unsafe {
        create(phi, || {
            let (key, index) = (key(dimension, bandlimit, weight, order)?, whole(index, "n")?);
            Ok(RadialHandle(source(table)?.radial(key, index)?))
        })
    }
}

/// Frees it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_free(phi: *mut RadialHandle) -> c_int {
    unsafe { free(phi) }
}

/// Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_eval(
    phi: *const RadialHandle,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        Buffers::new(count, radii, values).at_radii(|radii, values| phi.eval_into(radii, values))
    })
}

/// Phi' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_derivative(
    phi: *const RadialHandle,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        Buffers::new(count, radii, values)
            .at_radii(|radii, values| phi.derivative_into(radii, values))
    })
}

/// The weighted function |r|^((D-1)/2) Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_weighted(
    phi: *const RadialHandle,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        Buffers::new(count, radii, values)
            .at_radii(|radii, values| phi.weighted_into(radii, values))
    })
}

/// Its derivative. For D = 2 and N = 0 that is infinite at the origin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_weighted_derivative(
    phi: *const RadialHandle,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        Buffers::new(count, radii, values)
            .at_radii(|radii, values| phi.weighted_derivative_into(radii, values))
    })
}

/// A profile of Phi at `count` radii in [-1, 1]. `flags` is 0, GPSF_TAPERED, GPSF_UNIT_AT_ORIGIN, or their sum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_profile(
    phi: *const RadialHandle,
    flags: c_int,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let profile = profile(phi, flags)?;
        Buffers::new(count, radii, values)
            .at_radii(|radii, values| profile.eval_into(radii, values))
    })
}

/// The zeros of Phi between 0 and 1, ascending. There are n of them, and `count` must be n.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_roots(
    phi: *const RadialHandle,
    count: usize,
    roots: *mut f64,
) -> c_int {
    status(|| unsafe { copy_out(&view(phi)?.roots(), count, roots) })
}

/// Phi'' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_second_derivative(
    phi: *const RadialHandle,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        Buffers::new(count, radii, values)
            .through_a_copy(|radii, values| phi.second_derivative_into(radii, values))
    })
}

/// Phi to relative precision, in its tails and outside the ball, at `count` radii of up to 1e12. A call has a set-up
/// of some microseconds, so give it many radii. A value that is too large for a double is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_extended(
    phi: *const RadialHandle,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        Buffers::new(count, radii, values)
            .through_a_copy(|radii, values| phi.extended().eval_into(radii, values))
    })
}

/// The same for Phi'.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_extended_derivative(
    phi: *const RadialHandle,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        Buffers::new(count, radii, values)
            .through_a_copy(|radii, values| phi.extended().derivative_into(radii, values))
    })
}

/// The integral of Phi(s) |s|^(D-1) from 0 to each of `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_integral(
    phi: *const RadialHandle,
    count: usize,
    radii: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        let mut buffer = vec![0.0; phi.coefficients().end_index()];
        let integral = phi.integral(&mut buffer)?;
        Buffers::new(count, radii, values)
            .at_radii(|radii, values| integral.eval_into(radii, values))
    })
}

/// The Fourier transform of the function cut off at the rim, alpha Phi(k/c) / i^N, at `count` frequencies k.
/// For D = 1 and N = 0 that is the integral of cos(kx) Phi(x) over [-1, 1]. Past c it is far slower.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_fourier_transform(
    phi: *const RadialHandle,
    count: usize,
    frequencies: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        Buffers::new(count, frequencies, values).through_a_copy(|frequencies, values| {
            if frequencies.iter().all(|k| k.abs() <= phi.bandlimit()) {
                phi.fourier_transform_into(frequencies, values)
            } else {
                phi.extended().fourier_transform_into(frequencies, values)
            }
        })
    })
}

/// How many real spherical harmonics have the degree N in D dimensions. More than a million is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_harmonic_count(
    dimension: c_int,
    order: c_int,
    harmonics: *mut usize,
) -> c_int {
    unsafe {
        give(harmonics, || Ok(Harmonics::new(whole(dimension, "D")?, whole(order, "N")?)?.len()))
    }
}

/// The whole function psi, which is Phi times each harmonic, at `count` points in the unit ball. Coordinate j of point i
/// is points[i * D + j], and its harmonic m is values[i * harmonics + m], with the count from gpsf_harmonic_count.
/// In D = 2 the harmonics are the cosine and the sine. In D = 3 they are m = 0, and then the cosine and sine of each m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_ball(
    phi: *const RadialHandle,
    count: usize,
    points: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        let harmonics = Harmonics::new(phi.dimension(), phi.order())?.len();
        Buffers::new(count, points, values)
            .each(phi.dimension(), harmonics)
            .through_a_copy(|points, values| phi.ball_into(points, values))
    })
}

/// The same to relative precision, at points inside or outside the ball, as for gpsf_radial_extended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_extended_ball(
    phi: *const RadialHandle,
    count: usize,
    points: *const f64,
    values: *mut f64,
) -> c_int {
    status(|| unsafe {
        let phi = view(phi)?;
        let harmonics = Harmonics::new(phi.dimension(), phi.order())?.len();
        Buffers::new(count, points, values)
            .each(phi.dimension(), harmonics)
            .through_a_copy(|points, values| phi.extended().ball_into(points, values))
    })
}

/// The eigenvalue that `which` names, from GPSF_CHI to GPSF_RIM_VALUE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_eigenvalue(
    phi: *const RadialHandle,
    which: c_int,
    value: *mut f64,
) -> c_int {
    let pick = |phi: gpsf::Radial<'_>, values: gpsf::Eigenvalues| match which {
        GPSF_CHI => Ok(values.chi()),
        GPSF_GAMMA => Ok(values.gamma()),
        GPSF_BETA => Ok(values.beta()),
        GPSF_ALPHA_ABS => Ok(values.alpha_abs()),
        GPSF_NU_ABS => Ok(values.nu_abs()),
        GPSF_LEAKAGE => Ok(check_no_weight(phi.weight()).map(|()| values.leakage())?),
        GPSF_LOG10_GAMMA => Ok(values.log10_gamma()),
        GPSF_LOG10_LEAKAGE => Ok(check_no_weight(phi.weight()).map(|()| values.log10_leakage())?),
        GPSF_RIM_VALUE => Ok(rim_value(&phi).to_f64()),
        _ => Err(Failure::new(GPSF_ERROR_ARGUMENT, format_args!("{which} names no eigenvalue"))),
    };
    unsafe { give(value, || view(phi).and_then(|phi| pick(phi, phi.eigenvalues()))) }
}

/// How many coefficients Phi has in the normalised Zernike polynomials, from k = 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_coefficient_count(
    phi: *const RadialHandle,
    count: *mut usize,
) -> c_int {
    unsafe { give(count, || Ok(view(phi)?.coefficients().end_index())) }
}

/// The first `count` of them. Those that are negligible are zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpsf_radial_coefficients(
    phi: *const RadialHandle,
    count: usize,
    coefficients: *mut f64,
) -> c_int {
    status(|| unsafe {
        let (h, output) = (view(phi)?.coefficients(), slots(coefficients, count)?);
        output.iter_mut().enumerate().for_each(|(k, slot)| slot.set(h.get(k)));
        Ok(())
    })
}
