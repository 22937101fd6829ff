//! Runs of Bessel functions `J_ν(x)` of whole or half-whole order, with exponents of their own.

use core::f64::consts::FRAC_2_PI;
use core::ops::Mul;

use fearless_simd::{f64x8, prelude::*};

use crate::double::{Double, sqrt};
use crate::exponent::rough_cube_root;
use crate::scaled::Scaled;

/// Values in the downward recurrence are brought back to 1 once they pass two to this power.
const RESCALE: i32 = 200;

/// Values of Bessel functions, at one argument or at one in each lane.
pub trait BesselValues: Copy + Mul<f64, Output = Self> {
    /// `self · factor − other`, with FMA only in lanes.
    fn times_less(self, factor: Self, other: Self) -> Self;
}

impl BesselValues for f64 {
    #[inline(always)]
    fn times_less(self, factor: Self, other: Self) -> Self {
        self * factor - other
    }
}

impl<S: Simd> BesselValues for f64x8<S> {
    #[inline(always)]
    fn times_less(self, factor: Self, other: Self) -> Self {
        self.mul_sub(factor, other)
    }
}

/// A solution of `Z_{ν−1} + Z_{ν+1} = (2ν/x) Z_ν`, at two neighbouring orders.
pub struct BesselPair<V> {
    /// `Z_ν` and `Z_{ν+1}`.
    pub values: [V; 2],
    /// `ν`.
    pub order: f64,
    /// `2/x`.
    pub two_over_x: V,
}

impl<V: BesselValues> BesselPair<V> {
    /// Raises `ν` by 1.
    #[inline(always)]
    pub fn up(&mut self) {
        let [lower, upper] = self.values;
        self.order += 1.0;
        self.values = [upper, upper.times_less(self.two_over_x * self.order, lower)];
    }

    /// Lowers `ν` by 1.
    #[inline(always)]
    pub fn down(&mut self) {
        let [lower, upper] = self.values;
        self.values = [lower.times_less(self.two_over_x * self.order, upper), lower];
        self.order -= 1.0;
    }
}

/// `J` of the orders `lowest` and `lowest + 1`, where `lowest` is 0 or −½.
#[inline]
pub fn seeds(lowest: f64, x: Double) -> [f64; 2] {
    let [first, second] = if lowest == 0.0 {
        [libm::j0(x.hi), libm::j1(x.hi)]
    } else {
        let ((sin, cos), size) = (libm::sincos(x.hi), sqrt(FRAC_2_PI / x.hi));
        [size * cos, size * sin]
    };
    turned([first, second], x.lo)
}

/// A pair of waves, moved on by the low part of their argument. That matters only for large `x`, where it is a turn of the phase.
#[inline]
fn turned([first, second]: [f64; 2], angle: f64) -> [f64; 2] {
    let (sin, cos) = if angle.abs() < 1e-9 { (angle, 1.0) } else { libm::sincos(angle) };
    [cos * first - sin * second, cos * second + sin * first]
}

/// The order of [`seeds`] that `order` is a whole number of steps above.
#[inline]
pub fn lowest_order(order: f64) -> f64 {
    if libm::floor(order) == order { 0.0 } else { -0.5 }
}

/// From so far above both `x` and the orders that are wanted, any start of the recurrence leads down to `J`. This is Miller's method.
#[inline]
pub fn run_up(x: f64) -> usize {
    12 + (9.0 * rough_cube_root(x)) as usize
}

/// Calls `visit(k, [J_ν, J_{ν+1}], exponent)` at `x > 0` for `ν = order + 2k` and each `k < count`,
/// descending. The values are to be multiplied by `2^exponent`, and by the result.
#[inline]
pub fn every_other(
    order: f64,
    count: usize,
    x: Double,
    mut visit: impl FnMut(usize, [f64; 2], i64),
) -> Scaled {
    let lowest = lowest_order(order);
    let (first, seeds) = ((order - lowest) as usize, seeds(lowest, x));
    let last = first + 2 * count - 2;
    let mut visit = |step: usize, pair, exponent| {
        if (first..=last).contains(&step) && (step - first).is_multiple_of(2) {
            visit((step - first) / 2, pair, exponent);
        }
    };
    let mut j = BesselPair { values: seeds, order: lowest, two_over_x: 2.0 / x.hi };
    let (mut exponent, large) = (0, libm::scalbn(1.0, RESCALE));
    // Where every order oscillates the recurrence is stable both ways.
    let oscillates = x.hi > (last + 2) as f64;
    let start = last + if oscillates { 1 } else { run_up(x.hi) };
    if oscillates {
        (0..start).for_each(|_| j.up());
    } else {
        (j.values, j.order) = ([1.0, 0.0], lowest + start as f64);
    }
    for step in (0..start).rev() {
        j.down();
        if j.values[0].abs() > large {
            j.values = j.values.map(|j| j / large);
            exponent += i64::from(RESCALE);
        }
        visit(step, j.values, exponent);
    }
    let larger = usize::from(seeds[1].abs() > seeds[0].abs());
    Scaled::new((seeds[larger] / j.values[larger]).into(), -exponent)
}

/// Which solution of Bessel's equation, or of the radial spheroidal equation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WaveKind {
    /// The one that is bounded, as `j` is.
    First,
    /// The one that lags it by a quarter of a period far away, as `y` does.
    Second,
}

impl WaveKind {
    /// The spherical Bessel functions at `x`, from the order 0 upwards. The error is relative to `√(j² + y²)`.
    pub fn spherical_upwards(self, x: Double) -> impl Iterator<Item = f64> {
        let ([cos, sin], inverse) = (turned([libm::cos(x.hi), libm::sin(x.hi)], x.lo), 1.0 / x.hi);
        // Those of the orders −1 and 0.
        let values = if self == WaveKind::First { [cos, sin] } else { [sin, -cos] };
        let mut z = BesselPair {
            values: values.map(|z| z * inverse),
            order: -0.5,
            two_over_x: 2.0 * inverse,
        };
        core::iter::repeat_with(move || {
            z.up();
            z.values[0]
        })
    }
}

/// `Γ(ν+1) (2/x)^ν`, which brings `J_ν(x)` to 1 at the origin, for a whole `2ν ≥ −1`.
#[derive(Clone, Copy, Debug)]
pub struct Normaliser {
    order: f64,
    gamma: Scaled,
}

impl Normaliser {
    /// That of one order.
    pub fn new(order: f64) -> Self {
        let whole = libm::floor(order) == order;
        let (mut at, mut gamma) =
            if whole { (0.0, Scaled::from(1.0)) } else { (-0.5, Double::PI.sqrt().into()) };
        while at < order {
            at += 1.0;
            gamma = gamma * at.into();
        }
        Self { order, gamma }
    }

    /// Its value at `x > 0`.
    pub fn at(&self, x: Double) -> Scaled {
        let root = Scaled::from((Double::from(2.0) / x).sqrt());
        self.gamma * root.pow((2.0 * self.order + 1.0) as u64) / root
    }
}

/// `J_ν(x)`, for a whole `2ν ≥ −1` and `x ≥ 1e-30`.
pub fn bessel(order: f64, x: Double) -> Scaled {
    let mut value = Scaled::from(0.0);
    let scale =
        every_other(order, 1, x, |_, [j, _], exponent| value = Scaled::new(j.into(), exponent));
    value * scale
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_orders_agree_with_libm_on_both_sides_of_the_turning_point() {
        for (order, x) in [(0, 0.3), (1, 40.0), (7, 2.5), (30, 29.0), (30, 500.0), (90, 20.0)] {
            let ratio = bessel(order.into(), x.into()).to_f64() / libm::jn(order, x);
            assert!((ratio - 1.0).abs() < 1e-13, "J_{order}({x}): {ratio}");
        }
    }

    #[test]
    fn a_half_order_is_elementary() {
        let x = 2.0;
        let truth = sqrt(FRAC_2_PI / x) * (libm::sin(x) / x - libm::cos(x));
        assert!((bessel(1.5, x.into()).to_f64() - truth).abs() < 1e-15);
    }

    #[test]
    fn a_normalised_function_is_one_at_the_origin_though_both_factors_leave_f64() {
        for order in [-0.5, 200.0, 200.5] {
            let x = Double::from(1e-20);
            let one = (bessel(order, x) * Normaliser::new(order).at(x)).to_f64();
            assert!((one - 1.0).abs() < 1e-13, "{order}: {one}");
        }
    }
}
