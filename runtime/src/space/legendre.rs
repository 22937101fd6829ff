//! Computes surface harmonics, a point in each lane.
//!
//! A harmonic of degree `n` in `d` dimensions is `f_l(θ)` times one of degree `l` in `d − 1`. The `f_l`
//! are normalised associated Legendre functions. From `f_n ∝ sin^n θ` they follow by a recurrence that
//! is stable downwards, with `p = d − 3`:
//!
//! ```text
//! e_l f_{l−1} = (2l + p) cot θ · f_l − e_{l+1} f_{l+1},        e_l = √((n + l + p)(n − l + 1)).
//! ```

use core::f64::consts::{FRAC_1_SQRT_2, PI};

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

use crate::limits::MAX_DIMENSION;
use crate::numeric::double::sqrt;
use crate::numeric::exponent::{exponent_of, power_of_two};
use crate::numeric::power::pow;
use crate::numeric::simd::stage;

const LANES: usize = 8;
/// Lengths are held above this, so that `cot θ` stays finite. A point is scaled to about 1 first.
const TINY: f64 = 1e-90;
/// The recurrence is rescaled once it passes this.
const LARGE: f64 = 1e100;

/// `∫₀^π sin^k θ dθ`.
fn wallis(k: usize) -> f64 {
    let start = if k.is_multiple_of(2) { PI } else { 2.0 };
    (2 + k % 2..=k).step_by(2).fold(start, |product, j| product * ((j - 1) as f64 / j as f64))
}

/// Up to eight points, and where their harmonics go. Those are written from the last to the first.
struct Batch<'a, S: Simd> {
    /// Each coordinate, and the length of those up to it.
    axes: &'a [[f64x8<S>; 2]],
    /// The harmonic of degree 0 in each dimension.
    constants: &'a [f64],
    values: &'a mut [f64],
    len: usize,
    column: usize,
}

impl<S: Simd> Batch<'_, S> {
    #[inline(always)]
    fn put(&mut self, value: f64x8<S>) {
        self.column -= 1;
        // The sum turns −0 into 0.
        for (lane, value) in (value + 0.0).to_array().into_iter().enumerate() {
            if let Some(slot) = self.values.get_mut(lane * self.len + self.column) {
                *slot = value;
            }
        }
    }

    /// `(cos nφ, sin nφ)`, and the same for 1.
    #[inline(always)]
    fn turns(&self, n: usize) -> [[f64x8<S>; 2]; 2] {
        let length = self.axes[1][1].max(TINY);
        let one = [self.axes[0][0] / length, self.axes[1][0] / length];
        let mut turn = one;
        for bit in (0..n.ilog2()).rev() {
            turn = rotate(turn, turn);
            if n >> bit & 1 == 1 {
                turn = rotate(turn, one);
            }
        }
        [turn, one]
    }

    /// Writes the harmonics of degree `n` in the first `d` coordinates, times `factor`.
    #[inline(always)]
    fn write(&mut self, d: usize, n: usize, factor: f64x8<S>) {
        match (d, n) {
            (_, 0) => self.put(factor * self.constants[d]),
            (1, _) => {
                let size = factor * FRAC_1_SQRT_2;
                self.put(self.axes[0][0].simd_lt(0.0).select(-size, size));
            }
            (2, _) => {
                let [turn, _] = self.turns(n);
                self.put_pair(turn, factor);
            }
            _ => descend(self, d, n, factor),
        }
    }

    #[inline(always)]
    fn put_pair(&mut self, [cos, sin]: [f64x8<S>; 2], factor: f64x8<S>) {
        let size = factor * (1.0 / sqrt(PI));
        self.put(size * sin);
        self.put(size * cos);
    }

    #[inline(always)]
    fn recur(&mut self, d: usize, n: usize, factor: f64x8<S>) {
        let (simd, [last, length], across) = (factor.simd, self.axes[d - 1], self.axes[d - 2][1]);
        let (zero, p) = (f64x8::splat(simd, 0.0), (d - 3) as f64);
        let (sin, cot) = (across.max(TINY) / length.max(TINY), last / across.max(TINY));
        let ([power], [mut exponent]) = pow::<S, _, 1, true>(simd, &[sin], &[zero], n as u32);
        let mut f = [zero, power * (1.0 / sqrt(wallis(2 * n + d - 2)))];
        // On the axis only l = 0 is left.
        let off_axis = across.simd_eq(0.0).select(zero, factor);
        let [mut turn, [cos_one, sin_one]] = self.turns(n);
        let (mut scale, mut above) = (zero, 0.0);
        for l in (1..=n).rev() {
            if l == n || f[1].abs().simd_gt(LARGE).any_true() {
                let size = exponent_of(f[0].abs().max(f[1].abs()));
                let shrink = power_of_two(-size);
                (f, exponent) = ([f[0] * shrink, f[1] * shrink], exponent + size);
                scale = power_of_two(exponent);
            }
            if d == 3 {
                self.put_pair(turn, f[1] * scale * off_axis);
                turn = rotate(turn, [cos_one, -sin_one]);
            } else {
                descend(self, d - 1, l, f[1] * scale * off_axis);
            }
            let e = sqrt(((n + l) as f64 + p) * (n - l + 1) as f64);
            let inverse = 1.0 / e;
            f = [f[1], f[1] * (cot * ((2.0 * l as f64 + p) * inverse)) - f[0] * (above * inverse)];
            above = e;
        }
        self.put(f[1] * scale * self.constants[d - 1] * factor);
    }
}

#[inline(always)]
fn rotate<S: Simd>([a, b]: [f64x8<S>; 2], [c, d]: [f64x8<S>; 2]) -> [f64x8<S>; 2] {
    [a * c - b * d, a * d + b * c]
}

/// [`Batch::recur`], out of line so that it can call itself.
fn descend<S: Simd>(batch: &mut Batch<'_, S>, d: usize, n: usize, factor: f64x8<S>) {
    stage!(factor.simd, batch.recur(d, n, factor));
}

/// The `len` harmonics of each finite point, times its factor, or 1 if `factors` is empty.
pub(crate) fn fill(
    level: Level,
    shape: (usize, usize, usize),
    points: &[f64],
    factors: &[f64],
    values: &mut [f64],
) {
    dispatch!(level, simd => fill_in_lanes(simd, shape, points, factors, values));
}

#[inline(always)]
fn fill_in_lanes<S: Simd>(
    simd: S,
    (dimension, order, len): (usize, usize, usize),
    points: &[f64],
    factors: &[f64],
    values: &mut [f64],
) {
    let mut constants = [FRAC_1_SQRT_2; MAX_DIMENSION + 1];
    for d in 2..=dimension {
        constants[d] = constants[d - 1] / sqrt(wallis(d - 2));
    }
    let zero = f64x8::splat(simd, 0.0);
    let mut axes = [[zero; 2]; MAX_DIMENSION];
    let axes = &mut axes[..dimension];
    let groups = points.chunks(LANES * dimension).zip(values.chunks_mut(LANES * len));
    for (group, (points, values)) in groups.enumerate() {
        let mut largest = zero;
        for (axis, [x, _]) in axes.iter_mut().enumerate() {
            let lane = |lane: usize| points.get(lane * dimension + axis).copied().unwrap_or(0.0);
            *x = f64x8::simd_from(simd, core::array::from_fn::<_, LANES, _>(lane));
            largest = largest.max(x.abs());
        }
        axes[dimension - 1][0] = largest.simd_eq(0.0).select(zero + TINY, axes[dimension - 1][0]);
        let largest = largest.max(axes[dimension - 1][0]);
        let (shrink, mut squares) = (power_of_two(-exponent_of(largest).min(1022.0)), zero);
        for [x, length] in axes.iter_mut() {
            *x *= shrink;
            squares += *x * *x;
            *length = squares.sqrt();
        }
        let factor = |lane: usize| factors.get(group * LANES + lane).copied().unwrap_or(1.0);
        let factor = f64x8::simd_from(simd, core::array::from_fn::<_, LANES, _>(factor));
        Batch { axes, constants: &constants, values, len, column: len }
            .write(dimension, order, factor);
    }
}
