//! The integral of a radial function from the origin.

use core::fmt;

use gpsf_numeric::{best_level, largest, sqrt};

use crate::error::Error;
use crate::evaluator::Evaluator;
use crate::evaluator::choice::{Demand, last_summed_radius};
use crate::function::radial::Radial;
use crate::series::batch;
use crate::series::clenshaw::Series;
use crate::series::lanes::SeriesKernel;
use crate::series::quantity::{Prefactor, RadialQuantity};
use crate::series::radii::is_radius;

/// `I(r) = ∫₀^r Φ(t) |t|^(D−1) dt`, from [`Radial::integral`]: a cheap view.
///
/// For `D = 1` that is the plain integral of `Φ`. For `N = 0` it is the integral of `Φ` over the ball of
/// radius `r`, divided by the area of the unit sphere. A weight does not enter the integrand.
///
/// It takes the same radii as a [`Radial`], and its error is at most `100 E · ∫₀¹ |Φ| t^(D−1) dt`. It costs as much
/// as `Φ` does. But with a weight, or in high dimension, a radius in the tail may take steps along the differential
/// equation, which cost about 50 times as much in a large batch.
#[derive(Clone, Copy)]
pub struct Integral<'a> {
    phi: Radial<'a>,
    /// That of `G = I / r^D`.
    series: Series<'a>,
    /// Past this radius, if there is one, steps take over from that sum.
    last_summed: Option<f64>,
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
        Ok(Integral::new(*self, buffer))
    }
}

impl<'a> Integral<'a> {
    /// Solves `D G + r G′ = Φ` into `buffer`, which has an entry for each coefficient of `phi`. The system is
    /// triangular, since `r R_k′` has no term past `R_k`; see `Coefficients::differentiate`.
    fn new(phi: Radial<'a>, buffer: &'a mut [f64]) -> Self {
        let (key, zernike, mut tail) = (phi.key, phi.key.zernike(), 0.0);
        for (k, g) in buffer.iter_mut().enumerate().rev() {
            let (h, rim) = (phi.coefficients().get(k), sqrt(zernike.norm_squared(k)));
            *g = (h - rim * tail) / (2 * k + key.order + key.dimension) as f64;
            tail = (tail + rim * *g) * zernike.rim_shrink(k);
        }
        // Derivatives take the whole band.
        let series = Series { h: buffer, ..phi.kernel(RadialQuantity::DERIVATIVE).series };
        let summed = Self { phi, series, last_summed: None };
        Self { last_summed: last_summed_radius(&phi, &summed.kernel()), ..summed }
    }

    fn kernel(&self) -> SeriesKernel<'a> {
        SeriesKernel::new(self.series, Prefactor::new(self.phi.key, RadialQuantity::VALUE))
    }

    /// `G(r)` times `r |r|^(D−1)`.
    fn finish(&self, value: f64, r: f64) -> f64 {
        let r = r.clamp(-1.0, 1.0);
        (1..self.phi.dimension()).fold(value * r, |value, _| value * r.abs()) + 0.0
    }

    fn by_sum(&self, r: f64) -> f64 {
        self.finish(batch::eval_one(best_level(), &self.kernel(), r), r)
    }

    /// Replaces the values past the last radius that the sum serves, by its value there and steps from there on.
    fn repair(&self, radii: &[f64], values: &mut [f64]) {
        let Some(start) = self.last_summed else { return };
        let outermost = largest(radii.iter().copied()).min(1.0);
        if outermost <= start {
            return;
        }
        let (at_start, order) = (self.by_sum(start), self.phi.order());
        let is_beyond = |(_, r): &(&mut f64, &f64)| r.abs() > start;
        values.iter_mut().zip(radii).filter(is_beyond).for_each(|(value, _)| *value = at_start);
        Evaluator::new(&self.phi, Demand::Absolute).for_each_run([start, outermost], &mut |run| {
            run.add_areas(order + self.phi.dimension() - 1, start, radii, values);
        });
        if order.is_multiple_of(2) {
            values
                .iter_mut()
                .zip(radii)
                .filter(is_beyond)
                .for_each(|(value, r)| *value *= r.signum());
        }
    }

    /// `I(r)`.
    pub fn eval(&self, r: f64) -> f64 {
        if !is_radius(r) {
            return f64::NAN;
        }
        let mut value = [self.by_sum(r)];
        self.repair(&[r], &mut value);
        value[0]
    }

    /// `I` at each of `radii`, into `values`, which must be as long.
    pub fn eval_into(&self, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        batch::eval_many(best_level(), &self.kernel(), radii, values)?;
        values.iter_mut().zip(radii).for_each(|(value, &r)| *value = self.finish(*value, r));
        self.repair(radii, values);
        Ok(())
    }
}

impl fmt::Debug for Integral<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Integral").finish_non_exhaustive()
    }
}
