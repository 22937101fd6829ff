//! Finds eigenvalues in f64, a lane each, and the row at which each eigenvector is largest.

use fearless_simd::{f64x8, prelude::*};

use crate::operator::{Operator, Row};

/// Functions solved together. It is the same at every SIMD level, and so are the results.
pub(crate) const LANES: usize = 8;

/// Halvings between two looks at how many rows the bracket still needs.
const PASSES: usize = 4;
/// Bisection ends at this share of the gap between eigenvalues. From there Newton's method needs
/// `NEWTON_STEPS` to reach the precision of f64.
const ISOLATED: f64 = 1.0 / 64.0;
const NEWTON_STEPS: usize = 4;

/// About the distance from `λ` to its neighbours, and not much more.
pub(crate) fn gap(operator: &Operator, lambda: f64) -> f64 {
    lambda.abs().sqrt() + 1.0 + operator.key.bandlimit
}

/// `λ_n` for each of `indices`, by Sturm bisection and then Newton's method on the determinant.
#[inline(always)]
pub(crate) fn eigenvalues<S: Simd>(
    simd: S,
    operator: &Operator,
    indices: [usize; LANES],
) -> f64x8<S> {
    let index = f64x8::simd_from(simd, indices.map(|n| n as f64));
    let mut low = f64x8::simd_from(simd, indices.map(|n| operator.zernike.kappa(n)));
    let mut width = operator.c_squared();
    while width > ISOLATED * gap(operator, low.reduce_min()) {
        let rows = operator.rows_for(low.reduce_max() + width);
        for _ in 0..PASSES {
            width /= 2.0;
            let middle = low + width;
            low = count_below(simd, rows, middle).simd_le(index).select(middle, low);
        }
    }
    let rows = operator.rows_for(low.reduce_max() + width);
    let mut lambda = low + width / 2.0;
    for _ in 0..NEWTON_STEPS {
        let step = newton_step(simd, rows, lambda);
        // A pivot of exactly zero gives NaN, which fails this test too.
        lambda = step.abs().simd_le(width).select(lambda - step, lambda);
    }
    lambda
}

/// `p / p′` for the determinant `p` of `T − shift`, which is the product of the pivots `q`.
#[inline(always)]
fn newton_step<S: Simd>(simd: S, rows: &[Row], shift: f64x8<S>) -> f64x8<S> {
    let (zero, one) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
    // 1/q and q′/q of the row before.
    let (mut inverse, mut rate, mut sum) = (zero, zero, zero);
    for row in rows {
        let coupling = inverse * (row.off.hi * row.off.hi);
        inverse = one / ((f64x8::splat(simd, row.diagonal.hi) - shift) - coupling);
        rate = (coupling * rate - 1.0) * inverse;
        sum += rate;
    }
    one / sum
}

/// The next pivot of `T − shift`. A zero pivot makes the next one infinite, which is harmless.
#[inline(always)]
fn pivot<S: Simd>(diagonal: f64, off: f64, shift: f64x8<S>, previous: f64x8<S>) -> f64x8<S> {
    let splat = |x| f64x8::splat(shift.simd, x);
    (splat(diagonal) - shift) - splat(off * off) / previous
}

#[inline(always)]
fn count_below<S: Simd>(simd: S, rows: &[Row], shift: f64x8<S>) -> f64x8<S> {
    let (mut count, mut q) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
    for row in rows {
        q = pivot(row.diagonal.hi, row.off.hi, shift, q);
        count = q.simd_lt(0.0).select(count + 1.0, count);
    }
    count
}

/// The twist of each lane: the row whose equation is best left out. What is left over in row `k`
/// is proportional to `1 / h_k²` (Parlett and Dhillon, *Fernando's solution to Wilkinson's problem*).
#[inline(always)]
pub(crate) fn twists<S: Simd>(simd: S, rows: &[Row], lambda: f64x8<S>) -> [usize; LANES] {
    let mut forward = Vec::with_capacity(rows.len());
    let mut q = f64x8::splat(simd, 1.0);
    for row in rows {
        q = pivot(row.diagonal.hi, row.off.hi, lambda, q);
        forward.push(q);
    }
    let mut least = f64x8::splat(simd, f64::INFINITY);
    let (mut twist, mut q) = (f64x8::splat(simd, 0.0), least);
    let mut off = 0.0;
    for k in (1..rows.len()).rev() {
        q = pivot(rows[k].diagonal.hi, off, lambda, q);
        off = rows[k].off.hi;
        let left_over = (forward[k - 1] - f64x8::splat(simd, off * off) / q).abs();
        let better = left_over.simd_lt(least);
        least = better.select(left_over, least);
        twist = better.select(f64x8::splat(simd, (k - 1) as f64), twist);
    }
    twist.to_array().map(|k| k as usize)
}
