//! One function.

use std::ffi::c_int;

use gpsf::Harmonics;
use gpsf_bindings::{
    Failure, PointQuantity, Property, RadialObject, RadialQuantity, Reach, Shaping, Side,
};
use gpsf_numeric::list_of;

use crate::arguments::{Arrays, run, whole};
use crate::pointers::{Handle, Input, LastUse, NewHandle, Output};
use crate::status::{status, unguarded_status};
use crate::table::{TableHandle, finder};

/// For gpsf_radial_eigenvalue: chi, the eigenvalue of the differential operator. It is negative.
pub const GPSF_CHI: c_int = 0;
/// gamma, the eigenvalue of the finite Hankel transform. Its sign is (-1)^n.
pub const GPSF_GAMMA: c_int = 1;
/// beta = gamma c^(-(D-1)/2).
pub const GPSF_BETA: c_int = 2;
/// |alpha|, where alpha = i^N (2 pi)^(D/2) beta is the eigenvalue of the Fourier transform on the ball.
pub const GPSF_ALPHA_ABS: c_int = 3;
/// |nu| = sqrt(c) |gamma|. Its square is the fraction of the energy that lies inside the band.
pub const GPSF_NU_ABS: c_int = 4;
/// The leakage 1 - |nu|^2, with a relative error of at most 1e-10. It is not defined for a function with a weight.
pub const GPSF_LEAKAGE: c_int = 5;
/// log10 |gamma|, which is accurate even if gamma underflows.
pub const GPSF_LOG10_GAMMA: c_int = 6;
/// log10 of the leakage, which is accurate even if the leakage underflows.
pub const GPSF_LOG10_LEAKAGE: c_int = 7;
/// Phi(1), the value at the boundary. It keeps its relative precision however small it is.
pub const GPSF_RIM_VALUE: c_int = 8;

/// For gpsf_radial_profile: multiply Phi by its weight (1 - r^2)^mu. This gives the gridding kernel of radio astronomy.
pub const GPSF_TAPERED: c_int = 1;
/// For gpsf_radial_profile: divide by Phi(0), so that the result is 1 at the origin. This requires N = 0.
pub const GPSF_UNIT_AT_ORIGIN: c_int = 2;

/// The radial function Phi of one (D, c, N, n).
pub type RadialHandle = RadialObject;

pub(crate) fn shaping(flags: c_int) -> Result<Shaping, Failure> {
    if flags & !(GPSF_TAPERED | GPSF_UNIT_AT_ORIGIN) != 0 {
        let message = format_args!("{flags} is not a sum of GPSF_TAPERED and GPSF_UNIT_AT_ORIGIN");
        return Err(Failure::argument(message));
    }
    Ok(Shaping {
        tapered: flags & GPSF_TAPERED != 0,
        unit_at_origin: flags & GPSF_UNIT_AT_ORIGIN != 0,
    })
}

fn property(which: c_int) -> Result<Property, Failure> {
    Ok(match which {
        GPSF_CHI => Property::Chi,
        GPSF_GAMMA => Property::Gamma,
        GPSF_BETA => Property::Beta,
        GPSF_ALPHA_ABS => Property::AlphaAbs,
        GPSF_NU_ABS => Property::NuAbs,
        GPSF_LEAKAGE => Property::Leakage,
        GPSF_LOG10_GAMMA => Property::Log10Gamma,
        GPSF_LOG10_LEAKAGE => Property::Log10Leakage,
        GPSF_RIM_VALUE => Property::RimValue,
        _ => return Err(Failure::argument(format_args!("{which} names no eigenvalue"))),
    })
}

/// [`on_radii`] in the ball, with a short cut for one radius.
#[inline(always)]
fn quantity_at(
    phi: Handle<RadialHandle>,
    quantity: RadialQuantity,
    (count, radii, mut values): Arrays,
) -> c_int {
    // At the origin, a power of the radius could raise a flag. So could a comparison of floats.
    let is_radius = |r: &f64| (1..=1f64.to_bits()).contains(&r.abs().to_bits());
    let (Some(r), Some(object)) = (radii.lone(count, &values).filter(is_radius), phi.usable())
    else {
        return on_radii(phi, Reach::Ball, quantity, (count, radii, values));
    };
    unguarded_status(values.slots(1), move |slot| slot.copy(&[object.at_in_any_mode(quantity, r)]))
}

#[inline(never)]
fn on_radii(
    phi: Handle<RadialHandle>,
    reach: Reach,
    quantity: RadialQuantity,
    arrays: Arrays,
) -> c_int {
    status(|| run(phi.get()?.quantity(reach, quantity), arrays))
}

fn on_points(
    phi: Handle<RadialHandle>,
    reach: Reach,
    wanted: PointQuantity,
    arrays: Arrays,
) -> c_int {
    status(|| run(phi.get()?.psi(reach, Side::Space, wanted)?, arrays))
}

/// Creates the function (D, c, N, n). It is copied from the table, or interpolated from a range of bandlimits in the
/// table. If `table` is NULL and the built-in table does not store the function, it is solved.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_new(
    table: Handle<TableHandle>,
    dimension: c_int,
    bandlimit: f64,
    order: c_int,
    index: c_int,
    phi: NewHandle<RadialHandle>,
) -> c_int {
    gpsf_radial_new_with_weight(table, dimension, bandlimit, 0.0, order, index, phi)
}

/// Like gpsf_radial_new, for the function with the weight (1 - r^2)^mu, where mu is a multiple of 0.5 from 0 to 200.
/// The weight appears in the integral equation and in the norm. With a large weight and a large n, Phi may overflow to
/// infinity near r = 1.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_new_with_weight(
    table: Handle<TableHandle>,
    dimension: c_int,
    bandlimit: f64,
    weight: f64,
    order: c_int,
    index: c_int,
    phi: NewHandle<RadialHandle>,
) -> c_int {
    phi.create(|| {
        Ok(finder(&table, dimension, bandlimit, weight)?
            .radial(whole(order, "N")?, whole(index, "n")?)?)
    })
}

/// Frees the function.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_free(phi: LastUse<RadialHandle>) -> c_int {
    phi.free()
}

/// Evaluates Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_eval(
    phi: Handle<RadialHandle>,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    quantity_at(phi, RadialQuantity::VALUE, (count, radii, values))
}

/// Evaluates the derivative Phi' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_derivative(
    phi: Handle<RadialHandle>,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    quantity_at(phi, RadialQuantity::DERIVATIVE, (count, radii, values))
}

/// Evaluates the weighted function |r|^((D-1)/2) Phi at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_weighted(
    phi: Handle<RadialHandle>,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    quantity_at(phi, RadialQuantity::WEIGHTED, (count, radii, values))
}

/// Evaluates the derivative of the weighted function. For D = 2 and N = 0 it is infinite at the origin.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_weighted_derivative(
    phi: Handle<RadialHandle>,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    quantity_at(phi, RadialQuantity::WEIGHTED_DERIVATIVE, (count, radii, values))
}

/// Evaluates Phi, tapered or rescaled as `flags` says, at `count` radii in [-1, 1]. `flags` is 0, GPSF_TAPERED,
/// GPSF_UNIT_AT_ORIGIN, or their sum.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_profile(
    phi: Handle<RadialHandle>,
    flags: c_int,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    status(|| run(phi.get()?.profile(shaping(flags)?)?, (count, radii, values)))
}

/// Finds the zeros of Phi between 0 and 1, in ascending order. There are n of them, and `count` must equal n.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_roots(
    phi: Handle<RadialHandle>,
    count: usize,
    roots: Output<f64>,
) -> c_int {
    status(|| roots.copy(count, &phi.get()?.roots()?))
}

/// Evaluates the second derivative Phi'' at `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_second_derivative(
    phi: Handle<RadialHandle>,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    on_radii(phi, Reach::Ball, RadialQuantity::SECOND_DERIVATIVE, (count, radii, values))
}

/// Evaluates Phi with relative precision, in its tails and outside the ball, at `count` radii of up to 1e12. The first
/// call spends some microseconds on set-up, which the handle keeps. It is an error if a value is too large for a double.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_extended(
    phi: Handle<RadialHandle>,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    on_radii(phi, Reach::Space, RadialQuantity::VALUE, (count, radii, values))
}

/// Like gpsf_radial_extended, for the derivative Phi'.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_extended_derivative(
    phi: Handle<RadialHandle>,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    on_radii(phi, Reach::Space, RadialQuantity::DERIVATIVE, (count, radii, values))
}

/// Evaluates the integral of Phi(s) |s|^(D-1) from 0 to each of `count` radii in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_integral(
    phi: Handle<RadialHandle>,
    count: usize,
    radii: Input<f64>,
    values: Output<f64>,
) -> c_int {
    status(|| run(phi.get()?.integral(), (count, radii, values)))
}

/// Evaluates alpha Phi(k/c) / i^N at `count` frequencies k. This is the Fourier transform of the function when it is
/// set to zero outside the ball. For D = 1 and N = 0 it is the integral of cos(kx) Phi(x) over [-1, 1]. Frequencies
/// above c take much longer.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_fourier_transform(
    phi: Handle<RadialHandle>,
    count: usize,
    frequencies: Input<f64>,
    values: Output<f64>,
) -> c_int {
    status(|| run(phi.get()?.fourier_transform_anywhere(), (count, frequencies, values)))
}

/// Gives the number of real spherical harmonics of degree N in D dimensions. It is an error if there are more than a
/// million.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_harmonic_count(
    dimension: c_int,
    order: c_int,
    harmonics: Output<usize>,
) -> c_int {
    harmonics.give(|| Ok(Harmonics::new(whole(dimension, "D")?, whole(order, "N")?)?.len()))
}

/// Evaluates the whole function psi, which is Phi times each spherical harmonic, at `count` points in the unit ball.
/// Coordinate j of point i is points[i * D + j]. The value for harmonic m is values[i * harmonics + m], where
/// gpsf_harmonic_count gives `harmonics`. In D = 2 the harmonics are the cosine and the sine. In D = 3 they are m = 0,
/// and then the cosine and sine of each m.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_ball(
    phi: Handle<RadialHandle>,
    count: usize,
    points: Input<f64>,
    values: Output<f64>,
) -> c_int {
    on_points(phi, Reach::Ball, PointQuantity::Value, (count, points, values))
}

/// Like gpsf_radial_ball, for the Cartesian gradient. Its component j for harmonic m at point i is
/// gradients[(i * harmonics + m) * D + j].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_ball_gradient(
    phi: Handle<RadialHandle>,
    count: usize,
    points: Input<f64>,
    gradients: Output<f64>,
) -> c_int {
    on_points(phi, Reach::Ball, PointQuantity::Gradient, (count, points, gradients))
}

/// Converts `count` points of D coordinates from float to double. For radii, D is 1. A unit vector in floats can be
/// longer than 1 by 1e-7, which the calls that take doubles refuse. So a point that is outside the unit ball by at most
/// 4 FLT_EPSILON is moved onto its boundary.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_widen_points(
    dimension: c_int,
    count: usize,
    points: Input<f32>,
    widened: Output<f64>,
) -> c_int {
    status(|| {
        let dimension = whole(dimension, "D")?;
        Harmonics::new(dimension, 0)?;
        let points = points.slice(count.saturating_mul(dimension), "the input")?;
        let mut doubles = list_of(points.iter().map(|&x| f64::from(x)))?;
        Reach::Ball.allow_for_rounding(f32::EPSILON.into(), 1.0, dimension, &mut doubles);
        widened.copy(doubles.len(), &doubles)
    })
}

/// Like gpsf_radial_ball, but with relative precision, and at points inside or outside the ball. See
/// gpsf_radial_extended.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_extended_ball(
    phi: Handle<RadialHandle>,
    count: usize,
    points: Input<f64>,
    values: Output<f64>,
) -> c_int {
    on_points(phi, Reach::Space, PointQuantity::Value, (count, points, values))
}

/// Like gpsf_radial_ball_gradient, at points inside or outside the ball.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_extended_ball_gradient(
    phi: Handle<RadialHandle>,
    count: usize,
    points: Input<f64>,
    gradients: Output<f64>,
) -> c_int {
    on_points(phi, Reach::Space, PointQuantity::Gradient, (count, points, gradients))
}

/// Gives the eigenvalue that `which` selects, from GPSF_CHI to GPSF_RIM_VALUE.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_eigenvalue(
    phi: Handle<RadialHandle>,
    which: c_int,
    value: Output<f64>,
) -> c_int {
    value.give(|| Ok(phi.get()?.property(property(which)?)?))
}

/// Gives the number of coefficients of Phi in the normalised Zernike polynomials, counted from k = 0.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_coefficient_count(
    phi: Handle<RadialHandle>,
    count: Output<usize>,
) -> c_int {
    count.give(|| Ok(phi.get()?.view().coefficients().end_index()))
}

/// Gives the first `count` Zernike coefficients of Phi. Negligible coefficients are zero.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_radial_coefficients(
    phi: Handle<RadialHandle>,
    count: usize,
    coefficients: Output<f64>,
) -> c_int {
    status(|| {
        let h = phi.get()?.view().coefficients();
        coefficients.fill(count, count, (0..).map(|k| h.get(k)))
    })
}
