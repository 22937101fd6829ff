//! `ψ` at Cartesian points: a radial factor, times each harmonic. And its Fourier transform.

use crate::error::Error;
use crate::function::radial::Radial;
use crate::series::key::Key;
use crate::series::radii::check_length;
use crate::space::harmonics::Harmonics;
use crate::space::region::{Reach, Side, radius_of};

/// Points whose radial factors are found together, on the stack.
const CHUNK: usize = if cfg!(target_os = "none") { 32 } else { 256 };

impl Radial<'_> {
    /// `ψ = Φ S` at Cartesian points in the ball, for each of the [`Harmonics`] `S`
    /// of this `D` and `N`.
    ///
    /// `points` has the `D` coordinates of each point in turn, and `values` takes the harmonics of
    /// each in turn. `Φ` is evaluated once a point. A bad point or length leaves `values` untouched.
    ///
    /// ```
    /// # fn on_the_ball(phi: gpsf_runtime::Radial<'_>) -> Result<(), gpsf_runtime::Error> {
    /// let count = gpsf_runtime::Harmonics::new(3, phi.order())?.len();
    /// let mut values = vec![0.0; 2 * count];
    /// phi.ball_into(&[0.1, 0.2, 0.3, 0.0, 0.0, -1.0], &mut values)?;
    /// let (first_point, second_point) = values.split_at(count);
    /// # Ok(()) }
    /// ```
    pub fn ball_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        on_points(self.key, Side::Space, Reach::Ball, points, values, &|r, y| self.eval_into(r, y))
    }

    /// The same for `ψ̃(k) = c^(−D/2) ψ(k / c)`, at frequencies with `|k| ≤ c`.
    ///
    /// It has unit norm on that ball, and `(2π)^(−D/2) ∫_ball exp(i k·x) ψ(x) dx = ν ψ̃(k)`.
    pub fn fourier_side_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        on_points(self.key, Side::Fourier, Reach::Ball, points, values, &|r, y| {
            self.eval_into(r, y)
        })
    }

    /// The Fourier transform of the function cut off at the rim, at each of `frequencies`, into `values`.
    ///
    /// It is the real `F` in `∫_ball exp(i k·x) Φ(|x|) S(x) dx = i^N F(|k|) S(k)`, which is `α Φ(k/c) / i^N`.
    /// So for `D = 1` and `N = 0` it is `∫ cos(kx) Φ(x) dx` over [−1, 1]. Each `|k|` must be at most `c`;
    /// `extended` takes any. The error is that of `Φ`, times `|α|`.
    ///
    /// With a weight, the integrand also has the factor `(1 − |x|²)^μ`. If `Φ(k/c)` then overflows, that is an error.
    pub fn fourier_transform_into(
        &self,
        frequencies: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        check_length(frequencies.len(), values)?;
        Reach::Ball.check(self.key.bandlimit, frequencies.iter().copied())?;
        let alpha = self.eigenvalues().exact_alpha().to_f64();
        let mut radii = [0.0; 384];
        for (frequencies, values) in
            frequencies.chunks(radii.len()).zip(values.chunks_mut(radii.len()))
        {
            radii.iter_mut().zip(frequencies).for_each(|(r, k)| *r = k / self.key.bandlimit);
            self.eval_into(&radii[..frequencies.len()], values)?;
        }
        if self.key.has_weight()
            && let Some(index) = values.iter().position(|value| value.is_infinite())
        {
            return Err(Error::Overflow { index, radius: frequencies[index] / self.key.bandlimit });
        }
        values.iter_mut().for_each(|value| *value *= alpha);
        Ok(())
    }
}

/// What gives `Φ` at a batch of valid radii.
pub(crate) type RadialFactor<'a> = dyn Fn(&[f64], &mut [f64]) -> Result<(), Error> + 'a;

pub(crate) fn on_points(
    key: Key,
    side: Side,
    reach: Reach,
    points: &[f64],
    values: &mut [f64],
    radial: &RadialFactor<'_>,
) -> Result<(), Error> {
    let (harmonics, dimension) = (Harmonics::new(key.dimension, key.order)?, key.dimension);
    harmonics.check_lengths(points, values)?;
    let unit = side.unit(key.bandlimit);
    reach.check(unit, points.chunks(dimension).map(radius_of))?;

    let scale = libm::pow(unit, -(dimension as f64) / 2.0);
    let chunks = points.chunks(CHUNK * dimension).zip(values.chunks_mut(CHUNK * harmonics.len()));
    for (chunk, (points, values)) in chunks.enumerate() {
        let (mut radii, mut factors, len) = ([0.0; CHUNK], [0.0; CHUNK], points.len() / dimension);
        radii.iter_mut().zip(points.chunks(dimension)).for_each(|(r, x)| *r = radius_of(x) / unit);
        radial(&radii[..len], &mut factors[..len])?;
        factors.iter_mut().for_each(|factor| *factor *= scale);
        harmonics.scaled_into(points, &factors[..len], values);
        // No harmonic reaches 1e30.
        for at in (0..len).filter(|&at| factors[at].abs() > 1e270) {
            if values[at * harmonics.len()..][..harmonics.len()].iter().any(|y| !y.is_finite()) {
                return Err(Error::Overflow {
                    index: chunk * CHUNK + at,
                    radius: radii[at] * unit,
                });
            }
        }
    }
    Ok(())
}
