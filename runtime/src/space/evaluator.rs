//! One function whose reach is chosen at run time, as flags and keyword arguments choose it.

use crate::error::Error;
use crate::function::radial::{Radial, RadialExt};
use crate::numeric::simd::best_level;
use crate::series::quantity::RadialQuantity;
use crate::space::extended::{Extended, ExtendedExt};
use crate::space::region::{Reach, Side};

/// A function on the ball, or over all of space.
#[expect(
    clippy::large_enum_variant,
    reason = "there is one for each function, and it is not moved"
)]
pub enum Evaluator<'a> {
    /// For [`Reach::Ball`].
    Ball(Radial<'a>),
    /// For [`Reach::Space`].
    Space(Extended<'a>),
}

impl<'a> Evaluator<'a> {
    /// `phi`, extended if `reach` asks for that.
    pub fn new(phi: Radial<'a>, reach: Reach) -> Self {
        match reach {
            Reach::Ball => Self::Ball(phi),
            Reach::Space => Self::Space(phi.extended()),
        }
    }

    /// A quantity at each of `radii`.
    pub fn quantity_into(
        &self,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        match self {
            Self::Ball(phi) => phi.eval_at_level(best_level(), quantity, radii, values),
            Self::Space(phi) => phi.quantity_into(quantity, radii, values),
        }
    }

    /// As [`Radial::ball_into`] or [`Radial::fourier_side_into`].
    pub fn psi_into(&self, side: Side, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        match (self, side) {
            (Self::Ball(phi), Side::Space) => phi.ball_into(points, values),
            (Self::Ball(phi), Side::Fourier) => phi.fourier_side_into(points, values),
            (Self::Space(phi), Side::Space) => phi.ball_into(points, values),
            (Self::Space(phi), Side::Fourier) => phi.fourier_side_into(points, values),
        }
    }

    /// As [`Radial::fourier_transform_into`].
    pub fn fourier_transform_into(
        &self,
        frequencies: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        match self {
            Self::Ball(phi) => phi.fourier_transform_into(frequencies, values),
            Self::Space(phi) => phi.fourier_transform_into(frequencies, values),
        }
    }
}
