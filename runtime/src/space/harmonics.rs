//! The surface harmonics of one dimension and degree: how many there are, and what they take.

use fearless_simd::Level;
use gpsf_numeric::best_level;

use crate::error::Error;
use crate::evaluator::region::{count_points, radius_of};
use crate::limits::{MAX_DIMENSION, MAX_HARMONICS, max_order};
use crate::series::radii::check_length;
use crate::space::products::{CHUNK, ONES, PointQuantity};

/// The real surface harmonics of degree `N` in `D` dimensions, orthonormal on the unit sphere.
///
/// **`D = 1`:** `1/√2` for `N = 0`, and `sign(x)/√2` for `N = 1`.
///
/// **`D = 2`:** `1/√(2π)` for `N = 0`. Otherwise `cos(Nφ)/√π` and then `sin(Nφ)/√π`, where
/// `(x₀, x₁) = (cos φ, sin φ)`. So `exp(±iNφ)/√(2π)` is `(S₀ ± i S₁)/√2`.
///
/// **`D ≥ 3`:** let the last coordinate be `cos θ`. For `l` from 0 to `N` in turn come the harmonics
/// of degree `l` in the other coordinates, in their own order, times a positive multiple of
/// `sin^l θ · C(cos θ)`. `C` is the Gegenbauer polynomial of degree `N − l` and index `l + D/2 − 1`,
/// which is positive at 1. There is no Condon–Shortley sign.
///
/// In `D = 3` that is `m = 0`, and then the cosine and the sine of `m = 1` to `N`. With
/// `Y_m = sph_harm_y(N, m, θ, φ)` from SciPy, `S₀ = Y₀`, and for `m > 0`
///
/// ```text
/// S_{2m−1} + i S_{2m} = (−1)^m √2 Y_m,        S_{2m−1} − i S_{2m} = √2 Y_{−m}.
/// ```
///
/// ```
/// let harmonics = gpsf_runtime::Harmonics::new(3, 1)?;
/// let mut values = [0.0; 3];
/// harmonics.eval_into(&[0.6, 0.0, 0.8], &mut values)?; // multiples of z, x and y
/// assert!((values[0] / values[1] - 0.8 / 0.6).abs() < 1e-15 && values[2] == 0.0);
/// # Ok::<(), gpsf_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Harmonics {
    pub(crate) dimension: usize,
    pub(crate) order: usize,
    pub(crate) len: usize,
}

/// `C(N+D−1, N) − C(N+D−3, N−2)`, if it is within the limit.
fn count(dimension: usize, order: usize) -> Option<usize> {
    match (dimension, order) {
        (1, _) | (_, 0) => Some(1),
        (2, _) => Some(2),
        _ => {
            // It is (2N+D−2) / (D−2) times C(N+D−3, N).
            let mut binomial = 1;
            for k in 1..=dimension as u64 - 3 {
                binomial = (binomial * (order as u64 + k) / k).min(u32::MAX.into());
            }
            let count = binomial * (2 * order + dimension - 2) as u64 / (dimension - 2) as u64;
            (count <= MAX_HARMONICS as u64).then_some(count as usize)
        }
    }
}

impl Harmonics {
    /// Those of `dimension` (1 to 64) and `order` (up to 20,000, or 1 for `D = 1`). More than a
    /// million of them is an error.
    pub fn new(dimension: usize, order: usize) -> Result<Self, Error> {
        if !(1..=MAX_DIMENSION).contains(&dimension) || order > max_order(dimension) {
            return Err(Error::NoHarmonics { dimension, order });
        }
        let len = count(dimension, order).ok_or(Error::TooManyHarmonics { dimension, order })?;
        Ok(Self { dimension, order, len })
    }

    /// How many there are: at least one.
    #[expect(clippy::len_without_is_empty, reason = "there is always one")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Every harmonic in the direction of each point. `points` has `D` finite coordinates for each in
    /// turn, and `values` takes [`Harmonics::len`] for each. The origin counts as on the last axis.
    ///
    /// A value costs constant time. Its error is at most `1e-15 · (N + D)` times the root of the sum
    /// of the squares of all, which is the same at every point. On an error `values` is untouched.
    pub fn eval_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.eval_at_level(best_level(), points, values)
    }

    /// The gradient of every harmonic along the unit sphere, in the direction of each point. It takes the same points as
    /// [`Harmonics::eval_into`], and `gradients` takes `D` Cartesian components for each value.
    ///
    /// It is tangent to the sphere, and is accurate on the axes too. The gradient of `r^N S` at `rξ` is `r^(N−1)` times
    /// the sum of this and `N S ξ`.
    pub fn gradient_into(&self, points: &[f64], gradients: &mut [f64]) -> Result<(), Error> {
        let (dimension, len) = (self.dimension, self.len);
        self.check(PointQuantity::Gradient, points, gradients)?;
        let gradients = gradients.chunks_mut(CHUNK * len * dimension);
        for (points, gradients) in points.chunks(CHUNK * dimension).zip(gradients) {
            let count = points.len() / dimension;
            self.fill_gradients(points, [&[0.0; CHUNK][..count], &ONES[..count]], gradients);
        }
        Ok(())
    }

    pub(crate) fn check_lengths(
        &self,
        wanted: PointQuantity,
        points: &[f64],
        values: &[f64],
    ) -> Result<(), Error> {
        let each = self.len * wanted.len(self.dimension);
        check_length(count_points(self.dimension, points)?.saturating_mul(each), values)
    }

    /// Fails unless the lengths are right and the points are finite.
    fn check(&self, wanted: PointQuantity, points: &[f64], values: &[f64]) -> Result<(), Error> {
        self.check_lengths(wanted, points, values)?;
        let Some(index) = points.iter().position(|x| !x.is_finite()).map(|at| at / self.dimension)
        else {
            return Ok(());
        };
        let radius = radius_of(&points[index * self.dimension..][..self.dimension]);
        Err(Error::BadPoint { index, radius, limit: f64::MAX })
    }
}

/// What the tests need of [`Harmonics`].
pub trait HarmonicsExt {
    /// Evaluates them at a chosen SIMD level.
    fn eval_at_level(&self, level: Level, points: &[f64], values: &mut [f64]) -> Result<(), Error>;
}

impl HarmonicsExt for Harmonics {
    fn eval_at_level(&self, level: Level, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.check(PointQuantity::Value, points, values)?;
        let chunks = points.chunks(CHUNK * self.dimension).zip(values.chunks_mut(CHUNK * self.len));
        chunks.for_each(|(points, values)| self.fill(level, points, &ONES, values));
        Ok(())
    }
}
