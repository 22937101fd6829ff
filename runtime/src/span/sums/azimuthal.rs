//! The sum for `D` ≤ 2, which takes several orders abreast. With `A` and `B` the radial factors of a cosine and a sine,
//!
//! ```text
//! f = Σ_N A cos Nφ + B sin Nφ,        (∂f/∂φ) / r = Σ_N N ((B/r) cos Nφ − (A/r) sin Nφ).
//! ```

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::stage;
use num_complex::Complex;

use crate::series::recurrence::Upward;
use crate::space::frame::rotate;
use crate::span::outside::{BesselSeries, ROWS, WINDOW};
use crate::span::slabs::{ABREAST, COLUMNS, Slabs};
use crate::span::sums::radial::{
    ColumnFactors, Polynomial, RadialFactor, RadialRecurrence, Variant,
};
use crate::span::sums::tabulated::{Part, fill_window};

/// A Fourier series in the azimuth, summed an order at a time.
pub(crate) struct Azimuthal<P: Variant> {
    /// `exp(iφ)`, and `exp(iNφ)` for the next order.
    one: Complex<P::V>,
    turn: Complex<P::V>,
    pub outward: P::V,
    pub by_azimuth: P::V,
}

impl<P: Variant> Azimuthal<P> {
    /// The orders that are summed together, which is as many as fit in 16 registers.
    const PAIRS: usize = if P::IS_GRADIENT { 2 } else { 3 };

    #[inline(always)]
    pub fn new(one: Complex<P::V>) -> Self {
        let zero = P::V::splat(one.re.token(), 0.0);
        Self { one, turn: one, outward: zero, by_azimuth: zero }
    }

    /// Adds the next order.
    #[inline(always)]
    fn add(&mut self, order: usize, a: RadialFactor<P>, b: RadialFactor<P>) {
        if order == 0 {
            self.outward += a.outward();
            self.turn = self.one;
            return;
        }
        let Complex { re: cos, im: sin } = self.turn;
        self.outward += a.outward().mul_add(cos, b.outward() * sin);
        if P::IS_GRADIENT {
            self.by_azimuth =
                b.value.mul_sub(cos, a.value * sin).mul_add(order as f64, self.by_azimuth);
        }
        self.turn = rotate(self.turn, self.one);
    }

    /// Runs the recurrences of some orders from their powers of `r`, and sums their columns. The first is at `place` in its slab.
    #[inline(always)]
    fn sums_inside(
        x: P::V,
        powers: &[P::V; COLUMNS / 2],
        coefficients: &[f64],
        factors: &[[[f64; 2]; ABREAST]],
        place: usize,
    ) -> ColumnFactors<P> {
        assert!(place <= ABREAST - Self::PAIRS);
        let mut polynomials = [Polynomial::new(x); COLUMNS / 2];
        for (polynomial, &power) in polynomials.iter_mut().zip(powers) {
            *polynomial = Polynomial::new(power);
        }
        let rows = coefficients.as_chunks::<{ 2 * ABREAST }>().0;
        let mut sums = [RadialFactor::zero(x.token()); COLUMNS];
        for (row, factors) in rows.iter().zip(factors) {
            for pair in 0..Self::PAIRS {
                let term = polynomials[pair].next(x, factors[place + pair]);
                term.add_to(&mut sums, pair, &row[2 * place..]);
            }
        }
        sums
    }

    #[inline(always)]
    pub fn inside(&mut self, slabs: &Slabs, series: &[f64], mut radii: RadialRecurrence<P>) {
        let x = radii.x;
        for first in (0..slabs.orders).step_by(Self::PAIRS) {
            let (slab, place) = (&slabs.list[first / ABREAST], first % ABREAST);
            let mut powers = [P::V::splat(x.token(), 0.0); COLUMNS / 2];
            for (order, power) in (first..slabs.orders).zip(&mut powers[..Self::PAIRS]) {
                *power = radii.next_power(order);
            }
            let (series, factors) =
                (&series[slab.start..], slabs.factors(slab, radii.end, P::WANTED).as_chunks().0);
            let sums = stage!(x.token(), Self::sums_inside(x, &powers, series, factors, place));
            for pair in 0..Self::PAIRS {
                let (order, a, b) = (first + pair, sums[2 * pair], sums[2 * pair + 1]);
                self.add(order, radii.finish(order, a), radii.finish(order, b));
            }
        }
    }

    /// The same for a lone point, with an order in each lane.
    #[inline(always)]
    pub fn inside_alone(&mut self, slabs: &Slabs, series: &[f64], mut radii: RadialRecurrence<P>) {
        let simd = radii.x.token();
        let (zero, x) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, radii.x[0]));
        // The first and the second of each pair. Spare lanes repeat two orders.
        let apart = |pairs: &[f64]| {
            let (front, back) = (&pairs[..COLUMNS], &pairs[2 * ABREAST - COLUMNS..2 * ABREAST]);
            f64x8::from_slice(simd, front).deinterleave(f64x8::from_slice(simd, back))
        };
        let lane_of =
            |place: usize| if place < COLUMNS / 2 { place } else { place + COLUMNS - ABREAST };
        for slab in &slabs.list {
            let mut powers = [0.0; COLUMNS];
            for (place, order) in (slab.order..slabs.orders).take(ABREAST).enumerate() {
                powers[lane_of(place)] = radii.next_power(order)[0];
            }
            let mut state =
                Upward { p: zero, g: f64x8::simd_from(simd, powers), dp: zero, dg: zero };
            let rows = series[slab.start..].as_chunks::<{ 2 * ABREAST }>().0;
            let (mut of_cos, mut of_sin) = ([zero; 2], [zero; 2]);
            for (row, factors) in
                rows.iter().zip(slabs.factors(slab, radii.end, P::WANTED).as_chunks::<ABREAST>().0)
            {
                let (cos, sin) = apart(row);
                state.step(x, apart(factors.as_flattened()).into(), P::IS_GRADIENT);
                (of_cos[0], of_sin[0]) =
                    (state.p.mul_add(cos, of_cos[0]), state.p.mul_add(sin, of_sin[0]));
                if P::IS_GRADIENT {
                    (of_cos[1], of_sin[1]) =
                        (state.dp.mul_add(cos, of_cos[1]), state.dp.mul_add(sin, of_sin[1]));
                }
            }
            for place in 0..ABREAST {
                let (order, lane) = (slab.order + place, lane_of(place));
                let (a, b) =
                    (RadialFactor::of_lane(&of_cos, lane), RadialFactor::of_lane(&of_sin, lane));
                self.add(order, radii.finish(order, a), radii.finish(order, b));
            }
        }
    }

    #[inline(always)]
    pub fn outside(&mut self, slabs: &Slabs, series: &BesselSeries, r: P::V) {
        let zero = RadialFactor::zero(r.token());
        let (mut table, mut sums) = ([zero; ROWS], [zero; COLUMNS]);
        for low in (0..series.degree).step_by(WINDOW) {
            fill_window(series, low, r, &mut table);
            for first in (0..slabs.orders).step_by(Self::PAIRS) {
                let (part, place) =
                    (Part::in_window(&slabs.list[first / ABREAST], series, low), first % ABREAST);
                let factor = |k: usize, pair| table[part.first_row + place + 2 * k + pair];
                part.sums(r.token(), 2 * place, Self::PAIRS, &mut sums, factor);
                for pair in 0..Self::PAIRS {
                    self.add(first + pair, sums[2 * pair], sums[2 * pair + 1]);
                }
            }
        }
    }
}
