//! Chooses the layer at the rim in which the runtime takes derivatives from the differential equation.
//!
//! `φ` obeys `((1−r²) φ′)′ = (V − λ) φ` with `V = c²r² + (a² − ¼)/r²`, so past the outer turning point
//! it decays as `exp(−∫ √((V − λ)/(1 − r²)) dr)`. The rounding of `h` does not: it adds ripples to `Φ′`
//! that are largest at the rim, and fall as `z^−1.5` with the phase `z` counted from there.
//!
//! With a weight, `(1 − r²)^(μ/2) φ` obeys the same with `μ²/(1 − r²)` added to `V`. So it decays at least as fast.

use gpsf_runtime::internal::{Key, Turns};

/// The most phase, squared, that the runtime's series is long enough for.
const MAX_PHASE_SQUARED: f64 = 256.0;
/// After this many e-folds the derivative is under 1% of the promised error, and counts as zero.
const DEAD: f64 = 46.0;
const STEPS: u32 = 64;

/// What a function's entry says of its layer.
pub(crate) struct Layer {
    /// The layer is `1 − r² < depth`.
    pub depth: f32,
    /// `Φ(1)`, or zero if the whole layer is negligible.
    pub rim: f64,
}

pub(crate) fn choose(key: Key, lambda: f64, rim: f64) -> Layer {
    let layer = as_if_unweighted(key, lambda, rim);
    // With a large weight Φ(1) may have overflowed, or have room for no derivative. The weight then hides the ripples.
    if layer.rim.abs() < 1e280 { layer } else { Layer { depth: 0.0, rim: 0.0 } }
}

fn as_if_unweighted(key: Key, lambda: f64, rim: f64) -> Layer {
    let (a, c) = (key.zernike().a, key.bandlimit);
    let barrier = (a * a - 0.25).max(0.0);
    // r² at the outer turning point.
    let turn = Turns::without_weight(c, barrier, lambda)[1] / (2.0 * c * c);
    let excess = |t: f64| c * c * t + barrier / t - lambda;

    // Phase grows with √(1−r²), at the rate of the decay or of the ripples, whichever is faster. The
    // third rate keeps the series' other terms small. Small c has small ripples, and needs less.
    let ripples = c * c * turn - barrier;
    let rate_squared = excess(1.0).max(ripples).max(64.0 * c.max(a));
    let depth = (c / 4.0).min(MAX_PHASE_SQUARED) / rate_squared;
    if turn >= 1.0 {
        // It oscillates at the rim. If nearly as fast as the ripples, then `max|Φ′|` dwarfs them, and
        // the series would cancel.
        let is_slow = -excess(1.0) < ripples / 16.0;
        return Layer { depth: if is_slow { depth as f32 } else { 0.0 }, rim };
    }

    // A lower sum for the decay, in w = √(1−r²), where it is ∫ √(V − λ) / r dw.
    let step = (1.0 - turn).sqrt() / f64::from(STEPS);
    let mut decay = 0.0;
    for left in (1..STEPS).rev().map(f64::from) {
        let [inner, outer] = [left + 1.0, left].map(|steps| (steps * step) * (steps * step));
        if outer < depth {
            break;
        }
        decay += step * (excess(1.0 - inner).max(0.0) / (1.0 - outer)).sqrt();
        if decay > DEAD {
            return Layer { depth: outer as f32, rim: 0.0 };
        }
    }
    Layer { depth: depth as f32, rim }
}
