//! From radii to the values of one function, on vectors of points.
//!
//! Lanes never interact, and single points and batches run this same code, so a point's bits do
//! not depend on its company.

use fearless_simd::prelude::*;
use gpsf_numeric::{pow, power_of_two};

use crate::series::clenshaw::{Series, Sum};
use crate::series::quantity::Prefactor;
use crate::series::recurrence::{Anchors, square};

/// One quantity of one function, ready to evaluate.
pub(crate) struct SeriesKernel<'a> {
    pub series: Series<'a>,
    pub form: Prefactor,
    /// The values of a series that has exponents are multiplied by two to this power.
    pub shift: f64,
}

impl<'a> SeriesKernel<'a> {
    #[inline(always)]
    pub fn new(series: Series<'a>, form: Prefactor) -> Self {
        Self { series, form, shift: 0.0 }
    }

    /// The values at `radii`, whose nearer `ends` are given. `DERIVATIVES` and `WIDE` must describe `self`.
    #[inline(always)]
    pub fn eval<S, V, const U: usize, const DERIVATIVES: u8, const WIDE: bool>(
        &self,
        simd: S,
        ends: impl Anchors<S, V>,
        radii: &[V; U],
    ) -> [V; U]
    where
        S: Simd,
        V: SimdFloat<S, Element = f64>,
    {
        let mut x = *radii;
        for (i, x) in x.iter_mut().enumerate() {
            *x = ends.x(i, *x);
        }
        let (sum, mut exponent) = match self.series.exponents {
            Some(exponents) if const { WIDE } => {
                Sum::<S, V, U, DERIVATIVES>::wide(simd, &self.series, exponents, ends, &x)
            }
            _ => (Sum::plain(simd, &self.series, ends, &x), [V::splat(simd, 0.0); U]),
        };
        let mut y = sum.p;

        let power = self.form.power_of_square();
        if DERIVATIVES > 0 || power > 0 {
            let (mut t, mut t_lo) = (x, x);
            for i in 0..U {
                (t[i], t_lo[i]) = square(x[i], ends.e(simd, i));
            }
            for i in 0..U {
                if const { DERIVATIVES == 1 } {
                    y[i] = self.form.differentiate(y[i], sum.dp[i], t[i]);
                } else if const { DERIVATIVES == 2 } {
                    y[i] = self.form.differentiate_twice([y[i], sum.dp[i], sum.ddp[i]], t[i]);
                }
            }
            if power > 0 {
                let (power, shift) = pow::<S, V, U, WIDE>(simd, &t, &t_lo, power);
                for i in 0..U {
                    y[i] *= power[i];
                    exponent[i] += shift[i];
                }
            }
        }
        if WIDE {
            for i in 0..U {
                // One power of two stops at 2¹⁰²³. The second takes a value that overflows on to infinity.
                let exponent = exponent[i] + self.shift;
                y[i] = y[i] * power_of_two(exponent) * power_of_two((exponent - 1023.0).max(0.0));
            }
        }
        if self.form.needs_finish() {
            for i in 0..U {
                y[i] = self.form.finish(y[i], radii[i]);
            }
        }
        y
    }
}
