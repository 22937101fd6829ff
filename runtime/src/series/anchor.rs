//! The end of [0, 1] that a recurrence is anchored at, and its argument `x = 4(r² − e)` there.

use core::f64::consts::FRAC_1_SQRT_2;

use fearless_simd::prelude::*;

/// `e`.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum End {
    #[default]
    Origin = 0,
    Rim = 1,
}

impl End {
    #[inline(always)]
    pub fn nearer(r: f64) -> Self {
        if r.abs() < FRAC_1_SQRT_2 { Self::Origin } else { Self::Rim }
    }

    /// `x`.
    #[inline(always)]
    pub fn argument<S: Simd, V: SimdFloat<S, Element = f64>>(self, r: V) -> V {
        let twice = r + r;
        match self {
            Self::Origin => twice * twice,
            Self::Rim => {
                // d(d + 4) with d = 2r − 2 exact, not 4r² − 4: one rounding, with or without FMA.
                let d = twice.abs().min(2.0) - 2.0;
                d.mul_add(d, (d + d) + (d + d))
            }
        }
    }
}

/// The lanes of `r` that are nearer to the origin.
#[inline(always)]
pub(crate) fn inner_lanes<S: Simd>(r: S::f64s) -> S::mask64s {
    r.abs().simd_lt(FRAC_1_SQRT_2)
}

/// `r²` as a sum of two, taken back exactly from the rounded `x`. Both `r^m` and the polynomial can be
/// steep where their product is flat, so evaluating them at two slightly different points would cost digits.
#[inline(always)]
pub(crate) fn square<S: Simd, V: SimdFloat<S, Element = f64>>(x: V, end: V) -> (V, V) {
    let t = x.mul_add(0.25, end);
    (t, x.mul_add(0.25, end - t))
}
