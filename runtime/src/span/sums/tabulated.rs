//! Sums that first tabulate the radial factors of some rows, and then run down the columns of a slab.

use fearless_simd::{f64x8, prelude::*};

use crate::span::outside::{BesselSeries, ROWS, WINDOW};
use crate::span::slabs::{COLUMNS, Slab, Slabs};
use crate::span::sums::radial::{
    ColumnFactors, Polynomial, RadialFactor, RadialRecurrence, Variant,
};

pub(crate) type FactorTable<P> = [RadialFactor<P>; ROWS];

/// Some rows of a slab, and where their radial factors lie in a table.
#[derive(Clone, Copy, Default)]
pub(crate) struct Part<'a> {
    coefficients: &'a [f64],
    width: usize,
    terms: usize,
    pub first_row: usize,
    pub stride: usize,
}

impl<'a> Part<'a> {
    /// The rows from `first` to `end`, whose factors are at the start of the table.
    #[inline(always)]
    fn new(slab: &Slab, series: &'a [f64], first: usize, end: usize) -> Self {
        let coefficients = &series[slab.start + first * slab.width..];
        Self { coefficients, width: slab.width, terms: end - first, first_row: 0, stride: 1 }
    }

    /// The rows whose `j = N + 2k` is in the window that starts at `low`.
    #[inline(always)]
    pub fn in_window(slab: &Slab, series: &'a BesselSeries, low: usize) -> Self {
        let row_at = |j: usize| j.saturating_sub(slab.order).div_ceil(2).min(slab.terms);
        let (first, end) = (row_at(low), row_at(low + WINDOW));
        let first_row = (slab.order + 2 * first).saturating_sub(low);
        Self { first_row, stride: 2, ..Self::new(slab, &series.coefficients, first, end) }
    }

    /// Sums `pairs` of columns from `first`, into `output`. `factor` gives the radial factor of each term and pair, in turn.
    #[inline(always)]
    pub fn sums<P: Variant>(
        &self,
        simd: P::S,
        first: usize,
        pairs: usize,
        output: &mut ColumnFactors<P>,
        mut factor: impl FnMut(usize, usize) -> RadialFactor<P>,
    ) {
        let mut sums = [RadialFactor::zero(simd); COLUMNS];
        for k in 0..self.terms {
            let row = &self.coefficients[first + k * self.width..][..2 * pairs];
            for pair in 0..pairs {
                factor(k, pair).add_to(&mut sums, pair, row);
            }
        }
        // Rows can be short, so only what is used is written.
        for column in 0..2 * pairs {
            output[column].value = sums[column].value;
            if P::IS_GRADIENT {
                output[column].slope = sums[column].slope;
            }
        }
    }

    /// The same for a lone point, and for every column of `output`, which share the factors in `table`.
    #[inline(always)]
    pub fn sums_of_one_point<P: Variant>(
        &self,
        simd: P::S,
        first: usize,
        table: &[RadialFactor<P>],
        output: &mut ColumnFactors<P>,
    ) {
        let mut sums = [f64x8::splat(simd, 0.0); 2];
        for k in 0..self.terms {
            let row =
                f64x8::from_slice(simd, &self.coefficients[first + k * self.width..][..COLUMNS]);
            let RadialFactor { value, slope } = &table[k * self.stride];
            sums[0] = row.mul_add(value[0], sums[0]);
            if P::IS_GRADIENT {
                sums[1] = row.mul_add(slope[0], sums[1]);
            }
        }
        for (column, sum) in output.iter_mut().enumerate() {
            *sum = RadialFactor::of_lane(&sums, column);
        }
    }
}

/// Fills a table with the window of Bessel functions that starts at `low`.
#[inline(always)]
pub(crate) fn fill_window<P: Variant>(
    series: &BesselSeries,
    low: usize,
    r: P::V,
    table: &mut FactorTable<P>,
) {
    let simd = r.token();
    let radii = f64x8::from_fn(simd, |lane| r[lane.min(P::V::LEN - 1)]);
    let mut window = [f64x8::splat(simd, 0.0); ROWS];
    let len = series.window(low, radii, &mut window);
    let (at, inverse) = (
        |row: usize| P::V::from_slice(simd, &window[row].as_slice()[..P::V::LEN]),
        P::V::splat(simd, 1.0) / r,
    );
    for (row, factor) in table[..len].iter_mut().enumerate() {
        factor.value = at(row);
        if P::IS_GRADIENT {
            factor.value *= inverse;
            factor.slope = factor.value * (low + row) as f64
                - at(row + 1) * series.pull_of_the_next(low + row);
        }
    }
}

/// A sum that has many harmonics in an order, all of which use one table.
pub(crate) trait Tabulated<'a, P: Variant> {
    fn table(&mut self) -> &mut FactorTable<P>;

    /// Adds some terms of one order, whose factors are in the table.
    fn add(&mut self, slab: &Slab, part: Part<'a>);

    #[inline(always)]
    fn inside(&mut self, slabs: &Slabs, series: &'a [f64], mut radii: RadialRecurrence<P>) {
        for slab in &slabs.list {
            let mut polynomial = Polynomial::new(radii.next_power(slab.order));
            let factors = slabs.factors(slab, radii.end, P::WANTED);
            for (first, factors) in (0..).step_by(WINDOW).zip(factors.chunks(WINDOW)) {
                for (row, &factors) in self.table().iter_mut().zip(factors) {
                    *row = radii.finish(slab.order, polynomial.next(radii.x, factors));
                }
                self.add(slab, Part::new(slab, series, first, first + factors.len()));
            }
        }
    }

    #[inline(always)]
    fn outside(&mut self, slabs: &Slabs, series: &'a BesselSeries, r: P::V) {
        for low in (0..series.degree).step_by(WINDOW) {
            fill_window(series, low, r, self.table());
            for slab in &slabs.list {
                let part = Part::in_window(slab, series, low);
                if part.terms > 0 {
                    self.add(slab, part);
                }
            }
        }
    }
}
