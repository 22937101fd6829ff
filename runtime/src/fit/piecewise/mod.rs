//! One function in constant time.
//!
//! `panels.rs` evaluates its polynomials, `gather.rs` and `runs.rs` do so for a batch, `octaves.rs` places them, and
//! `refine.rs` fits them.

mod gather;
pub(crate) mod octaves;
pub(crate) mod panels;
pub(crate) mod refine;
mod runs;

use core::fmt;

use fearless_simd::Level;
use gpsf_numeric::{Slots, best_level};

use crate::error::Error;
use crate::fit::curve::{CurveKind, CurveSampler};
use crate::fit::pieces::Pieces;
use crate::fit::piecewise::octaves::Layout;
use crate::fit::piecewise::panels::Panels;
use crate::fit::piecewise::refine::least_tolerance;
use crate::fit::precision::Precision;
use crate::fit::tolerance::{check_tolerance, with_derivative};
use crate::function::radial::Radial;
use crate::quantities::profile::Profile;

/// `Φ` and `Φ′` as piecewise polynomials, from [`Radial::piecewise`] or [`Radial::piecewise_f32`]. It owns its data.
///
/// The error in `Φ` is below `tolerance · max|Φ|`. `Φ′` has a fit of its own, whose error is below
/// `tolerance · max|Φ′|`, or `30 E · max|Φ′|` if that is more. With a weight, both bounds also hold once the function and
/// its error are multiplied by `(1 − r²)^(μ/2)`.
///
/// It takes the same radii as a [`Radial`], and treats bad ones in the same way. A point costs one
/// cache line, and gives the same bits alone and in a batch. A sorted batch is the quickest.
#[derive(Clone)]
pub struct Piecewise<T: Precision = f64> {
    value: Panels<T>,
    slope: Panels<T>,
}

impl Radial<'_> {
    /// An approximation that costs the same few nanoseconds a point for any `(D, c, N, n)`, and
    /// whose error is below `tolerance · max|Φ|` everywhere.
    ///
    /// The least tolerance is `3E`, where `E` is the promised error of [`Radial::eval`], or `9E` with a weight.
    /// A smaller one, or NaN, is an error that names the least. Building takes time in proportion to the size of the result.
    ///
    /// ```
    /// # fn spread(phi: gpsf_runtime::Radial<'_>) -> Result<(), gpsf_runtime::Error> {
    /// let fast = phi.piecewise(1e-12)?;
    /// let weights = [-0.6, -0.1, 0.4, 0.9].map(|r| fast.eval(r));
    /// # Ok(()) }
    /// ```
    pub fn piecewise(&self, tolerance: f64) -> Result<Piecewise, Error> {
        self.profile().piecewise(tolerance)
    }

    /// The same in f32, which takes about half the time.
    ///
    /// The least tolerance is 3e-7. It is an error if `Φ` or `Φ′` is too large for f32, as in high dimensions.
    pub fn piecewise_f32(&self, tolerance: f64) -> Result<Piecewise<f32>, Error> {
        self.profile().piecewise_f32(tolerance)
    }
}

impl Profile<'_> {
    /// [`Radial::piecewise`] for this profile. The tolerance is relative to its own largest value.
    ///
    /// If `μ` is not whole, the tapered function is not smooth at `r` = 1, which limits the tolerance. For `μ = ½` its
    /// derivative is infinite there, and this is an error.
    pub fn piecewise(&self, tolerance: f64) -> Result<Piecewise, Error> {
        Piecewise::of(*self, tolerance)
    }

    /// The same in f32.
    pub fn piecewise_f32(&self, tolerance: f64) -> Result<Piecewise<f32>, Error> {
        Piecewise::of(*self, tolerance)
    }
}

impl<T: Precision> Piecewise<T> {
    /// `Φ(r)`.
    #[inline]
    pub fn eval(&self, r: T) -> T {
        self.value.eval(r)
    }

    /// `Φ` at each of `radii`, into `values`, which must be as long.
    pub fn eval_into(&self, radii: &[T], values: &mut [T]) -> Result<(), Error> {
        self.value.eval_into(best_level(), radii, Slots::of(values))
    }

    /// `Φ′(r)`.
    #[inline]
    pub fn derivative(&self, r: T) -> T {
        self.slope.eval(r)
    }

    /// `Φ′` at each of `radii`, into `values`, which must be as long.
    pub fn derivative_into(&self, radii: &[T], values: &mut [T]) -> Result<(), Error> {
        self.slope.eval_into(best_level(), radii, Slots::of(values))
    }

    /// A copy of the polynomials of `Φ`, for use in other code.
    pub fn pieces(&self) -> Pieces {
        Pieces::of_panels(&self.value)
    }

    /// Those of `Φ′`, which have breaks of their own.
    pub fn derivative_pieces(&self) -> Pieces {
        Pieces::of_panels(&self.slope)
    }

    /// The bytes that it holds on the heap. About half serve `Φ`, and half `Φ′`.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.value.panels) + size_of_val(&*self.slope.panels)
    }
}

/// What the bindings, the tests and the benchmarks need of a [`Piecewise`].
pub trait PiecewiseExt<T>: Sized {
    /// [`Profile::piecewise`] in either precision.
    fn of(profile: Profile<'_>, tolerance: f64) -> Result<Self, Error>;

    /// Evaluates a batch of `Φ` or of `Φ′` at a chosen SIMD level, into output that may be uninitialised.
    fn fill_slots(
        &self,
        level: Level,
        is_derivative: bool,
        radii: &[T],
        values: &mut Slots<T>,
    ) -> Result<(), Error>;

    /// Where the panels of `Φ` and of `Φ′` lie.
    fn layouts(&self) -> [Layout<T>; 2];
}

impl<T: Precision> PiecewiseExt<T> for Piecewise<T> {
    fn of(profile: Profile<'_>, tolerance: f64) -> Result<Self, Error> {
        let sampler = CurveSampler::new(profile, Some(tolerance));
        // An infinite slope is reported at once, since no tolerance would mend it.
        sampler.curve(CurveKind::Derivative).sample(&[], &mut [])?;
        if !profile.phi.key.has_weight() {
            // The advice is then known to be good, without a fit to try it.
            check_tolerance(tolerance, least_tolerance::<T>(&sampler.curve(CurveKind::Value)))?;
        }
        with_derivative(&sampler, tolerance, |curve, tolerance| curve.panels(tolerance))
            .map(|[value, slope]| Self { value, slope })
    }

    fn fill_slots(
        &self,
        level: Level,
        is_derivative: bool,
        radii: &[T],
        values: &mut Slots<T>,
    ) -> Result<(), Error> {
        if is_derivative { &self.slope } else { &self.value }.eval_into(level, radii, values)
    }

    fn layouts(&self) -> [Layout<T>; 2] {
        [self.value.layout, self.slope.layout]
    }
}

impl<T: Precision> fmt::Debug for Piecewise<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Piecewise").field("bytes", &self.size_in_bytes()).finish_non_exhaustive()
    }
}
