//! The values and the derivatives of one function.

use fearless_simd::Level;
use gpsf_numeric::{Scaled, best_level};

use crate::error::Error;
use crate::evaluator::Evaluator;
use crate::evaluator::choice::Demand;
#[cfg(feature = "alloc")]
use crate::function::owned::OwnedRadial;
use crate::function::radial::{Provenance, Radial};
use crate::series::key::Key;
use crate::series::quantity::RadialQuantity;

impl Radial<'_> {
    /// Evaluates `Φ(r)`.
    pub fn eval(&self, r: f64) -> f64 {
        self.quantity(RadialQuantity::VALUE, r)
    }

    /// Evaluates `Φ` at each of `radii` and writes the results to `values`, which must have the same length.
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.eval_at_level(best_level(), RadialQuantity::VALUE, radii, values)
    }

    /// Evaluates the derivative `Φ′(r)`.
    pub fn derivative(&self, r: f64) -> f64 {
        self.quantity(RadialQuantity::DERIVATIVE, r)
    }

    /// Evaluates `Φ′` at each of `radii` and writes the results to `values`, which must have the same length.
    pub fn derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.eval_at_level(best_level(), RadialQuantity::DERIVATIVE, radii, values)
    }

    /// Evaluates the weighted function `φ(r) = |r|^((D−1)/2) Φ(r)`.
    pub fn weighted(&self, r: f64) -> f64 {
        self.quantity(RadialQuantity::WEIGHTED, r)
    }

    /// Evaluates `φ` at each of `radii` and writes the results to `values`, which must have the same length.
    pub fn weighted_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.eval_at_level(best_level(), RadialQuantity::WEIGHTED, radii, values)
    }

    /// Evaluates `φ′(r)`, the derivative of the weighted function. For `D = 2` and `N = 0` it is infinite at the
    /// origin.
    pub fn weighted_derivative(&self, r: f64) -> f64 {
        self.quantity(RadialQuantity::WEIGHTED_DERIVATIVE, r)
    }

    /// Evaluates `φ′` at each of `radii` and writes the results to `values`, which must have the same length.
    pub fn weighted_derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.eval_at_level(best_level(), RadialQuantity::WEIGHTED_DERIVATIVE, radii, values)
    }

    /// Evaluates `Φ″(r)`, within `100 E · max|Φ″|`.
    ///
    /// It costs little more than [`Radial::derivative`]. The exceptions are a point close to `r` = 1, a function with a
    /// weight or from a range, and one with `c` below 1 or `N` in the hundreds. For those a call steps along the function, which
    /// takes as long as some hundreds of [`Radial::eval`]. A batch does so only once.
    pub fn second_derivative(&self, r: f64) -> f64 {
        self.quantity(RadialQuantity::SECOND_DERIVATIVE, r)
    }

    /// Evaluates `Φ″` at each of `radii` and writes the results to `values`, which must have the same length.
    pub fn second_derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.eval_at_level(best_level(), RadialQuantity::SECOND_DERIVATIVE, radii, values)
    }
}

/// The commonest methods of its [view](OwnedRadial::view), which has all the others.
#[cfg(feature = "alloc")]
impl OwnedRadial {
    /// As [`Radial::eval`].
    pub fn eval(&self, r: f64) -> f64 {
        self.view().eval(r)
    }

    /// As [`Radial::eval_into`].
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.view().eval_into(radii, values)
    }

    /// As [`Radial::derivative`].
    pub fn derivative(&self, r: f64) -> f64 {
        self.view().derivative(r)
    }

    /// As [`Radial::derivative_into`].
    pub fn derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.view().derivative_into(radii, values)
    }
}

/// What the other crates need of a [`Radial`].
pub trait RadialExt {
    /// What names its family.
    fn key(&self) -> Key;

    /// How its coefficients were found.
    fn provenance(&self) -> Provenance;

    /// `Φ(1)`, to relative precision however small.
    fn rim(&self) -> Scaled;

    /// Any quantity at one radius.
    fn quantity(&self, quantity: RadialQuantity, r: f64) -> f64;

    /// The same at a valid radius, if it is a plain sum and `may_start` agrees. That is asked as late as it can be, but
    /// before any arithmetic that rounds.
    fn plain_sum(&self, quantity: RadialQuantity, r: f64, may_start: fn() -> bool) -> Option<f64>;

    /// Evaluates a batch of any quantity, at a chosen SIMD level.
    fn eval_at_level(
        &self,
        level: Level,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error>;
}

impl RadialExt for Radial<'_> {
    fn key(&self) -> Key {
        self.key
    }

    fn provenance(&self) -> Provenance {
        self.provenance
    }

    fn rim(&self) -> Scaled {
        Evaluator::new(self, Demand::Relative).exactly(RadialQuantity::VALUE, 1.0)
    }

    #[inline]
    fn quantity(&self, quantity: RadialQuantity, r: f64) -> f64 {
        Evaluator::new(self, Demand::Absolute).one(quantity, r)
    }

    fn plain_sum(&self, quantity: RadialQuantity, r: f64, may_start: fn() -> bool) -> Option<f64> {
        Evaluator::new(self, Demand::Absolute).plain_sum(quantity, r, may_start)
    }

    fn eval_at_level(
        &self,
        level: Level,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        Evaluator::new(self, Demand::Absolute).fill_at_level(level, quantity, radii, values)
    }
}
