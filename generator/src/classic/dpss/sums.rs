//! Sums over the samples of a taper: its concentration, and its height between two samples.

use std::f64::consts::{PI, TAU};

use gpsf_numeric::Double;

/// The terms that share one reduction of the phase, and are added up in plain f64.
const RUN: usize = 256;

/// The sine and the cosine of `2πW d`. Whole turns are taken out exactly.
fn wave(band: Double, distance: usize) -> (f64, f64) {
    let turns = band * (distance as f64).into();
    (TAU * (turns - turns.hi.round().into()).hi).sin_cos()
}

/// The eigenvalue of the matrix `sin(2πW(m − n)) / (π(m − n))`, from its row at the largest sample. `band` is `W`.
pub(super) fn concentration(band: Double, taper: &[f64]) -> f64 {
    let first_half = taper[..taper.len().div_ceil(2)].iter().map(|sample| sample.abs());
    let (peak, _) =
        first_half.enumerate().fold((0, 0.0), |top, next| if next.1 > top.1 { next } else { top });

    // The peak is in the first half, so every distance has a sample after it.
    let (mut before, after) = (taper[..peak].iter().rev(), &taper[peak + 1..]);
    let within_a_run = Vec::from_iter((0..RUN.min(after.len())).map(|step| wave(band, step)));
    let mut sum = Double::default();
    for (run, after) in after.chunks(RUN).enumerate() {
        let first = 1 + run * RUN;
        let (sin, cos) = wave(band, first);
        let term = |(step, (sample, (step_sin, step_cos))): (usize, (&f64, &(f64, f64)))| {
            let both_sides = sample + before.next().unwrap_or(&0.0);
            both_sides * (sin * step_cos + cos * step_sin) / (first + step) as f64
        };
        sum = sum + after.iter().zip(&within_a_run).enumerate().map(term).sum::<f64>().into();
    }
    (2.0 * band.hi + sum.hi / (PI * taper[peak])).clamp(0.0, 1.0)
}

/// The trigonometric interpolant of a symmetric window of even length, halfway between its two middle samples.
pub(super) fn height_at_the_middle(window: &[f64]) -> f64 {
    let length = window.len() as f64;
    let term = |(step, sample): (usize, &f64)| {
        let sign = if step % 2 == 0 { 2.0 } else { -2.0 };
        sign * sample / (length * (PI * (step as f64 + 0.5) / length).tan())
    };
    // The smallest terms come first.
    window[window.len() / 2..].iter().enumerate().rev().map(term).sum()
}
