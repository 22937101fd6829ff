//! Refines eigenvalues and eigenvectors in double-double, a lane each, and derives `γ`.
//!
//! The three-term recurrence is swept in from both ends, the way the vector grows, and joined at
//! the twist. That keeps relative precision in tiny entries. `γ` needs it, as it is proportional to
//! `h_0`, which may be far below the range of f64; so entries carry their own exponents.

use std::array::from_fn;

use fearless_simd::{Level, f64x8, mask64x8, prelude::*};
use gpsf_numeric::{Double, Eigenproblem, Path, Scaled, Stride, Wide, stage, sweep};

use crate::solve::leakage::Leakage;
use crate::solve::locate::{self, LANES};
use crate::solve::operator::{Operator, Row};

/// Rayleigh steps end once they are this small beside the gap to the next eigenvalue, which is
/// then the error in the vector. It takes two or three.
const TOLERANCE: f64 = 1e-26;
const MAX_STEPS: usize = 8;

/// Whether to find each function's leakage, which takes up to a third of the time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Leakages {
    Wanted,
    Skipped,
}

/// One function, before its band is cut.
pub(crate) struct Solution {
    pub chi: Double,
    pub gamma: Scaled,
    /// `Φ(1)`.
    pub rim: f64,
    /// `None` if it was not asked for, or is not defined.
    pub log2_leakage: Option<f64>,
    /// From `k = 0`.
    pub h: Vec<f64>,
}

/// Solves the functions `indices`, for which `operator` must have been extended.
/// `None` if the iteration does not converge, which no known input causes.
pub(crate) fn solve(
    level: Level,
    operator: &Operator,
    indices: [usize; LANES],
    leakages: Leakages,
) -> Option<[Solution; LANES]> {
    // The levels are those of `dispatch!`, but the work is in stages, and so needs no wrapper.
    #[cfg(target_arch = "x86_64")]
    return match (level.as_avx512(), level.as_avx2()) {
        (Some(simd), _) => solve_in_lanes(simd, operator, indices, leakages),
        (_, Some(simd)) => solve_in_lanes(simd, operator, indices, leakages),
        _ => solve_in_lanes(Level::baseline().as_sse2()?, operator, indices, leakages),
    };
    #[cfg(not(target_arch = "x86_64"))]
    fearless_simd::dispatch!(level, simd => solve_in_lanes(simd, operator, indices, leakages))
}

type Lanes<S> = Double<f64x8<S>>;

/// An entry of the vector in each lane.
type WideLanes<S> = Wide<Lanes<S>>;

#[inline(always)]
fn gather_wide<S: Simd>(simd: S, x: [Scaled; LANES]) -> WideLanes<S> {
    let exponent = x.map(|x| x.exponent as f64).simd_into(simd);
    Wide { mantissa: Lanes::gather(simd, x.map(|x| x.mantissa)), exponent }
}

#[inline(always)]
fn wide_lane<S: Simd>(x: &WideLanes<S>, lane: usize) -> Scaled {
    Scaled::new(x.mantissa.lane(lane), x.exponent[lane] as i64)
}

#[inline(always)]
fn select<S: Simd>(mask: mask64x8<S>, x: &WideLanes<S>, y: &WideLanes<S>) -> WideLanes<S> {
    let hi = mask.select(x.mantissa.hi, y.mantissa.hi);
    let lo = mask.select(x.mantissa.lo, y.mantissa.lo);
    Wide { mantissa: Double { hi, lo }, exponent: mask.select(x.exponent, y.exponent) }
}

/// The operator, with an estimate of an eigenvalue in each lane.
struct Shifted<'a, S: Simd> {
    rows: &'a [Row],
    lambda: Lanes<S>,
}

impl<S: Simd> Eigenproblem for Shifted<'_, S> {
    type Entry = Lanes<S>;
    /// A row multiplies an entry by at most 2¹⁰⁰.
    const RESCALE_EVERY: usize = 4;

    #[inline(always)]
    fn last_row(&self) -> usize {
        self.rows.len() - 1
    }

    #[inline(always)]
    fn one(&self) -> WideLanes<S> {
        let simd = self.lambda.hi.simd;
        Wide { mantissa: Lanes::splat(simd, 1.0.into()), exponent: f64x8::splat(simd, 0.0) }
    }

    #[inline(always)]
    fn next(&self, stride: Stride, previous: Lanes<S>, current: Lanes<S>) -> Lanes<S> {
        let (simd, rows) = (self.lambda.hi.simd, self.rows);
        let sum = (self.lambda - Lanes::splat(simd, rows[stride.row].diagonal)) * current
            - Lanes::splat(simd, rows[stride.behind].off) * previous;
        sum * Lanes::splat(simd, rows[stride.ahead].inverse_off)
    }
}

impl<S: Simd> Shifted<'_, S> {
    /// Replaces `entries` by those along `path`, in that order.
    #[inline(always)]
    fn sweep_into(&self, path: Path, entries: &mut Vec<WideLanes<S>>) {
        entries.clear();
        sweep(
            self,
            path,
            #[inline(always)]
            |front| entries.push(front.entry()),
        );
    }
}

/// The entries of the two sweeps, each in the order in which it ran.
struct Sweeps<S: Simd> {
    head: Vec<WideLanes<S>>,
    tail: Vec<WideLanes<S>>,
}

/// Scales the sweeps to meet at ±1 in the twists, with `h_0` of the sign `(−1)^n`, and writes the
/// `len` entries of the whole. It returns their squared norm.
#[inline(always)]
fn join<S: Simd>(
    simd: S,
    Sweeps { head, tail }: &Sweeps<S>,
    indices: [usize; LANES],
    twists: [usize; LANES],
    len: usize,
    vector: &mut Vec<WideLanes<S>>,
) -> Lanes<S> {
    let joint = |lane: usize| {
        let positive = head[twists[lane]].mantissa.hi[lane] > 0.0;
        Scaled::from(if positive == indices[lane].is_multiple_of(2) { 1.0 } else { -1.0 })
    };
    let to_joint = |entry: &WideLanes<S>, lane| joint(lane) / wide_lane(entry, lane);
    let to_head = gather_wide(simd, from_fn(|l| to_joint(&head[twists[l]], l)));
    let to_tail = gather_wide(simd, from_fn(|l| to_joint(&tail[len - 1 - twists[l]], l)));
    let twist = f64x8::simd_from(simd, twists.map(|k| k as f64));
    let mut norm = Lanes::splat(simd, 0.0.into());
    vector.clear();
    for k in 0..len {
        let in_head = twist.simd_ge(k as f64);
        let (up, down) = (k.min(head.len() - 1), (len - 1 - k).min(tail.len() - 1));
        let raw = select(in_head, &head[up], &tail[down]);
        let factor = select(in_head, &to_head, &to_tail);
        let entry = raw * factor;
        let plain = entry.plain();
        norm = norm + plain * plain;
        vector.push(entry);
    }
    norm
}

fn solve_in_lanes<S: Simd>(
    simd: S,
    operator: &Operator,
    indices: [usize; LANES],
    leakages: Leakages,
) -> Option<[Solution; LANES]> {
    let located = stage!(simd, locate::eigenvalues(simd, operator, indices));
    let rows = operator.rows_for(located.to_array().into_iter().fold(0.0, f64::max));
    let twists = stage!(simd, locate::twists(simd, rows, located));
    let (lowest, highest) = (twists.into_iter().min()?, twists.into_iter().max()?);

    let mut lambda = located.to_array().map(Double::from);
    let room = || Vec::with_capacity(rows.len());
    let mut sweeps = Sweeps { head: room(), tail: room() };
    let mut vector = room();
    for _ in 0..MAX_STEPS {
        let paths = [Path::UpTo(highest), Path::DownTo(lowest)];
        for (entries, path) in [&mut sweeps.head, &mut sweeps.tail].into_iter().zip(paths) {
            stage!(
                simd,
                Shifted { rows, lambda: Lanes::gather(simd, lambda) }.sweep_into(path, entries)
            );
        }
        let norm = stage!(simd, join(simd, &sweeps, indices, twists, rows.len(), &mut vector));

        let mut converged = true;
        for (lane, (lambda, k)) in lambda.iter_mut().zip(twists).enumerate() {
            // Every row but the twist is satisfied, so the Rayleigh step is that row's residual.
            let z = |k: usize| wide_lane(&vector[k], lane).plain();
            let residual = (rows[k].diagonal - *lambda) * z(k)
                + rows[k].off * z(k.saturating_sub(1))
                + rows[k + 1].off * z(k + 1);
            let step = residual * z(k) / norm.lane(lane);
            *lambda = *lambda + step;
            converged &=
                step.hi.abs() <= locate::gap(operator.key.bandlimit, lambda.hi) * TOLERANCE;
        }
        if converged {
            let mut solutions = stage!(simd, finish(simd, operator, rows, lambda, &vector, norm));
            if leakages == Leakages::Wanted && !operator.key.has_weight() {
                add_leakages(simd, operator, indices, &mut solutions)?;
            }
            return Some(solutions);
        }
    }
    None
}

/// `None` if one does not converge.
fn add_leakages<S: Simd>(
    simd: S,
    operator: &Operator,
    indices: [usize; LANES],
    solutions: &mut [Solution; LANES],
) -> Option<()> {
    let mut leakage = Leakage::new(operator.key);
    // A short batch repeats its last function.
    for lane in 0..LANES {
        let Solution { chi, gamma, .. } = solutions[lane];
        solutions[lane].log2_leakage = match lane.checked_sub(1) {
            Some(before) if indices[before] == indices[lane] => solutions[before].log2_leakage,
            _ => Some(leakage.log2(simd, indices[lane], -chi.hi, gamma)?),
        };
    }
    Some(())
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
    lambda: [Double; LANES],
    vector: &[WideLanes<S>],
    norm: Lanes<S>,
) -> [Solution; LANES] {
    let to_unit = Lanes::gather(simd, from_fn(|lane| Double::from(1.0) / norm.lane(lane).sqrt()));
    let mut top = f64x8::splat(simd, f64::MIN);
    for (entry, row) in vector.iter().zip(rows) {
        top = top.max(entry.exponent + row.origin.exponent as f64);
    }
    let (mut origin, mut rim) = (Lanes::splat(simd, 0.0.into()), Lanes::splat(simd, 0.0.into()));
    let mut rounded = Vec::with_capacity(rows.len());
    for (entry, row) in vector.iter().zip(rows) {
        let mantissa = entry.mantissa * Lanes::splat(simd, row.origin.mantissa);
        let exponent = entry.exponent + row.origin.exponent as f64 - top;
        origin = origin + Wide { mantissa, exponent }.plain();
        let h = entry.plain() * to_unit;
        rim = rim + h * Lanes::splat(simd, row.rim);
        rounded.push(h.hi.to_array());
    }
    let origin = Wide { mantissa: origin, exponent: top };
    from_fn(|lane| Solution {
        chi: -lambda[lane],
        gamma: operator.gamma_factor * wide_lane(&vector[0], lane) / wide_lane(&origin, lane),
        rim: rim.hi[lane],
        log2_leakage: None,
        h: rounded.iter().map(|h| h[lane]).collect(),
    })
}
