//! How a concentrated function changes with its bandlimit, by the WKB approximation. Here `λ = −χ`.
//!
//! These are only guesses. They decide where the rule samples and where Newton's method starts.

use fearless_simd::{f64x8, prelude::*};
use gpsf_runtime::internal::{Key, Turns};

/// About the last `k` at which `h` oscillates.
pub(super) fn last_turn(a: f64, c: f64, lambda: f64) -> f64 {
    let [_, last] = Turns::without_weight(c, a * a, lambda);
    (((last / 2.0).sqrt() - a - 1.0) / 2.0).max(0.0)
}

/// Rates of change with `c`.
struct Rates<S: Simd> {
    /// `−d ln Φ(1)² / dc`.
    decay: f64x8<S>,
    /// `dλ/dc`.
    slope: f64x8<S>,
}

/// Both rates are complete elliptic integrals between the turning points. So they follow from the
/// arithmetic-geometric mean of `√(1 − r²)` at those two points, of which three steps are enough.
#[inline(always)]
fn rates<S: Simd>(a: f64, c: f64x8<S>, lambda: f64x8<S>) -> Rates<S> {
    let (half, one) = (f64x8::splat(c.simd, 0.5) / (c * c), f64x8::splat(c.simd, 1.0));
    let turns: [_; 8] =
        std::array::from_fn(|lane| Turns::without_weight(c[lane], a * a, lambda[lane]));
    let mut arithmetic = (one - f64x8::from_fn(c.simd, |lane| turns[lane][0]) * half).sqrt();
    let mut geometric = (one - f64x8::from_fn(c.simd, |lane| turns[lane][1]) * half).sqrt();
    // The mean of r² over the function.
    let mut mean_square = lambda * half;
    for weight in [0.25, 0.5, 1.0] {
        let difference = arithmetic - geometric;
        mean_square += difference * difference * weight;
        (arithmetic, geometric) = ((arithmetic + geometric) * 0.5, (arithmetic * geometric).sqrt());
    }
    Rates { decay: arithmetic + geometric, slope: c * mean_square * 2.0 }
}

/// `−d ln Φ(1)² / dc`, at the bandlimit of `key`.
#[inline(always)]
pub(super) fn decay<S: Simd>(simd: S, key: Key, lambda: f64) -> f64 {
    rates(key.zernike().a, f64x8::splat(simd, key.bandlimit), f64x8::splat(simd, lambda)).decay[0]
}

/// `λ` once the bandlimit of `key` has grown by `rise`, by one step of the classical Runge–Kutta method.
#[inline(always)]
pub(super) fn follow<S: Simd>(key: Key, lambda: f64, rise: f64x8<S>) -> f64x8<S> {
    let zero = f64x8::splat(rise.simd, 0.0);
    let (mut slope, mut mean_slope) = (zero, zero);
    for (share, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
        let (c, lambda) = (rise * share + key.bandlimit, rise * slope * share + lambda);
        slope = rates(key.zernike().a, c, lambda).slope;
        mean_slope += slope * (weight / 6.0);
    }
    rise * mean_slope + lambda
}
