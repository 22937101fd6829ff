//! Symmetric tridiagonal matrices `F + scale · G`, where `F` is diagonal, with another scale in each lane.
//!
//! Plain f64 is enough here, since the leakage is promised to only ten digits.

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::{Eigenproblem, Front, Mantissa, Path, Stride, Wide, sweep};
use gpsf_runtime::internal::{Key, Taylor};

use crate::solve::locate::{Minors, minors};

const MAX_NEWTON_STEPS: usize = 8;
/// A vector is cut where it has fallen this far. The error is the square of it.
const TAIL: f64 = 1e-8;

/// Row `k`: `fixed + scale · diagonal` on the diagonal, and `scale · off` between `k − 1` and `k`.
#[derive(Clone, Copy)]
pub(super) struct PencilRow {
    fixed: f64,
    diagonal: f64,
    off: f64,
    inverse_off: f64,
}

impl PencilRow {
    fn new(fixed: f64, diagonal: f64, off: f64) -> Self {
        Self { fixed, diagonal, off, inverse_off: 1.0 / off }
    }
}

/// The leading rows of an infinite matrix, which are made as they are needed.
pub(super) struct Pencil {
    rows: Vec<PencilRow>,
    key: Key,
    make_row: fn(Key, usize) -> PencilRow,
}

impl Pencil {
    /// The differential operator in the Zernike basis. Its scale is `c²`.
    pub fn operator(key: Key) -> Self {
        let make_row = |key: Key, k| {
            let [kappa, d, b] = key.zernike().operator_parts(k);
            PencilRow::new(kappa, d, b)
        };
        Self { rows: Vec::new(), key, make_row }
    }

    /// The [`Taylor`] matrix. Its scale is `c`.
    pub fn taylor(key: Key) -> Self {
        let make_row =
            |key, j| PencilRow::new(Taylor::new(key).diagonal(j), 0.0, Taylor::new(key).off(j).hi);
        Self { rows: Vec::new(), key, make_row }
    }

    fn leading_rows(&mut self, len: usize) -> &[PencilRow] {
        for k in self.rows.len()..len {
            self.rows.push((self.make_row)(self.key, k));
        }
        &self.rows[..len]
    }

    /// The rows that an eigenvector needs, if it stops oscillating at about the row `last_turn`.
    pub fn rows_past(&mut self, last_turn: f64, scale: f64, eigenvalue: f64) -> &[PencilRow] {
        let (mut k, mut size) = (last_turn as usize + 1, 1.0);
        while size > TAIL {
            let row = self.leading_rows(k + 1)[k];
            let shifted = (row.fixed - eigenvalue) / scale + row.diagonal;
            size *= Taylor::decay(shifted * row.inverse_off);
            k += 1;
        }
        self.leading_rows(k + 1)
    }
}

/// Eigenvalue `index` at each of `scales`, by Newton's method from `guesses`, until the steps are within `tolerances`.
/// `None` if a lane heads for another eigenvalue, or does not converge.
#[inline(always)]
pub(super) fn refine<S: Simd>(
    rows: &[PencilRow],
    scales: f64x8<S>,
    index: usize,
    guesses: f64x8<S>,
    tolerances: f64x8<S>,
) -> Option<f64x8<S>> {
    let (squares, mut eigenvalues) = (scales * scales, guesses);
    for _ in 0..MAX_NEWTON_STEPS {
        let Minors { below, step } = minors::<S, _, _, true>(
            scales.simd,
            rows,
            #[inline(always)]
            |row| (scales * row.diagonal + row.fixed - eigenvalues, squares * (row.off * row.off)),
        );
        // A step down leads to the last eigenvalue below the guess, and a step up to the first above it.
        let reached = step.simd_gt(0.0).select(below - 1.0, below);
        if !(reached.simd_eq(index as f64) | step.simd_eq(0.0)).all_true() {
            return None;
        }
        eigenvalues -= step;
        if step.abs().simd_le(tolerances).all_true() {
            return Some(eigenvalues);
        }
    }
    None
}

/// The matrix of each lane, with one of its eigenvalues.
struct ShiftedPencil<'a, S: Simd> {
    rows: &'a [PencilRow],
    inverse_scales: f64x8<S>,
    eigenvalues: f64x8<S>,
}

impl<S: Simd> Eigenproblem for ShiftedPencil<'_, S> {
    type Entry = f64x8<S>;
    /// A row multiplies an entry by less than 2³⁰.
    const RESCALE_EVERY: usize = 8;

    #[inline(always)]
    fn last_row(&self) -> usize {
        self.rows.len() - 1
    }

    #[inline(always)]
    fn one(&self) -> Wide<f64x8<S>> {
        let simd = self.eigenvalues.simd;
        Wide { mantissa: f64x8::splat(simd, 1.0), exponent: f64x8::splat(simd, 0.0) }
    }

    #[inline(always)]
    fn next(&self, stride: Stride, previous: f64x8<S>, current: f64x8<S>) -> f64x8<S> {
        let (row, inverse_ahead) = (&self.rows[stride.row], self.rows[stride.ahead].inverse_off);
        let shifted = (self.eigenvalues - row.fixed) * self.inverse_scales - row.diagonal;
        shifted * inverse_ahead * current
            - previous * (self.rows[stride.behind].off * inverse_ahead)
    }
}

/// What is needed of a sweep from one end of an eigenvector.
struct Half<S: Simd> {
    /// The last two entries.
    front: Front<f64x8<S>>,
    /// The sum of the squares of all entries but the last, over `4^exponent`.
    squares: f64x8<S>,
}

impl<S: Simd> Half<S> {
    #[inline(always)]
    fn new(problem: &ShiftedPencil<'_, S>, path: Path) -> Self {
        let mut squares = f64x8::splat(problem.eigenvalues.simd, 0.0);
        let front = sweep(
            problem,
            path,
            #[inline(always)]
            |front| {
                if let Some(size) = front.rescaled {
                    squares = squares.shifted(-size).shifted(-size);
                }
                squares += front.previous * front.previous;
            },
        );
        Self { front, squares }
    }

    /// The sum of the squares of the last two entries. One of them may be zero, but not both.
    #[inline(always)]
    fn overlap(&self) -> f64x8<S> {
        self.front.previous * self.front.previous + self.front.current * self.front.current
    }
}

/// The square of the first entry of a unit eigenvector. It must oscillate at about the row `turn`, since sweeps
/// from both ends are stable only that far.
#[inline(always)]
pub(super) fn first_squared<S: Simd>(
    rows: &[PencilRow],
    scales: f64x8<S>,
    eigenvalues: f64x8<S>,
    turn: f64,
) -> Wide<f64x8<S>> {
    let one = f64x8::splat(scales.simd, 1.0);
    let problem = ShiftedPencil { rows, inverse_scales: one / scales, eigenvalues };

    // Both halves end on the rows `joint` and `joint + 1`, which tell how to scale the tail to meet the head.
    let joint = (turn as usize).min(rows.len() - 2);
    let head = Half::new(&problem, Path::UpTo(joint + 1));
    let tail = Half::new(&problem, Path::DownTo(joint));
    let squared_norm = head.squares + tail.squares * head.overlap() / tail.overlap();

    // The head started from 1.
    Wide { mantissa: one / squared_norm, exponent: head.front.exponent * -2.0 }
}
