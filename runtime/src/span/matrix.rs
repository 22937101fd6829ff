//! Evaluates the functions of a span one by one, through the evaluator.

use gpsf_numeric::best_level;

use crate::error::Error;
use crate::evaluator::region::{Reach, count_points, radius_of};
use crate::quantities::rows::FamilyExt;
use crate::series::quantity::RadialQuantity;
use crate::series::radii::check_length;
use crate::space::harmonics::Harmonics;
use crate::space::products::{PointQuantity, Subset, divide_by_radii};
use crate::span::members::{Span, SpanExt};

/// The points and the radial functions whose values are held at a time, on the stack.
pub(crate) const CHUNK: usize = if cfg!(target_os = "none") { 16 } else { 128 };
const FUNCTIONS: usize = if cfg!(target_os = "none") { 8 } else { 32 };

/// Fails unless there are `expected` numbers, all finite.
pub(crate) fn check_numbers(
    name: &'static str,
    expected: usize,
    numbers: &[f64],
) -> Result<(), Error> {
    if numbers.len() != expected {
        return Err(Error::WrongCount { name, expected, found: numbers.len() });
    }
    match numbers.iter().position(|x| !x.is_finite()) {
        Some(index) => Err(Error::NotFinite { name, index, value: numbers[index] }),
        None => Ok(()),
    }
}

impl Span {
    /// Every function at every point. `matrix` takes a row of [`Span::len`] values for each point.
    pub fn matrix_into(&self, points: &[f64], matrix: &mut [f64]) -> Result<(), Error> {
        self.fill(PointQuantity::Value, points, matrix)
    }

    /// The Cartesian gradient of every function at every point. `matrix` takes `D` components for each value of
    /// [`Span::matrix_into`].
    pub fn gradient_matrix_into(&self, points: &[f64], matrix: &mut [f64]) -> Result<(), Error> {
        self.fill(PointQuantity::Gradient, points, matrix)
    }

    fn fill(&self, wanted: PointQuantity, points: &[f64], matrix: &mut [f64]) -> Result<(), Error> {
        let (len, axes) = (self.len(), wanted.len(self.dimension()));
        check_length(
            self.check_points(Reach::Ball, points)?.saturating_mul(len).saturating_mul(axes),
            matrix,
        )?;
        let chunks =
            self.in_chunks(points).zip(matrix.chunks_mut(len.saturating_mul(axes * CHUNK)));
        let mut result = Ok(());
        for (first, (chosen, rows)) in (0..).step_by(CHUNK).zip(chunks) {
            let mut overflow = usize::MAX;
            self.entries_at(wanted, chosen, |at, column, axis, entry| {
                rows[(at * len + column) * axes + axis] = entry;
                if !entry.is_finite() {
                    overflow = overflow.min(at);
                }
            })?;
            if let Some(point) = chosen.points.chunks(self.dimension()).nth(overflow) {
                let (index, radius) = (first + overflow, radius_of(point));
                result = result.and(Err(Error::Overflow { index, radius }));
            }
        }
        result
    }

    /// How many points there are, if all are valid.
    #[inline]
    pub(crate) fn check_points(&self, reach: Reach, points: &[f64]) -> Result<usize, Error> {
        let count = count_points(self.dimension(), points)?;
        reach.check(1.0, points.chunks(self.dimension()).map(radius_of)).map(|()| count)
    }

    fn in_chunks<'a>(&self, points: &'a [f64]) -> impl Iterator<Item = Subset<'a>> + use<'a> {
        let dimension = self.dimension();
        points.chunks(CHUNK * dimension).map(move |points| Subset::all(dimension, points))
    }

    /// Gives `take` the position of a point, the number of a function, an axis and the entry there. From one to [`CHUNK`]
    /// points of the ball are chosen.
    #[inline(never)]
    pub(crate) fn entries_at(
        &self,
        wanted: PointQuantity,
        chosen: Subset<'_>,
        mut take: impl FnMut(usize, usize, usize, f64),
    ) -> Result<(), Error> {
        let (dimension, radii) = (self.dimension(), &mut [0.0; CHUNK][..chosen.positions.len()]);
        for (r, at) in radii.iter_mut().zip(chosen.positions) {
            *r = radius_of(&chosen.points[at * dimension..][..dimension]);
        }
        let [outward, across] = &mut [[0.0; FUNCTIONS * CHUNK]; 2];
        for order in self.orders() {
            let (family, harmonics) = (
                order.solved.family(),
                Harmonics { dimension, order: order.order, len: order.harmonics },
            );
            for first in (0..order.count).step_by(FUNCTIONS) {
                let indices = first..order.count.min(first + FUNCTIONS);
                let len = indices.len() * radii.len();
                let (outward, across) = (&mut outward[..len], &mut across[..len]);
                let rows = |quantity, rows: &mut [f64]| {
                    family.rows_at_level(best_level(), quantity, indices.clone(), radii, rows)
                };
                if wanted == PointQuantity::Value {
                    rows(RadialQuantity::VALUE, outward)?;
                } else {
                    rows(RadialQuantity::DERIVATIVE, outward)?;
                    rows(RadialQuantity::VALUE, across)?;
                    divide_by_radii(order.order, radii, across, outward);
                }
                harmonics.for_each_product(
                    wanted,
                    chosen,
                    [outward, across],
                    |at, [n, m, axis], entry| {
                        take(at, order.start + (first + n) * order.harmonics + m, axis, entry);
                    },
                );
            }
        }
        Ok(())
    }
}
