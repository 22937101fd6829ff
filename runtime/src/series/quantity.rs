//! What can be evaluated, and how it follows from the polynomial `u = Φ / r^N`.
//!
//! Every quantity is `r^m u(r²)` or a derivative of it, where `m` is `N`, plus `(D−1)/2` if weighted.

use core::ops::{Add, Mul};

use fearless_simd::prelude::*;
use gpsf_numeric::Wide;

use crate::series::end_series::Local;
use crate::series::key::Key;

/// Which of `Φ`, `φ` and their derivatives is wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RadialQuantity {
    /// `φ` in place of `Φ`.
    pub weighted: bool,
    /// How many times it is differentiated: 0 or 1, or for `Φ` also 2.
    pub derivatives: u8,
}

impl RadialQuantity {
    /// `Φ`.
    pub const VALUE: Self = Self { weighted: false, derivatives: 0 };
    /// `φ`.
    pub const WEIGHTED: Self = Self { weighted: true, derivatives: 0 };
    /// `Φ′`.
    pub const DERIVATIVE: Self = Self { weighted: false, derivatives: 1 };
    /// `φ′`.
    pub const WEIGHTED_DERIVATIVE: Self = Self { weighted: true, derivatives: 1 };
    /// `Φ″`.
    pub const SECOND_DERIVATIVE: Self = Self { weighted: false, derivatives: 2 };

    /// `2m`.
    #[inline]
    pub(crate) fn twice_power(self, key: Key) -> i32 {
        (2 * key.order + if self.weighted { key.dimension - 1 } else { 0 }) as i32
    }

    /// Twice the power of `|r|` that multiplies its polynomial: −1 or more.
    #[inline]
    pub(crate) fn halves(self, key: Key) -> i32 {
        // (r^m u)′ = r^(m−1) (m u + 2t u′), which for m = 0 is r · 2u′.
        // (r^m u)″ = r^(m−2) (m(m−1) u + (4m+2) t u′ + 4t² u″), whose t cancels for m below 2.
        match (self.derivatives, self.twice_power(key)) {
            (1, 0) => 2,
            (1, twice) => twice - 2,
            (2, twice @ 4..) => twice - 4,
            (_, twice) => twice,
        }
    }

    /// Whether it changes sign with `r`.
    #[inline]
    pub(crate) fn is_odd(self, key: Key) -> bool {
        (key.order + usize::from(self.derivatives)) % 2 == 1
    }

    /// Its value at a valid radius, from `u` and its derivatives there, which are over two to `exponent`, and have
    /// already been multiplied by `|r|^power`.
    #[inline(always)]
    pub(crate) fn at(self, key: Key, r: f64, local: Local, exponent: i64, power: i32) -> Wide<f64> {
        let (size, m) = (r.abs().min(1.0), f64::from(self.twice_power(key)) / 2.0);
        let polynomial = match self.derivatives {
            0 => local.u,
            1 if m == 0.0 => 2.0 * local.slope,
            1 => m * local.u + 2.0 * size * size * local.slope,
            _ => second_derivative_polynomial(m, local, size * size),
        };
        let mantissa =
            if self.is_odd(key) { polynomial * 1f64.copysign(r + 0.0) } else { polynomial };
        match self.halves(key) - 2 * power {
            0 => Wide { mantissa, exponent },
            halves => Wide { mantissa, exponent } * Wide::half_power(size, halves),
        }
    }
}

/// The polynomial of `Φ″`, for `n = N`.
#[inline(always)]
fn second_derivative_polynomial<V>(n: f64, Local { u, slope, curvature }: Local<V>, t: V) -> V
where
    V: Copy + Add<Output = V> + Mul<Output = V> + Mul<f64, Output = V>,
{
    let over_t = slope * (4.0 * n + 2.0) + t * 4.0 * curvature;
    if n < 2.0 { over_t } else { u * (n * (n - 1.0)) + t * over_t }
}

/// A quantity of one family: a polynomial in `r²`, times a power of `|r|`, times a sign.
#[derive(Clone, Copy)]
pub(crate) struct Prefactor {
    /// How many times the function is differentiated: 0, 1 or 2.
    pub derivatives: u8,
    m: f64,
    /// Twice the power: −1 or more.
    halves: i32,
    odd: bool,
}

impl Prefactor {
    #[inline(always)]
    pub fn new(key: Key, quantity: RadialQuantity) -> Self {
        let (twice, halves) = (quantity.twice_power(key), quantity.halves(key));
        let (derivatives, odd) = (quantity.derivatives, quantity.is_odd(key));
        Self { derivatives, m: f64::from(twice) / 2.0, halves, odd }
    }

    /// Whether it needs the coefficients that only derivatives do.
    #[inline(always)]
    pub fn is_derivative(&self) -> bool {
        self.derivatives > 0
    }

    /// The whole power of `t = r²`.
    #[inline(always)]
    pub fn power_of_square(&self) -> u32 {
        self.halves.max(0) as u32 / 4
    }

    /// Whether the power is negative, and the quantity infinite at the origin.
    #[inline(always)]
    pub fn has_pole(&self) -> bool {
        self.halves < 0
    }

    /// Whether [`Prefactor::finish`] does anything.
    #[inline(always)]
    pub fn needs_finish(&self) -> bool {
        self.halves % 4 != 0 || self.odd
    }

    /// The polynomial of a derivative, from `u` and its slope in `4t`.
    #[inline(always)]
    pub fn differentiate<S: Simd, V: SimdFloat<S, Element = f64>>(
        &self,
        u: V,
        slope: V,
        t: V,
    ) -> V {
        let twice_slope = slope * 8.0;
        if self.m == 0.0 { twice_slope } else { twice_slope.mul_add(t, u * self.m) }
    }

    /// The polynomial of a second derivative, from the first three Taylor coefficients of `u` in `4t`.
    #[inline(always)]
    pub fn differentiate_twice<S: Simd, V: SimdFloat<S, Element = f64>>(
        &self,
        [u, slope, half_curvature]: [V; 3],
        t: V,
    ) -> V {
        second_derivative_polynomial(
            self.m,
            Local { u, slope: slope * 4.0, curvature: half_curvature * 32.0 },
            t,
        )
    }

    /// Applies the part of the power that is not a power of `r²`, and the parity.
    #[inline(always)]
    pub fn finish<S: Simd, V: SimdFloat<S, Element = f64>>(&self, y: V, r: V) -> V {
        let size = r.abs().min(1.0);
        let mut y = match self.halves % 4 {
            0 => y,
            1 => y * size.sqrt(),
            2 => y * size,
            3 => y * size * size.sqrt(),
            _ => y / size.sqrt(),
        };
        if self.odd {
            y = r.simd_lt(0.0).select(-y, y);
        }
        // Turns −0 into 0.
        y + 0.0
    }
}
