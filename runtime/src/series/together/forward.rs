//! The Zernike polynomials themselves. From `p = r^N` and `g = 0`, each step up `series/recurrence.rs` gives `R_k = scale_k p`.
//!
//! Each lane picks the constants of its own end, since sorting the points would mean unsorting every row.

use fearless_simd::prelude::*;
use gpsf_numeric::{pow, power_of_two, rescale};

use crate::format::block::Step;
use crate::series::quantity::Prefactor;
use crate::series::recurrence::{Anchors, OwnEnds, Upward, square};

/// The recurrence on `U` vectors of points.
pub(crate) struct Forward<S: Simd, const U: usize> {
    form: Prefactor,
    ends: OwnEnds<S, U>,
    x: [S::f64s; U],
    t: [S::f64s; U],
    /// It is over two to `exponent`.
    state: [Upward<S::f64s>; U],
    exponent: [S::f64s; U],
}

impl<S: Simd, const U: usize> Forward<S, U> {
    /// The state at `k = 0`. With `wide`, the power of `r` cannot underflow.
    #[inline(always)]
    pub fn new(simd: S, form: Prefactor, wide: bool, radii: &[S::f64s; U]) -> Self {
        let (zero, one) = ([S::f64s::splat(simd, 0.0); U], S::f64s::splat(simd, 1.0));
        let (mut x, mut t, mut t_lo) = (zero, zero, zero);
        let ends = OwnEnds::of(simd, radii);
        for (i, &r) in radii.iter().enumerate() {
            x[i] = ends.x(i, r);
            (t[i], t_lo[i]) = square(x[i], ends.e(simd, i));
        }
        let (mut p, exponent) = match form.power_of_square() {
            0 => ([one; U], zero),
            power if wide => pow::<S, _, U, true>(simd, &t, &t_lo, power),
            power => pow::<S, _, U, false>(simd, &t, &t_lo, power),
        };
        if form.needs_finish() {
            for (p, &r) in p.iter_mut().zip(radii) {
                *p = form.finish(*p, r);
            }
        }
        Self {
            form,
            ends,
            x,
            t,
            state: p.map(|p| Upward { p, g: zero[0], dp: zero[0], dg: zero[0] }),
            exponent,
        }
    }

    /// Writes the quantity of `R_k` for each of the next `steps`, which must start a run. They need
    /// their `exponents` if the polynomials leave the range of f64.
    #[inline(always)]
    pub fn fill(
        &mut self,
        simd: S,
        steps: &[Step],
        exponents: Option<&[f64]>,
        output: &mut [[S::f64s; U]],
    ) {
        let Some(exponents) = exponents else { return self.advance(simd, steps, output) };
        let runs = steps.chunks(Step::RUN).zip(output.chunks_mut(Step::RUN));
        for ((steps, output), &scale_exponent) in runs.zip(exponents) {
            let mut weight = self.exponent;
            for (i, weight) in weight.iter_mut().enumerate() {
                let Upward { p, g, dp, dg } = &mut self.state[i];
                self.exponent[i] += rescale(p.abs().max(g.abs()), [p, g, dp, dg]);
                *weight = power_of_two(self.exponent[i] + scale_exponent);
            }
            self.advance(simd, steps, output);
            for values in &mut output[..steps.len()] {
                for (value, &weight) in values.iter_mut().zip(&weight) {
                    *value *= weight;
                }
            }
        }
    }

    #[inline(always)]
    fn advance(&mut self, simd: S, steps: &[Step], output: &mut [[S::f64s; U]]) {
        if self.form.is_derivative() {
            self.advance_with::<true>(simd, steps, output);
        } else {
            self.advance_with::<false>(simd, steps, output);
        }
    }

    #[inline(always)]
    fn advance_with<const SLOPE: bool>(
        &mut self,
        simd: S,
        steps: &[Step],
        output: &mut [[S::f64s; U]],
    ) {
        let (mut state, x, ends) = (self.state, self.x, self.ends);
        for (step, output) in steps.iter().zip(output) {
            for i in 0..U {
                let Upward { p, dp, .. } = state[i];
                output[i] =
                    if SLOPE { self.form.differentiate(p, dp, self.t[i]) } else { p } * step.scale;
                state[i].step(x[i], ends.factors(simd, i, step), SLOPE);
            }
        }
        self.state = state;
    }
}
