//! One radial function, and the ways to evaluate it.

use core::fmt;

use fearless_simd::Level;

use crate::error::Error;
use crate::format::block::{Block, Function, Step};
use crate::function::coefficients::Coefficients;
use crate::numeric::double::Double;
use crate::numeric::simd::best_level;
use crate::series::batch;
use crate::series::clenshaw::Series;
use crate::series::key::Key;
use crate::series::lanes::SeriesKernel;
use crate::series::quantity::{Prefactor, RadialQuantity};
use crate::series::radii::is_radius;
use crate::series::rim_layer::Rim;

/// How the coefficients of a function were found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Provenance {
    /// By the eigensolver, whether just now or for a table. They are right to the last bit.
    Solved,
    /// From a range of bandlimits.
    Interpolated,
}

/// The radial function `Φ` for one dimension `D`, bandlimit `c`, angular order `N` and radial index `n`. It borrows
/// its coefficients, so it is cheap to copy.
///
/// Radii must lie in [−1, 1]. A radius up to 4 ulp (units in the last place) beyond an endpoint is treated as that
/// endpoint, because `hypot` can round that way. For any other radius, or NaN, the single-point methods return NaN.
/// The batch methods return an error with the position of the first such radius, and leave the output unchanged.
///
/// With a large weight exponent `μ` and a large `n`, `Φ` can overflow f64 near `r` = 1. The result is then
/// infinite.
///
/// A value costs three multiply-adds per coefficient, and a derivative costs six. The batch methods use SIMD for
/// points in any order, and are many times faster than a loop of single-point calls. If you need such a loop, use
/// `piecewise`.
#[derive(Clone, Copy)]
pub struct Radial<'a> {
    pub(crate) key: Key,
    index: usize,
    pub(crate) provenance: Provenance,
    pub(crate) function: &'a Function,
    pub(crate) log2_leakage: Option<f64>,
    coefficients: &'a [f64],
    pub(crate) steps: &'a [Step],
    pub(crate) exponents: &'a [f64],
    pub(crate) plain_steps: usize,
}

impl<'a> Radial<'a> {
    /// The view of the function at `position` in `block`, whose `n` is `index`.
    pub(crate) fn new(
        key: Key,
        index: usize,
        position: usize,
        block: Block<'a>,
        provenance: Provenance,
    ) -> Self {
        let function = &block.functions[position];
        let coefficients = &block.coefficients[function.offset as usize..][..function.len as usize];
        let log2_leakage = block.leakages.get(position).copied();
        let Block { steps, exponents, plain_steps, .. } = block;
        Self {
            key,
            index,
            provenance,
            function,
            log2_leakage,
            coefficients,
            steps,
            exponents,
            plain_steps,
        }
    }

    /// The dimension `D`.
    pub fn dimension(&self) -> usize {
        self.key.dimension
    }

    /// The bandlimit `c`.
    pub fn bandlimit(&self) -> f64 {
        self.key.bandlimit
    }

    /// The exponent `μ` of the weight `(1 − r²)^μ`. It is 0 unless you requested a weight.
    pub fn weight(&self) -> f64 {
        self.key.weight
    }

    /// The angular order `N`.
    pub fn order(&self) -> usize {
        self.key.order
    }

    /// The radial index `n`.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Evaluates `Φ(r)`.
    pub fn eval(&self, r: f64) -> f64 {
        self.one(RadialQuantity::VALUE, r)
    }

    /// Evaluates `Φ` at each of `radii` and writes the results to `values`, which must have the same length.
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.eval_at_level(best_level(), RadialQuantity::VALUE, radii, values)
    }

    /// Evaluates the derivative `Φ′(r)`.
    pub fn derivative(&self, r: f64) -> f64 {
        self.one(RadialQuantity::DERIVATIVE, r)
    }

    /// Evaluates `Φ′` at each of `radii` and writes the results to `values`, which must have the same length.
    pub fn derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.eval_at_level(best_level(), RadialQuantity::DERIVATIVE, radii, values)
    }

    /// Evaluates the weighted function `φ(r) = |r|^((D−1)/2) Φ(r)`.
    pub fn weighted(&self, r: f64) -> f64 {
        self.one(RadialQuantity::WEIGHTED, r)
    }

    /// Evaluates `φ` at each of `radii` and writes the results to `values`, which must have the same length.
    pub fn weighted_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.eval_at_level(best_level(), RadialQuantity::WEIGHTED, radii, values)
    }

    /// Evaluates `φ′(r)`, the derivative of the weighted function. For `D = 2` and `N = 0` it is infinite at the
    /// origin.
    pub fn weighted_derivative(&self, r: f64) -> f64 {
        self.one(RadialQuantity::WEIGHTED_DERIVATIVE, r)
    }

    /// Evaluates `φ′` at each of `radii` and writes the results to `values`, which must have the same length.
    pub fn weighted_derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.eval_at_level(best_level(), RadialQuantity::WEIGHTED_DERIVATIVE, radii, values)
    }

    /// The expansion of `Φ` in Zernike polynomials.
    pub fn coefficients(&self) -> Coefficients<'a> {
        Coefficients { first: self.function.first as usize, values: self.coefficients }
    }

    /// Writes the expansion of `r Φ′(r)` in the same polynomials, for `k` from 0, into `output`,
    /// whose length must be [`Coefficients::end_index`].
    pub fn r_derivative_coefficients_into(&self, output: &mut [f64]) -> Result<(), Error> {
        self.coefficients().differentiate(self.key.zernike(), self.key.order, output)
    }

    /// `−χ`, in full.
    pub(crate) fn minus_chi(&self) -> Double {
        let [hi, lo] = self.function.chi;
        let stored = -(Double::from(hi) + lo.into());
        // Only a forged table has one outside these bounds, which could ask for any amount of work.
        let (least, c) = (self.key.zernike().kappa(self.index), self.key.bandlimit);
        if (least..=least + 2.0 * c * c + 1.0).contains(&(stored.hi + 0.5)) {
            stored
        } else {
            least.into()
        }
    }

    #[inline(always)]
    pub(crate) fn kernel(&self, quantity: RadialQuantity) -> SeriesKernel<'a> {
        let h = &self.coefficients[..self.function.terms(quantity.derivative).len()];
        let steps = &self.steps[..self.function.first as usize + h.len()];
        let exponents = (steps.len() > self.plain_steps).then_some(self.exponents);
        SeriesKernel::new(
            Series { h, steps, exponents, terms: &[] },
            Prefactor::new(self.key, quantity),
        )
    }

    #[inline(always)]
    pub(crate) fn rim(&self, quantity: RadialQuantity) -> Option<Rim> {
        Rim::can_apply(self.key, quantity)
            .then(|| Rim::new(self.key, self.function, quantity))
            .flatten()
    }

    #[inline(always)]
    pub(crate) fn one(&self, quantity: RadialQuantity, r: f64) -> f64 {
        if !is_radius(r) {
            return f64::NAN;
        }
        match self.rim(quantity) {
            Some(rim) if rim.covers(r) => rim.at(r),
            _ => batch::eval_one(best_level(), &self.kernel(quantity), r),
        }
    }
}

/// What the other crates need of a [`Radial`].
pub trait RadialExt {
    /// What names its family.
    fn key(&self) -> Key;

    /// How its coefficients were found.
    fn provenance(&self) -> Provenance;

    /// Any quantity at one radius.
    fn quantity(&self, quantity: RadialQuantity, r: f64) -> f64;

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

    fn quantity(&self, quantity: RadialQuantity, r: f64) -> f64 {
        self.one(quantity, r)
    }

    fn eval_at_level(
        &self,
        level: Level,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        batch::eval_many(level, &self.kernel(quantity), radii, values)?;
        if let Some(rim) = self.rim(quantity) {
            rim.correct(radii, values);
        }
        Ok(())
    }
}

impl fmt::Debug for Radial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Radial")
            .field("dimension", &self.dimension())
            .field("bandlimit", &self.bandlimit())
            .field("weight", &self.weight())
            .field("order", &self.order())
            .field("index", &self.index())
            .finish()
    }
}
