//! A radial function as a gridder uses it: times its weight, or scaled to 1 at the origin.

use core::fmt;

use gpsf_numeric::{Wide, taper};

use crate::error::Error;
use crate::evaluator::Evaluator;
use crate::evaluator::choice::demand_of_profile;
use crate::function::radial::Radial;
use crate::series::quantity::RadialQuantity;

/// Points whose values are needed beside their derivatives, on the stack.
const CHUNK: usize = if cfg!(target_os = "none") { 32 } else { 768 };

/// `Φ`, optionally multiplied by its weight `(1 − r²)^μ`, and optionally divided by `Φ(0)`. It is a cheap view, from
/// [`Radial::profile`], and takes the same radii.
///
/// In radio astronomy the tapered function `(1 − r²)^μ Φ` is the gridding kernel. Its Fourier transform is a multiple of
/// `Φ`, so the image is corrected by dividing it by `Φ`.
///
/// ```
/// # fn gridder(phi: gpsf_runtime::Radial<'_>) -> Result<(), gpsf_runtime::Error> {
/// let correction = phi.profile().unit_at_origin()?;
/// let kernel = correction.tapered();
/// assert_eq!(kernel.eval(0.0), 1.0);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy)]
pub struct Profile<'a> {
    pub(crate) phi: Radial<'a>,
    shaping: Shaping,
    /// What `Φ` is divided by.
    divisor: f64,
    /// Its values and its derivative are divided by `√(1 − r²)` to this power. Only the fit of a stencil sets it.
    pub(crate) roots_removed: i32,
}

/// What a [`Profile`] does to `Φ`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shaping {
    /// Whether it multiplies by `(1 − r²)^μ`.
    pub tapered: bool,
    /// Whether it divides by `Φ(0)`.
    pub unit_at_origin: bool,
}

impl Shaping {
    /// The profile of `phi` that it describes.
    pub fn of(self, phi: Radial<'_>) -> Result<Profile<'_>, Error> {
        let profile = if self.tapered { phi.profile().tapered() } else { phi.profile() };
        if self.unit_at_origin { profile.unit_at_origin() } else { Ok(profile) }
    }
}

impl<'a> Radial<'a> {
    /// `Φ` itself as a [`Profile`], whose methods multiply it by its weight or scale it.
    pub fn profile(&self) -> Profile<'a> {
        Profile { phi: *self, shaping: Shaping::default(), divisor: 1.0, roots_removed: 0 }
    }
}

impl Profile<'_> {
    /// The same, multiplied by `(1 − r²)^μ`. With `μ = 0` that changes nothing.
    #[must_use]
    pub fn tapered(self) -> Self {
        Self { shaping: Shaping { tapered: true, ..self.shaping }, ..self }
    }

    /// The same, scaled to 1 at the origin. It is an error unless `N = 0`, since any other function is zero there.
    pub fn unit_at_origin(self) -> Result<Self, Error> {
        let shaping = Shaping { unit_at_origin: true, ..self.shaping };
        match self.phi.order() {
            0 => Ok(Self { shaping, divisor: self.phi.eval(0.0), ..self }),
            order => Err(Error::ZeroAtOrigin { order }),
        }
    }

    /// Its value at one radius.
    pub fn eval(&self, r: f64) -> f64 {
        self.value_from(r, self.evaluator(false).one(RadialQuantity::VALUE, r))
    }

    /// Its value at each of `radii`, into `values`, which must be as long.
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.values_by(&self.evaluator(false), radii, values)
    }

    /// Its derivative at one radius. That of the tapered function with `μ = ½` is infinite at `r` = ±1.
    pub fn derivative(&self, r: f64) -> f64 {
        let at = |quantity| self.evaluator(true).one(quantity, r);
        let value = if self.halves() > 0 { at(RadialQuantity::VALUE) } else { 0.0 };
        self.slope_from(r, value, at(RadialQuantity::DERIVATIVE))
    }

    /// Its derivative at each of `radii`, into `slopes`, which must be as long.
    pub fn derivative_into(&self, radii: &[f64], slopes: &mut [f64]) -> Result<(), Error> {
        self.slopes_by(&self.evaluator(true), radii, slopes)
    }

    fn evaluator(&self, is_slope: bool) -> Evaluator<'_> {
        Evaluator::new(&self.phi, demand_of_profile(&self.phi, self.halves() > 0, is_slope))
    }

    /// Its values, from those that an evaluator of `Φ` gives.
    pub(crate) fn values_by(
        &self,
        phi: &Evaluator<'_>,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        phi.fill(RadialQuantity::VALUE, radii, values)?;
        if self.shaping != Shaping::default() {
            values
                .iter_mut()
                .zip(radii)
                .for_each(|(value, &r)| *value = self.value_from(r, *value));
        }
        Ok(())
    }

    /// The same for its derivative.
    pub(crate) fn slopes_by(
        &self,
        phi: &Evaluator<'_>,
        radii: &[f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        phi.fill(RadialQuantity::DERIVATIVE, radii, slopes)?;
        if self.shaping == Shaping::default() {
            return Ok(());
        }
        let mut values = [0.0; CHUNK];
        for (radii, slopes) in radii.chunks(CHUNK).zip(slopes.chunks_mut(CHUNK)) {
            // Only the derivative of a tapered function needs `Φ` too.
            if self.halves() > 0 {
                phi.fill(RadialQuantity::VALUE, radii, &mut values[..radii.len()])?;
            }
            for ((slope, &r), value) in slopes.iter_mut().zip(radii).zip(values) {
                *slope = self.slope_from(r, value, *slope);
            }
        }
        Ok(())
    }

    /// Twice the power of `1 − r²`.
    pub(crate) fn halves(&self) -> i32 {
        if self.shaping.tapered { (2.0 * self.phi.weight()) as i32 } else { 0 }
    }

    /// Its value at a valid radius, from that of `Φ`.
    #[inline]
    fn value_from(&self, r: f64, value: f64) -> f64 {
        match self.halves() {
            0 => value / self.divisor,
            halves => times_taper(value / self.divisor, r, halves - self.roots_removed),
        }
    }

    /// Its derivative at a valid radius, from `Φ` and `Φ′`.
    fn slope_from(&self, r: f64, value: f64, slope: f64) -> f64 {
        match self.halves() {
            0 => slope / self.divisor,
            halves => {
                let of_taper = -f64::from(halves) * r * value / self.divisor;
                self.value_from(r, slope)
                    + times_taper(of_taper, r, halves - 2 - self.roots_removed)
            }
        }
    }
}

#[inline]
fn times_taper(value: f64, r: f64, halves: i32) -> f64 {
    // `(1 − r²)^(μ/2) Φ` is of modest size. So where `Φ` overflows, its product with the whole weight underflows.
    if value.is_infinite() { 0.0 } else { (Wide::split(value) * taper(r, halves)).to_f64() }
}

impl fmt::Debug for Profile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Shaping { tapered, unit_at_origin } = self.shaping;
        f.debug_struct("Profile")
            .field("of", &self.phi)
            .field("tapered", &tapered)
            .field("unit_at_origin", &unit_at_origin)
            .finish()
    }
}
