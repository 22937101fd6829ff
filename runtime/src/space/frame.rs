//! The directions of some points, a point in each lane, and the way from angles back to Cartesian axes.
//!
//! Axis 0 has no angle of its own. That of axis 1 is the azimuth `φ`. That of any later axis is the angle `θ` between it and
//! the part of the point that lies along the axes up to it.

use core::f64::consts::{FRAC_1_SQRT_2, PI};

use fearless_simd::prelude::*;
use gpsf_numeric::{rescale, sqrt};
use num_complex::Complex;

use crate::limits::MAX_DIMENSION;
use crate::shooting::equation::Arithmetic;

/// Lengths are held above this, so that `cot θ` stays finite. A point is scaled to about 1 first.
pub(crate) const TINY: f64 = 1e-90;

/// The room that values need for derivatives in the angles, and the room that gradients need.
pub(crate) const NO_ANGLES: usize = 0;
pub(crate) const ALL_ANGLES: usize = MAX_DIMENSION;

/// `∫₀^π sin^k θ dθ`.
pub(crate) fn wallis(k: usize) -> f64 {
    let start = if k.is_multiple_of(2) { PI } else { 2.0 };
    (2 + k % 2..=k).step_by(2).fold(start, |product, j| product * ((j - 1) as f64 / j as f64))
}

/// The product of two complex numbers. If their size is 1, it adds their angles.
#[inline(always)]
pub(crate) fn rotate<V: Arithmetic>(x: Complex<V>, y: Complex<V>) -> Complex<V> {
    Complex::new(x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re)
}

/// `x^n` for `n ≥ 1`, by repeated squaring.
#[inline(always)]
pub(crate) fn positive_power<V: Arithmetic>(x: Complex<V>, n: usize) -> Complex<V> {
    let mut power = x;
    for bit in (0..n.ilog2()).rev() {
        power = rotate(power, power);
        if n >> bit & 1 == 1 {
            power = rotate(power, x);
        }
    }
    power
}

/// `ANGLES` is its room for angles. With none, it serves values alone.
pub(crate) struct Frame<S, V, const ANGLES: usize> {
    pub simd: S,
    pub dimension: usize,
    /// Each coordinate, and the length of those up to it.
    pub axes: [[V; 2]; MAX_DIMENSION],
    /// The harmonic of degree 0 in each dimension.
    pub constants: [f64; MAX_DIMENSION + 1],
    /// `exp(iφ)`. On the line it is the sign.
    pub turn: Complex<V>,
    /// For each axis: the cosine and the sine of its angle, and how far that angle moves for a unit of arc.
    angles: [[V; 3]; ANGLES],
}

impl<S: Simd, V: SimdFloat<S, Element = f64>, const ANGLES: usize> Frame<S, V, ANGLES> {
    #[inline(always)]
    pub fn new(simd: S, dimension: usize) -> Self {
        let (zero, mut constants) = (V::splat(simd, 0.0), [FRAC_1_SQRT_2; MAX_DIMENSION + 1]);
        for d in 2..=dimension {
            constants[d] = constants[d - 1] / sqrt(wallis(d - 2));
        }
        let (axes, angles) = ([[zero; 2]; MAX_DIMENSION], [[zero; 3]; ANGLES]);
        Self { simd, dimension, axes, constants, turn: Complex::new(zero, zero), angles }
    }

    /// Takes the finite `coordinate` of each lane and axis. The origin counts as on the last axis.
    #[inline(always)]
    pub fn aim(&mut self, coordinate: impl Fn(usize, usize) -> f64) {
        let (zero, last) = (V::splat(self.simd, 0.0), self.dimension - 1);
        let (axes, mut largest) = (&mut self.axes[..=last], zero);
        for (axis, [x, _]) in axes.iter_mut().enumerate() {
            *x = V::from_fn(self.simd, |lane| coordinate(lane, axis));
            largest = largest.max(x.abs());
        }
        axes[last][0] = largest.simd_eq(0.0).select(zero + TINY, axes[last][0]);
        // The inverse of any larger power of two is subnormal.
        let size = largest.max(axes[last][0]).min(1.0 / f64::MIN_POSITIVE);
        rescale(size, axes.iter_mut().map(|[x, _]| x));
        if ANGLES > 0 && last > 1 {
            // On an axis the angles are not defined. Just beside it they are, and the gradient is the same to 90 digits.
            let is_on_an_axis = axes[0][0].abs().max(axes[1][0].abs()).simd_lt(TINY);
            axes[0][0] = is_on_an_axis.select(zero + TINY, axes[0][0]);
        }
        let mut squares = zero;
        for [x, length] in axes.iter_mut() {
            squares += *x * *x;
            *length = squares.sqrt();
        }
        self.turn = match last {
            0 => Complex::new(axes[0][0].simd_lt(0.0).select(zero - 1.0, zero + 1.0), zero),
            _ => Complex::new(axes[0][0] / axes[1][1].max(TINY), axes[1][0] / axes[1][1].max(TINY)),
        };
        for axis in 1..self.dimension.min(ANGLES) {
            let [x, length] = axes[axis];
            self.angles[axis] = [x / length, axes[axis - 1][1] / length, axes[last][1] / length];
        }
    }

    /// Gives `put` each Cartesian component of a gradient. `outward` is its radial component, and `slopes` has the derivative
    /// in the angle of each axis, over the radius. Without `slopes` they are zero.
    #[inline(always)]
    pub fn to_cartesian(&self, mut outward: V, slopes: &[V], mut put: impl FnMut(usize, V)) {
        let zero = V::splat(self.simd, 0.0);
        for axis in (2..self.dimension).rev() {
            let [cos, sin, rate] = self.angles[axis];
            let along = *slopes.get(axis).unwrap_or(&zero) * rate;
            put(axis, outward * cos - along * sin);
            outward = outward * sin + along * cos;
        }
        let along = *slopes.get(1).unwrap_or(&zero) * self.angles[1][2];
        let in_the_plane = rotate(Complex::new(outward, along), self.turn);
        if self.dimension > 1 {
            put(1, in_the_plane.im);
        }
        put(0, in_the_plane.re);
    }
}
