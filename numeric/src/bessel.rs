//! Runs of Bessel functions `J_ν(x)` of whole or half-whole order, with exponents of their own.

use core::f64::consts::FRAC_2_PI;
use core::ops::Mul;

use fearless_simd::{f64x8, prelude::*};

use crate::double::{Double, sqrt};
use crate::exponent::rough_cube_root;
use crate::power::half_powers;
use crate::scaled::Scaled;
use crate::wide::Wide;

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
        self.up_by(self.two_over_x * (self.order + 1.0));
    }

    /// The same, given `2(ν + 1)/x`.
    #[inline(always)]
    pub(crate) fn up_by(&mut self, factor: V) {
        let [lower, upper] = self.values;
        self.order += 1.0;
        self.values = [upper, upper.times_less(factor, lower)];
    }

    /// Lowers `ν` by 1.
    #[inline(always)]
    pub fn down(&mut self) {
        self.down_by(self.two_over_x * self.order);
    }

    /// The same, given `2ν/x`.
    #[inline(always)]
    pub(crate) fn down_by(&mut self, factor: V) {
        let [lower, upper] = self.values;
        self.values = [lower.times_less(factor, upper), lower];
        self.order -= 1.0;
    }
}

/// `J` of the orders `lowest` and `lowest + 1`, where `lowest` is 0 or −½.
#[inline]
fn seeds(lowest: f64, x: Double) -> [f64; 2] {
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

/// `J` of the orders `lowest` and `lowest + 1`, in each of the first `used` lanes. The others repeat the last of those.
#[inline(always)]
pub fn seeds_in_lanes<S: Simd>(lowest: f64, x: Double<f64x8<S>>, used: usize) -> [f64x8<S>; 2] {
    let (mut first, mut second) = ([1.0; 8], [1.0; 8]);
    let mut last = [1.0; 2];
    for (lane, (first, second)) in first.iter_mut().zip(&mut second).enumerate() {
        if lane < used {
            last = seeds(lowest, x.lane(lane));
        }
        [*first, *second] = last;
    }
    [f64x8::simd_from(x.hi.simd, first), f64x8::simd_from(x.hi.simd, second)]
}

/// What the last `pair` of a downward recurrence is multiplied by, to become the `known` seeds.
#[inline(always)]
pub fn ratio_to_seeds<S: Simd>(known: [f64x8<S>; 2], pair: [f64x8<S>; 2]) -> f64x8<S> {
    let second_is_larger = known[1].abs().simd_gt(known[0].abs());
    second_is_larger.select(known[1], known[0]) / second_is_larger.select(pair[1], pair[0])
}

/// The order of the seeds that `order` is a whole number of steps above.
#[inline]
pub fn lowest_order(order: f64) -> f64 {
    if libm::floor(order) == order { 0.0 } else { -0.5 }
}

/// From so far above both `x` and the orders that are wanted, any start of the recurrence leads down to `J`. This is Miller's method.
#[inline]
pub fn run_up(x: f64) -> usize {
    12 + (9.0 * rough_cube_root(x)) as usize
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

    /// The same in each lane, to the precision of f64, for an order that is not negative.
    #[inline(always)]
    pub fn in_lanes<S: Simd>(&self, x: Double<f64x8<S>>) -> Wide<f64x8<S>> {
        let all = |number: f64| f64x8::splat(x.hi.simd, number);
        let gamma = Wide {
            mantissa: all(self.gamma.mantissa.hi),
            exponent: all(self.gamma.exponent as f64),
        };
        gamma / half_powers(x.scale(all(0.5)), (2.0 * self.order) as u32)
    }
}

/// `J_ν(x)`, for a whole `2ν ≥ −1` and `x ≥ 1e-30`.
pub fn bessel(order: f64, x: Double) -> Scaled {
    let lowest = lowest_order(order);
    let (steps, seeds) = ((order - lowest) as usize, seeds(lowest, x));
    let mut j = BesselPair { values: seeds, order: lowest, two_over_x: 2.0 / x.hi };
    // Where every order oscillates, the recurrence is stable upwards too.
    if x.hi > (steps + 2) as f64 {
        (0..steps).for_each(|_| j.up());
        return j.values[0].into();
    }
    let (start, large) = (steps + run_up(x.hi), libm::scalbn(1.0, RESCALE));
    let (mut value, mut exponent) = (Scaled::from(0.0), 0);
    (j.values, j.order) = ([1.0, 0.0], lowest + start as f64);
    for step in (0..start).rev() {
        j.down();
        if j.values[0].abs() > large {
            j.values = j.values.map(|j| j / large);
            exponent += i64::from(RESCALE);
        }
        if step == steps {
            value = Scaled::new(j.values[0].into(), exponent);
        }
    }
    let larger = usize::from(seeds[1].abs() > seeds[0].abs());
    value * Scaled::new((seeds[larger] / j.values[larger]).into(), -exponent)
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
