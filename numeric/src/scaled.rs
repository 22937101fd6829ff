//! Double-double numbers with a separate exponent. They are normalised after every operation, so no result can leave
//! their range.

use core::ops::{Add, Neg};

use crate::double::Double;
use crate::exponent::split_exponent;
use crate::wide::{Mantissa, Wide};

/// `mantissa · 2^exponent`, with `|mantissa.hi|` in [½, 1) or zero.
pub type Scaled = Wide<Double>;

impl Mantissa for Double {
    type Exponent = i64;

    #[inline]
    fn shifted(self, by: i64) -> Self {
        Self { hi: self.hi.shifted(by), lo: self.lo.shifted(by) }
    }

    #[inline]
    fn larger_exponent(self, other: Self) -> i64 {
        self.hi.larger_exponent(other.hi)
    }

    #[inline]
    fn with_exponent(self, exponent: i64) -> Scaled {
        Scaled::new(self, exponent)
    }
}

impl Scaled {
    /// Whether it is `least` or more. It compares before rounding, so that for `|ν|` the answer falls steadily with `n` and `N`.
    #[inline]
    pub fn is_at_least(self, least: f64) -> bool {
        (self + Self::from(-least)).mantissa.hi >= 0.0
    }

    /// `value · 2^exponent`.
    #[inline]
    pub fn new(value: Double, exponent: i64) -> Self {
        let own = split_exponent(value.hi);
        Self { mantissa: value.shifted(-own), exponent: exponent + own }
    }

    /// `2^x`, to the precision of f64.
    #[inline]
    pub fn exp2(x: f64) -> Self {
        let whole = libm::floor(x).clamp(-1e9, 1e9);
        Self::new(libm::exp2(x - whole).into(), whole as i64)
    }

    /// The nearest f64: zero on underflow.
    #[inline]
    pub fn to_f64(self) -> f64 {
        self.plain().hi
    }

    /// The magnitude.
    #[inline]
    pub fn abs(self) -> Self {
        if self.mantissa.hi < 0.0 { -self } else { self }
    }

    /// `log₁₀` of the magnitude.
    pub fn log10(self) -> f64 {
        match self.to_f64().abs() {
            // The sum below would cancel near 1.
            plain if plain.is_normal() => libm::log10(plain),
            _ => {
                libm::log10(self.mantissa.hi.abs())
                    + self.exponent as f64 * core::f64::consts::LOG10_2
            }
        }
    }

    /// The square root of a positive number.
    pub fn sqrt(self) -> Self {
        Self::new(
            self.mantissa.shifted(self.exponent.rem_euclid(2)).sqrt(),
            self.exponent.div_euclid(2),
        )
    }

    /// A whole power.
    #[inline]
    pub fn pow(self, power: u64) -> Self {
        let mut result = Self::from(1.0);
        for bit in (0..u64::BITS - power.leading_zeros()).rev() {
            result = result * result;
            if power >> bit & 1 == 1 {
                result = result * self;
            }
        }
        result
    }
}

impl From<Double> for Scaled {
    #[inline]
    fn from(value: Double) -> Self {
        Self::new(value, 0)
    }
}

impl From<f64> for Scaled {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value.into(), 0)
    }
}

impl From<Wide<f64>> for Scaled {
    fn from(x: Wide<f64>) -> Self {
        Self::new(x.mantissa.into(), x.exponent)
    }
}

impl Neg for Scaled {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Add for Scaled {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        // The exponent of a zero means nothing, so it must not set the scale.
        if self.mantissa.hi == 0.0 {
            return other;
        }
        if other.mantissa.hi == 0.0 {
            return self;
        }
        let top = self.exponent.max(other.exponent);
        let aligned = |x: Self| x.mantissa.shifted(x.exponent - top);
        Self::new(aligned(self) + aligned(other), top)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_and_roots_undo_each_other_far_outside_the_range_of_f64() {
        let large = Scaled::from(10.0).pow(5001);
        assert!((large.log10() - 5001.0).abs() < 1e-11);
        let one = (large.sqrt().pow(2) / large).plain();
        assert!((one - 1.0.into()).hi.abs() < 1e-30);
    }

    #[test]
    fn a_zero_does_not_set_the_scale_of_a_sum() {
        let tiny = Scaled::new(0.75.into(), -9000);
        assert_eq!(Scaled::from(0.0) + tiny, tiny);
        assert_eq!(tiny + tiny + -tiny, tiny);
    }
}
