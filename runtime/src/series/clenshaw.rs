//! The Clenshaw sum for `u = Φ / r^N`, in Reinsch's difference form, anchored at an end.
//!
//! With `x = 4(r² − e)` for the end `e`, from `p = g = 0` and with `k` descending:
//!
//! ```text
//! g ← α_k g + p
//! p ← x g + (β_k p + scale_k h_k)          u = p
//! ```
//!
//! The textbook sum loses digits near both ends. This one does not near its anchor.

use core::marker::PhantomData;

use fearless_simd::prelude::*;

use crate::format::block::Step;
use crate::numeric::exponent::{exponent_of, power_of_two};
use crate::series::anchor::End;

/// The terms of one sum.
#[derive(Clone, Copy)]
pub(crate) struct Series<'a> {
    /// The last `h.len()` coefficients; those before them are zero. Never empty.
    pub h: &'a [f64],
    /// One step a term, from `k = 0`.
    pub steps: &'a [Step],
    /// Present if the sum leaves the range of f64.
    pub exponents: Option<&'a [f64]>,
}

/// The state of the sum on `U` vectors of points, and with `SLOPE` its derivative in `x`.
///
/// Each term is a chain of two dependent FMAs, so it takes several vectors to fill the units.
pub(crate) struct Sum<S, V, const U: usize, const SLOPE: bool> {
    pub p: [V; U],
    pub dp: [V; U],
    g: [V; U],
    dg: [V; U],
    simd: PhantomData<S>,
}

impl<S: Simd, V: SimdFloat<S, Element = f64>, const U: usize, const SLOPE: bool>
    Sum<S, V, U, SLOPE>
{
    #[inline(always)]
    fn new(simd: S, p: f64) -> Self {
        let zero = [V::splat(simd, 0.0); U];
        Self { p: [V::splat(simd, p); U], dp: zero, g: zero, dg: zero, simd: PhantomData }
    }

    /// Takes the term of lane-vector `i` one step down.
    #[inline(always)]
    fn step(&mut self, i: usize, x: V, [alpha, beta]: [f64; 2], term: V) {
        self.g[i] = self.g[i].mul_add(alpha, self.p[i]);
        self.p[i] = x.mul_add(self.g[i], self.p[i].mul_add(beta, term));
        if SLOPE {
            self.dg[i] = self.dg[i].mul_add(alpha, self.dp[i]);
            self.dp[i] = x.mul_add(self.dg[i], self.dp[i].mul_add(beta, self.g[i]));
        }
    }

    /// The sum of a series that stays inside the range of f64.
    #[inline(always)]
    pub fn plain(simd: S, series: &Series<'_>, end: End, x: &[V; U]) -> Self {
        let (lead, band) = series.steps.split_at(series.steps.len() - series.h.len());
        let mut terms = band.iter().zip(series.h).rev();
        // From p = g = 0, the first step only sets p.
        let mut sum = Self::new(simd, terms.next().map_or(0.0, |(step, h)| step.scale * h));
        for (step, h) in terms {
            let term = V::splat(simd, step.scale * h);
            for (i, &x) in x.iter().enumerate() {
                sum.step(i, x, step.factors[end as usize], term);
            }
        }
        for step in lead.iter().rev() {
            for (i, &x) in x.iter().enumerate() {
                sum.step(i, x, step.factors[end as usize], V::splat(simd, 0.0));
            }
        }
        sum
    }

    /// The sum of any series, and the power of two that each lane is to be multiplied by.
    ///
    /// For large `N`, `u` spans more than f64's range across the interval, so each point needs an
    /// exponent of its own. A run of steps changes the state by less than 2^±420.
    #[inline(always)]
    pub fn wide(
        simd: S,
        series: &Series<'_>,
        exponents: &[f64],
        end: End,
        x: &[V; U],
    ) -> (Self, [V; U]) {
        let first = series.steps.len() - series.h.len();
        let mut sum = Self::new(simd, 0.0);
        let mut exponent = sum.p;
        let mut weight = sum.p;
        for (run, (steps, &floor)) in
            series.steps.chunks(Step::RUN).zip(exponents).enumerate().rev()
        {
            for i in 0..U {
                let size = exponent_of(sum.p[i].abs().max(sum.g[i].abs()));
                let new = (exponent[i] + size).max(floor);
                let shrink = power_of_two(exponent[i] - new);
                sum.p[i] *= shrink;
                sum.g[i] *= shrink;
                sum.dp[i] *= shrink;
                sum.dg[i] *= shrink;
                exponent[i] = new;
                weight[i] = power_of_two(-new + floor);
            }
            for (at, step) in steps.iter().enumerate().rev() {
                let h = series.h.get((run * Step::RUN + at).wrapping_sub(first));
                let term = step.scale * h.unwrap_or(&0.0);
                for (i, &x) in x.iter().enumerate() {
                    sum.step(i, x, step.factors[end as usize], weight[i] * term);
                }
            }
        }
        (sum, exponent)
    }
}
