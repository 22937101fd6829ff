//! A sum of the functions of a span, and the series that serves each point of it.

use alloc::vec::Vec;
use core::fmt;

use fearless_simd::Level;
use gpsf_numeric::{best_level, largest, list_of, plain_power_of_two, split_exponent};

use crate::error::Error;
use crate::evaluator::region::{Reach, radius_of};
use crate::series::radii::check_length;
use crate::series::recurrence::End;
use crate::space::products::{PointQuantity, Subset};
use crate::span::matrix::{CHUNK, check_numbers};
use crate::span::members::{Span, SpanExt};
use crate::span::order::SpanOrder;
use crate::span::outside::BesselSeries;
use crate::span::sums::{Expansion, FieldTask};

/// A sum `f = Σ v ψ` of the functions of a [`Span`], from [`Span::field`].
///
/// It is a polynomial, and holds its Zernike coefficients, so a point costs one multiply-add for each of those. Their
/// number grows as `c^D`. Evaluating it allocates nothing, and a single point costs only a few times as much as one of a batch.
///
/// A method takes `points` with the `D` coordinates of each point in turn. They must lie in the unit ball, unless the field is
/// [extended](Field::extended). If the input is bad, the output is left unchanged. A result that is too large for f64 is an error.
#[derive(Clone)]
pub struct Field {
    span: Span,
    coefficients: Vec<f64>,
    /// The series are those of the coefficients over this power of two, which keeps them inside the range of f64.
    scale: f64,
    inside: Vec<f64>,
    outside: Option<BesselSeries>,
}

/// How a point is evaluated. It depends on the span and the radius alone.
#[derive(Clone, Copy, PartialEq)]
enum Approach {
    Zernike(End),
    Bessel,
    /// The sum of some function does not keep its promise there, so each goes through the evaluator.
    OneByOne,
}

impl Span {
    /// The sum of the functions, each times its entry of `coefficients`, which must be finite.
    pub fn field(&self, coefficients: &[f64]) -> Result<Field, Error> {
        check_numbers("coefficients", self.len(), coefficients)?;
        let scale = plain_power_of_two(
            split_exponent(largest(coefficients.iter().copied())).clamp(-1022, 1023),
        );
        let scales =
            |order: &SpanOrder| Vec::from_iter(order.solved.steps.iter().map(|step| step.scale));
        let inside = match self.slabs().serve(PointQuantity::Value, 0.0) {
            true => self.slabs().convert(
                self.orders(),
                |at| coefficients[at] / scale,
                |_| 1.0,
                scales,
            )?,
            false => Vec::new(),
        };
        let coefficients = list_of(coefficients.iter().copied())?;
        Ok(Field { span: self.clone(), coefficients, scale, inside, outside: None })
    }
}

impl Field {
    /// The functions that it is a sum of.
    pub fn span(&self) -> &Span {
        &self.span
    }

    /// The coefficient of each.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The same field over all of space, up to a radius of 1e12. It is the bandlimited function that agrees with it on the ball.
    ///
    /// Outside the ball each function grows to about `1/|ν|` times its size inside, and so does its rounding error.
    pub fn extended(self) -> Result<Self, Error> {
        let (orders, slabs) = (self.span.orders(), self.span.slabs());
        let outside =
            Some(BesselSeries::new(orders, slabs, |at| self.coefficients[at] / self.scale)?);
        Ok(Self { outside, ..self })
    }

    /// Its value at one point. It is NaN wherever [`Field::eval_into`] would fail, and unless `point` has `D` coordinates.
    pub fn eval(&self, point: &[f64]) -> f64 {
        let mut value = [0.0];
        self.eval_into(point, &mut value).map_or(f64::NAN, |()| value[0])
    }

    /// Its value at each point.
    pub fn eval_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.fill(best_level(), PointQuantity::Value, points, values)
    }

    /// Its Cartesian gradient at each point. `gradients` is as long as `points`.
    pub fn gradient_into(&self, points: &[f64], gradients: &mut [f64]) -> Result<(), Error> {
        self.fill(best_level(), PointQuantity::Gradient, points, gradients)
    }

    fn approach(&self, wanted: PointQuantity, r: f64) -> Approach {
        if !Reach::Ball.holds(r) {
            Approach::Bessel
        } else if !self.span.slabs().serve(wanted, r) {
            Approach::OneByOne
        } else {
            Approach::Zernike(End::nearer(r))
        }
    }

    fn fill_chunk(
        &self,
        level: Level,
        wanted: PointQuantity,
        points: &[f64],
        output: &mut [f64],
    ) -> Result<(), Error> {
        let (span, axes) = (&self.span, wanted.len(self.span.dimension()));
        let all_radii = &mut [0.0; CHUNK][..output.len() / axes];
        all_radii
            .iter_mut()
            .zip(points.chunks(span.dimension()))
            .for_each(|(r, point)| *r = radius_of(point));
        let (mut positions, mut radii) = ([0; CHUNK], [0.0; CHUNK]);
        output.fill(0.0);

        for approach in [
            Approach::Zernike(End::Origin),
            Approach::Zernike(End::Rim),
            Approach::Bessel,
            Approach::OneByOne,
        ] {
            let mut len = 0;
            for (at, &r) in all_radii.iter().enumerate() {
                (positions[len], radii[len]) = (at, r);
                len += usize::from(self.approach(wanted, r) == approach);
            }
            let (chosen, radii) = (Subset { points, positions: &positions[..len] }, &radii[..len]);
            let task = |series| FieldTask { slabs: span.slabs(), series, chosen, radii };
            match (approach, &self.outside) {
                _ if len == 0 => {}
                (Approach::Zernike(end), _) => {
                    task(Expansion::Zernike(&self.inside, end)).run(level, wanted, output)
                }
                (Approach::Bessel, Some(series)) => {
                    task(Expansion::Bessel(series)).run(level, wanted, output)
                }
                _ => span.entries_at(wanted, chosen, |at, column, axis, entry| {
                    // A function that is left out does no harm by overflowing.
                    if self.coefficients[column] != 0.0 {
                        output[at * axes + axis] += self.coefficients[column] / self.scale * entry;
                    }
                })?,
            }
        }
        // The sum turns −0 into 0.
        output.iter_mut().for_each(|y| *y = *y * self.scale + 0.0);
        Ok(())
    }
}

/// What the bindings, the tests and the benchmarks need of a [`Field`].
pub trait FieldExt {
    /// Its values or its gradients, at a chosen SIMD level.
    fn fill(
        &self,
        level: Level,
        wanted: PointQuantity,
        points: &[f64],
        output: &mut [f64],
    ) -> Result<(), Error>;
}

impl FieldExt for Field {
    fn fill(
        &self,
        level: Level,
        wanted: PointQuantity,
        points: &[f64],
        output: &mut [f64],
    ) -> Result<(), Error> {
        let reach = if self.outside.is_some() { Reach::Space } else { Reach::Ball };
        let (dimension, axes) = (self.span.dimension(), wanted.len(self.span.dimension()));
        check_length(self.span.check_points(reach, points)? * axes, output)?;
        for (points, output) in
            points.chunks(CHUNK * dimension).zip(output.chunks_mut(CHUNK * axes))
        {
            self.fill_chunk(level, wanted, points, output)?;
        }
        if output.iter().all(|y| y.is_finite()) { Ok(()) } else { Err(Error::SumTooLarge) }
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field")
            .field("span", &self.span)
            .field("is_extended", &self.outside.is_some())
            .finish_non_exhaustive()
    }
}
