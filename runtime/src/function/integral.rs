//! The integral of a radial function from the origin.

use core::fmt;

use crate::error::Error;
use crate::function::radial::Radial;
use crate::numeric::double::sqrt;
use crate::numeric::simd::best_level;
use crate::series::batch;
use crate::series::clenshaw::Series;
use crate::series::key::Key;
use crate::series::lanes::SeriesKernel;
use crate::series::quantity::{Prefactor, RadialQuantity};
use crate::series::radii::is_radius;

/// `I(r) = ∫₀^r Φ(t) |t|^(D−1) dt`, from [`Radial::integral`]: a cheap view.
///
/// For `D = 1` that is the plain integral of `Φ`. For `N = 0` it is the integral of `Φ` over the ball of
/// radius `r`, divided by the area of the unit sphere. It takes the same radii as a
/// [`Radial`], costs as much, and has an error of at most `E · max|Φ| · |r|^D`.
///
/// A weight does not enter the integrand. With one, the error is at most that of `Φ` at `r`, times `|r|^D`.
#[derive(Clone, Copy)]
pub struct Integral<'a> {
    key: Key,
    /// That of `G = I / r^D`.
    series: Series<'a>,
}

impl<'a> Radial<'a> {
    /// The integral `∫₀^r Φ(t) |t|^(D−1) dt`, as a function of `r`. Its coefficients go in `buffer`, which
    /// must have at least [`Coefficients::end_index`](crate::Coefficients::end_index) entries.
    ///
    /// ```
    /// # fn ewald(phi: gpsf_runtime::Radial<'_>) -> Result<(), gpsf_runtime::Error> {
    /// let mut buffer = vec![0.0; phi.coefficients().end_index()];
    /// let integral = phi.integral(&mut buffer)?;
    /// let share_within_a_third = integral.eval(1.0 / 3.0) / integral.eval(1.0);
    /// # Ok(()) }
    /// ```
    pub fn integral<'b>(&self, buffer: &'b mut [f64]) -> Result<Integral<'b>, Error>
    where
        'a: 'b,
    {
        let (least, found) = (self.coefficients().end_index(), buffer.len());
        let buffer = buffer.get_mut(..least).ok_or(Error::ShortBuffer { least, found })?;
        // Derivatives take the whole band.
        Ok(Integral::new(self.key, self.kernel(RadialQuantity::DERIVATIVE).series, buffer))
    }
}

impl<'a> Integral<'a> {
    /// Solves `D G + r G′ = Φ` into `buffer`, which has an entry for each step of `phi`. The system is
    /// triangular, since `r R_k′` has no term past `R_k`; see `Coefficients::differentiate`.
    fn new(key: Key, phi: Series<'a>, buffer: &'a mut [f64]) -> Self {
        let (zernike, first, mut tail) = (key.zernike(), buffer.len() - phi.h.len(), 0.0);
        for (k, g) in buffer.iter_mut().enumerate().rev() {
            let (h, rim) =
                (k.checked_sub(first).map_or(0.0, |at| phi.h[at]), sqrt(zernike.norm_squared(k)));
            *g = (h - rim * tail) / (2 * k + key.order + key.dimension) as f64;
            tail = (tail + rim * *g) * zernike.rim_shrink(k);
        }
        Self { key, series: Series { h: buffer, ..phi } }
    }

    fn kernel(&self) -> SeriesKernel<'a> {
        SeriesKernel::new(self.series, Prefactor::new(self.key, RadialQuantity::VALUE))
    }

    /// `G(r)` times `r |r|^(D−1)`.
    fn finish(&self, value: f64, r: f64) -> f64 {
        let r = r.clamp(-1.0, 1.0);
        (1..self.key.dimension).fold(value * r, |value, _| value * r.abs()) + 0.0
    }

    /// `I(r)`.
    pub fn eval(&self, r: f64) -> f64 {
        if is_radius(r) {
            self.finish(batch::eval_one(best_level(), &self.kernel(), r), r)
        } else {
            f64::NAN
        }
    }

    /// `I` at each of `radii`, into `values`, which must be as long.
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        batch::eval_many(best_level(), &self.kernel(), radii, values)?;
        values.iter_mut().zip(radii).for_each(|(value, &r)| *value = self.finish(*value, r));
        Ok(())
    }
}

impl fmt::Debug for Integral<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Integral").finish_non_exhaustive()
    }
}
