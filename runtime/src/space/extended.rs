//! One function over all of space.

use core::fmt;

use crate::error::Error;
use crate::function::radial::Radial;
use crate::limits::MAX_RADIUS;
use crate::numeric::scaled::Scaled;
use crate::series::quantity::RadialQuantity;
use crate::series::radii::check_length;
use crate::shooting::inside::{Inside, LANES};
use crate::space::ball::on_points;
use crate::space::bessel_series::Outside;
use crate::space::region::{Reach, Side, check_overflow};

/// A function to relative precision everywhere, from [`Radial::extended`]: in its tails, and outside the ball, where it
/// goes on by its integral equation.
///
/// Its error is relative to the size of the function near the point, however large or small that is: at most `10 E`
/// times `√(Φ² + (Φ′/ω)²)`, where `ω` is the local rate of growth or oscillation. For `Φ′` it is `ω` times that.
///
/// It takes radii of up to 1e12 in magnitude. A method for one point gives NaN for any other, and an
/// infinity for a value too large for f64, as a tiny `γ` can make it. A method for a batch gives an
/// error for both, except that a value inside the ball that a large weight makes overflow is an infinity. A point inside costs about 300 operations,
/// and one outside about `N + 2K` steps of a recurrence, for `K` coefficients.
#[derive(Clone)]
pub struct Extended<'a> {
    radial: Radial<'a>,
    inside: Inside,
    outside: Outside,
}

impl<'a> Radial<'a> {
    /// The function with relative precision in its tails, and continued outside the ball. Making it takes a few
    /// microseconds a coefficient.
    pub fn extended(&self) -> Extended<'a> {
        Extended { radial: *self, inside: Inside::new(self), outside: Outside::new(self) }
    }
}

impl Extended<'_> {
    /// `Φ(r)`.
    pub fn eval(&self, r: f64) -> f64 {
        self.one(RadialQuantity::VALUE, r)
    }

    /// `Φ` at each of `radii`, into `values`, which must be as long.
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.quantity_into(RadialQuantity::VALUE, radii, values)
    }

    /// `Φ′(r)`.
    pub fn derivative(&self, r: f64) -> f64 {
        self.one(RadialQuantity::DERIVATIVE, r)
    }

    /// `Φ′` at each of `radii`, into `values`, which must be as long.
    pub fn derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.quantity_into(RadialQuantity::DERIVATIVE, radii, values)
    }

    /// `Φ(1)`, to `10 E` of itself. Its sign is `(−1)^n`, and it is 0 once it underflows.
    pub fn rim_value(&self) -> f64 {
        self.eval(1.0)
    }

    /// `log₁₀|Φ(1)|`, however small that is.
    pub fn log10_rim_value(&self) -> f64 {
        self.exactly(RadialQuantity::VALUE, 1.0).log10()
    }

    /// [`Radial::ball_into`], at points inside or outside the ball.
    pub fn ball_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.on_points(Side::Space, points, values)
    }

    /// [`Radial::fourier_side_into`], at frequencies inside or outside the band.
    pub fn fourier_side_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.on_points(Side::Fourier, points, values)
    }

    /// [`Radial::fourier_transform_into`], at frequencies inside or outside the band. It never overflows.
    pub fn fourier_transform_into(
        &self,
        frequencies: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        let (c, alpha) = (self.radial.bandlimit(), self.radial.eigenvalues().exact_alpha());
        check_length(frequencies.len(), values)?;
        Reach::Space.check(c, frequencies.iter().copied())?;
        for (value, k) in values.iter_mut().zip(frequencies) {
            *value = (self.exactly(RadialQuantity::VALUE, k / c) * alpha).to_f64() + 0.0;
        }
        Ok(())
    }

    fn on_points(&self, side: Side, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        on_points(self.radial.key, side, Reach::Space, points, values, &|radii, values| {
            self.fill(RadialQuantity::VALUE, radii, values);
            Ok(())
        })
    }

    fn one(&self, quantity: RadialQuantity, r: f64) -> f64 {
        match r.abs() {
            ..=1.0 => self.inside.eval(quantity, r).to_f64(),
            ..=MAX_RADIUS => self.outside.eval(quantity, r).to_f64() + 0.0,
            _ => f64::NAN,
        }
    }

    /// The values at valid radii, infinite where they overflow.
    fn fill(&self, quantity: RadialQuantity, radii: &[f64], values: &mut [f64]) {
        for (radii, values) in radii.chunks(LANES).zip(values.chunks_mut(LANES)) {
            if radii.iter().all(|r| r.abs() <= 1.0) {
                self.inside.fill(quantity, radii, values);
            } else {
                values.iter_mut().zip(radii).for_each(|(value, &r)| *value = self.one(quantity, r));
            }
        }
    }
}

/// What the command line and the tests need of an [`Extended`].
pub trait ExtendedExt {
    /// Any quantity at a valid radius, with an exponent that f64 may not hold.
    fn exactly(&self, quantity: RadialQuantity, r: f64) -> Scaled;

    /// Evaluates a batch of any quantity.
    fn quantity_into(
        &self,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error>;
}

impl ExtendedExt for Extended<'_> {
    fn exactly(&self, quantity: RadialQuantity, r: f64) -> Scaled {
        if r.abs() <= 1.0 {
            self.inside.eval(quantity, r).into()
        } else {
            self.outside.eval(quantity, r)
        }
    }

    fn quantity_into(
        &self,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        check_length(radii.len(), values)?;
        Reach::Space.check(1.0, radii.iter().copied())?;
        self.fill(quantity, radii, values);
        check_overflow(radii, values)
    }
}

impl fmt::Debug for Extended<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Extended").field(&self.radial).finish()
    }
}
