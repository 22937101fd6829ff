//! The sum for `D` ≥ 4, which walks through the harmonics of each order.

use fearless_simd::prelude::*;
use gpsf_numeric::stage;

use crate::space::frame::Frame;
use crate::space::legendre::{Sink, Walk};
use crate::span::outside::ROWS;
use crate::span::slabs::{COLUMNS, Slab};
use crate::span::sums::radial::{ColumnFactors, RadialFactor, Variant};
use crate::span::sums::tabulated::{FactorTable, Part, Tabulated};

/// Multiplies each harmonic of an order by its column of a slab, as it comes. It has room for so many `ANGLES`.
pub(crate) struct ColumnSums<'a, P: Variant, const ANGLES: usize> {
    pub outward: P::V,
    pub by_angles: [P::V; ANGLES],
    table: FactorTable<P>,
    part: Part<'a>,
    /// The sums of some columns, and the first of those.
    sums: ColumnFactors<P>,
    first_summed: usize,
}

impl<P: Variant, const ANGLES: usize> ColumnSums<'_, P, ANGLES> {
    /// The pairs of columns that are summed together, which is as many as fit in 16 registers.
    const PAIRS: usize = if P::IS_GRADIENT { 3 } else { 4 };

    #[inline(always)]
    pub fn new(simd: P::S) -> Self {
        let (outward, zero) = (P::V::splat(simd, 0.0), RadialFactor::zero(simd));
        let (by_angles, table, sums) = ([outward; ANGLES], [zero; ROWS], [zero; COLUMNS]);
        Self { outward, by_angles, table, part: Part::default(), sums, first_summed: 0 }
    }

    #[inline(always)]
    fn sum_up_to(&mut self, simd: P::S, column: usize) {
        let (part, table) = (self.part, &self.table);
        self.first_summed = (column + 1).saturating_sub(2 * Self::PAIRS);
        let factor = |k, _| table[part.first_row + k * part.stride];
        part.sums(simd, self.first_summed, Self::PAIRS, &mut self.sums, factor);
    }
}

impl<P: Variant, const ANGLES: usize> Sink<P::S, P::V, ANGLES> for ColumnSums<'_, P, ANGLES> {
    #[inline(always)]
    fn put(
        &mut self,
        frame: &Frame<P::S, P::V, ANGLES>,
        column: usize,
        value: P::V,
        slopes: &[P::V],
    ) {
        if column < self.first_summed {
            stage!(frame.simd, self.sum_up_to(frame.simd, column));
        }
        let factor = self.sums[column - self.first_summed];
        self.outward = factor.outward().mul_add(value, self.outward);
        for (total, slope) in self.by_angles.iter_mut().zip(slopes).skip(1) {
            *total = factor.value.mul_add(*slope, *total);
        }
    }
}

impl<'a, P: Variant, const ANGLES: usize> Tabulated<'a, P>
    for Walk<P::S, P::V, ColumnSums<'a, P, ANGLES>, ANGLES>
{
    #[inline(always)]
    fn table(&mut self) -> &mut FactorTable<P> {
        &mut self.sink.table
    }

    #[inline(always)]
    fn add(&mut self, slab: &Slab, part: Part<'a>) {
        // The columns come from the last, and none has been summed yet.
        (self.sink.part, self.sink.first_summed) = (part, slab.width);
        let simd = self.frame.simd;
        stage!(simd, self.through(slab.order, slab.width, P::V::splat(simd, 1.0)));
    }
}
