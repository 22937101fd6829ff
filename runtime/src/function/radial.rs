//! One radial function: its parameters and its coefficients.

use core::fmt;

use gpsf_numeric::Double;

use crate::error::Error;
use crate::format::block::{Block, Function};
use crate::function::coefficients::Coefficients;
use crate::function::verdicts::Verdicts;
use crate::series::clenshaw::Series;
use crate::series::key::Key;
use crate::series::lanes::SeriesKernel;
use crate::series::operator::Turns;
use crate::series::quantity::{Prefactor, RadialQuantity};
use crate::series::recurrence::Constants;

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
///
/// With a weight, that sum can lose its digits near `r` = 1. Those radii then take steps along the differential equation.
/// A call that has such a radius takes as long as some hundreds of others, so pass many radii at once.
#[derive(Clone, Copy)]
pub struct Radial<'a> {
    pub(crate) key: Key,
    index: usize,
    pub(crate) provenance: Provenance,
    pub(crate) function: &'a Function,
    pub(crate) log2_leakage: Option<f64>,
    coefficients: &'a [f64],
    pub(crate) constants: Constants<'a>,
    /// A function that is borrowed from a table has nowhere to keep these.
    pub(crate) verdicts: Option<&'a Verdicts>,
}

impl<'a> Radial<'a> {
    /// The view of the function at `position` in `block`, whose `n` is `index`.
    #[inline]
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
        let constants = Constants::of(block);
        Self {
            key,
            index,
            provenance,
            function,
            log2_leakage,
            coefficients,
            constants,
            verdicts: None,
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
        let stored = -Double { hi, lo };
        if self.provenance == Provenance::Solved {
            return stored;
        }
        // A range gives `χ` to 14 digits. For a small `c`, the slope of a function depends on the digits after those.
        // The Rayleigh quotient has them, since its error is the square of that of `h`.
        let (h, zernike) = (self.coefficients(), self.key.zernike());
        let term = |k: usize| {
            let [diagonal, off] = zernike.operator_row(self.key.bandlimit, k);
            let neighbour = off * (2.0 * h.get(k.wrapping_sub(1))).into();
            ((diagonal - stored) * h.get(k).into() + neighbour) * h.get(k).into()
        };
        let step = (h.first_index()..h.end_index()).fold(Double::default(), |sum, k| sum + term(k));
        // Only forged coefficients give a long step, which could ask for any amount of work.
        stored + if step.hi.abs() < 0.5 { step } else { Double::default() }
    }

    /// Whether the polynomials of all its coefficients stay inside the range of f64.
    #[inline]
    pub(crate) fn fits_f64(&self) -> bool {
        self.constants.fit_f64(self.coefficients().end_index())
    }

    /// Where it oscillates.
    pub(crate) fn turns(&self) -> Turns {
        Turns::of(self.key, -self.function.chi[0])
    }

    #[inline(always)]
    pub(crate) fn kernel(&self, quantity: RadialQuantity) -> SeriesKernel<'a> {
        let h = &self.coefficients[..self.function.terms(quantity.derivatives > 0).len()];
        let steps = &self.constants.steps[..self.function.first as usize + h.len()];
        let exponents = (!self.constants.fit_f64(steps.len())).then_some(self.constants.exponents);
        SeriesKernel::new(
            Series { h, steps, exponents, terms: &[] },
            Prefactor::new(self.key, quantity),
        )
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
