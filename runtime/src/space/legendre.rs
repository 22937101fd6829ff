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

#[cfg(target_os = "none")]
use fearless_simd::f64x2 as Vector;
#[cfg(not(target_os = "none"))]
use fearless_simd::f64x8 as Vector;
use fearless_simd::{Level, prelude::*};

use crate::limits::MAX_DIMENSION;
use crate::numeric::double::sqrt;
use crate::numeric::exponent::{exponent_of, power_of_two};
use crate::numeric::power::pow;
use crate::numeric::simd::{dispatch, stage};

/// A microcontroller gains nothing by more lanes, and has no stack for them.
const LANES: usize = if cfg!(target_os = "none") { 2 } else { 8 };

/// Lengths are held above this, so that `cot θ` stays finite. A point is scaled to about 1 first.
const TINY: f64 = 1e-90;
/// The recurrence is rescaled once it passes this.
const LARGE: f64 = 1e100;

/// `∫₀^π sin^k θ dθ`.
fn wallis(k: usize) -> f64 {
    let start = if k.is_multiple_of(2) { PI } else { 2.0 };
    (2 + k % 2..=k).step_by(2).fold(start, |product, j| product * ((j - 1) as f64 / j as f64))
}

/// A point in each lane, and where their harmonics go. Those are written from the last to the first.
struct PointGroup<'a, S: Simd> {
    /// Each coordinate, and the length of those up to it.
    axes: &'a [[Vector<S>; 2]],
    /// The harmonic of degree 0 in each dimension.
    constants: &'a [f64],
    values: &'a mut [f64],
    len: usize,
    column: usize,
}

impl<S: Simd> PointGroup<'_, S> {
    #[inline(always)]
    fn put(&mut self, value: Vector<S>) {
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
    fn turns(&self, n: usize) -> [[Vector<S>; 2]; 2] {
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
    fn write(&mut self, d: usize, n: usize, factor: Vector<S>) {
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
            _ => descend(self, d, n, &factor),
        }
    }

    #[inline(always)]
    fn put_pair(&mut self, [cos, sin]: [Vector<S>; 2], factor: Vector<S>) {
        let size = factor * (1.0 / sqrt(PI));
        self.put(size * sin);
        self.put(size * cos);
    }

    /// The recurrence of degree `n` in the first `d` coordinates, at `l = n`.
    #[inline(always)]
    fn start(&self, d: usize, n: usize, factor: Vector<S>) -> Descent<S> {
        let (simd, [last, length], across) = (factor.simd, self.axes[d - 1], self.axes[d - 2][1]);
        let zero = Vector::splat(simd, 0.0);
        let (sin, cot) = (across.max(TINY) / length.max(TINY), last / across.max(TINY));
        let ([power], [exponent]) = pow::<S, _, 1, true>(simd, &[sin], &[zero], n as u32);
        let f = [zero, power * (1.0 / sqrt(wallis(2 * n + d - 2)))];
        // On the axis only l = 0 is left.
        let off_axis = across.simd_eq(0.0).select(zero, factor);
        Descent { d, n, f, exponent, cot, off_axis, above: 0.0 }
    }

    /// Writes the harmonic of `l = 0`.
    #[inline(always)]
    fn finish(&mut self, recurrence: &Descent<S>, factor: Vector<S>) {
        let value = recurrence.f[1] * power_of_two(recurrence.exponent);
        self.put(value * self.constants[recurrence.d - 1] * factor);
    }

    /// [`PointGroup::write`] for `d = 3`.
    #[inline(always)]
    fn sphere(&mut self, n: usize, factor: Vector<S>) {
        let mut recurrence = self.start(3, n, factor);
        let [mut turn, [cos_one, sin_one]] = self.turns(n);
        for l in (1..=n).rev() {
            self.put_pair(turn, recurrence.next(l));
            turn = rotate(turn, [cos_one, -sin_one]);
        }
        self.finish(&recurrence, factor);
    }
}

/// `f_l` and the one above it, over 2 to the `exponent`.
struct Descent<S: Simd> {
    d: usize,
    n: usize,
    f: [Vector<S>; 2],
    exponent: Vector<S>,
    cot: Vector<S>,
    off_axis: Vector<S>,
    /// `e_{l+1}`.
    above: f64,
}

impl<S: Simd> Descent<S> {
    /// Gives `f_l` times the factor, and steps down.
    #[inline(always)]
    fn next(&mut self, l: usize) -> Vector<S> {
        let (n, p, mut f) = (self.n, (self.d - 3) as f64, self.f);
        if l == n || f[1].abs().simd_gt(LARGE).any_true() {
            let size = exponent_of(f[0].abs().max(f[1].abs()));
            let shrink = power_of_two(-size);
            (f, self.exponent) = ([f[0] * shrink, f[1] * shrink], self.exponent + size);
        }
        let e = sqrt(((n + l) as f64 + p) * (n - l + 1) as f64);
        let inverse = 1.0 / e;
        let below =
            f[1] * (self.cot * ((2.0 * l as f64 + p) * inverse)) - f[0] * (self.above * inverse);
        (self.f, self.above) = ([f[1], below], e);
        f[1] * power_of_two(self.exponent) * self.off_axis
    }
}

#[inline(always)]
fn rotate<S: Simd>([a, b]: [Vector<S>; 2], [c, d]: [Vector<S>; 2]) -> [Vector<S>; 2] {
    [a * c - b * d, a * d + b * c]
}

/// [`PointGroup::write`] for `d ≥ 3` and `n > 0`. It calls itself for each dimension, so all of its arithmetic is out of line,
/// and takes no room in its frame.
fn descend<S: Simd>(batch: &mut PointGroup<'_, S>, d: usize, n: usize, factor: &Vector<S>) {
    let simd = factor.simd;
    if d == 3 {
        return stage!(simd, batch.sphere(n, *factor));
    }
    let mut recurrence = stage!(simd, batch.start(d, n, *factor));
    for l in (1..=n).rev() {
        descend(batch, d - 1, l, &stage!(simd, recurrence.next(l)));
    }
    stage!(simd, batch.finish(&recurrence, *factor));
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
    let zero = Vector::splat(simd, 0.0);
    let mut axes = [[zero; 2]; MAX_DIMENSION];
    let axes = &mut axes[..dimension];
    let groups = points.chunks(LANES * dimension).zip(values.chunks_mut(LANES * len));
    for (group, (points, values)) in groups.enumerate() {
        let mut largest = zero;
        for (axis, [x, _]) in axes.iter_mut().enumerate() {
            let lane = |lane: usize| points.get(lane * dimension + axis).copied().unwrap_or(0.0);
            *x = Vector::simd_from(simd, core::array::from_fn::<_, LANES, _>(lane));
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
        let factor = Vector::simd_from(simd, core::array::from_fn::<_, LANES, _>(factor));
        PointGroup { axes, constants: &constants, values, len, column: len }
            .write(dimension, order, factor);
    }
}
