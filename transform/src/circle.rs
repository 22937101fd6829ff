//! Harmonics on a ring of pixels.

use std::f64::consts::PI;
use std::ops::Range;

use crate::couple::couple;
use crate::lattice::{Point, azimuth, azimuthal_classes, turn};

#[inline(always)]
fn couple_rows<const SYNTHESIS: bool>(source: &mut [f64], entry: f64, target: &mut [f64]) {
    for (source, target) in source.iter_mut().zip(target) {
        couple::<SYNTHESIS>(source, entry, target);
    }
}

/// For one point: its harmonics of the last order, and the turn that leads to the next.
pub(crate) type Wave = [[f64; 2]; 2];

/// Adds the sums over the ring to `harmonics`, or with `SYNTHESIS`, the reverse.
#[inline(always)]
pub(crate) fn apply<const SYNTHESIS: bool>(
    orders: Range<usize>,
    points: &[Point],
    waves: &mut [Wave],
    folded: &mut [f64],
    harmonics: &mut [f64],
) {
    let batch = folded.len() / (4 * points.len());
    let (constant, rest) = harmonics.split_at_mut(if orders.start == 0 { batch } else { 0 });
    if orders.start == 0 {
        for ((wave, &point), classes) in
            waves.iter_mut().zip(points).zip(folded.chunks_exact_mut(4 * batch))
        {
            *wave = [[1.0 / PI.sqrt(), 0.0], azimuth(point)];
            couple_rows::<SYNTHESIS>(&mut classes[..batch], 1.0 / (2.0 * PI).sqrt(), constant);
        }
    }
    for (order, rows) in (orders.start.max(1)..).zip(rest.chunks_exact_mut(2 * batch)) {
        let ([even, odd], (cos, sin)) = (azimuthal_classes(order), rows.split_at_mut(batch));
        for (at, [wave, step]) in waves.iter_mut().enumerate() {
            *wave = turn(*wave, *step);
            couple_rows::<SYNTHESIS>(&mut folded[(4 * at + even) * batch..][..batch], wave[0], cos);
            couple_rows::<SYNTHESIS>(&mut folded[(4 * at + odd) * batch..][..batch], wave[1], sin);
        }
    }
}
