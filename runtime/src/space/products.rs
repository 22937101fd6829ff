//! Radial factors times harmonics: `ψ = Φ S`, or `∇ψ = Φ′ S ξ + (Φ/r) ∇_ξ S` at `x = rξ`.

use core::f64::consts::PI;

#[cfg(target_os = "none")]
use fearless_simd::f64x2 as Vector;
#[cfg(not(target_os = "none"))]
use fearless_simd::f64x8 as Vector;
use fearless_simd::{Level, prelude::*};
use gpsf_numeric::{best_level, dispatch, sqrt, stage};
use num_complex::Complex;

use crate::space::frame::{ALL_ANGLES, Frame, NO_ANGLES, positive_power};
use crate::space::harmonics::Harmonics;
use crate::space::legendre::{Sink, Walk};

/// A microcontroller gains nothing by more lanes, and has no stack for them.
const LANES: usize = if cfg!(target_os = "none") { 2 } else { 8 };
/// The points that are taken at a time, so that their radial factors fit on the stack.
pub(crate) const CHUNK: usize = if cfg!(target_os = "none") { 32 } else { 256 };
/// In the gradient of a harmonic, anything smaller is left from moving a point off an axis.
const RESIDUE: f64 = 1e-80;
/// Below this radius, `Φ/r` is `Φ′/N` to rounding.
const NEAR_THE_ORIGIN: f64 = 1e-100;

/// What is wanted at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PointQuantity {
    /// One number for each function.
    Value,
    /// `D` numbers for each.
    Gradient,
}

impl PointQuantity {
    /// How many numbers it is.
    #[inline]
    pub fn len(self, dimension: usize) -> usize {
        if self == Self::Value { 1 } else { dimension }
    }
}

/// In each lane, `S` and 0, or a component of `S ξ` and of `∇_ξ S`.
type HarmonicParts = [[f64; LANES]; 2];

/// Takes the first point of the lanes, the number of a harmonic, and its parts.
type Visitor<'a> = dyn FnMut(usize, usize, &[HarmonicParts]) + 'a;

/// Where values go. One type serves both, so that the recurrences are compiled once.
enum ValueSink<'a> {
    /// Into rows of this length, one for each point.
    Rows(&'a mut [f64], usize),
    Visit(&'a mut Visitor<'a>),
}

struct GradientSink<'a> {
    visit: &'a mut Visitor<'a>,
    parts: [HarmonicParts; ALL_ANGLES],
}

/// A sink, and the point in the first lane.
struct Placed<K>(K, usize);

impl<S: Simd> Sink<S, Vector<S>, NO_ANGLES> for Placed<ValueSink<'_>> {
    #[inline(always)]
    fn put(
        &mut self,
        _: &Frame<S, Vector<S>, NO_ANGLES>,
        column: usize,
        value: Vector<S>,
        _: &[Vector<S>],
    ) {
        // The sum turns −0 into 0.
        let (Self(sink, first), lanes) = (self, (value + 0.0).to_array());
        match sink {
            ValueSink::Visit(visit) => visit(*first, column, &[[lanes, [0.0; LANES]]]),
            ValueSink::Rows(rows, len) => {
                let (rows, len) = (&mut rows[*first * *len + column..], *len);
                for (lane, value) in lanes.into_iter().enumerate() {
                    if let Some(slot) = rows.get_mut(lane * len) {
                        *slot = value;
                    }
                }
            }
        }
    }
}

impl<S: Simd> Sink<S, Vector<S>, ALL_ANGLES> for Placed<GradientSink<'_>> {
    #[inline(always)]
    fn put(
        &mut self,
        frame: &Frame<S, Vector<S>, ALL_ANGLES>,
        column: usize,
        value: Vector<S>,
        slopes: &[Vector<S>],
    ) {
        let (Self(GradientSink { visit, parts }, first), zero) =
            (self, Vector::splat(frame.simd, 0.0));
        stage!(frame.simd, {
            for (part, (outward, slopes)) in
                [(value, &[][..]), (zero, slopes)].into_iter().enumerate()
            {
                frame.to_cartesian(
                    outward,
                    slopes,
                    #[inline(always)]
                    |axis, x| {
                        parts[axis][part] = x.abs().simd_lt(RESIDUE).select(zero, x).to_array()
                    },
                );
            }
        });
        visit(*first, column, &parts[..frame.dimension]);
    }
}

/// Some finite points among those of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Subset<'a> {
    /// The coordinates of the whole batch.
    pub points: &'a [f64],
    pub positions: &'a [usize],
}

impl<'a> Subset<'a> {
    /// Every one of `points`, of which there are at most [`CHUNK`].
    #[inline]
    pub fn all(dimension: usize, points: &'a [f64]) -> Self {
        static IN_ORDER: [usize; CHUNK] = {
            let (mut positions, mut at) = ([0; CHUNK], 0);
            while at < CHUNK {
                (positions[at], at) = (at, at + 1);
            }
            positions
        };
        Self { points, positions: &IN_ORDER[..points.len() / dimension] }
    }
}

/// The factors that leave harmonics as they are.
pub(crate) static ONES: [f64; CHUNK] = [1.0; CHUNK];

/// Gives `sink` the harmonics at each point, times its factor.
#[inline(always)]
fn walk<S: Simd, K, const ANGLES: usize>(
    simd: S,
    harmonics: &Harmonics,
    chosen: Subset<'_>,
    factors: &[f64],
    sink: K,
) where
    Placed<K>: Sink<S, Vector<S>, ANGLES>,
{
    let Harmonics { dimension, order, len } = *harmonics;
    let count = chosen.positions.len();
    let mut walk = Walk::new(simd, dimension, Placed(sink, 0));
    for first in (0..count).step_by(LANES) {
        // Spare lanes repeat the last point.
        let at = |lane: usize| (first + lane).min(count - 1);
        let starts: [usize; LANES] =
            core::array::from_fn(|lane| chosen.positions[at(lane)] * dimension);
        walk.frame.aim(|lane, axis| chosen.points[starts[lane] + axis]);
        walk.sink.1 = first;
        walk.through(order, len, Vector::from_fn(simd, |lane| factors[at(lane)]));
    }
}

#[inline(never)]
fn walk_values(
    level: Level,
    harmonics: &Harmonics,
    chosen: Subset<'_>,
    factors: &[f64],
    sink: ValueSink<'_>,
) {
    dispatch!(level, simd => walk::<_, _, NO_ANGLES>(simd, harmonics, chosen, factors, sink));
}

#[inline(never)]
fn walk_gradients<'a>(harmonics: &Harmonics, chosen: Subset<'_>, visit: &'a mut Visitor<'a>) {
    let sink = GradientSink { visit, parts: [[[0.0; LANES]; 2]; ALL_ANGLES] };
    dispatch!(simd => walk::<_, _, ALL_ANGLES>(simd, harmonics, chosen, &ONES, sink));
}

/// Turns the values of `Φ` at some radii into those of `Φ/r`. For `N` = 0 that is never needed, and is left finite.
pub(crate) fn divide_by_radii(order: usize, radii: &[f64], values: &mut [f64], slopes: &[f64]) {
    for ((value, slope), &r) in values.iter_mut().zip(slopes).zip(radii.iter().cycle()) {
        *value = if r < NEAR_THE_ORIGIN || order == 0 {
            slope / order.max(1) as f64
        } else {
            *value / r
        };
    }
}

impl Harmonics {
    /// Writes the harmonics at each of up to [`CHUNK`] finite points, times its factor.
    pub(crate) fn fill(&self, level: Level, points: &[f64], factors: &[f64], values: &mut [f64]) {
        walk_values(
            level,
            self,
            Subset::all(self.dimension, points),
            factors,
            ValueSink::Rows(values, self.len),
        );
    }

    /// The same for the gradients of `ψ`, from `Φ′` and `Φ/r` at each point.
    pub(crate) fn fill_gradients(
        &self,
        points: &[f64],
        factors: [&[f64]; 2],
        gradients: &mut [f64],
    ) {
        let Self { dimension, len, .. } = *self;
        let put = |at, [_, harmonic, axis]: [usize; 3], x| {
            gradients[(at * len + harmonic) * dimension + axis] = x
        };
        self.for_each_product(
            PointQuantity::Gradient,
            Subset::all(dimension, points),
            factors,
            put,
        );
    }

    /// The cosine and the sine, if that is all there is to find. Setting up a walk takes several times as long, so this
    /// repeats its arithmetic. A test holds a row of a span's matrix to the same bits alone and in a batch.
    #[inline]
    fn of_lone_point_on_the_disk(&self, chosen: Subset<'_>) -> Option<[f64; 2]> {
        let (2, 1.., &[at]) = (self.dimension, self.order, chosen.positions) else { return None };
        let [x, y] = [chosen.points[2 * at], chosen.points[2 * at + 1]];
        let r = sqrt(x * x + y * y);
        (1e-80..1e80).contains(&r).then(|| {
            let turn = positive_power(Complex::new(x / r, y / r), self.order);
            [turn.re, turn.im].map(|part| part * (1.0 / sqrt(PI)) + 0.0)
        })
    }

    /// Gives `take` the position of a point, the numbers of a radial function, a harmonic and an axis, and what is wanted there.
    ///
    /// Both slices have a row for each radial function, and a column for each position, of which there is at least one.
    /// They hold `Φ` and anything finite, or for a gradient `Φ′` and `Φ/r`.
    #[inline]
    pub(crate) fn for_each_product(
        &self,
        wanted: PointQuantity,
        chosen: Subset<'_>,
        [outward, across]: [&[f64]; 2],
        mut take: impl FnMut(usize, [usize; 3], f64),
    ) {
        let count = chosen.positions.len();
        let mut visit = |first: usize, harmonic: usize, parts: &[HarmonicParts]| {
            if let [position] = *chosen.positions {
                // For one point, setting up the loops below would take longer than they do.
                for (axis, [radial, angular]) in parts.iter().enumerate() {
                    for (function, (a, b)) in outward.iter().zip(across).enumerate() {
                        take(
                            position,
                            [function, harmonic, axis],
                            a * radial[0] + b * angular[0] + 0.0,
                        );
                    }
                }
                return;
            }
            let lanes = first..count.min(first + LANES);
            for (function, (outward, across)) in
                outward.chunks(count).zip(across.chunks(count)).enumerate()
            {
                for (axis, [radial, angular]) in parts.iter().enumerate() {
                    let factors = outward[lanes.clone()].iter().zip(&across[lanes.clone()]);
                    let products = factors
                        .zip(radial.iter().zip(angular))
                        .map(|((a, b), (x, y))| a * x + b * y + 0.0);
                    for (&position, product) in chosen.positions[lanes.clone()].iter().zip(products)
                    {
                        take(position, [function, harmonic, axis], product);
                    }
                }
            }
        };
        match (wanted, self.of_lone_point_on_the_disk(chosen)) {
            (PointQuantity::Value, Some(pair)) => {
                for (harmonic, value) in pair.into_iter().enumerate().rev() {
                    visit(0, harmonic, &[[[value; LANES], [0.0; LANES]]]);
                }
            }
            (PointQuantity::Value, None) => {
                walk_values(best_level(), self, chosen, &ONES, ValueSink::Visit(&mut visit))
            }
            (PointQuantity::Gradient, _) => walk_gradients(self, chosen, &mut visit),
        }
    }
}
