//! Sums a series at radii as they come, with each lane anchored at its own end.

use fearless_simd::prelude::*;
use gpsf_numeric::{selects_beside_fma, stage};

use crate::series::lanes::SeriesKernel;
use crate::series::recurrence::OwnEnds;
use crate::series::vectors::{load, store};

/// The most vectors in flight. AVX-512 has a mask register for each.
const MOST: usize = 7;
/// Sorting takes a negligible share of the time of a longer series.
const SHORT_SERIES: usize = 200;

/// Whether a batch is so short that sorting it, and padding a group for each end, would cost more.
#[inline(always)]
pub(crate) fn suits_a_whole_batch<S: Simd>(_: S, kernel: &SeriesKernel<'_>, len: usize) -> bool {
    let vectors = match (S::f64s::LEN, kernel.form.derivatives) {
        (8, 0) => 16,
        (8, 1) => 8,
        (_, 0) => 6,
        _ => 4,
    };
    len <= vectors * S::f64s::LEN && kernel.series.exponents.is_none()
}

/// Whether it is quicker for any number of radii that lie on both sides.
#[inline(always)]
pub(crate) fn beats_sorting<S: Simd>(kernel: &SeriesKernel<'_>) -> bool {
    let is_plain = kernel.form.derivatives == 0 && kernel.series.exponents.is_none();
    S::f64s::LEN == 8
        && is_plain
        && kernel.series.steps.len() <= SHORT_SERIES
        && selects_beside_fma()
}

/// The values at valid radii. The series must have no exponents.
#[inline(always)]
pub(crate) fn eval<S: Simd>(
    simd: S,
    kernel: &SeriesKernel<'_>,
    mut radii: &[f64],
    mut values: &mut [f64],
) {
    let (lanes, derivatives) = (S::f64s::LEN, kernel.form.derivatives);
    if const { S::f64s::LEN == 8 } && derivatives == 0 && radii.len() >= 2 * MOST * lanes {
        let whole = radii.len() - radii.len() % (MOST * lanes);
        stage!(simd, in_groups::<S, MOST, 0>(simd, kernel, &radii[..whole], &mut values[..whole]));
        (radii, values) = (&radii[whole..], &mut values[whole..]);
    }
    match derivatives {
        0 if radii.len() <= lanes => in_groups::<S, 1, 0>(simd, kernel, radii, values),
        0 if const { S::f64s::LEN == 8 } => {
            stage!(simd, in_groups::<S, 4, 0>(simd, kernel, radii, values))
        }
        0 => stage!(simd, in_groups::<S, 2, 0>(simd, kernel, radii, values)),
        1 if radii.len() <= lanes => {
            stage!(simd, in_groups::<S, 1, 1>(simd, kernel, radii, values))
        }
        1 => stage!(simd, in_groups::<S, 2, 1>(simd, kernel, radii, values)),
        _ => stage!(simd, in_groups::<S, 1, 2>(simd, kernel, radii, values)),
    }
}

/// Only groups of up to four vectors can be padded.
#[inline(always)]
fn in_groups<S: Simd, const U: usize, const DERIVATIVES: u8>(
    simd: S,
    kernel: &SeriesKernel<'_>,
    radii: &[f64],
    values: &mut [f64],
) {
    let width = U * S::f64s::LEN;
    for (radii, values) in radii.chunks(width).zip(values.chunks_mut(width)) {
        let r = load::<S, U>(simd, radii, radii[0]);
        let y = kernel.eval::<S, _, U, DERIVATIVES, false>(simd, OwnEnds::of(simd, &r), &r);
        store::<S, U>(y, values);
    }
}
