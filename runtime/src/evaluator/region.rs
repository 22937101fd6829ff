//! Which ball a point belongs to, and how far from it it may lie.

use gpsf_numeric::sqrt;

use crate::error::Error;
use crate::limits::MAX_RADIUS;
use crate::series::radii::is_radius;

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
    #[inline(always)]
    pub fn limit(self) -> f64 {
        if self == Self::Ball { 1.0 } else { MAX_RADIUS }
    }

    /// Whether a radius is valid.
    #[inline(always)]
    pub fn holds(self, r: f64) -> bool {
        if self == Self::Ball { is_radius(r) } else { r.abs() <= MAX_RADIUS }
    }

    /// Fails unless every radius, over `unit`, is valid.
    #[inline]
    pub fn check(self, unit: f64, radii: impl Iterator<Item = f64>) -> Result<(), Error> {
        match radii.enumerate().find(|(_, r)| !self.holds(r / unit)) {
            Some((index, radius)) => {
                Err(Error::BadPoint { index, radius, limit: self.limit() * unit })
            }
            None => Ok(()),
        }
    }

    /// Prepares points, of `coordinates` numbers each, that were rounded to a precision whose step at 1 is `epsilon`.
    ///
    /// A unit vector in f32 may be longer than 1 by far more than the evaluators allow. So within the ball of radius
    /// `unit`, a point that is at most 4 such steps outside is moved onto the rim.
    pub fn allow_for_rounding(
        self,
        epsilon: f64,
        unit: f64,
        coordinates: usize,
        points: &mut [f64],
    ) {
        for point in points.chunks_mut(coordinates).filter(|_| self == Self::Ball) {
            let radius = radius_of(point) / unit;
            if radius > 1.0 && radius <= 1.0 + 4.0 * epsilon {
                point.iter_mut().for_each(|x| *x /= radius);
            }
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

/// How many points these coordinates make.
#[inline]
pub(crate) fn count_points(dimension: usize, points: &[f64]) -> Result<usize, Error> {
    if !points.len().is_multiple_of(dimension) {
        return Err(Error::RaggedPoints { dimension, len: points.len() });
    }
    Ok(points.len() / dimension)
}
