//! The transpose of the sum of a field. For each order, the values `y` first give the moments of the Zernike polynomials,
//!
//! ```text
//! g_{k,m} = Σ_points R_k(r) · y S_m(ξ),        and then        v_{n,m} = Σ_k h_k^(n) g_{k,m}.
//! ```
//!
//! So a point costs one FMA for each `g`. The harmonics are those of `sums/azimuthal.rs` and `sums/spherical.rs`.

use core::ops::Range;

use fearless_simd::{Level, prelude::*};
use gpsf_numeric::{best_level, dispatch, stage};
use num_complex::Complex;

use crate::error::Error;
use crate::evaluator::region::{Reach, radius_of};
use crate::format::block::Step;
use crate::series::quantity::{Prefactor, RadialQuantity};
use crate::series::radii::check_length;
use crate::series::together::forward::Forward;
use crate::space::frame::{Frame, NO_ANGLES, positive_power, rotate};
use crate::space::products::{PointQuantity, Subset};
use crate::span::matrix::{CHUNK, check_numbers};
use crate::span::members::{Span, SpanExt};
use crate::span::order::SpanOrder;
use crate::span::slabs::norm;

const IS_BARE: bool = cfg!(target_os = "none");
/// The vectors of points whose recurrences run abreast.
const U: usize = if IS_BARE { 1 } else { 4 };
/// The points whose moments are summed in lanes, before the lanes are added up and the `h` are applied.
const POINTS: usize = if IS_BARE { 8 } else { 192 };
/// The polynomials, and the cosines and sines, that are tabulated at a time.
const ROWS: usize = Step::RUN;
const PAIRS: usize = if IS_BARE { 2 } else { 8 };
/// The polynomials whose moments are summed abreast.
const TILE: usize = 4;

/// A number for each point, in `G` groups of vectors.
type EachPoint<V, const G: usize> = [[V; U]; G];

impl Span {
    /// The product of the transposed matrix with `values`, which has a finite number for each point. The matrix is never
    /// stored. `sums` takes a number for each function. For `D` up to 3, a point costs about as much as it does in a field.
    pub fn adjoint_into(
        &self,
        points: &[f64],
        values: &[f64],
        sums: &mut [f64],
    ) -> Result<(), Error> {
        self.adjoint_at_level(best_level(), points, values, sums)
    }
}

/// What the tests and the benchmarks need of the adjoint.
pub trait AdjointExt {
    /// [`Span::adjoint_into`], at a chosen SIMD level.
    fn adjoint_at_level(
        &self,
        level: Level,
        points: &[f64],
        values: &[f64],
        sums: &mut [f64],
    ) -> Result<(), Error>;
}

impl AdjointExt for Span {
    fn adjoint_at_level(
        &self,
        level: Level,
        points: &[f64],
        values: &[f64],
        sums: &mut [f64],
    ) -> Result<(), Error> {
        check_numbers("values", self.check_points(Reach::Ball, points)?, values)?;
        check_length(self.len(), sums)?;
        sums.fill(0.0);
        let (dimension, slabs) = (self.dimension(), self.slabs());
        // A lone point has no company to share the `h` with, and takes its row of the matrix.
        let has_moments = |at: &usize| {
            let r = radius_of(&points[at * dimension..][..dimension]);
            values.len() > 1 && dimension <= 3 && slabs.serve(PointQuantity::Value, r)
        };
        let mut positions = [0; POINTS];
        let mut rest = (0..values.len()).filter(has_moments);
        while let positions @ [_, ..] = take_some(&mut rest, &mut positions) {
            let chosen = Subset { points, positions };
            dispatch!(level, simd => add_moments(simd, self, chosen, values, sums));
        }
        let mut rest = (0..values.len()).filter(|at| !has_moments(at));
        while let positions @ [_, ..] = take_some(&mut rest, &mut positions[..CHUNK.min(POINTS)]) {
            self.entries_at(
                PointQuantity::Value,
                Subset { points, positions },
                |at, column, _, entry| sums[column] += values[at] * entry,
            )?;
        }
        if sums.iter().all(|sum| sum.is_finite()) { Ok(()) } else { Err(Error::SumTooLarge) }
    }
}

/// As many of the next positions as `buffer` holds.
fn take_some<'a>(rest: &mut impl Iterator<Item = usize>, buffer: &'a mut [usize]) -> &'a [usize] {
    let len = buffer.iter_mut().zip(rest).map(|(slot, at)| *slot = at).count();
    &buffer[..len]
}

#[inline(always)]
fn add_moments<S: Simd>(
    simd: S,
    span: &Span,
    chosen: Subset<'_>,
    values: &[f64],
    sums: &mut [f64],
) {
    if const { S::f64s::LEN == 8 } {
        stage!(simd, in_groups::<S, { POINTS.div_ceil(8 * U) }>(simd, span, chosen, values, sums));
    } else if const { S::f64s::LEN == 4 } {
        stage!(simd, in_groups::<S, { POINTS / (4 * U) }>(simd, span, chosen, values, sums));
    } else {
        stage!(simd, in_groups::<S, { POINTS / (2 * U) }>(simd, span, chosen, values, sums));
    }
}

#[inline(always)]
fn in_groups<S: Simd, const G: usize>(
    simd: S,
    span: &Span,
    chosen: Subset<'_>,
    values: &[f64],
    sums: &mut [f64],
) {
    let zero = S::f64s::splat(simd, 0.0);
    let (mut radii, mut directions) = ([[zero; U]; G], Directions::<S, G>::new(simd, span));
    stage!(simd, directions.aim(simd, chosen, values, &mut radii));
    let mut forwards = [const { None }; G];
    let mut polynomials = [[[zero; U]; ROWS]; G];
    let polynomials = &mut polynomials[..directions.groups];

    for order in span.orders() {
        let form = Prefactor::new(order.solved.key, RadialQuantity::VALUE);
        for (forward, radii) in forwards.iter_mut().zip(&radii[..directions.groups]) {
            *forward = Some(Forward::<S, U>::new(simd, form, false, radii));
        }
        let steps = order.solved.block().steps_needed(false);
        let pairs =
            order.harmonics / 2 + usize::from(span.dimension() == 3 || order.harmonics == 1);

        for (first, steps) in (0..).step_by(ROWS).zip(steps.chunks(ROWS)) {
            for (table, forward) in polynomials.iter_mut().zip(forwards.iter_mut().flatten()) {
                stage!(simd, forward.fill(simd, steps, None, table));
            }
            for lowest in (0..pairs).step_by(PAIRS).rev() {
                let these = lowest..pairs.min(lowest + PAIRS);
                match span.dimension() {
                    3 => stage!(simd, directions.tabulate_on_the_ball(order.order, these.clone())),
                    _ if first == 0 => stage!(simd, directions.turn_on_the_disk(order.order)),
                    _ => {}
                }
                for (pair, harmonics) in these.zip(&directions.table) {
                    stage!(simd, {
                        let moments = moments::<S, G>(simd, polynomials, steps.len(), harmonics);
                        add_to_functions(
                            simd,
                            order,
                            pair,
                            first..first + steps.len(),
                            &moments,
                            sums,
                        );
                    });
                }
            }
        }
    }
}

/// The directions of the points, and a table of some of their harmonics, each times the value at the point.
struct Directions<'a, S: Simd, const G: usize> {
    span: &'a Span,
    /// The groups that hold any point. Spare lanes have the value 0.
    groups: usize,
    values: EachPoint<S::f64s, G>,
    /// `exp(iφ)` on the disk, and `(x + iy)/r` on the ball.
    w: EachPoint<Complex<S::f64s>, G>,
    /// On the ball: `cos θ`, and the last two `Q_l`.
    cos: EachPoint<S::f64s, G>,
    q: EachPoint<[S::f64s; 2], G>,
    /// A cosine and a sine are the two parts of an entry.
    table: [EachPoint<Complex<S::f64s>, G>; PAIRS],
}

impl<'a, S: Simd, const G: usize> Directions<'a, S, G> {
    #[inline(always)]
    fn new(simd: S, span: &'a Span) -> Self {
        let zero = S::f64s::splat(simd, 0.0);
        let (values, w) = ([[zero; U]; G], [[Complex::new(zero, zero); U]; G]);
        Self { span, groups: 0, values, w, cos: values, q: [[[zero; 2]; U]; G], table: [w; PAIRS] }
    }

    /// Takes the chosen points, and writes their radii.
    #[inline(always)]
    fn aim(
        &mut self,
        simd: S,
        chosen: Subset<'_>,
        values: &[f64],
        radii: &mut EachPoint<S::f64s, G>,
    ) {
        let (Subset { points, positions }, dimension) = (chosen, self.span.dimension());
        let mut frame = Frame::<S, S::f64s, NO_ANGLES>::new(simd, dimension);
        self.groups = positions.len().div_ceil(U * S::f64s::LEN);
        for (vector, positions) in positions.chunks(S::f64s::LEN).enumerate() {
            let (group, i) = (vector / U, vector % U);
            let point = |lane: usize| {
                &points[positions[lane.min(positions.len() - 1)] * dimension..][..dimension]
            };
            frame.aim(|lane, axis| point(lane)[axis]);
            radii[group][i] = S::f64s::from_fn(simd, |lane| radius_of(point(lane)));
            self.values[group][i] =
                S::f64s::from_fn(simd, |lane| positions.get(lane).map_or(0.0, |&at| values[at]));
            self.w[group][i] = frame.turn;
            if dimension == 3 {
                let [[x, _], [y, _], [z, r], ..] = frame.axes;
                (self.cos[group][i], self.w[group][i]) = (z / r, Complex::new(x / r, y / r));
            }
        }
    }

    /// Makes the first entry of the table that of `order`. Each order must be taken in turn, from 0.
    #[inline(always)]
    fn turn_on_the_disk(&mut self, order: usize) {
        let entries = self.table[0][..self.groups].as_flattened_mut().iter_mut();
        for ((entry, &w), &value) in
            entries.zip(self.w.as_flattened()).zip(self.values.as_flattened())
        {
            *entry = if order == 0 { Complex::new(value, value * 0.0) } else { rotate(*entry, w) };
        }
    }

    /// Fills the table with `Q_l w^l`, for some `l`. Those of an order must be taken in turn, from the highest.
    #[inline(always)]
    fn tabulate_on_the_ball(&mut self, order: usize, ls: Range<usize>) {
        let rungs = &self.span.slabs().rungs_of(order)[ls.clone()];
        for group in 0..self.groups {
            for i in 0..U {
                let (w, cos, [mut q, mut above]) =
                    (self.w[group][i], self.cos[group][i], self.q[group][i]);
                let sin_squared = w.re.mul_add(w.re, w.im * w.im);
                let (value, zero) = (self.values[group][i], S::f64s::splat(cos.token(), 0.0));
                let lowest = if ls.start == 0 {
                    Complex::new(zero + 1.0, zero)
                } else {
                    positive_power(w, ls.start)
                };
                let mut powers = [lowest; PAIRS];
                for at in 1..PAIRS {
                    powers[at] = rotate(powers[at - 1], w);
                }
                for (at, rung) in rungs.iter().enumerate().rev() {
                    (q, above) =
                        (rung.next(ls.start + at == order, cos, sin_squared, [q, above]), q);
                    let power = powers[at];
                    self.table[at][group][i] =
                        Complex::new(q * power.re * value, q * power.im * value);
                }
                self.q[group][i] = [q, above];
            }
        }
    }
}

/// The moments of the first `rows` polynomials with a cosine, and with a sine.
#[inline(always)]
fn moments<S: Simd, const G: usize>(
    simd: S,
    polynomials: &[[[S::f64s; U]; ROWS]],
    rows: usize,
    harmonics: &EachPoint<Complex<S::f64s>, G>,
) -> [[f64; ROWS]; 2] {
    let mut moments = [[0.0; ROWS]; 2];
    for tile in 0..rows.div_ceil(TILE).min(ROWS / TILE) {
        let mut sums = [[S::f64s::splat(simd, 0.0); 2]; TILE];
        for (table, harmonics) in polynomials.iter().zip(harmonics) {
            for (i, harmonic) in harmonics.iter().enumerate() {
                for (row, [cos, sin]) in sums.iter_mut().enumerate() {
                    let polynomial = table[TILE * tile + row][i];
                    (*cos, *sin) = (
                        polynomial.mul_add(harmonic.re, *cos),
                        polynomial.mul_add(harmonic.im, *sin),
                    );
                }
            }
        }
        for (row, [cos, sin]) in sums.into_iter().enumerate() {
            (moments[0][TILE * tile + row], moments[1][TILE * tile + row]) =
                (cos.reduce_sum(), sin.reduce_sum());
        }
    }
    moments
}

/// Applies the `h` of each function of an order to the moments of some `terms`, for one cosine and its sine.
#[inline(always)]
fn add_to_functions<S: Simd>(
    simd: S,
    order: &SpanOrder,
    pair: usize,
    terms: Range<usize>,
    [of_cos, of_sin]: &[[f64; ROWS]; 2],
    sums: &mut [f64],
) {
    let (dimension, lanes) = (order.solved.key.dimension, S::f64s::LEN);
    // On the ball the first pair has no sine, so the cosine of `l` is the harmonic `2l − 1`.
    let (column, has_sine) = match dimension {
        3 => ((2 * pair).saturating_sub(1), pair > 0),
        _ => (0, order.harmonics == 2),
    };
    let norm = norm(dimension, order.order, column);
    for (n, function) in order.solved.functions.iter().enumerate() {
        let own = function.terms(false);
        let (start, end) = (own.start.max(terms.start), own.end.min(terms.end));
        if start >= end {
            continue;
        }
        let h = &order.solved.coefficients[function.offset as usize + start - own.start..]
            [..end - start];
        let rows = start - terms.start..end - terms.start;
        let (of_cos, of_sin) = (&of_cos[rows.clone()], &of_sin[rows]);
        let [mut cos, mut sin] = [S::f64s::splat(simd, 0.0); 2];
        let whole = h.len() / lanes * lanes;
        for at in (0..whole).step_by(lanes) {
            let vector = |numbers: &[f64]| S::f64s::from_slice(simd, &numbers[at..at + lanes]);
            (cos, sin) =
                (vector(h).mul_add(vector(of_cos), cos), vector(h).mul_add(vector(of_sin), sin));
        }
        let (mut cos, mut sin) = (cos.reduce_sum(), sin.reduce_sum());
        for at in whole..h.len() {
            (cos, sin) = (cos + h[at] * of_cos[at], sin + h[at] * of_sin[at]);
        }
        let place = order.start + n * order.harmonics + column;
        sums[place] += norm * cos;
        if has_sine {
            sums[place + 1] += norm * sin;
        }
    }
}
