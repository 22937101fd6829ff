//! Refines eigenvalues and eigenvectors in double-double, a lane each, and derives `γ`.
//!
//! The three-term recurrence is swept in from both ends, the way the vector grows, and joined at
//! the twist. That keeps relative precision in tiny entries. `γ` needs it, as it is proportional to
//! `h_0`, which may be far below the range of f64; so entries carry their own exponents.

use std::array::from_fn;

use fearless_simd::{Level, dispatch, f64x8, mask64x8, prelude::*};
use gpsf_runtime::internal::{Double, Scaled, exponent_of, power_of_two};

use crate::locate::{self, LANES};
use crate::operator::{Operator, Row};

/// Rayleigh steps end once they are this small beside the gap to the next eigenvalue, which is
/// then the error in the vector. It takes two or three.
const TOLERANCE: f64 = 1e-26;
const MAX_STEPS: usize = 8;
/// A row multiplies an entry by at most 2¹⁰⁰, so rescaling this often cannot overflow.
const RESCALE_EVERY: usize = 4;

/// One function, before its band is cut.
pub(crate) struct Solution {
    pub chi: f64,
    pub gamma: Scaled,
    /// `Φ(1)`.
    pub rim: f64,
    /// From `k = 0`.
    pub h: Vec<f64>,
}

/// Solves the functions `indices`, for which `operator` must have been extended.
/// `None` if the iteration does not converge, which no known input causes.
pub(crate) fn solve(
    level: Level,
    operator: &Operator,
    indices: [usize; LANES],
) -> Option<[Solution; LANES]> {
    dispatch!(level, simd => solve_in_lanes(simd, operator, indices))
}

type Lanes<S> = Double<f64x8<S>>;

/// `value · 2^exponent`, in each lane.
#[derive(Clone, Copy)]
struct Entry<S: Simd> {
    value: Lanes<S>,
    exponent: f64x8<S>,
}

#[inline(always)]
fn splat<S: Simd>(simd: S, x: Double) -> Lanes<S> {
    Double { hi: f64x8::splat(simd, x.hi), lo: f64x8::splat(simd, x.lo) }
}

#[inline(always)]
fn gather<S: Simd>(simd: S, x: [Double; LANES]) -> Lanes<S> {
    Double { hi: x.map(|x| x.hi).simd_into(simd), lo: x.map(|x| x.lo).simd_into(simd) }
}

#[inline(always)]
fn lane_of<S: Simd>(x: &Lanes<S>, lane: usize) -> Double {
    Double { hi: x.hi[lane], lo: x.lo[lane] }
}

impl<S: Simd> Entry<S> {
    #[inline(always)]
    fn gather(simd: S, x: [Scaled; LANES]) -> Self {
        let exponent = x.map(|x| x.exponent as f64).simd_into(simd);
        Self { value: gather(simd, x.map(|x| x.mantissa)), exponent }
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> Scaled {
        Scaled::new(lane_of(&self.value, lane), self.exponent[lane] as i64)
    }

    #[inline(always)]
    fn select(mask: mask64x8<S>, x: &Self, y: &Self) -> Self {
        let (hi, lo) = (mask.select(x.value.hi, y.value.hi), mask.select(x.value.lo, y.value.lo));
        Self { value: Double { hi, lo }, exponent: mask.select(x.exponent, y.exponent) }
    }

    /// The value itself, or zero if it is far below 1.
    #[inline(always)]
    fn plain(&self) -> Lanes<S> {
        self.value.scale(power_of_two(self.exponent))
    }
}

/// Runs `ahead · h_next = (λ − diagonal) h − behind · h_previous` from `h = 1`, over rows given as
/// `(diagonal, behind, 1 / ahead)`. It writes one entry more than it has rows.
#[inline(always)]
fn sweep<S: Simd>(
    simd: S,
    lambda: Lanes<S>,
    rows: impl Iterator<Item = [Double; 3]>,
    entries: &mut Vec<Entry<S>>,
) {
    let (mut previous, mut value) = (splat(simd, 0.0.into()), splat(simd, 1.0.into()));
    let mut exponent = f64x8::splat(simd, 0.0);
    entries.clear();
    entries.push(Entry { value, exponent });
    for (at, [diagonal, behind, inverse]) in rows.enumerate() {
        let next = (lambda - splat(simd, diagonal)) * value - splat(simd, behind) * previous;
        (previous, value) = (value, next * splat(simd, inverse));
        if at % RESCALE_EVERY == 0 {
            let size = exponent_of(value.hi.abs().max(previous.hi.abs()));
            let shrink = power_of_two(-size);
            (previous, value) = (previous.scale(shrink), value.scale(shrink));
            exponent += size;
        }
        entries.push(Entry { value, exponent });
    }
}

#[inline(always)]
fn solve_in_lanes<S: Simd>(
    simd: S,
    operator: &Operator,
    indices: [usize; LANES],
) -> Option<[Solution; LANES]> {
    let located = locate::eigenvalues(simd, operator, indices);
    let rows = operator.rows_for(located.reduce_max());
    let twists = locate::twists(simd, rows, located);
    let twist = f64x8::simd_from(simd, twists.map(|k| k as f64));
    let (lowest, highest) = (twist.reduce_min() as usize, twist.reduce_max() as usize);
    let last = rows.len() - 1;
    // Neighbouring eigenvalues are about 4c apart at the bottom, and 4√λ at the top.
    let gap = located.sqrt() + (1.0 + operator.key.bandlimit);

    let mut lambda = Double { hi: located, lo: f64x8::splat(simd, 0.0) };
    let [mut head, mut tail, mut vector] = from_fn(|_| Vec::with_capacity(rows.len()));
    for _ in 0..MAX_STEPS {
        let up = (0..highest).map(|k| [rows[k].diagonal, rows[k].off, rows[k + 1].inverse_off]);
        sweep(simd, lambda, up, &mut head);
        let down = (lowest + 1..=last).rev().map(|k| {
            [
                rows[k].diagonal,
                rows.get(k + 1).map_or(0.0.into(), |row| row.off),
                rows[k].inverse_off,
            ]
        });
        sweep(simd, lambda, down, &mut tail);

        // Scale both parts to meet at ±1, with h_0 of the sign (−1)^n.
        let joint: [Scaled; LANES] = from_fn(|lane| {
            let positive = head[twists[lane]].value.hi[lane] > 0.0;
            Scaled::from(if positive == indices[lane].is_multiple_of(2) { 1.0 } else { -1.0 })
        });
        let to_head = Entry::gather(simd, from_fn(|l| joint[l] / head[twists[l]].lane(l)));
        let to_tail = Entry::gather(simd, from_fn(|l| joint[l] / tail[last - twists[l]].lane(l)));
        let mut norm = splat(simd, 0.0.into());
        vector.clear();
        for k in 0..=last {
            let in_head = twist.simd_ge(k as f64);
            let raw = Entry::select(in_head, &head[k.min(highest)], &tail[last - k.max(lowest)]);
            let factor = Entry::select(in_head, &to_head, &to_tail);
            let entry =
                Entry { value: raw.value * factor.value, exponent: raw.exponent + factor.exponent };
            norm = norm + entry.plain() * entry.plain();
            vector.push(entry);
        }

        // Every row but the twist is satisfied, so the Rayleigh step is that row's residual.
        let step = gather(
            simd,
            from_fn(|lane| {
                let (k, z) = (twists[lane], |k: usize| vector[k].lane(lane).to_double());
                let residual = (rows[k].diagonal - lane_of(&lambda, lane)) * z(k)
                    + rows[k].off * z(k.saturating_sub(1))
                    + rows[k + 1].off * z(k + 1);
                residual * z(k) / lane_of(&norm, lane)
            }),
        );
        lambda = lambda + step;
        if step.hi.abs().simd_le(gap * TOLERANCE).all_true() {
            return Some(finish(simd, operator, rows, lambda, &vector, norm));
        }
    }
    None
}

/// Normalises and rounds `h`, and sums the series at both ends.
///
/// The sum at the origin barely cancels for any `n`: `|R_k / r^N|` there grows with `k`, so the
/// upper tail dominates, and its terms have one sign. So no `γ` depends on another.
#[inline(always)]
fn finish<S: Simd>(
    simd: S,
    operator: &Operator,
    rows: &[Row],
    lambda: Lanes<S>,
    vector: &[Entry<S>],
    norm: Lanes<S>,
) -> [Solution; LANES] {
    let to_unit = gather(simd, from_fn(|lane| Double::from(1.0) / lane_of(&norm, lane).sqrt()));
    let mut top = f64x8::splat(simd, f64::MIN);
    for (entry, row) in vector.iter().zip(rows) {
        top = top.max(entry.exponent + row.origin.exponent as f64);
    }
    let (mut origin, mut rim) = (splat(simd, 0.0.into()), splat(simd, 0.0.into()));
    let mut rounded = Vec::with_capacity(rows.len());
    for (entry, row) in vector.iter().zip(rows) {
        let value = entry.value * splat(simd, row.origin.mantissa);
        origin = origin
            + Entry { value, exponent: entry.exponent + row.origin.exponent as f64 - top }.plain();
        let h = entry.plain() * to_unit;
        rim = rim + h * splat(simd, row.rim);
        rounded.push(h.hi.to_array());
    }
    let origin = Entry { value: origin, exponent: top };
    from_fn(|lane| Solution {
        chi: -lambda.hi[lane],
        gamma: operator.gamma_factor * vector[0].lane(lane) / origin.lane(lane),
        rim: rim.hi[lane],
        h: rounded.iter().map(|h| h[lane]).collect(),
    })
}
