//! Finds the samples of tapers from their eigenvalues `χ`, a lane each. From `v_0 = 1` and `w = 0`:
//!
//! ```text
//! w ← w − (χ − c² x_n²) v_n,        v_{n+1} = v_n + w / ((n+1)(M−1−n)).
//! ```
//!
//! Up to the middle a taper grows or oscillates, so this is stable. Plain f64 would still lose up to eight digits,
//! over 1e8 samples or where the signs alternate, and so the rounding errors are carried along.

use std::array::from_fn;
use std::sync::atomic::{AtomicBool, Ordering};

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::{Double, dispatch, rescale};

use crate::solve::locate::LANES;

/// The samples between two looks at their size. Over so many they grow by less than 2²⁸⁰.
const RUN: usize = 2 * LANES;
/// A taper is brought back to 1 once it passes this, which leaves room for its squares.
const LARGE: f64 = 1e60;

type TaperLanes<S> = Double<f64x8<S>>;

/// What is known of a taper once the samples before its middle are written.
pub(super) struct FirstHalf {
    /// The sum of their squares.
    pub squares: f64,
    /// The next sample, which is the middle one if the length is odd.
    pub next: f64,
}

/// `c² x_n²` and `1 / ((n+1)(M−1−n))` for the samples from `first`, a lane each.
#[inline(always)]
fn constants<S: Simd>(simd: S, length: f64, sine: Double, first: usize) -> [TaperLanes<S>; 2] {
    let n = f64x8::simd_from(simd, from_fn(|lane| lane as f64)) + first as f64;
    let after = -n + (length - 1.0);
    let phase = TaperLanes::splat(simd, sine) * TaperLanes::exact(after - n);
    // This product is exact.
    let divisor = (n + 1.0) * after;
    let inverse = f64x8::splat(simd, 1.0) / divisor;
    let Double { hi, lo } = TaperLanes::exact(inverse).loose_mul(TaperLanes::exact(divisor));
    [phase * phase, Double { hi: inverse, lo: (-hi + 1.0 - lo) * inverse }]
}

/// Writes the first half of each of `rows`, at any scale. There are from one to eight, and `sine` is `sin(πW)`.
/// It leaves them unfinished once `stop` is set.
pub(super) fn halves(
    length: usize,
    sine: Double,
    chi: &[Double],
    rows: &mut [f64],
    stop: &AtomicBool,
) -> [FirstHalf; LANES] {
    dispatch!(simd => in_lanes(simd, length, sine, chi, rows, stop))
}

#[inline(always)]
fn in_lanes<S: Simd>(
    simd: S,
    length: usize,
    sine: Double,
    chi: &[Double],
    rows: &mut [f64],
    stop: &AtomicBool,
) -> [FirstHalf; LANES] {
    let chi = TaperLanes::gather(simd, from_fn(|lane| chi[lane.min(chi.len() - 1)]));
    let zero = f64x8::splat(simd, 0.0);
    let (mut v, mut w, mut squares) =
        (TaperLanes::exact(zero + 1.0), TaperLanes::exact(zero), TaperLanes::exact(zero));
    // In each row, the samples before this have underflowed.
    let mut alive = [0; LANES];
    for start in (0..length / 2).step_by(RUN) {
        if stop.load(Ordering::Relaxed) {
            break;
        }
        let len = RUN.min(length / 2 - start);
        let (mut samples, mut run_squares) = ([[0.0; LANES]; RUN], zero);
        for (part, samples) in samples[..len].chunks_mut(LANES).enumerate() {
            let [barrier, inverse] = constants(simd, length as f64, sine, start + part * LANES);
            for (at, samples) in samples.iter_mut().enumerate() {
                let sample = v.hi + v.lo;
                (*samples, run_squares) = (sample.to_array(), run_squares + sample * sample);
                w = w.loose_add(
                    TaperLanes::splat(simd, barrier.lane(at)).loose_add(-chi).loose_mul(v),
                );
                v = v.loose_add(TaperLanes::splat(simd, inverse.lane(at)).loose_mul(w));
            }
        }
        squares = squares + TaperLanes::exact(run_squares);
        (v, w) = (v + TaperLanes::exact(zero), w + TaperLanes::exact(zero));
        for (lane, row) in rows.chunks_exact_mut(length).enumerate().take(LANES) {
            let places = row[start..start + len].iter_mut();
            places.zip(&samples).for_each(|(place, samples)| *place = samples[lane]);
        }

        let is_large = v.hi.abs().simd_gt(LARGE);
        if is_large.any_true() {
            let mut shrink = zero + 1.0;
            rescale(is_large.select(v.hi.abs(), shrink), [&mut shrink]);
            (v, w, squares) = (v.scale(shrink), w.scale(shrink), squares.scale(shrink * shrink));
            scale_rows(length, rows, start + len, shrink.to_array(), &mut alive);
        }
    }
    from_fn(|lane| FirstHalf { squares: squares.hi[lane], next: v.hi[lane] })
}

/// Scales what has been written of each row. A sample underflows after six such turns, and is then passed over.
#[cold]
fn scale_rows(
    length: usize,
    rows: &mut [f64],
    end: usize,
    factors: [f64; LANES],
    alive: &mut [usize],
) {
    for ((row, factor), alive) in rows.chunks_exact_mut(length).zip(factors).zip(alive) {
        if factor != 1.0 {
            let written = &mut row[*alive..end];
            written.iter_mut().for_each(|sample| *sample *= factor);
            *alive += written.iter().take_while(|&&sample| sample == 0.0).count();
        }
    }
}
