//! An f64 with an exponent of its own: the range of a `Scaled`, at a fraction of its cost.

use core::ops::{Div, Mul};

use crate::numeric::double::sqrt;
use crate::numeric::scaled::Scaled;

/// A number in [½, 1) to this power cannot underflow.
const SAFE_POWER: u32 = 1000;
/// Up to this power, multiplying is quicker than `pow`, and nearly as accurate.
const SMALL_POWER: u32 = 8;

/// `mantissa · 2^exponent`. The mantissa is far from the ends of the range of f64, or zero.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    /// The digits.
    pub mantissa: f64,
    /// The power of two.
    pub exponent: i64,
}

impl Wide {
    /// `x^(halves/2)`, for an `x` that is not negative, and `halves` from −1.
    #[inline]
    pub fn half_power(x: f64, halves: i32) -> Self {
        let whole = Self::from(x).pow(halves.max(0) as u32 / 2);
        match halves % 2 {
            0 => whole,
            1 => whole * sqrt(x).into(),
            _ => whole / sqrt(x).into(),
        }
    }

    #[inline]
    fn pow(self, power: u32) -> Self {
        let exponent = self.exponent * i64::from(power);
        if power <= SMALL_POWER {
            return Self {
                mantissa: (0..power).fold(1.0, |product, _| product * self.mantissa),
                exponent,
            };
        }
        let mut result = Self::from(libm::pow(self.mantissa, (power % SAFE_POWER).into()));
        if power >= SAFE_POWER {
            let part = Self::from(libm::pow(self.mantissa, SAFE_POWER.into()));
            let times = power / SAFE_POWER;
            result = result
                * Self {
                    mantissa: libm::pow(part.mantissa, times.into()),
                    exponent: part.exponent * i64::from(times),
                };
        }
        Self { exponent: result.exponent + exponent, ..result }
    }

    /// The nearest f64: zero on underflow.
    #[inline]
    pub fn to_f64(self) -> f64 {
        libm::scalbn(self.mantissa, self.exponent.clamp(-4096, 4096) as i32) + 0.0
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(x: f64) -> Self {
        let (mantissa, exponent) = libm::frexp(x);
        Self { mantissa, exponent: exponent.into() }
    }
}

impl From<Wide> for Scaled {
    fn from(x: Wide) -> Self {
        Self::new(x.mantissa.into(), x.exponent)
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
    }
}

impl Div for Wide {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        Self { mantissa: self.mantissa / other.mantissa, exponent: self.exponent - other.exponent }
    }
}
