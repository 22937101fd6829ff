//! The sum for `D` = 3. Let `w = (x − iy)/r`, and let `U_l` be the radial factor of a cosine plus `i` times that of its sine.
//! An order is the real part of the polynomial `P(w) = Σ_l Q_l(θ) U_l w^l`, so Horner's rule runs down beside the recurrence
//! for `Q_l`, which `Rung` describes. With `U_l / r` in place of `U_l`, and with `T = exp(−iφ) P′(w)`,
//!
//! ```text
//! (∂f/∂φ) / r = sin θ · Im T,        (∂f/∂θ) / r = cos θ · Re T − sin θ · Re Σ_l e_{l+1} Q_{l+1} U_l w^l.
//! ```

use fearless_simd::prelude::*;
use gpsf_numeric::stage;
use num_complex::Complex;

use crate::space::frame::Frame;
use crate::span::outside::ROWS;
use crate::span::slabs::{COLUMNS, Slab, Slabs};
use crate::span::sums::radial::{ColumnFactors, RadialFactor, Variant};
use crate::span::sums::tabulated::{FactorTable, Part, Tabulated};

pub(crate) struct Spherical<'a, P: Variant> {
    pub outward: P::V,
    pub by_azimuth: P::V,
    pub by_polar_angle: P::V,
    slabs: &'a Slabs,
    table: FactorTable<P>,
    sums: ColumnFactors<P>,
    /// `cos θ`, `w` and `exp(−iφ)`.
    cos: P::V,
    w: Complex<P::V>,
    back: Complex<P::V>,
}

/// `sum · w + term`.
#[inline(always)]
fn horner<S: Simd, V: SimdFloat<S>>(
    sum: Complex<V>,
    w: Complex<V>,
    term: Complex<V>,
) -> Complex<V> {
    let re = sum.re.mul_add(w.re, sum.im.mul_add(-w.im, term.re));
    Complex::new(re, sum.re.mul_add(w.im, sum.im.mul_add(w.re, term.im)))
}

impl<'a, P: Variant> Spherical<'a, P> {
    /// The pairs of columns that are summed together, which is as many as fit in 16 registers.
    const PAIRS: usize =
        match (P::V::LEN > <P::S as Simd>::f64s::LEN, P::IS_GRADIENT && !P::IS_LONE) {
            (true, true) => 1,
            (true, false) => 2,
            (false, true) => 3,
            (false, false) => 4,
        };

    #[inline(always)]
    pub fn new(simd: P::S, slabs: &'a Slabs) -> Self {
        let (factor, [outward, by_azimuth, by_polar_angle, cos]) =
            (RadialFactor::zero(simd), [P::V::splat(simd, 0.0); 4]);
        let (table, sums, w) = ([factor; ROWS], [factor; COLUMNS], Complex::new(cos, cos));
        Self { outward, by_azimuth, by_polar_angle, slabs, table, sums, cos, w, back: w }
    }

    /// Starts on the points at which `frame` is aimed.
    #[inline(always)]
    pub fn start<const ANGLES: usize>(&mut self, frame: &Frame<P::S, P::V, ANGLES>) {
        let [[x, _], [y, _], [z, r], ..] = frame.axes;
        (self.cos, self.w) = (z / r, Complex::new(x / r, -y / r));
        self.back = Complex::new(frame.turn.re, -frame.turn.im);
        [self.outward, self.by_azimuth, self.by_polar_angle] = [P::V::splat(frame.simd, 0.0); 3];
    }

    #[inline(always)]
    fn add_order(&mut self, order: usize, part: Part<'_>) {
        let (rungs, table) = (self.slabs.rungs_of(order), &self.table[part.first_row..]);
        let (simd, cos, w, sums) = (self.cos.token(), self.cos, self.w, &mut self.sums);
        let (zero, sin_squared) = (P::V::splat(simd, 0.0), w.re.mul_add(w.re, w.im * w.im));
        // `P` for `F` or `F′`. For a gradient also `P` for `F/r`, its derivative, and the last sum of the formula.
        let [mut outward, mut across, mut by_w, mut raised] = [Complex::new(zero, zero); 4];
        // `Q_l` and `Q_{l+1}`.
        let (mut q, mut q_above) = (zero, zero);
        for (block, rungs) in rungs.chunks(Self::PAIRS).enumerate().rev() {
            let first = 2 * Self::PAIRS * block;
            if P::IS_LONE {
                part.sums_of_one_point(simd, first, table, sums);
            } else {
                stage!(
                    simd,
                    part.sums(simd, first, Self::PAIRS, sums, |k, _| table[k * part.stride])
                );
            }
            for (pair, rung) in rungs.iter().enumerate().rev() {
                let is_top = block * Self::PAIRS + pair == order;
                let next = rung.next(is_top, cos, sin_squared, [q, q_above]);
                (q, q_above) = (next, q);
                let (a, b) = (sums[2 * pair], sums[2 * pair + 1]);
                outward = horner(outward, w, Complex::new(q * a.outward(), q * b.outward()));
                if P::IS_GRADIENT {
                    let above = q_above * rung.above;
                    by_w = horner(by_w, w, across);
                    across = horner(across, w, Complex::new(q * a.value, q * b.value));
                    raised = horner(raised, w, Complex::new(above * a.value, above * b.value));
                }
            }
        }
        self.outward += outward.re;
        if P::IS_GRADIENT {
            let (t, sin) = (horner(by_w, self.back, Complex::new(zero, zero)), sin_squared.sqrt());
            self.by_azimuth += sin * t.im;
            self.by_polar_angle += cos.mul_sub(t.re, sin * raised.re);
        }
    }
}

impl<'a, P: Variant> Tabulated<'a, P> for Spherical<'_, P> {
    #[inline(always)]
    fn table(&mut self) -> &mut FactorTable<P> {
        &mut self.table
    }

    #[inline(always)]
    fn add(&mut self, slab: &Slab, part: Part<'a>) {
        stage!(self.cos.token(), self.add_order(slab.order, part));
    }
}
