//! Computes surface harmonics and their derivatives in the angles, a point in each lane.
//!
//! A harmonic of degree `n` in `d` dimensions is `f_l(θ)` times one of degree `l` in `d − 1`. The `f_l`
//! are normalised associated Legendre functions. From `f_n ∝ sin^n θ` they follow by a recurrence that
//! is stable downwards, with `p = d − 3`:
//!
//! ```text
//! e_l f_{l−1} = (2l + p) cot θ · f_l − e_{l+1} f_{l+1},        e_l = √((n + l + p)(n − l + 1)),
//!        f_l′ = l cot θ · f_l − e_{l+1} f_{l+1}.
//! ```
//!
//! Each `f_l` has an exponent of its own, and so keeps its relative precision however close the point is to an axis.

use core::f64::consts::{FRAC_1_SQRT_2, PI};

use fearless_simd::prelude::*;
use gpsf_numeric::{pow, power_of_two, rescale, sqrt, stage};
use num_complex::Complex;

use crate::space::frame::{Frame, TINY, positive_power, rotate, wallis};

/// The recurrence is rescaled once it passes this.
const LARGE: f64 = 1e100;

/// `e_l`.
#[inline(always)]
fn coupling(d: usize, n: usize, l: usize) -> f64 {
    sqrt((n + l + d - 3) as f64 * (n + 1 - l) as f64)
}

/// The recurrence for `d = 3` in Cartesian form: `Q_l = f_l / sin^l θ` is `by_last · cos θ · Q_{l+1} − by_rest · sin²θ · Q_{l+2}`.
/// It has no exponents, and so overflows near the poles past the degree 1,400.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
pub(crate) struct Rung {
    /// For `l = n` this is `Q_n` itself.
    pub by_last: f64,
    pub by_rest: f64,
    /// `e_{l+1}`. The derivative of `Q_l` in `θ` is this times `−sin θ · Q_{l+1}`.
    pub above: f64,
}

#[cfg(feature = "alloc")]
impl Rung {
    pub fn new(n: usize, l: usize) -> Self {
        if l == n {
            return Self { by_last: 1.0 / sqrt(wallis(2 * n + 1)), by_rest: 0.0, above: 0.0 };
        }
        let above = coupling(3, n, l + 1);
        Self { by_last: (2 * l + 2) as f64 / above, by_rest: coupling(3, n, l + 2) / above, above }
    }

    /// `Q_l`, from `Q_{l+1}` and `Q_{l+2}`. The top rung, where `l = n`, needs neither.
    #[inline(always)]
    pub fn next<S: Simd, V: SimdFloat<S, Element = f64>>(
        &self,
        is_top: bool,
        cos: V,
        sin_squared: V,
        [last, before]: [V; 2],
    ) -> V {
        match is_top {
            true => V::splat(cos.token(), self.by_last),
            false => (cos * self.by_last).mul_sub(last, sin_squared * self.by_rest * before),
        }
    }
}

/// What is done with the harmonics. They come from the last to the first, so that none need be stored.
pub(crate) trait Sink<S, V, const ANGLES: usize> {
    /// Takes the harmonic in `column`, and if there is room for angles, its derivative in that of each axis.
    fn put(&mut self, frame: &Frame<S, V, ANGLES>, column: usize, value: V, slopes: &[V]);
}

/// A walk through the harmonics at some points.
pub(crate) struct Walk<S, V, K, const ANGLES: usize> {
    pub frame: Frame<S, V, ANGLES>,
    pub sink: K,
    column: usize,
    /// For each axis of the current harmonic: its `f_l`, and `f_l′` times the factors of the later axes.
    path: [[V; 2]; ANGLES],
    slopes: [V; ANGLES],
}

/// `f_l` and the one above it, over 2 to the `exponent`.
struct Descent<V> {
    d: usize,
    n: usize,
    f: [V; 2],
    exponent: V,
    cot: V,
    /// What every harmonic is multiplied by, and the same but 0 on the axis, where only `l = 0` is left.
    factor: V,
    off_axis: V,
    /// `e_{l+1}`.
    above: f64,
}

impl<S: Simd, V: SimdFloat<S, Element = f64>, K: Sink<S, V, ANGLES>, const ANGLES: usize>
    Walk<S, V, K, ANGLES>
{
    #[inline(always)]
    pub fn new(simd: S, dimension: usize, sink: K) -> Self {
        let (frame, zero) = (Frame::new(simd, dimension), V::splat(simd, 0.0));
        Self { frame, sink, column: 0, path: [[zero; 2]; ANGLES], slopes: [zero; ANGLES] }
    }

    /// Gives the sink the `len` harmonics of degree `n`, times `factor`.
    #[inline(always)]
    pub fn through(&mut self, n: usize, len: usize, factor: V) {
        self.column = len;
        let zero = V::splat(self.frame.simd, 0.0);
        match (self.frame.dimension, n) {
            (d, 0) => self.put_constant(d, factor),
            (1, _) => self.put(1, factor, [self.frame.turn.re * FRAC_1_SQRT_2, zero]),
            (2, _) => self.put_pair(n, positive_power(self.frame.turn, n), factor),
            (d, _) => self.descend(d, n, &factor),
        }
    }

    /// Completes a harmonic with one of the first `d` coordinates, and the derivative of that in `φ`.
    #[inline(always)]
    fn put(&mut self, d: usize, factor: V, [last, turning]: [V; 2]) {
        let angles = self.frame.dimension.min(ANGLES);
        if ANGLES > 0 {
            for axis in 1..d {
                self.slopes[axis] =
                    factor * if axis == 1 { turning } else { V::splat(self.frame.simd, 0.0) };
            }
            let mut below = last;
            for axis in d..angles {
                let [f, change] = self.path[axis];
                (self.slopes[axis], below) = (change * below, below * f);
            }
        }
        self.column -= 1;
        self.sink.put(&self.frame, self.column, factor * last, &self.slopes[..angles]);
    }

    #[inline(always)]
    fn put_constant(&mut self, d: usize, factor: V) {
        let zero = V::splat(self.frame.simd, 0.0);
        self.put(d, factor, [zero + self.frame.constants[d], zero]);
    }

    #[inline(always)]
    fn put_pair(&mut self, l: usize, turn: Complex<V>, factor: V) {
        let (cos, sin) = (turn.re * (1.0 / sqrt(PI)), turn.im * (1.0 / sqrt(PI)));
        self.put(2, factor, [sin, cos * l as f64]);
        self.put(2, factor, [cos, sin * -(l as f64)]);
    }

    /// The recurrence of degree `n` in the first `d` coordinates, at `l = n`.
    #[inline(always)]
    fn start(&self, d: usize, n: usize, factor: V) -> Descent<V> {
        let (simd, [last, length], across) =
            (self.frame.simd, self.frame.axes[d - 1], self.frame.axes[d - 2][1]);
        let zero = V::splat(simd, 0.0);
        let (sin, cot) = (across.max(TINY) / length.max(TINY), last / across.max(TINY));
        let ([power], [exponent]) = pow::<S, _, 1, true>(simd, &[sin], &[zero], n as u32);
        let f = [zero, power * (1.0 / sqrt(wallis(2 * n + d - 2)))];
        let off_axis = across.simd_eq(0.0).select(zero, factor);
        Descent { d, n, f, exponent, cot, factor, off_axis, above: 0.0 }
    }

    /// Gives `f_l` times the factor, and steps down.
    #[inline(always)]
    fn next(&mut self, descent: &mut Descent<V>, l: usize) -> V {
        let Descent { d, n, mut f, cot, above, .. } = *descent;
        if l == n || f[1].abs().simd_gt(LARGE).any_true() {
            descent.exponent += rescale(f[0].abs().max(f[1].abs()), &mut f);
        }
        let (p, scale) = ((d - 3) as f64, power_of_two(descent.exponent));
        let e = coupling(d, n, l);
        let inverse = 1.0 / e;
        let below = f[1] * (cot * ((2.0 * l as f64 + p) * inverse)) - f[0] * (above * inverse);
        (descent.f, descent.above) = ([f[1], below], e);
        if ANGLES > 0 {
            let change = f[1] * (cot * l as f64) - f[0] * above;
            self.path[d - 1] = [f[1] * scale, change * scale * descent.factor];
        }
        f[1] * scale * if l > 0 { descent.off_axis } else { descent.factor }
    }

    /// The harmonic of `l = 0`.
    #[inline(always)]
    fn finish(&mut self, descent: &mut Descent<V>) {
        let factor = self.next(descent, 0);
        self.put_constant(descent.d - 1, factor);
    }

    /// [`Walk::descend`] for `d = 3`.
    #[inline(always)]
    fn sphere(&mut self, n: usize, factor: V) {
        let (mut descent, mut turn) =
            (self.start(3, n, factor), positive_power(self.frame.turn, n));
        let back = Complex::new(self.frame.turn.re, -self.frame.turn.im);
        for l in (1..=n).rev() {
            let factor = self.next(&mut descent, l);
            self.put_pair(l, turn, factor);
            turn = rotate(turn, back);
        }
        self.finish(&mut descent);
    }

    /// The harmonics of degree `n > 0` in the first `d ≥ 3` coordinates. It calls itself for each dimension, so all of its
    /// arithmetic is out of line, and takes no room in its frame.
    fn descend(&mut self, d: usize, n: usize, factor: &V) {
        let simd = self.frame.simd;
        if d == 3 {
            return stage!(simd, self.sphere(n, *factor));
        }
        let mut descent = stage!(simd, self.start(d, n, *factor));
        for l in (1..=n).rev() {
            let factor = stage!(simd, self.next(&mut descent, l));
            self.descend(d - 1, l, &factor);
        }
        stage!(simd, self.finish(&mut descent));
    }
}
