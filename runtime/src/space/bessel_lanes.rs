//! Sums the series of `bessel_series.rs` at eight points, a lane each.
//!
//! The Bessel functions come from their recurrence, downwards, and the Clenshaw sum of the polynomials runs beside it.
//! Both can leave the range of f64, so each lane has an exponent for each, which is brought up to date once in a block of terms.

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::{
    BesselPair, Double, Wide, align, lowest_order, ratio_to_seeds, rescale, run_up, seeds_in_lanes,
};

use crate::series::recurrence::step_down;

pub(super) const LANES: usize = 8;
/// The terms of a block. It is even, and over so many a Bessel function grows by less than 2⁵⁶⁰.
pub(super) const BLOCK: usize = 4;

/// A term of a Zernike series, anchored at one end: where `R_k / r^N` is `v_k`.
#[derive(Clone, Copy)]
pub(super) struct AnchoredTerm {
    /// `h_k v_k`, over two to the exponent of its block.
    pub weight: f64,
    /// `R_k / (r^N v_k)` obeys `series/recurrence.rs` with `α = carry`, `β = 1` and `x = −pull · gap`, where `gap` is the
    /// distance of `r²` from the end.
    pub carry: f64,
    pub pull: f64,
}

#[derive(Clone, Copy)]
pub(super) struct TermBlock {
    pub terms: [AnchoredTerm; BLOCK],
    pub exponent: f64,
}

/// Clenshaw sums that share a power of two: of a series and, if `SUMS` is 3, of a second series and of the first's slope in the gap.
pub(super) struct Sums<S: Simd, const SUMS: usize> {
    pub values: [f64x8<S>; SUMS],
    rises: [f64x8<S>; SUMS],
    pub exponent: f64x8<S>,
}

impl<S: Simd, const SUMS: usize> Sums<S, SUMS> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let zeros = [f64x8::splat(simd, 0.0); SUMS];
        Self { values: zeros, rises: zeros, exponent: f64x8::splat(simd, -1e12) }
    }

    /// Makes room for terms of about two to `incoming`, and gives what those are to be multiplied by.
    #[inline(always)]
    fn align(&mut self, incoming: f64x8<S>) -> f64x8<S> {
        let size = self.values[0].abs() + self.rises[0].abs();
        align(size, self.values.iter_mut().chain(&mut self.rises), &mut self.exponent, incoming)
    }

    /// Takes the next lower term, which adds `addends` to the two series.
    #[inline(always)]
    fn add(&mut self, term: &AnchoredTerm, gap: f64x8<S>, addends: [f64x8<S>; 2]) {
        let (x, factors) = (gap * -term.pull, [term.carry, 1.0]);
        for at in 0..SUMS {
            // The slope in the gap takes the rise of the first series, which has just stepped.
            let addend = addends.get(at).copied().unwrap_or(self.rises[0] * -term.pull);
            step_down((&mut self.values[at], &mut self.rises[at]), x, factors, addend);
        }
    }
}

/// The Zernike series itself, with a mantissa from 1 to 2.
#[inline(always)]
pub(super) fn zernike_sum<S: Simd>(blocks: &[TermBlock], gap: f64x8<S>) -> Wide<f64x8<S>> {
    let mut sums = Sums::<S, 1>::new(gap.simd);
    for block in blocks.iter().rev() {
        let unit = sums.align(f64x8::splat(gap.simd, block.exponent));
        for term in block.terms.iter().rev() {
            sums.add(term, gap, [unit * term.weight; 2]);
        }
    }
    let mut mantissa = sums.values[0];
    let size = rescale(mantissa.abs(), [&mut mantissa]);
    Wide { mantissa, exponent: sums.exponent + size }
}

/// `J` of two neighbouring orders in each lane, up to a factor that only the lowest order reveals.
struct Downwards<S: Simd> {
    pair: BesselPair<f64x8<S>>,
    exponent: f64x8<S>,
}

impl<S: Simd> Downwards<S> {
    #[inline(always)]
    fn rescale(&mut self) {
        let [lower, upper] = self.pair.values;
        self.exponent += rescale(lower.abs().max(upper.abs()), &mut self.pair.values);
    }

    #[inline(always)]
    fn down_to(&mut self, order: f64) {
        while self.pair.order > order {
            self.rescale();
            for _ in 0..(2 * BLOCK).min((self.pair.order - order) as usize) {
                self.pair.down();
            }
        }
    }
}

/// The highest order of `J` that a series needs. Above it, `x` is said to oscillate.
pub(super) fn top_order(order: f64, blocks: &[TermBlock]) -> f64 {
    order + (2 * BLOCK * blocks.len() + 1) as f64
}

/// The sums of `(−1)^k J_{order+2k}(x)` times the terms, and what they are to be multiplied by. The second series has
/// `x^order (x^−order J)′` in place of `J`.
#[inline(always)]
pub(super) fn bessel_sums<S: Simd, const SUMS: usize>(
    blocks: &[TermBlock],
    order: f64,
    (x, oscillates): (Double<f64x8<S>>, bool),
    gap: f64x8<S>,
    used: usize,
) -> (Sums<S, SUMS>, Wide<f64x8<S>>) {
    let (simd, lowest, start) = (gap.simd, lowest_order(order), top_order(order, blocks) - 1.0);
    let zero = f64x8::splat(simd, 0.0);
    let known = seeds_in_lanes(lowest, x, used);
    let pair = BesselPair { values: known, order: lowest, two_over_x: (zero + 2.0) / x.hi };
    let mut j = Downwards { pair, exponent: zero };
    // Where every order oscillates, the recurrence is stable both ways.
    if oscillates {
        for _ in 0..(start - lowest) as usize {
            j.pair.up();
        }
    } else {
        (j.pair.values, j.pair.order) = ([zero + 1.0, zero], start + run_up(start) as f64);
        j.down_to(start);
    }

    let mut sums = Sums::new(simd);
    for block in blocks.iter().rev() {
        j.rescale();
        let unit = sums.align(j.exponent + block.exponent);
        for (at, term) in block.terms.iter().enumerate().rev() {
            j.pair.down();
            j.pair.down();
            let weight = unit * if at % 2 == 0 { term.weight } else { -term.weight };
            let BesselPair { values: [value, above], order: own, two_over_x } = j.pair;
            let slope = (two_over_x * (0.5 * (own - order))).mul_sub(value, above);
            sums.add(term, gap, [weight * value, weight * slope]);
        }
    }
    j.down_to(lowest);
    j.rescale();
    (sums, Wide { mantissa: ratio_to_seeds(known, j.pair.values), exponent: -j.exponent })
}
