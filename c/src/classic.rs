//! The classic functions of dimension 1. Each call solves its functions.

use std::ffi::c_int;

use gpsf::SolveError;
use gpsf::classic::{Dpss, Slepian};
use gpsf_bindings::sweeps::{Wanted, spheroidal_rows};
use gpsf_bindings::{Failure, Tapers, through_a_copy};
use gpsf_numeric::{list_of, zeros};

use crate::arguments::{Arrays, whole};
use crate::pointers::{Handle, Input, Output};
use crate::status::status;
use crate::table::{TableHandle, finder};

fn slepian(
    method: impl FnOnce(&Slepian, &[f64], &mut [f64]) -> Result<(), SolveError>,
    table: Handle<TableHandle>,
    (j, bandlimit, weight): (c_int, f64, f64),
    (count, points, values): Arrays,
) -> c_int {
    status(|| {
        let psi = finder(&table, 1, bandlimit, weight)?.slepian(j.into())?;
        points.write_to(values, [count; 2], |xs, slots| {
            through_a_copy(slots, |values| method(&psi, xs, values))
        })
    })
}

/// The order and the degrees, none of which may be negative.
fn degrees_of(
    m: c_int,
    count: usize,
    degrees: &Input<c_int>,
) -> Result<(usize, Vec<usize>), Failure> {
    let degrees = degrees.slice(count, "the degrees")?;
    degrees.iter().try_for_each(|&n| whole(n, "n").map(drop))?;
    Ok((whole(m, "m")?, list_of(degrees.iter().map(|&n| n as usize))?))
}

/// Fills two outputs, or on an error neither.
fn with_slopes(
    wanted: Wanted,
    (m, functions, degrees, c): (c_int, usize, Input<c_int>, f64),
    (count, points, values): Arrays,
    slopes: Output<f64>,
) -> c_int {
    status(|| {
        let ((m, degrees), len) =
            (degrees_of(m, functions, &degrees)?, count.saturating_mul(functions));
        slopes.check(len, "the output for the derivatives")?;
        let mut found = zeros(len)?;
        points.write_to(values, [count, len], |xs, slots| {
            through_a_copy(slots, |values| {
                spheroidal_rows(wanted, (m, &degrees, c), xs, values, &mut found)
            })
        })?;
        slopes.copy(len, &found)
    })
}

/// Evaluates Slepian's function psi_j at `count` points with |x| up to 1e12, with relative precision. It has unit norm
/// on [-1, 1], and is positive at 1. `weight` is the exponent mu of a weight (1 - x^2)^mu, and is 0 for the usual
/// function. Each call finds or solves the function, so pass many points at once.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_pswf(
    table: Handle<TableHandle>,
    j: c_int,
    bandlimit: f64,
    weight: f64,
    count: usize,
    points: Input<f64>,
    values: Output<f64>,
) -> c_int {
    slepian(Slepian::eval_into, table, (j, bandlimit, weight), (count, points, values))
}

/// Like gpsf_pswf, for the derivative.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_pswf_derivative(
    table: Handle<TableHandle>,
    j: c_int,
    bandlimit: f64,
    weight: f64,
    count: usize,
    points: Input<f64>,
    values: Output<f64>,
) -> c_int {
    slepian(Slepian::derivative_into, table, (j, bandlimit, weight), (count, points, values))
}

/// Gives the characteristic values of the prolate spheroidal wave equation of order m, as SciPy's pro_cv does, for each
/// of the `functions` degrees n. m is at most 200, n - m is from 0 to 39999, and c is from 0 to 10000.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_pro_cv(
    m: c_int,
    functions: usize,
    degrees: Input<c_int>,
    c: f64,
    values: Output<f64>,
) -> c_int {
    status(|| {
        let (m, degrees) = degrees_of(m, functions, &degrees)?;
        let mut found = zeros(functions)?;
        spheroidal_rows(Wanted::Eigenvalue, (m, &degrees, c), &[0.0], &mut found, &mut [])?;
        values.copy(functions, &found)
    })
}

/// Evaluates the prolate spheroidal angular functions and their derivatives at `count` points in [-1, 1], as SciPy's
/// pro_ang1 does. The result for degrees[k] at point i is values[k * count + i]. The degrees share their work, so pass
/// them together. A value that is too large for a double, as it can be for a large m, is an infinity.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_pro_ang1(
    m: c_int,
    functions: usize,
    degrees: Input<c_int>,
    c: f64,
    count: usize,
    points: Input<f64>,
    values: Output<f64>,
    derivatives: Output<f64>,
) -> c_int {
    with_slopes(Wanted::Angular, (m, functions, degrees, c), (count, points, values), derivatives)
}

/// Like gpsf_pro_ang1, but scaled so that the integral of each square over [-1, 1] is 1.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_pro_ang1_unit(
    m: c_int,
    functions: usize,
    degrees: Input<c_int>,
    c: f64,
    count: usize,
    points: Input<f64>,
    values: Output<f64>,
    derivatives: Output<f64>,
) -> c_int {
    with_slopes(
        Wanted::UnitAngular,
        (m, functions, degrees, c),
        (count, points, values),
        derivatives,
    )
}

/// Like gpsf_pro_ang1, for the radial functions of the first kind at points from 1 to 1e12, as SciPy's pro_rad1.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_pro_rad1(
    m: c_int,
    functions: usize,
    degrees: Input<c_int>,
    c: f64,
    count: usize,
    points: Input<f64>,
    values: Output<f64>,
    derivatives: Output<f64>,
) -> c_int {
    with_slopes(Wanted::FirstKind, (m, functions, degrees, c), (count, points, values), derivatives)
}

/// Like gpsf_pro_rad1, for the second kind. At 1, and where they overflow, the value is -inf and the derivative is +inf.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_pro_rad2(
    m: c_int,
    functions: usize,
    degrees: Input<c_int>,
    c: f64,
    count: usize,
    points: Input<f64>,
    values: Output<f64>,
    derivatives: Output<f64>,
) -> c_int {
    with_slopes(
        Wanted::SecondKind,
        (m, functions, degrees, c),
        (count, points, values),
        derivatives,
    )
}

/// Computes `count` discrete prolate spheroidal sequences (DPSS), from the one of index `first`, which counts from 0.
/// Each has `length` samples and unit norm, and they are written one after another, with the signs of SciPy's dpss.
/// `half_bandwidth` is the product NW. It must be below length / 2, and at most 32000.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_dpss(
    length: usize,
    half_bandwidth: f64,
    first: usize,
    count: usize,
    mut tapers: Output<f64>,
) -> c_int {
    status(|| {
        let wanted = Tapers::new(length, half_bandwidth, first..first.saturating_add(count))?;
        Ok(wanted.fill(tapers.slots(wanted.samples)?.zeroed(), false).map(drop)?)
    })
}

/// Gives the share of the energy that lies in the band, for each of `count` tapers from gpsf_dpss.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_dpss_ratios(
    length: usize,
    half_bandwidth: f64,
    count: usize,
    tapers: Input<f64>,
    ratios: Output<f64>,
) -> c_int {
    status(|| {
        let dpss = Dpss::new(length, half_bandwidth)?;
        let tapers = tapers.slice(count.saturating_mul(length), "the tapers")?;
        let mut found = zeros(count)?;
        for (ratio, taper) in found.iter_mut().zip(tapers.chunks(length)) {
            *ratio = dpss.concentration(taper)?;
        }
        ratios.copy(count, &found)
    })
}
