//! The radial factors of the terms of a field, and their products with its coefficients.

use core::marker::PhantomData;

use fearless_simd::{f64x8, prelude::*};

use crate::series::recurrence::{End, Upward};
use crate::space::products::PointQuantity;
use crate::span::slabs::COLUMNS;

/// A smaller `r^N` leaves nothing of any polynomial within the range of the sum, and would soon be subnormal and slow.
const NEGLIGIBLE: f64 = 1e-290;

/// What a sum is compiled for.
pub(crate) trait Variant: Copy {
    /// The SIMD level.
    type S: Simd;
    /// The vector that holds a group of points.
    type V: SimdFloat<Self::S, Element = f64>;
    /// Whether it gives gradients, and not values.
    const IS_GRADIENT: bool;
    /// Whether every lane holds the same point. The columns of a slab are then summed in lanes, to the same bits.
    const IS_LONE: bool;
    const WANTED: PointQuantity =
        if Self::IS_GRADIENT { PointQuantity::Gradient } else { PointQuantity::Value };
}

#[derive(Clone, Copy)]
pub(crate) struct VariantOf<S, V, const IS_GRADIENT: bool, const IS_LONE: bool = false>(
    PhantomData<(S, V)>,
);

impl<S: Simd, V: SimdFloat<S, Element = f64>, const IS_GRADIENT: bool, const IS_LONE: bool> Variant
    for VariantOf<S, V, IS_GRADIENT, IS_LONE>
{
    type S = S;
    type V = V;
    const IS_GRADIENT: bool = IS_GRADIENT;
    const IS_LONE: bool = IS_LONE;
}

/// A radial factor `F`, of one term or of a sum of terms.
#[derive(Clone, Copy)]
pub(crate) struct RadialFactor<P: Variant> {
    /// `F`, or for a gradient `F/r`.
    pub value: P::V,
    /// `F′`. Only a gradient has it.
    pub slope: P::V,
}

/// The factors of the columns that are summed together.
pub(crate) type ColumnFactors<P> = [RadialFactor<P>; COLUMNS];

impl<P: Variant> RadialFactor<P> {
    #[inline(always)]
    pub fn zero(simd: P::S) -> Self {
        Self { value: P::V::splat(simd, 0.0), slope: P::V::splat(simd, 0.0) }
    }

    /// That of a lone point, from one lane of sums that run across columns.
    #[inline(always)]
    pub fn of_lane([values, slopes]: &[f64x8<P::S>; 2], lane: usize) -> Self {
        Self {
            value: P::V::splat(values.simd, values[lane]),
            slope: P::V::splat(values.simd, slopes[lane]),
        }
    }

    /// What multiplies the harmonic itself: `F`, or for a gradient `F′`.
    #[inline(always)]
    pub fn outward(self) -> P::V {
        if P::IS_GRADIENT { self.slope } else { self.value }
    }

    /// Adds itself, times its coefficients in `row`, to a pair of columns.
    #[inline(always)]
    pub fn add_to(self, sums: &mut ColumnFactors<P>, pair: usize, row: &[f64]) {
        for column in [2 * pair, 2 * pair + 1] {
            sums[column].value = self.value.mul_add(row[column], sums[column].value);
            if P::IS_GRADIENT {
                sums[column].slope = self.slope.mul_add(row[column], sums[column].slope);
            }
        }
    }
}

/// Points that are nearer to one end, as the orders go by.
///
/// A term is `F = r^N u(x)`, with `x = 4(r² − e)`. The recurrence gives `p = r^N u`. For a gradient it gives `p = r^(N−1) u`,
/// which is `F/r`, and then `F′ = N p + 8r² dp/dx`. For `N` = 0, `F/r` is not needed, so `p = u` and `F′ = 8r dp/dx`.
pub(crate) struct RadialRecurrence<P: Variant> {
    r: P::V,
    pub x: P::V,
    pub end: End,
    /// The power of `r` in the `p` of the next order.
    power: P::V,
}

impl<P: Variant> RadialRecurrence<P> {
    #[inline(always)]
    pub fn new(r: P::V, end: End) -> Self {
        Self { r: r.min(1.0), x: end.argument(r), end, power: P::V::splat(r.token(), 1.0) }
    }

    /// The power of `r` for `order`. Each order must be taken in turn, from 0.
    #[inline(always)]
    pub fn next_power(&mut self, order: usize) -> P::V {
        let (power, zero) = (self.power, P::V::splat(self.r.token(), 0.0));
        if !P::IS_GRADIENT || order > 0 {
            self.power = power.simd_lt(NEGLIGIBLE).select(zero, power * self.r);
        }
        power
    }

    /// Turns the slope of a term, or of a sum of terms, from `dp/dx` into `F′`.
    #[inline(always)]
    pub fn finish(
        &self,
        order: usize,
        RadialFactor { value, slope }: RadialFactor<P>,
    ) -> RadialFactor<P> {
        let slope = match order {
            _ if !P::IS_GRADIENT => slope,
            0 => self.r * 8.0 * slope,
            _ => (self.r * self.r * 8.0).mul_add(slope, value * order as f64),
        };
        RadialFactor { value, slope }
    }
}

/// The polynomials `R_k / scale_k` of one order, one after another.
#[derive(Clone, Copy)]
pub(crate) struct Polynomial<P: Variant>(Upward<P::V>);

impl<P: Variant> Polynomial<P> {
    /// The state before the first, from which a step with factors of zero leads to `p = power`.
    #[inline(always)]
    pub fn new(power: P::V) -> Self {
        let zero = P::V::splat(power.token(), 0.0);
        Self(Upward { p: zero, g: power, dp: zero, dg: zero })
    }

    /// The next one, whose slope is `dp/dx` until [`RadialRecurrence::finish`].
    #[inline(always)]
    pub fn next(&mut self, x: P::V, [alpha, beta]: [f64; 2]) -> RadialFactor<P> {
        self.0.step(
            x,
            [P::V::splat(x.token(), alpha), P::V::splat(x.token(), beta)],
            P::IS_GRADIENT,
        );
        RadialFactor { value: self.0.p, slope: self.0.dp }
    }
}
