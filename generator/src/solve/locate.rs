//! Finds eigenvalues in f64, a lane each, and the row at which each eigenvector is largest.

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::{Double, Mantissa};

use crate::solve::operator::{Operator, Row};

/// Functions solved together. It is the same at every SIMD level, and so are the results.
pub(crate) const LANES: usize = 8;

/// Halvings between two looks at how many rows the bracket still needs.
const PASSES: usize = 4;
/// Bisection ends at this share of the gap between eigenvalues. From there Newton's method needs
/// `NEWTON_STEPS` to reach the precision of f64.
const ISOLATED: f64 = 1.0 / 64.0;
const NEWTON_STEPS: usize = 4;
/// A row multiplies a minor by less than 2⁴⁰.
const RESCALE_EVERY: usize = 16;

/// About the distance from `λ` to its neighbours, and not much more.
pub(crate) fn gap(bandlimit: f64, lambda: f64) -> f64 {
    lambda.abs().sqrt() + 1.0 + bandlimit
}

/// A row of a symmetric tridiagonal matrix.
pub(crate) trait Tridiagonal {
    /// Its diagonal entry, and the square of the entry before that.
    fn entries(&self) -> [f64; 2];
}

impl Tridiagonal for Row {
    #[inline(always)]
    fn entries(&self) -> [f64; 2] {
        [self.diagonal.hi, self.off.hi * self.off.hi]
    }
}

/// In each lane, an eigenvalue that is known to lie from `low` to `low + width`, and has `rank` others below it.
pub(crate) struct Brackets {
    pub rank: [usize; LANES],
    pub low: [f64; LANES],
    pub width: f64,
}

/// `λ_n` for each of `indices`.
#[inline(always)]
pub(crate) fn eigenvalues<S: Simd>(
    simd: S,
    operator: &Operator,
    indices: [usize; LANES],
) -> f64x8<S> {
    let low = indices.map(|n| operator.zernike.kappa(n));
    let brackets = Brackets { rank: indices, low, width: operator.c_squared() };
    narrow(
        simd,
        brackets,
        |lambda| gap(operator.key.bandlimit, lambda),
        |lambda| operator.rows_for(lambda),
    )
}

/// Finds the eigenvalues by Sturm bisection, and then by Newton's method on the determinant.
#[inline(always)]
pub(crate) fn narrow<'a, S: Simd, R: Tridiagonal + 'a>(
    simd: S,
    Brackets { rank, low, mut width }: Brackets,
    gap: impl Fn(f64) -> f64,
    rows_for: impl Fn(f64) -> &'a [R],
) -> f64x8<S> {
    let rank = f64x8::simd_from(simd, rank.map(|n| n as f64));
    let mut low = f64x8::simd_from(simd, low);
    while width > ISOLATED * gap(low.reduce_min()) {
        let rows = rows_for(low.reduce_max() + width);
        for _ in 0..PASSES {
            width /= 2.0;
            let middle = low + width;
            low = determinant::<S, R, false>(rows, middle).below.simd_le(rank).select(middle, low);
        }
    }
    let rows = rows_for(low.reduce_max() + width);
    let mut lambda = low + width / 2.0;
    for _ in 0..NEWTON_STEPS {
        let step = determinant::<S, R, true>(rows, lambda).step;
        lambda = step.abs().simd_le(width).select(lambda - step, lambda);
    }
    lambda
}

#[inline(always)]
fn determinant<S: Simd, R: Tridiagonal, const NEWTON: bool>(
    rows: &[R],
    shift: f64x8<S>,
) -> Minors<S> {
    let simd = shift.simd;
    minors::<S, _, _, NEWTON>(
        simd,
        rows,
        #[inline(always)]
        |row| {
            let [diagonal, coupling] = row.entries();
            (f64x8::splat(simd, diagonal) - shift, f64x8::splat(simd, coupling))
        },
    )
}

/// What the leading minors `p` of `T − shift` show.
pub(crate) struct Minors<S: Simd> {
    /// How often they change sign, which counts the eigenvalues below `shift`.
    pub below: f64x8<S>,
    /// Newton's step: the last `p / p′`.
    pub step: f64x8<S>,
}

/// The arithmetic of the minors: lanes of f64, or of double-double where the last minor cancels to nothing.
pub(crate) trait Minor<S: Simd>: Mantissa<Exponent = f64x8<S>> {
    fn exact(lanes: f64x8<S>) -> Self;
    fn rounded(self) -> f64x8<S>;
    fn times(self, other: Self) -> Self;
}

impl<S: Simd> Minor<S> for f64x8<S> {
    #[inline(always)]
    fn exact(lanes: Self) -> Self {
        lanes
    }

    #[inline(always)]
    fn rounded(self) -> Self {
        self
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self * other
    }
}

impl<S: Simd> Minor<S> for Double<f64x8<S>> {
    #[inline(always)]
    fn exact(lanes: f64x8<S>) -> Self {
        Self::exact(lanes)
    }

    #[inline(always)]
    fn rounded(self) -> f64x8<S> {
        self.hi
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self.loose_mul(other)
    }
}

/// Runs the recurrence of the minors, which needs no division. Without `NEWTON` the step is zero.
/// `entries` gives a row's shifted diagonal, and the square of the entry before it.
#[inline(always)]
pub(crate) fn minors<S: Simd, M: Minor<S>, R, const NEWTON: bool>(
    simd: S,
    rows: &[R],
    entries: impl Fn(&R) -> (M, M),
) -> Minors<S> {
    let zero = f64x8::splat(simd, 0.0);
    // Each is [the minor before, this one]. The derivative does not cancel, so f64 is enough for it.
    let (mut p, mut slope) = ([M::exact(zero), M::exact(zero + 1.0)], [zero; 2]);
    let mut count = zero;
    for rows in rows.chunks(RESCALE_EVERY) {
        for row in rows {
            let (shifted, coupling) = entries(row);
            if NEWTON {
                let behind = slope[0] * coupling.rounded() + p[1].rounded();
                slope = [slope[1], shifted.rounded() * slope[1] - behind];
            }
            p = [p[1], shifted.times(p[1]) - coupling.times(p[0])];
            let changes_sign = p[0].rounded().simd_lt(0.0) ^ p[1].rounded().simd_lt(0.0);
            count = changes_sign.select(count + 1.0, count);
        }
        let by = -p[0].larger_exponent(p[1]);
        p = [p[0].shifted(by), p[1].shifted(by)];
        slope = [slope[0].shifted(by), slope[1].shifted(by)];
    }
    Minors { below: count, step: if NEWTON { p[1].rounded() / slope[1] } else { zero } }
}

/// The next pivot of `T − shift`. A zero pivot makes the next one infinite, which is harmless.
#[inline(always)]
fn pivot<S: Simd>(diagonal: f64, off: f64, shift: f64x8<S>, previous: f64x8<S>) -> f64x8<S> {
    let splat = |x| f64x8::splat(shift.simd, x);
    (splat(diagonal) - shift) - splat(off * off) / previous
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
