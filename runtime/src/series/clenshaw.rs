//! The Clenshaw sum for `u = Φ / r^N`. From `p = g = 0`, it steps down `recurrence.rs` with the terms `scale_k h_k`, and ends at `u = p`.
//!
//! The textbook sum loses digits near both ends. This one does not near its anchor.

use core::hint::black_box;
use core::marker::PhantomData;
use core::ops::Range;

use fearless_simd::prelude::*;
use gpsf_numeric::align;

use crate::format::block::Step;
use crate::series::recurrence::{Anchors, step_down};

/// The terms of one sum.
#[derive(Clone, Copy)]
pub(crate) struct Series<'a> {
    /// The last `h.len()` coefficients; those before them are zero. Never empty.
    pub h: &'a [f64],
    /// One step a term, from `k = 0`.
    pub steps: &'a [Step],
    /// Present if the sum leaves the range of f64.
    pub exponents: Option<&'a [f64]>,
    /// `scale_k h_k` for each of `h`, if a batch has multiplied them out. Otherwise empty.
    pub terms: &'a [f64],
}

impl<'a> Series<'a> {
    /// The same series, with its terms multiplied out into `buffer` if they fit. The sum then has nothing but FMAs.
    pub fn with_terms(self, buffer: &'a mut [f64]) -> Self {
        let Some(terms) = buffer.get_mut(..self.h.len()) else { return self };
        let band = &self.steps[self.steps.len() - self.h.len()..];
        for ((term, step), h) in terms.iter_mut().zip(band).zip(self.h) {
            *term = step.scale * h;
        }
        Self { terms, ..self }
    }
}

/// The state of the sum on `U` vectors of points, and its first `DERIVATIVES` Taylor coefficients in `x`.
///
/// Each term is a chain of two dependent FMAs, so it takes several vectors to fill the units.
pub(crate) struct Sum<S, V, const U: usize, const DERIVATIVES: u8> {
    pub p: [V; U],
    pub dp: [V; U],
    /// Half of the second derivative.
    pub ddp: [V; U],
    g: [V; U],
    dg: [V; U],
    ddg: [V; U],
    simd: PhantomData<S>,
}

impl<S: Simd, V: SimdFloat<S, Element = f64>, const U: usize, const DERIVATIVES: u8>
    Sum<S, V, U, DERIVATIVES>
{
    /// The state and the constants take 15 of the 16 registers of AVX2. Left to itself, the compiler keeps an `x` in them,
    /// and a `p` on the stack, which lengthens the chain. So `x` is shown to `black_box`, and is then read from memory
    /// after each later call of that.
    const IS_CRAMPED: bool = U > 1 && size_of::<V>() == 32;

    /// The vectors that step together. Six have only one cycle in nine to spare, so the order of their FMAs matters. In pairs,
    /// one for each unit, a batch is a twentieth faster on Zen 3 than singly or all abreast.
    const ABREAST: usize = if Self::IS_CRAMPED && U.is_multiple_of(2) { 2 } else { 1 };

    #[inline(always)]
    fn new(simd: S, p: f64) -> Self {
        let zero = [V::splat(simd, 0.0); U];
        Self {
            p: [V::splat(simd, p); U],
            dp: zero,
            ddp: zero,
            g: zero,
            dg: zero,
            ddg: zero,
            simd: PhantomData,
        }
    }

    /// Takes some of the vectors one step down. For the sum itself, this is `step_down` with its FMAs dealt out among the
    /// vectors, since their order sets the speed. The test below holds it to the same bits.
    #[inline(always)]
    fn step(
        &mut self,
        vectors: Range<usize>,
        x: &[V; U],
        ends: impl Anchors<S, V>,
        step: &Step,
        term: V,
    ) {
        let simd = term.token();
        for i in vectors.clone() {
            self.g[i] = self.g[i].mul_add(ends.factors(simd, i, step)[0], self.p[i]);
        }
        for i in vectors.clone() {
            self.p[i] = self.p[i].mul_add(ends.factors(simd, i, step)[1], term);
        }
        for i in vectors {
            self.p[i] = x[i].mul_add(self.g[i], self.p[i]);
            let factors = ends.factors(simd, i, step);
            if const { DERIVATIVES >= 1 } {
                step_down((&mut self.dp[i], &mut self.dg[i]), x[i], factors, self.g[i]);
            }
            if const { DERIVATIVES == 2 } {
                step_down((&mut self.ddp[i], &mut self.ddg[i]), x[i], factors, self.dg[i]);
            }
        }
    }

    /// The same for every vector.
    #[inline(always)]
    fn step_all(&mut self, x: &[V; U], ends: impl Anchors<S, V>, step: &Step, term: V) {
        if const { Self::IS_CRAMPED } {
            black_box(());
        }
        for turn in 0..U / Self::ABREAST {
            self.step(turn * Self::ABREAST..(turn + 1) * Self::ABREAST, x, ends, step, term);
        }
    }

    /// The sum of a series that stays inside the range of f64.
    #[inline(always)]
    pub fn plain(simd: S, series: &Series<'_>, ends: impl Anchors<S, V>, x: &[V; U]) -> Self {
        let x = if const { Self::IS_CRAMPED } { black_box(x) } else { x };
        let (lead, band) = series.steps.split_at(series.steps.len() - series.h.len());
        let mut sum = if U > 1 && series.terms.len() == band.len() {
            Self::over(simd, ends, x, band.iter().zip(series.terms.iter().copied()))
        } else {
            Self::over(
                simd,
                ends,
                x,
                band.iter().zip(series.h).map(|(step, h)| (step, step.scale * h)),
            )
        };
        for step in lead.iter().rev() {
            sum.step_all(x, ends, step, V::splat(simd, 0.0));
        }
        sum
    }

    /// The state after the steps that have a term.
    #[inline(always)]
    fn over<'a>(
        simd: S,
        ends: impl Anchors<S, V>,
        x: &[V; U],
        mut terms: impl DoubleEndedIterator<Item = (&'a Step, f64)>,
    ) -> Self {
        // From p = g = 0, the first step only sets p.
        let mut sum = Self::new(simd, terms.next_back().map_or(0.0, |(_, term)| term));
        for (step, term) in terms.rev() {
            sum.step_all(x, ends, step, V::splat(simd, term));
        }
        sum
    }

    /// The sum of any series, with at most one derivative, and the power of two that each lane is to be multiplied by.
    ///
    /// For large `N` or `μ`, `u` spans more than f64's range across the interval, so each point needs an
    /// exponent of its own. A run of steps changes the state by less than 2^±420.
    #[inline(always)]
    pub fn wide(
        simd: S,
        series: &Series<'_>,
        exponents: &[f64],
        ends: impl Anchors<S, V>,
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
                let size = sum.p[i].abs().max(sum.g[i].abs());
                let state = [&mut sum.p[i], &mut sum.g[i], &mut sum.dp[i], &mut sum.dg[i]];
                weight[i] = align(size, state, &mut exponent[i], V::splat(simd, floor));
            }
            for (at, step) in steps.iter().enumerate().rev() {
                let h = series.h.get((run * Step::RUN + at).wrapping_sub(first));
                let term = step.scale * h.unwrap_or(&0.0);
                for (i, &weight) in weight.iter().enumerate() {
                    sum.step(i..i + 1, x, ends, step, weight * term);
                }
            }
        }
        (sum, exponent)
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::f64x4;
    use gpsf_numeric::dispatch;

    use super::*;
    use crate::series::recurrence::End;

    #[test]
    fn the_tuned_step_has_the_bits_of_the_plain_one() {
        dispatch!(simd => {
            let x = [f64x4::simd_from(simd, [0.1, 0.7, -1.3, 1.9]); 2];
            let mut sum = Sum::<_, _, 2, 0>::new(simd, 0.3);
            let (mut p, mut g) = (sum.p[1], sum.g[1]);
            for k in (1..20).map(f64::from) {
                let (factors, term) = ([-k / (k + 0.7), -1.1], f64x4::splat(simd, 1.0 / k));
                sum.step_all(&x, End::Rim, &Step { scale: 1.0, factors: [factors; 2] }, term);
                step_down((&mut p, &mut g), x[1], factors, term);
            }
            assert_eq!(sum.p.map(|p| p.to_array()), [p.to_array(); 2]);
        });
    }
}
