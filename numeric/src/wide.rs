//! Numbers with a separate binary exponent, for values that leave the range of f64.
//!
//! One type serves every mantissa: f64 or double-double, alone or in SIMD lanes. `scaled.rs` adds sums and roots for
//! a double-double mantissa.

use core::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::{f64x8, prelude::*};

use crate::double::{Double, sqrt};
use crate::exponent::{exponent_of, plain_power_of_two, power_of_two, split_exponent};

/// A number in [½, 1) to this power cannot underflow.
const SAFE_POWER: u32 = 1000;
/// Up to this power, multiplying is quicker than `pow`, and nearly as accurate.
const SMALL_POWER: u32 = 8;

/// `mantissa · 2^exponent`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wide<M: Mantissa> {
    /// The digits.
    pub mantissa: M,
    /// The power of two.
    pub exponent: M::Exponent,
}

/// The digits of a [`Wide`].
pub trait Mantissa: Copy + Mul<Output = Self> + Sub<Output = Self> {
    /// A whole number, or one in each lane.
    type Exponent: Copy
        + Add<Output = Self::Exponent>
        + Sub<Output = Self::Exponent>
        + Neg<Output = Self::Exponent>;

    /// `self · 2^by`: zero on underflow.
    fn shifted(self, by: Self::Exponent) -> Self;

    /// The binary exponent of whichever of the two has the larger magnitude.
    fn larger_exponent(self, other: Self) -> Self::Exponent;

    /// The result of a product or a quotient. By default the mantissa is left as it is, which is quickest, and the
    /// caller must keep it far from the ends of the range of f64.
    #[inline(always)]
    fn with_exponent(self, exponent: Self::Exponent) -> Wide<Self> {
        Wide { mantissa: self, exponent }
    }
}

impl Mantissa for f64 {
    type Exponent = i64;

    #[inline]
    fn shifted(self, by: i64) -> Self {
        match by {
            // This is what `scalbn` does, without the cost of a call.
            -1022..=1023 => self * plain_power_of_two(by),
            _ => libm::scalbn(self, by.clamp(-4096, 4096) as i32),
        }
    }

    #[inline]
    fn larger_exponent(self, other: Self) -> i64 {
        split_exponent(self.abs().max(other.abs())) - 1
    }
}

impl<S: Simd> Mantissa for f64x8<S> {
    type Exponent = Self;

    #[inline(always)]
    fn shifted(self, by: Self) -> Self {
        self * power_of_two(by)
    }

    #[inline(always)]
    fn larger_exponent(self, other: Self) -> Self {
        exponent_of(self.abs().max(other.abs()))
    }
}

impl<S: Simd> Mantissa for Double<f64x8<S>> {
    type Exponent = f64x8<S>;

    #[inline(always)]
    fn shifted(self, by: f64x8<S>) -> Self {
        self.scale(power_of_two(by))
    }

    #[inline(always)]
    fn larger_exponent(self, other: Self) -> f64x8<S> {
        self.hi.larger_exponent(other.hi)
    }
}

impl<M: Mantissa> Wide<M> {
    /// The value with no separate exponent: zero on underflow.
    #[inline(always)]
    pub fn plain(self) -> M {
        self.mantissa.shifted(self.exponent)
    }
}

impl<M: Mantissa> Mul for Wide<M> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        (self.mantissa * other.mantissa).with_exponent(self.exponent + other.exponent)
    }
}

impl<M: Mantissa + Div<Output = M>> Div for Wide<M> {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        (self.mantissa / other.mantissa).with_exponent(self.exponent - other.exponent)
    }
}

impl Wide<f64> {
    /// `x`, with a mantissa in [½, 1).
    #[inline]
    pub fn split(x: f64) -> Self {
        let (mantissa, exponent) = libm::frexp(x);
        Self { mantissa, exponent: exponent.into() }
    }

    /// `x^(halves/2)`, for an `x` that is not negative, and `halves` from −1.
    #[inline]
    pub fn half_power(x: f64, halves: i32) -> Self {
        let whole = Self::split(x).pow(halves.max(0) as u32 / 2);
        match halves % 2 {
            0 => whole,
            1 => whole * Self::split(sqrt(x)),
            _ => whole / Self::split(sqrt(x)),
        }
    }

    #[inline]
    fn pow(self, power: u32) -> Self {
        let exponent = self.exponent * i64::from(power);
        if power <= SMALL_POWER {
            let mantissa = (0..power).fold(1.0, |product, _| product * self.mantissa);
            return Self { mantissa, exponent };
        }
        let mut result = Self::split(libm::pow(self.mantissa, (power % SAFE_POWER).into()));
        if power >= SAFE_POWER {
            let part = Self::split(libm::pow(self.mantissa, SAFE_POWER.into()));
            let times = power / SAFE_POWER;
            let mantissa = libm::pow(part.mantissa, times.into());
            result = result * Self { mantissa, exponent: part.exponent * i64::from(times) };
        }
        Self { exponent: result.exponent + exponent, ..result }
    }

    /// The nearest f64: a positive zero on underflow.
    #[inline]
    pub fn to_f64(self) -> f64 {
        self.plain() + 0.0
    }
}

/// `(1 − r²)^(halves/2)`, for `halves` from −1 and `|r| ≤ 1`.
#[inline]
pub fn taper(r: f64, halves: i32) -> Wide<f64> {
    let size = r.abs().min(1.0);
    if halves <= 4 {
        return Wide::half_power((1.0 - size) * (1.0 + size), halves);
    }
    // A high power magnifies the rounding of its base, so that is made up for.
    let Double { hi, lo } = Double::from(1.0) - Double::from(size) * size.into();
    let correction = if hi > 0.0 { 1.0 + f64::from(halves) / 2.0 * lo / hi } else { 1.0 };
    Wide::half_power(hi, halves) * Wide { mantissa: correction, exponent: 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_far_below_the_range_of_f64_keeps_its_digits() {
        // 0.75^20000 = 2^(20000 log₂ 0.75), and 20000 log₂ 0.75 = −8300.749985576876…
        let power = Wide::half_power(0.75, 40_000);
        let log2 = libm::log2(power.mantissa) + power.exponent as f64;
        assert!((log2 + 8_300.749_985_576_876).abs() < 1e-11, "{log2}");
        assert_eq!(power.to_f64(), 0.0);
    }

    #[test]
    fn half_powers_of_a_square_are_exact() {
        let powers = [-1, 0, 1, 2, 7].map(|halves| Wide::half_power(0.25, halves).to_f64());
        assert_eq!(powers, [2.0, 1.0, 0.5, 0.25, 1.0 / 128.0]);
    }

    #[test]
    fn a_quotient_comes_back_into_range() {
        let tiny = Wide { mantissa: -0.75, exponent: -5000 };
        assert_eq!((tiny * tiny / tiny / tiny).to_f64(), 1.0);
        assert_eq!(tiny.to_f64().to_bits(), 0);
    }
}
