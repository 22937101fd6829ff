//! The leakage `1 − |ν|²`, to relative precision however small.
//!
//! While double-double resolves it, it follows from `γ`. Below that it is `∫_c^∞ Φ(1; c′)² / c′ dc′`,
//! by a Gauss–Laguerre rule with a node in each lane. The series for `Φ(1)` cancels there, so it is
//! taken from `Φ(1) = √(2a+2) v₀² / h₀`, where `v` is the unit eigenvector of the [`Taylor`] matrix.

use fearless_simd::{f64x8, prelude::*};
use gpsf_runtime::internal::{
    Double, Key, RESOLVED_LEAKAGE, Scaled, Taylor, exponent_of, power_of_two, stage,
};

use crate::locate::{LANES, NEWTON_STEPS, minors};

/// The nodes `x` of the rule, and its weights times `exp(x)`.
const LAGUERRE: [(f64, f64); LANES] = [
    (0.170_279_632_305_101, 0.437_723_410_492_911_36),
    (0.903_701_776_799_379_9, 1.033_869_347_665_597_6),
    (2.251_086_629_866_130_7, 1.669_709_765_658_775_8),
    (4.266_700_170_287_659, 2.376_924_701_758_599_5),
    (7.045_905_402_393_465_5, 3.208_540_913_347_926_3),
    (10.758_516_010_180_996, 4.268_575_510_825_132),
    (15.740_678_641_278_004, 5.818_083_368_671_922),
    (22.863_131_736_889_265, 8.906_226_215_292_211),
];
/// Bisection ends at this share of the gap between eigenvalues.
const ISOLATED: f64 = 1.0 / 24.0;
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

/// The leading rows of an infinite matrix, made as they are needed.
struct Matrix {
    rows: Vec<Row>,
    key: Key,
    row: fn(Key, usize) -> [f64; 3],
}

impl Matrix {
    fn rows(&mut self, len: usize) -> &[Row] {
        for k in self.rows.len()..len {
            let [fixed, diagonal, off] = (self.row)(self.key, k);
            self.rows.push(Row { fixed, diagonal, off, inverse_off: 1.0 / off });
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
    /// `−B`, with the scale `c²`; and the Taylor matrix, with the scale `c`.
    matrices: [Matrix; 2],
}

impl Leakage {
    pub fn new(key: Key) -> Self {
        let zernike = |key: Key, k| {
            let zernike = key.zernike();
            [zernike.kappa(k), zernike.d(k).hi, zernike.b(k).hi]
        };
        let taylor = |key: Key, j| [Taylor::new(key).diagonal(j), 0.0, Taylor::off(j)];
        let rows: [fn(_, _) -> _; 2] = [zernike, taylor];
        Self { key, matrices: rows.map(|row| Matrix { rows: Vec::new(), key, row }) }
    }

    /// `log₂(1 − |ν|²)` of function `index`, whose `−χ` is `lambda`.
    pub fn log2<S: Simd>(&mut self, simd: S, index: usize, lambda: f64, gamma: Scaled) -> f64 {
        let kept = (gamma * gamma * self.key.bandlimit.into()).to_double();
        match (Double::from(1.0) - kept).hi {
            leakage if leakage >= RESOLVED_LEAKAGE => libm::log2(leakage),
            _ => stage!(simd, self.integrate(simd, index, lambda)),
        }
    }

    #[inline(always)]
    fn integrate<S: Simd>(&mut self, simd: S, index: usize, lambda: f64) -> f64 {
        let (a, c, taylor) = (self.key.zernike().a, self.key.bandlimit, Taylor::new(self.key));
        let [zernike, rim] = &mut self.matrices;
        let rate = decay_rate(a, c, lambda);
        let nodes = f64x8::simd_from(simd, LAGUERRE.map(|(x, _)| c + x / rate));
        let (squares, far) = (nodes * nodes, nodes[LANES - 1]);

        // The matrix grows by (c′² − c²) r², with r² in (0, 1). Eigenvalues are 2c · rate apart.
        let (mut low, mut width) = (f64x8::splat(simd, lambda), squares - c * c);
        let top = lambda + width[LANES - 1];
        let rows = zernike.rows_from(last_turn(a, far, top), far * far, top);
        while width[LANES - 1] > ISOLATED * 2.0 * c * rate {
            width *= 0.5;
            let count = determinant::<S, false>(rows, squares, low + width);
            low = count.simd_le(index as f64).select(low + width, low);
        }
        let mut lambdas = low + width * 0.5;
        for _ in 0..NEWTON_STEPS {
            let step = determinant::<S, true>(rows, squares, lambdas);
            lambdas = step.abs().simd_le(width).select(lambdas - step, lambdas);
        }

        let h = first_squared(rows, squares, lambdas, last_turn(a, c, lambda));
        let shifts = (lambdas - self.key.zernike().kappa(0) - squares) * 0.25;
        let far_shift = shifts[LANES - 1];
        let rows = rim.rows_from(taylor.last_turn(far, far_shift), far, far_shift);
        let v = first_squared(rows, nodes, shifts, taylor.last_turn(nodes[0], shifts[0]));

        let exponent = |lane: usize| 2.0 * v.1[lane] - h.1[lane];
        let term = |lane: usize| {
            let shift = (exponent(lane) - exponent(0)) as i32;
            libm::scalbn(
                LAGUERRE[lane].1 * v.0[lane] * v.0[lane] / (h.0[lane] * nodes[lane]),
                shift,
            )
        };
        libm::log2((0..LANES).map(term).sum::<f64>() * (2.0 * a + 2.0) / rate) + exponent(0)
    }
}

/// `√(λ² − 4c²a²)`: the turning points of `φ` are at `2c²r² = λ ±` this.
fn spread(a: f64, c: f64, lambda: f64) -> f64 {
    (lambda * lambda - 4.0 * c * c * a * a).max(0.0).sqrt()
}

/// About the last `k` at which `h` oscillates.
fn last_turn(a: f64, c: f64, lambda: f64) -> f64 {
    ((((lambda + spread(a, c, lambda)) / 2.0).sqrt() - a - 1.0) / 2.0).max(0.0)
}

/// About `−d ln Φ(1)² / dc`. By the WKB approximation it is twice the arithmetic-geometric mean of
/// `√(1 − r²)` at the two turning points.
fn decay_rate(a: f64, c: f64, lambda: f64) -> f64 {
    let depth = |sign: f64| (1.0 - (lambda + sign * spread(a, c, lambda)) / (2.0 * c * c)).sqrt();
    let (mut x, mut y) = (depth(-1.0), depth(1.0));
    for _ in 0..3 {
        (x, y) = ((x + y) / 2.0, (x * y).sqrt());
    }
    x + y
}

#[inline(always)]
fn determinant<S: Simd, const NEWTON: bool>(
    rows: &[Row],
    scale: f64x8<S>,
    shift: f64x8<S>,
) -> f64x8<S> {
    let scale_squared = scale * scale;
    minors::<S, _, NEWTON>(
        scale.simd,
        rows,
        #[inline(always)]
        |row| (scale * row.diagonal + row.fixed - shift, scale_squared * (row.off * row.off)),
    )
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

/// The square of the first entry of a unit eigenvector, and the power of two to multiply it by. The
/// vector must oscillate at about the row `turn`: sweeps from both ends are stable that far.
#[inline(always)]
fn first_squared<S: Simd>(
    rows: &[Row],
    scale: f64x8<S>,
    eigenvalue: f64x8<S>,
    turn: f64,
) -> (f64x8<S>, f64x8<S>) {
    let join = (turn as usize).min(rows.len() - 2);
    let head = sweep::<S, false>(rows, scale, eigenvalue, join + 1);
    let tail = sweep::<S, true>(rows, scale, eigenvalue, rows.len() - 1 - join);
    // Both end on the rows `join` and `join + 1`, of which one may be a node.
    let ([a, b], [c, d]) = (head.entries, tail.entries);
    let norm = head.sum + tail.sum * (a * a + b * b) / (c * c + d * d);
    (f64x8::splat(scale.simd, 1.0) / norm, head.exponent * -2.0)
}
