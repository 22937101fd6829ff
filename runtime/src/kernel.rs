//! From radii to values, on vectors of points that share their nearer end.
//!
//! Every quantity is `r^m u(r²)` or its derivative, where `u` is the Clenshaw sum and `m` is `N`,
//! plus `(D−1)/2` if weighted. Lanes never interact, and single points and batches run this same
//! code, so a point's bits do not depend on its company.

use fearless_simd::prelude::*;

use crate::clenshaw::{End, Series, Sum};
use crate::exponent::power_of_two;
use crate::power::pow;
use crate::radial::Key;

/// Which of `Φ`, `φ`, `Φ′` and `φ′` is wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    /// `φ` in place of `Φ`.
    pub weighted: bool,
    /// The derivative in place of the value.
    pub derivative: bool,
}

impl Quantity {
    /// `Φ`.
    pub const VALUE: Self = Self { weighted: false, derivative: false };
    /// `φ`.
    pub const WEIGHTED: Self = Self { weighted: true, derivative: false };
    /// `Φ′`.
    pub const DERIVATIVE: Self = Self { weighted: false, derivative: true };
    /// `φ′`.
    pub const WEIGHTED_DERIVATIVE: Self = Self { weighted: true, derivative: true };

    /// `2m`.
    #[inline]
    pub(crate) fn twice_power(self, key: Key) -> i32 {
        (2 * key.order + if self.weighted { key.dimension - 1 } else { 0 }) as i32
    }

    /// Whether it changes sign with `r`.
    #[inline]
    pub(crate) fn is_odd(self, key: Key) -> bool {
        (key.order % 2 == 1) != self.derivative
    }
}

/// One quantity of one function, ready to evaluate.
pub(crate) struct Kernel<'a> {
    pub series: Series<'a>,
    pub derivative: bool,
    m: f64,
    /// Twice the power of `r` that multiplies the polynomial: −1 or more.
    halves: i32,
    odd: bool,
}

impl<'a> Kernel<'a> {
    #[inline(always)]
    pub fn new(series: Series<'a>, key: Key, quantity: Quantity) -> Self {
        let twice = quantity.twice_power(key);
        // (r^m u)′ = r^(m−1) (m u + 2r² u′), which for m = 0 is r · 2u′.
        let halves = match (quantity.derivative, twice) {
            (false, _) => twice,
            (true, 0) => 2,
            (true, _) => twice - 2,
        };
        let (derivative, odd) = (quantity.derivative, quantity.is_odd(key));
        Self { series, derivative, m: f64::from(twice) / 2.0, halves, odd }
    }

    /// The values at `radii`, all nearer to `end`. `SLOPE` and `WIDE` must describe `self`.
    #[inline(always)]
    pub fn eval<S, V, const U: usize, const SLOPE: bool, const WIDE: bool>(
        &self,
        simd: S,
        end: End,
        radii: &[V; U],
    ) -> [V; U]
    where
        S: Simd,
        V: SimdFloat<S, Element = f64>,
    {
        let mut x = *radii;
        for x in &mut x {
            let twice = *x + *x;
            *x = match end {
                End::Origin => twice * twice,
                End::Rim => {
                    // d(d + 4) with d = 2r − 2 exact, not 4r² − 4: one rounding, with or without FMA.
                    let d = twice.abs().min(2.0) - 2.0;
                    d.mul_add(d, (d + d) + (d + d))
                }
            };
        }
        let (sum, mut exponent) = match self.series.exponents {
            Some(exponents) if WIDE => {
                Sum::<S, V, U, SLOPE>::wide(simd, &self.series, exponents, end, &x)
            }
            _ => (Sum::plain(simd, &self.series, end, &x), [V::splat(simd, 0.0); U]),
        };
        let mut y = sum.p;

        if SLOPE || self.halves >= 4 {
            // r² is taken back from the rounded x, exactly. Both r^m and u can be steep where their
            // product is flat, so evaluating them at two slightly different points would cost digits.
            let anchor = V::splat(simd, f64::from(end as u8));
            let (mut t, mut t_lo) = (x, x);
            for i in 0..U {
                t[i] = x[i].mul_add(0.25, anchor);
                t_lo[i] = x[i].mul_add(0.25, anchor - t[i]);
            }
            if SLOPE {
                for i in 0..U {
                    let twice_slope = sum.dp[i] * 8.0;
                    y[i] = if self.m == 0.0 {
                        twice_slope
                    } else {
                        twice_slope.mul_add(t[i], y[i] * self.m)
                    };
                }
            }
            if self.halves >= 4 {
                let (power, shift) = pow::<S, V, U, WIDE>(simd, &t, &t_lo, self.halves as u32 / 4);
                for i in 0..U {
                    y[i] *= power[i];
                    exponent[i] += shift[i];
                }
            }
        }
        if WIDE {
            for i in 0..U {
                y[i] *= power_of_two(exponent[i]);
            }
        }
        if self.halves % 4 != 0 || self.odd {
            for i in 0..U {
                y[i] = self.finish(y[i], radii[i]);
            }
        }
        y
    }

    /// Applies the part of the power that is not a power of `r²`, and the parity.
    #[inline(always)]
    fn finish<S: Simd, V: SimdFloat<S, Element = f64>>(&self, y: V, r: V) -> V {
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
