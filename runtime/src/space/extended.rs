//! One function over all of space.

use core::fmt;

use crate::error::Error;
use crate::evaluator::region::{Reach, Side};
use crate::function::radial::Radial;
use crate::series::quantity::RadialQuantity;
use crate::space::prepared::Prepared;
use crate::space::products::PointQuantity;

/// A function to relative precision everywhere, from [`Radial::extended`]: in its tails, and outside the ball, where it
/// goes on by its integral equation.
///
/// Its error is relative to the size of the function near the point, however large or small that is: at most `10 E`
/// times `√(Φ² + (Φ′/ω)²)`, where `ω` is the local rate of growth or oscillation. For `Φ′` it is `ω` times that.
///
/// It takes radii of up to 1e12 in magnitude. A method for one point gives NaN for any other, and an
/// infinity for a value too large for f64, as a tiny `γ` can make it. A method for a batch gives an
/// error for both. A point inside costs at most about 300 operations, and one outside about `N + 2K` steps of a
/// recurrence, for `K` coefficients.
#[derive(Clone)]
pub struct Extended<'a>(Prepared<'a>);

// SAFETY: its cells are filled when it is made, and are only read afterwards.
#[cfg(not(target_has_atomic = "ptr"))]
#[expect(unsafe_code, reason = "without atomics, no cell that is filled once is `Sync`")]
unsafe impl Sync for Extended<'_> {}

impl<'a> Radial<'a> {
    /// The function with relative precision in its tails, and continued outside the ball. Making it takes a few
    /// microseconds a coefficient.
    pub fn extended(&self) -> Extended<'a> {
        let prepared = Prepared::from(*self);
        // Both are made now, so that evaluating allocates nothing.
        _ = (prepared.segments(), prepared.outside());
        Extended(prepared)
    }
}

impl Extended<'_> {
    /// `Φ(r)`.
    pub fn eval(&self, r: f64) -> f64 {
        self.0.at(Reach::Space, RadialQuantity::VALUE, r)
    }

    /// `Φ` at each of `radii`, into `values`, which must be as long.
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.0.quantity_into(Reach::Space, RadialQuantity::VALUE, radii, values)
    }

    /// `Φ′(r)`.
    pub fn derivative(&self, r: f64) -> f64 {
        self.0.at(Reach::Space, RadialQuantity::DERIVATIVE, r)
    }

    /// `Φ′` at each of `radii`, into `values`, which must be as long.
    pub fn derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.0.quantity_into(Reach::Space, RadialQuantity::DERIVATIVE, radii, values)
    }

    /// `Φ(1)`, to `10 E` of itself. Its sign is `(−1)^n`, and it is 0 once it underflows.
    pub fn rim_value(&self) -> f64 {
        self.eval(1.0)
    }

    /// `log₁₀|Φ(1)|`, however small that is.
    pub fn log10_rim_value(&self) -> f64 {
        self.0.exactly(RadialQuantity::VALUE, 1.0).log10()
    }

    /// [`Radial::ball_into`], at points inside or outside the ball.
    pub fn ball_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.0.psi_into((Reach::Space, Side::Space, PointQuantity::Value), points, values)
    }

    /// [`Radial::ball_gradient_into`], at points inside or outside the ball.
    pub fn ball_gradient_into(&self, points: &[f64], gradients: &mut [f64]) -> Result<(), Error> {
        self.0.psi_into((Reach::Space, Side::Space, PointQuantity::Gradient), points, gradients)
    }

    /// [`Radial::fourier_side_into`], at frequencies inside or outside the band.
    pub fn fourier_side_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.0.psi_into((Reach::Space, Side::Fourier, PointQuantity::Value), points, values)
    }

    /// [`Radial::fourier_transform_into`], at frequencies inside or outside the band. It never overflows.
    pub fn fourier_transform_into(
        &self,
        frequencies: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        self.0.fourier_transform_into(Reach::Space, frequencies, values)
    }
}

impl fmt::Debug for Extended<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Extended").field(&self.0.view()).finish()
    }
}
