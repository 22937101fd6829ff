//! One function in constant time.

use core::fmt;

use fearless_simd::Level;

use crate::error::Error;
use crate::fit::panels::Panels;
use crate::fit::refine::fit;
use crate::function::radial::Radial;
use crate::limits::error_budget;
use crate::numeric::simd::best_level;
use crate::series::quantity::Quantity;

/// The least tolerance, as a multiple of the promised error of what is fitted.
const LEAST: f64 = 3.0;

/// `Φ` and `Φ′` as piecewise polynomials, from [`Radial::piecewise`]. It owns its data.
///
/// The error in `Φ` is below `tolerance · max|Φ|`. `Φ′` has a fit of its own, whose error is below
/// `tolerance · max|Φ′|`, or `30 E · max|Φ′|` if that is more.
///
/// It takes the same radii as a [`Radial`], and treats bad ones in the same way. A point costs one
/// cache line, and gives the same bits alone and in a batch.
#[derive(Clone)]
pub struct Piecewise {
    value: Panels,
    slope: Panels,
}

impl Radial<'_> {
    /// An approximation that costs the same few nanoseconds a point for any `(D, c, N, n)`, and
    /// whose error is below `tolerance · max|Φ|` everywhere.
    ///
    /// The least tolerance is `3E`, where `E` is the promised error of [`Radial::eval`].
    /// A smaller one, or NaN, is an error that names the least. Building evaluates `Φ` and `Φ′` at
    /// about five points for every 8 bytes of the result.
    ///
    /// ```
    /// # fn spread(phi: gpsf_runtime::Radial<'_>) -> Result<(), gpsf_runtime::Error> {
    /// let fast = phi.piecewise(1e-12)?;
    /// let weights = [-0.6, -0.1, 0.4, 0.9].map(|r| fast.eval(r));
    /// # Ok(()) }
    /// ```
    pub fn piecewise(&self, tolerance: f64) -> Result<Piecewise, Error> {
        Piecewise::new(self, tolerance)
    }
}

impl Piecewise {
    fn new(radial: &Radial<'_>, tolerance: f64) -> Result<Self, Error> {
        let least = LEAST * error_budget(radial.bandlimit(), radial.order(), radial.index());
        if tolerance < least || tolerance.is_nan() {
            return Err(Error::BadTolerance { tolerance, least: round_up(least) });
        }
        Ok(Self {
            value: fit(radial, Quantity::VALUE, tolerance)?,
            slope: fit(radial, Quantity::DERIVATIVE, tolerance.max(10.0 * least))?,
        })
    }

    /// `Φ(r)`.
    #[inline]
    pub fn eval(&self, r: f64) -> f64 {
        self.value.eval(r)
    }

    /// `Φ` at each of `radii`, into `values`, which must be as long.
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.value.eval_into(best_level(), radii, values)
    }

    /// `Φ′(r)`.
    #[inline]
    pub fn derivative(&self, r: f64) -> f64 {
        self.slope.eval(r)
    }

    /// `Φ′` at each of `radii`, into `values`, which must be as long.
    pub fn derivative_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.slope.eval_into(best_level(), radii, values)
    }

    /// The bytes that it holds on the heap. About half serve `Φ`, and half `Φ′`.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.value.panels) + size_of_val(&*self.slope.panels)
    }
}

/// What the tests and the benchmarks need of a [`Piecewise`].
pub trait PiecewiseExt {
    /// Evaluates a batch of values at a chosen SIMD level.
    fn eval_at_level(&self, level: Level, radii: &[f64], values: &mut [f64]) -> Result<(), Error>;
}

impl PiecewiseExt for Piecewise {
    fn eval_at_level(&self, level: Level, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.value.eval_into(level, radii, values)
    }
}

/// The next number of two digits above a small positive `x`.
fn round_up(x: f64) -> f64 {
    let mut scale = 1.0;
    while x * scale < 10.0 {
        scale *= 10.0;
    }
    (libm::floor(x * scale) + 1.0) / scale
}

impl fmt::Debug for Piecewise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Piecewise").field("bytes", &self.size_in_bytes()).finish_non_exhaustive()
    }
}
