//! The Taylor series of `Φ / r^N` at the rim, as an eigenproblem.
//!
//! Let `u_j` be its coefficients in `1 − r²`, and `v_j = ±u_j √(j! (μ+1)_j) (2/c)^j`. Then the differential
//! equation makes `v` an eigenvector of a symmetric tridiagonal matrix, with the eigenvalue
//! `(−χ − κ₀ − c²) / 4`. Scaled to unit norm, it gives `Φ(1) = R₀(1) v₀² / h₀`. Unlike the sum of the
//! Zernike series, that keeps its relative precision however small `Φ(1)` is.

use gpsf_numeric::{Double, sqrt};

use crate::series::key::Key;
use crate::series::zernike::Zernike;

/// The matrix of one `(D, N, μ)`.
#[derive(Clone, Copy, Debug)]
pub struct Taylor {
    a: f64,
    mu: f64,
}

impl Taylor {
    /// The matrix of a family.
    pub fn new(key: Key) -> Self {
        let Zernike { a, mu } = key.zernike();
        Self { a, mu }
    }

    /// Entry `(j, j)`.
    pub fn diagonal(self, j: usize) -> f64 {
        j as f64 * (j as f64 + self.a + self.mu + 1.0)
    }

    /// Entry `(j − 1, j)`, over `c`.
    #[inline]
    pub fn off(self, j: usize) -> Double {
        let j = j as f64;
        if self.mu == 0.0 || j == 0.0 {
            (j / 2.0).into()
        } else {
            Double::from(j * (j + self.mu) / 4.0).sqrt()
        }
    }

    /// The factor by which a vector falls in a row whose shifted diagonal is `ratio` times its neighbours.
    #[inline]
    pub fn decay(ratio: f64) -> f64 {
        2.0 / (ratio.max(2.0) + sqrt((ratio.max(2.0) - 2.0) * (ratio + 2.0).abs()))
    }

    /// About the last `j` at which the vector oscillates.
    pub fn last_turn(self, c: f64, eigenvalue: f64) -> f64 {
        let (slope, lift) = (c - self.a - self.mu - 1.0, 2.0 * c * (1.0 + self.mu));
        ((slope + sqrt((slope * slope + 4.0 * eigenvalue + lift).max(0.0))) / 2.0).max(0.0)
    }
}
