//! Harmonics on a ring of pixels.

use std::f64::consts::PI;

use crate::angular::couple;
use crate::lattice::{Point, azimuth, azimuthal_classes, turn};

#[inline(always)]
fn couple_rows<const SYNTHESIS: bool>(source: &mut [f64], entry: f64, target: &mut [f64]) {
    for (source, target) in source.iter_mut().zip(target) {
        couple::<SYNTHESIS>(source, entry, target);
    }
}

/// Adds the sums over the ring to `harmonics`, or with `SYNTHESIS`, the reverse.
#[inline(always)]
pub(crate) fn apply<const SYNTHESIS: bool>(
    points: &[Point],
    folded: &mut [f64],
    harmonics: &mut [f64],
) {
    let batch = folded.len() / (4 * points.len());
    let (constant, waves) = harmonics.split_at_mut(batch);
    // For each point: the harmonics of the last order, and the step to the next.
    let mut angles =
        Vec::from_iter(points.iter().map(|&point| [[1.0 / PI.sqrt(), 0.0], azimuth(point)]));
    for classes in folded.chunks_exact_mut(4 * batch) {
        couple_rows::<SYNTHESIS>(&mut classes[..batch], 1.0 / (2.0 * PI).sqrt(), constant);
    }
    for (order, rows) in (1..).zip(waves.chunks_exact_mut(2 * batch)) {
        let ([even, odd], (cos, sin)) = (azimuthal_classes(order), rows.split_at_mut(batch));
        for ([wave, step], classes) in angles.iter_mut().zip(folded.chunks_exact_mut(4 * batch)) {
            *wave = turn(*wave, *step);
            couple_rows::<SYNTHESIS>(&mut classes[even * batch..][..batch], wave[0], cos);
            couple_rows::<SYNTHESIS>(&mut classes[odd * batch..][..batch], wave[1], sin);
        }
    }
}
