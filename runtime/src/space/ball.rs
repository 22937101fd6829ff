//! `ψ` at Cartesian points: a radial factor, times each harmonic.

use crate::error::Error;
use crate::function::radial::Key;
use crate::limits::MAX_RADIUS;
use crate::numeric::double::sqrt;
use crate::series::radii::is_radius;
use crate::space::harmonics::Harmonics;

/// Points whose radial factors are found together.
const CHUNK: usize = 256;

/// Which function is wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    /// `ψ(x)`.
    Space,
    /// `ψ̃(x) = c^(−D/2) ψ(x / c)`.
    Fourier,
}

impl Side {
    /// The radius of its ball.
    pub fn unit(self, bandlimit: f64) -> f64 {
        if self == Self::Space { 1.0 } else { bandlimit }
    }
}

/// Where points may lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    /// In the ball.
    Ball,
    /// Anywhere inside the limit.
    Space,
}

impl Reach {
    /// The largest radius.
    pub fn limit(self) -> f64 {
        if self == Self::Ball { 1.0 } else { MAX_RADIUS }
    }

    /// Whether a radius is valid.
    pub fn holds(self, r: f64) -> bool {
        is_radius(r) || r.abs() <= self.limit()
    }

    /// Fails unless every radius, over `unit`, is valid.
    pub(crate) fn check(self, unit: f64, radii: impl Iterator<Item = f64>) -> Result<(), Error> {
        match radii.enumerate().find(|(_, r)| !self.holds(r / unit)) {
            Some((index, radius)) => {
                Err(Error::BadPoint { index, radius, limit: self.limit() * unit })
            }
            None => Ok(()),
        }
    }
}

/// The distance of a point from the origin.
#[inline]
pub fn radius_of(point: &[f64]) -> f64 {
    match point.iter().map(|x| x * x).sum::<f64>() {
        sum if sum.is_nan() || (1e-280..1e280).contains(&sum) => sqrt(sum),
        _ => point.iter().fold(0.0, |radius, &x| libm::hypot(radius, x)),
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
