//! The leakage `1 − |ν|²`, to relative precision however small.
//!
//! While double-double resolves it, it follows from `γ`. Below that it is `∫_c^∞ Φ(1; c′)² / c′ dc′`,
//! by a Gauss–Laguerre rule with a node in each lane. The series for `Φ(1)` cancels there, so it is
//! taken from `Φ(1) = √(2a+2) v₀² / h₀`, where `v` is the unit eigenvector of the [`Taylor`] matrix.

use fearless_simd::{f64x8, prelude::*};
use gpsf_runtime::internal::function::RESOLVED_LEAKAGE;
use gpsf_runtime::internal::numeric::{Double, Scaled, exponent_of, power_of_two, stage};
use gpsf_runtime::internal::series::Key;
use gpsf_runtime::internal::space::Taylor;

use crate::solve::locate::{LANES, Minors, minors};

/// The nodes `x` of the rule.
const NODES: [f64; LANES] = [
    0.170_279_632_305_101,
    0.903_701_776_799_379_9,
    2.251_086_629_866_130_7,
    4.266_700_170_287_659,
    7.045_905_402_393_465_5,
    10.758_516_010_180_996,
    15.740_678_641_278_004,
    22.863_131_736_889_265,
];
/// Its weights, times `exp(x)`.
const WEIGHTS: [f64; LANES] = [
    0.437_723_410_492_911_36,
    1.033_869_347_665_597_6,
    1.669_709_765_658_775_8,
    2.376_924_701_758_599_5,
    3.208_540_913_347_926_3,
    4.268_575_510_825_132,
    5.818_083_368_671_922,
    8.906_226_215_292_211,
];
/// Newton's method ends with a step of this share of the gap between eigenvalues. Its square is what is left.
const CLOSE: f64 = 3e-8;
const MAX_STEPS: usize = 8;
/// A vector is cut where it has fallen this far. The error is the square of it.
const TAIL: f64 = 1e-8;
/// A row multiplies an entry by less than 2³⁰.
const RESCALE_EVERY: usize = 8;

/// Row `k` of a symmetric tridiagonal matrix: `fixed + scale · diagonal` on the diagonal, and
/// `scale · off` between `k − 1` and `k`.
#[derive(Clone, Copy)]
struct Row {
    fixed: f64,
    diagonal: f64,
    off: f64,
    inverse_off: f64,
}

impl Row {
    fn new(fixed: f64, diagonal: f64, off: f64) -> Self {
        Self { fixed, diagonal, off, inverse_off: 1.0 / off }
    }

    /// A row of `−B`, whose scale is `c²`.
    fn zernike(key: Key, k: usize) -> Self {
        let [d, b] = key.zernike().plain(k);
        Self::new(key.zernike().kappa(k), d, b)
    }

    /// A row of the Taylor matrix, whose scale is `c`.
    fn taylor(key: Key, j: usize) -> Self {
        Self::new(Taylor::new(key).diagonal(j), 0.0, Taylor::off(j))
    }
}

/// The leading rows of an infinite matrix, made as they are needed.
struct Matrix {
    rows: Vec<Row>,
    key: Key,
    row: fn(Key, usize) -> Row,
}

impl Matrix {
    fn rows(&mut self, len: usize) -> &[Row] {
        for k in self.rows.len()..len {
            self.rows.push((self.row)(self.key, k));
        }
        &self.rows[..len]
    }

    /// The rows of a vector whose last turning point is at about `k`.
    fn rows_from(&mut self, k: f64, scale: f64, eigenvalue: f64) -> &[Row] {
        let (mut k, mut decay) = (k as usize + 1, 1.0);
        while decay > TAIL {
            let row = self.rows(k + 1)[k];
            decay *=
                Taylor::decay(((row.fixed - eigenvalue) / scale + row.diagonal) * row.inverse_off);
            k += 1;
        }
        self.rows(k + 1)
    }
}

/// Finds the leakage of functions of one family.
pub(crate) struct Leakage {
    key: Key,
    zernike: Matrix,
    taylor: Matrix,
}

impl Leakage {
    pub fn new(key: Key) -> Self {
        let matrix = |row| Matrix { rows: Vec::new(), key, row };
        Self { key, zernike: matrix(Row::zernike), taylor: matrix(Row::taylor) }
    }

    /// `log₂(1 − |ν|²)` of function `index`, whose `−χ` is `lambda`. `None` if Newton's method
    /// strays, which no known input causes.
    pub fn log2<S: Simd>(
        &mut self,
        simd: S,
        index: usize,
        lambda: f64,
        gamma: Scaled,
    ) -> Option<f64> {
        let kept = (gamma * gamma * self.key.bandlimit.into()).to_double();
        match (Double::from(1.0) - kept).hi {
            leakage if leakage >= RESOLVED_LEAKAGE => Some(libm::log2(leakage)),
            _ => stage!(simd, self.integrate(simd, index, lambda)),
        }
    }

    #[inline(always)]
    fn integrate<S: Simd>(&mut self, simd: S, index: usize, lambda: f64) -> Option<f64> {
        let (a, c) = (self.key.zernike().a, self.key.bandlimit);
        let base = f64x8::splat(simd, c);
        let rate = semiclassical(a, base, f64x8::splat(simd, lambda)).decay[0];
        let x = f64x8::simd_from(simd, NODES);
        let nodes = base + x / rate;
        let squares = nodes * nodes;
        let far = nodes[LANES - 1];

        // Eigenvalues are about 2c · rate apart. Far nodes have small weights, and need less precision.
        let gap = 2.0 * c * rate;
        let close = (x * x + 1.0) * (CLOSE * gap);
        let guesses = follow(a, base, lambda, nodes - base);
        let top = guesses[LANES - 1] + gap;
        let rows = self.zernike.rows_from(last_turn(a, far, top), far * far, top);
        let lambdas = newton(rows, squares, index, guesses, close)?;
        let h = first_squared(rows, squares, lambdas, last_turn(a, c, lambda));

        let taylor = Taylor::new(self.key);
        let shifts = (lambdas - self.key.zernike().kappa(0) - squares) * 0.25;
        let far_shift = shifts[LANES - 1];
        let rows = self.taylor.rows_from(taylor.last_turn(far, far_shift), far, far_shift);
        let v = first_squared(rows, nodes, shifts, taylor.last_turn(nodes[0], shifts[0]));

        let exponent = |lane: usize| 2.0 * v.exponent[lane] - h.exponent[lane];
        let term = |lane: usize| {
            let plain =
                WEIGHTS[lane] * v.value[lane] * v.value[lane] / (h.value[lane] * nodes[lane]);
            libm::scalbn(plain, (exponent(lane) - exponent(0)) as i32)
        };
        Some(libm::log2((0..LANES).map(term).sum::<f64>() * (2.0 * a + 2.0) / rate) + exponent(0))
    }
}

/// Eigenvalue `index` at each of `scales`, from `lambdas` near it, until the steps are within `close`.
#[inline(always)]
fn newton<S: Simd>(
    rows: &[Row],
    scales: f64x8<S>,
    index: usize,
    mut lambdas: f64x8<S>,
    close: f64x8<S>,
) -> Option<f64x8<S>> {
    let squares = scales * scales;
    for _ in 0..MAX_STEPS {
        let Minors { below, step } = minors::<S, _, true>(
            scales.simd,
            rows,
            #[inline(always)]
            |row| (scales * row.diagonal + row.fixed - lambdas, squares * (row.off * row.off)),
        );
        // The count and the sign of the step show which eigenvalue it leads to.
        let aim = step.simd_gt(0.0).select(below - 1.0, below);
        if !(aim.simd_eq(index as f64) | step.simd_eq(0.0)).all_true() {
            return None;
        }
        lambdas -= step;
        if step.abs().simd_le(close).all_true() {
            return Some(lambdas);
        }
    }
    None
}

/// `√(λ² − 4c²a²)`: the turning points of `φ` are at `2c²r² = λ ±` this.
fn spread(a: f64, c: f64, lambda: f64) -> f64 {
    (lambda * lambda - 4.0 * c * c * a * a).max(0.0).sqrt()
}

/// About the last `k` at which `h` oscillates.
fn last_turn(a: f64, c: f64, lambda: f64) -> f64 {
    ((((lambda + spread(a, c, lambda)) / 2.0).sqrt() - a - 1.0) / 2.0).max(0.0)
}

/// Rates of change with `c`.
struct Rates<S: Simd> {
    /// `−d ln Φ(1)² / dc`.
    decay: f64x8<S>,
    /// `dλ/dc`.
    slope: f64x8<S>,
}

/// The rates by the WKB approximation. They are complete elliptic integrals between
/// the turning points, and so come from the arithmetic-geometric mean of `√(1 − r²)` at those.
#[inline(always)]
fn semiclassical<S: Simd>(a: f64, c: f64x8<S>, lambda: f64x8<S>) -> Rates<S> {
    let (half, one) = (f64x8::splat(c.simd, 0.5) / (c * c), f64x8::splat(c.simd, 1.0));
    let spread = (lambda * lambda - c * c * (4.0 * a * a)).max(0.0).sqrt();
    let (mut x, mut y) =
        ((one - (lambda - spread) * half).sqrt(), (one - (lambda + spread) * half).sqrt());
    let mut mean_square = lambda * half;
    for weight in [0.25, 0.5, 1.0] {
        mean_square += (x - y) * (x - y) * weight;
        (x, y) = ((x + y) * 0.5, (x * y).sqrt());
    }
    Rates { decay: x + y, slope: c * mean_square * 2.0 }
}

/// About `λ` at `c + rise`, by one Runge–Kutta step.
#[inline(always)]
fn follow<S: Simd>(a: f64, c: f64x8<S>, lambda: f64, rise: f64x8<S>) -> f64x8<S> {
    let (mut slope, mut sum) = (rise * 0.0, rise * 0.0);
    for (share, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
        slope = semiclassical(a, c + rise * share, rise * slope * share + lambda).slope;
        sum += slope * (weight / 6.0);
    }
    rise * sum + lambda
}

/// Two neighbouring entries of a vector, and the sum of the squares before the second. They are to
/// be multiplied by `2^exponent`, and the sum by its square.
struct Sweep<S: Simd> {
    entries: [f64x8<S>; 2],
    sum: f64x8<S>,
    exponent: f64x8<S>,
}

/// Runs the recurrence from 1 in the first row or, with `DOWN`, the last, for some steps.
#[inline(always)]
fn sweep<S: Simd, const DOWN: bool>(
    rows: &[Row],
    scale: f64x8<S>,
    eigenvalue: f64x8<S>,
    steps: usize,
) -> Sweep<S> {
    let (zero, last) = (f64x8::splat(scale.simd, 0.0), rows.len() - 1);
    let (mut x, mut sum, mut exponent) = ([zero, zero + 1.0], zero, zero);
    let inverse = x[1] / scale;
    for at in 0..steps {
        let (k, behind, ahead) = if DOWN {
            (last - at, last - at.saturating_sub(1), last - at)
        } else {
            (at, at, at + 1)
        };
        let factor =
            ((eigenvalue - rows[k].fixed) * inverse - rows[k].diagonal) * rows[ahead].inverse_off;
        sum += x[1] * x[1];
        x = [x[1], factor * x[1] - x[0] * (rows[behind].off * rows[ahead].inverse_off)];
        if at % RESCALE_EVERY == 0 {
            let size = exponent_of(x[0].abs().max(x[1].abs()));
            let shrink = power_of_two(-size);
            (x, sum) = ([x[0] * shrink, x[1] * shrink], sum * shrink * shrink);
            exponent += size;
        }
    }
    Sweep { entries: x, sum, exponent }
}

/// `value · 2^exponent`, in each lane.
struct Wide<S: Simd> {
    value: f64x8<S>,
    exponent: f64x8<S>,
}

/// The square of the first entry of a unit eigenvector, which must oscillate at about the row `turn`:
/// sweeps from both ends are stable that far.
#[inline(always)]
fn first_squared<S: Simd>(
    rows: &[Row],
    scale: f64x8<S>,
    eigenvalue: f64x8<S>,
    turn: f64,
) -> Wide<S> {
    let join = (turn as usize).min(rows.len() - 2);
    let head = sweep::<S, false>(rows, scale, eigenvalue, join + 1);
    let tail = sweep::<S, true>(rows, scale, eigenvalue, rows.len() - 1 - join);
    // Both end on the rows `join` and `join + 1`, of which one may be a node.
    let [a, b] = head.entries;
    let [c, d] = tail.entries;
    let norm = head.sum + tail.sum * (a * a + b * b) / (c * c + d * d);
    Wide { value: f64x8::splat(scale.simd, 1.0) / norm, exponent: head.exponent * -2.0 }
}
