//! What a fit is fitted to.

use crate::error::Error;
use crate::function::integral::Integral;
use crate::function::radial::Radial;
use crate::limits::error_budget;
use crate::numeric::double::sqrt;

/// A function on [−1, 1] that is even or odd.
#[derive(Clone, Copy)]
pub enum Curve<'a> {
    /// `Φ`.
    Value(Radial<'a>),
    /// `Φ′`.
    Derivative(Radial<'a>),
    /// `Φ`, and its integral.
    Integral(Radial<'a>, Integral<'a>),
}

impl<'a> Curve<'a> {
    /// The function that it comes from.
    pub fn radial(&self) -> Radial<'a> {
        let (Self::Value(phi) | Self::Derivative(phi) | Self::Integral(phi, _)) = self;
        *phi
    }

    /// Its values.
    pub fn sample(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        match self {
            Self::Value(phi) => phi.eval_into(radii, values),
            Self::Derivative(phi) => phi.derivative_into(radii, values),
            Self::Integral(_, integral) => integral.eval_into(radii, values),
        }
    }

    /// Whether it changes sign with `r`.
    pub fn is_odd(&self) -> bool {
        (self.radial().order() % 2 == 1) == matches!(self, Self::Value(_))
    }

    /// The error of a sample, over the largest value.
    pub fn noise(&self) -> f64 {
        let phi = self.radial();
        let budget = error_budget(phi.bandlimit(), phi.order(), phi.index());
        if matches!(self, Self::Value(_)) { budget } else { 10.0 * budget }
    }

    /// The least tolerance that its samples can show to be met.
    pub fn least_tolerance(&self) -> f64 {
        3.0 * self.noise()
    }

    /// About how many pieces it takes to resolve the zeros, and the widths of the ground state and of `r^N`.
    pub fn features(&self) -> usize {
        let phi = self.radial();
        phi.index() + sqrt(phi.bandlimit() + phi.order() as f64) as usize + 2
    }
}
