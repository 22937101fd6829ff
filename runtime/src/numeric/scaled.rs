//! Double-double numbers with their own exponent, for what leaves the range of f64.

use core::ops::{Add, Div, Mul, Neg};

use crate::numeric::double::Double;

/// `mantissa · 2^exponent`, with `|mantissa.hi|` in [½, 1) or zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaled {
    /// The digits.
    pub mantissa: Double,
    /// The power of two.
    pub exponent: i64,
}

fn shift(x: Double, by: i64) -> Double {
    let by = by.clamp(-4096, 4096) as i32;
    Double { hi: libm::scalbn(x.hi, by), lo: libm::scalbn(x.lo, by) }
}

impl Scaled {
    /// `value · 2^exponent`.
    #[inline]
    pub fn new(value: Double, exponent: i64) -> Self {
        let own = i64::from(libm::frexp(value.hi).1);
        Self { mantissa: shift(value, -own), exponent: exponent + own }
    }

    /// `2^x`, to the precision of f64.
    pub fn exp2(x: f64) -> Self {
        let whole = libm::floor(x).clamp(-1e9, 1e9);
        Self::new(libm::exp2(x - whole).into(), whole as i64)
    }

    /// The value with no separate exponent: zero on underflow.
    pub fn to_double(self) -> Double {
        shift(self.mantissa, self.exponent)
    }

    /// The nearest f64: zero on underflow.
    pub fn to_f64(self) -> f64 {
        self.to_double().hi
    }

    /// The magnitude.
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
            shift(self.mantissa, self.exponent.rem_euclid(2)).sqrt(),
            self.exponent.div_euclid(2),
        )
    }

    /// A whole power.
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

impl Neg for Scaled {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Add for Scaled {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        // The exponent of a zero means nothing, so it must not set the scale.
        if self.mantissa.hi == 0.0 {
            return other;
        }
        if other.mantissa.hi == 0.0 {
            return self;
        }
        let top = self.exponent.max(other.exponent);
        let aligned = |x: Self| shift(x.mantissa, x.exponent - top);
        Self::new(aligned(self) + aligned(other), top)
    }
}

impl Mul for Scaled {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Scaled {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}
