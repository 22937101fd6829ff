//! The recurrence of the Zernike polynomials, in Reinsch's difference form, which keeps its digits near the end that it is
//! anchored at. With `x = 4(r² − e)` for that end `e`, it runs either way, and each way is the transpose of the other:
//!
//! ```text
//! down, to sum a series:     g ← α_k g + p        p ← x g + (β_k p + term_k)
//! up, to give each R_k:      w = x p + g          g ← α_k w        p ← β_k p + w
//! ```

use core::f64::consts::FRAC_1_SQRT_2;

use fearless_simd::prelude::*;

use crate::format::block::{Block, Step};

/// `e`: the end of [0, 1] that a recurrence is anchored at.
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

/// The ends that some vectors of points are anchored at. A point has the same bits whichever way it is given its end.
pub(crate) trait Anchors<S: Simd, V: SimdFloat<S, Element = f64>>: Copy {
    /// `x`, for the radii of the vector `at`.
    fn x(&self, at: usize, r: V) -> V;
    /// `e`.
    fn e(&self, simd: S, at: usize) -> V;
    /// `α` and `β`.
    fn factors(&self, simd: S, at: usize, step: &Step) -> [V; 2];
}

impl<S: Simd, V: SimdFloat<S, Element = f64>> Anchors<S, V> for End {
    #[inline(always)]
    fn x(&self, _: usize, r: V) -> V {
        self.argument(r)
    }

    #[inline(always)]
    fn e(&self, simd: S, _: usize) -> V {
        V::splat(simd, f64::from(*self as u8))
    }

    #[inline(always)]
    fn factors(&self, simd: S, _: usize, step: &Step) -> [V; 2] {
        let [alpha, beta] = step.factors[*self as usize];
        [V::splat(simd, alpha), V::splat(simd, beta)]
    }
}

/// Each lane has its own nearer end. That spares sorting the points, and costs two selections in each step.
#[derive(Clone, Copy)]
pub(crate) struct OwnEnds<S: Simd, const U: usize>([S::mask64s; U]);

impl<S: Simd, const U: usize> OwnEnds<S, U> {
    #[inline(always)]
    pub fn of(simd: S, radii: &[S::f64s; U]) -> Self {
        let mut inner = [S::mask64s::splat(simd, false); U];
        for (inner, &r) in inner.iter_mut().zip(radii) {
            *inner = inner_lanes::<S>(r);
        }
        Self(inner)
    }

    #[inline(always)]
    fn pick(&self, simd: S, at: usize, origin: f64, rim: f64) -> S::f64s {
        self.0[at].select(S::f64s::splat(simd, origin), S::f64s::splat(simd, rim))
    }
}

impl<S: Simd, const U: usize> Anchors<S, S::f64s> for OwnEnds<S, U> {
    #[inline(always)]
    fn x(&self, at: usize, r: S::f64s) -> S::f64s {
        self.0[at].select(End::Origin.argument(r), End::Rim.argument(r))
    }

    #[inline(always)]
    fn e(&self, simd: S, at: usize) -> S::f64s {
        self.pick(simd, at, 0.0, 1.0)
    }

    #[inline(always)]
    fn factors(&self, simd: S, at: usize, step: &Step) -> [S::f64s; 2] {
        let [origin, rim] = step.factors;
        [self.pick(simd, at, origin[0], rim[0]), self.pick(simd, at, origin[1], rim[1])]
    }
}

/// `r²` as a sum of two, taken back exactly from the rounded `x`. Both `r^m` and the polynomial can be
/// steep where their product is flat, so evaluating them at two slightly different points would cost digits.
#[inline(always)]
pub(crate) fn square<S: Simd, V: SimdFloat<S, Element = f64>>(x: V, end: V) -> (V, V) {
    let t = x.mul_add(0.25, end);
    (t, x.mul_add(0.25, end - t))
}

/// The constants that the functions of a family share.
#[derive(Clone, Copy)]
pub(crate) struct Constants<'a> {
    pub steps: &'a [Step],
    /// The power of two of each run of steps.
    pub exponents: &'a [f64],
    pub plain_steps: usize,
}

impl<'a> Constants<'a> {
    #[inline(always)]
    pub fn of(Block { steps, exponents, plain_steps, .. }: Block<'a>) -> Self {
        Self { steps, exponents, plain_steps }
    }

    /// Whether so many polynomials, and any sum of them, stay inside the range of f64. If not, they need the exponents.
    #[inline(always)]
    pub fn fit_f64(&self, terms: usize) -> bool {
        terms <= self.plain_steps
    }
}

/// One step down. With the `g` of a sum as its `term`, it is also the step of that sum's derivative in `x`.
#[inline(always)]
pub(crate) fn step_down<S: Simd, V: SimdFloat<S, Element = f64>>(
    (p, g): (&mut V, &mut V),
    x: V,
    [alpha, beta]: [impl SimdInto<V, S>; 2],
    term: V,
) {
    *g = g.mul_add(alpha, *p);
    *p = x.mul_add(*g, p.mul_add(beta, term));
}

/// The state on the way up, and its derivative in `x`.
#[derive(Clone, Copy)]
pub(crate) struct Upward<V> {
    pub p: V,
    pub g: V,
    pub dp: V,
    pub dg: V,
}

impl<V> Upward<V> {
    /// One step up. The derivative is left as it is unless `with_slope`.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, x: V, [alpha, beta]: [V; 2], with_slope: bool)
    where
        V: SimdFloat<S, Element = f64>,
    {
        let Self { p, g, dp, dg } = *self;
        if with_slope {
            let dw = x.mul_add(dp, dg + p);
            (self.dg, self.dp) = (alpha * dw, beta.mul_add(dp, dw));
        }
        let w = x.mul_add(p, g);
        (self.g, self.p) = (alpha * w, beta.mul_add(p, w));
    }
}
