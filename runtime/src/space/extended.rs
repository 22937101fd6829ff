//! One function over all of space.

use core::fmt;

use crate::error::Error;
use crate::function::eigenvalues::ExactEigenvalues;
use crate::function::radial::Radial;
use crate::limits::MAX_RADIUS;
use crate::numeric::double::Double;
use crate::numeric::scaled::Scaled;
use crate::series::quantity::Quantity;
use crate::series::radii::check_length;
use crate::space::ball::on_points;
use crate::space::bessel_series::Outside;
use crate::space::region::{Reach, Side};

/// A function continued outside the ball by its integral equation, from [`Radial::extended`].
///
/// Inside the ball it gives the bits of the [`Radial`]. Outside, its error is relative to the size
/// of the function near the point, however large or small that is: at most `10 E` times
/// `√(Φ² + (Φ′/ω)²)`, where `ω` is the local rate of growth or oscillation.
///
/// It takes radii of up to 1e12 in magnitude. A method for one point gives NaN for any other, and an
/// infinity for a value too large for f64, as a tiny `γ` can make it. A method for a batch gives an
/// error for both. A point outside costs about `N + 2K` steps of a recurrence, for `K` coefficients.
#[derive(Clone)]
pub struct Extended<'a> {
    radial: Radial<'a>,
    outside: Outside,
}

impl<'a> Radial<'a> {
    /// The function continued outside the ball. Making it takes about a microsecond a coefficient.
    pub fn extended(&self) -> Extended<'a> {
        let [hi, lo] = self.function.chi;
        let gamma = ExactEigenvalues::of(self).gamma;
        let outside = Outside::new(self.key, self.index(), -Double { hi, lo }, gamma);
        Extended { radial: *self, outside }
    }
}

impl Extended<'_> {
    /// `Φ(r)`.
    pub fn eval(&self, r: f64) -> f64 {
        self.one(Quantity::VALUE, r)
    }

    /// `Φ` at each of `radii`, into `values`, which must be as long.
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.quantity_into(Quantity::VALUE, radii, values)
    }

    /// `Φ′(r)`.
    pub fn derivative(&self, r: f64) -> f64 {
        self.one(Quantity::DERIVATIVE, r)
    }

    /// `Φ′` at each of `radii`, into `values`, which must be as long.
    pub fn derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.quantity_into(Quantity::DERIVATIVE, radii, values)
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
        self.radial
            .eval_mapped(Quantity::VALUE, frequencies, values, |k| (k / c).clamp(-1.0, 1.0))?;
        let plain = alpha.to_f64();
        for (value, r) in values.iter_mut().zip(frequencies.iter().map(|k| k / c)) {
            *value = if r.abs() > 1.0 {
                (self.outside.eval(Quantity::VALUE, r) * alpha).to_f64()
            } else {
                *value * plain
            };
        }
        Ok(())
    }

    fn on_points(&self, side: Side, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        on_points(self.radial.key, side, Reach::Space, points, values, &|radii, values| {
            self.fill(Quantity::VALUE, radii, values)
        })
    }

    fn one(&self, quantity: Quantity, r: f64) -> f64 {
        match r.abs() {
            size if size > 1.0 && size <= MAX_RADIUS => {
                self.outside.eval(quantity, r).to_f64() + 0.0
            }
            _ => self.radial.one(quantity, r),
        }
    }

    /// The values at valid radii, infinite where they overflow.
    fn fill(&self, quantity: Quantity, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.radial.eval_mapped(quantity, radii, values, |r| r.clamp(-1.0, 1.0))?;
        let outside = values.iter_mut().zip(radii).filter(|(_, r)| r.abs() > 1.0);
        outside.for_each(|(value, &r)| *value = self.one(quantity, r));
        Ok(())
    }

    /// Evaluates a batch of any quantity.
    pub(crate) fn quantity_into(
        &self,
        quantity: Quantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        check_length(radii.len(), values)?;
        Reach::Space.check(1.0, radii.iter().copied())?;
        self.fill(quantity, radii, values)?;
        let overflow = radii.iter().zip(values).position(|(r, y)| r.abs() > 1.0 && !y.is_finite());
        overflow.map_or(Ok(()), |index| Err(Error::Overflow { index, radius: radii[index] }))
    }
}

/// What the generator's checks need of an [`Extended`].
pub trait ExtendedExt {
    /// `Φ(1)`, to relative precision however small.
    fn exact_rim(&self) -> Scaled;
}

impl ExtendedExt for Extended<'_> {
    fn exact_rim(&self) -> Scaled {
        self.outside.rim
    }
}

impl fmt::Debug for Extended<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Extended").field(&self.radial).finish()
    }
}
