//! The Taylor series of `Φ / r^N` at the rim, as an eigenproblem.
//!
//! Let `u_j` be its coefficients in `1 − r²`, and `v_j = ±u_j j! (2/c)^j`. Then the differential
//! equation makes `v` an eigenvector of a symmetric tridiagonal matrix, with the eigenvalue
//! `(−χ − κ₀ − c²) / 4`. Scaled to unit norm, it gives `Φ(1) = √(2a+2) v₀² / h₀`. Unlike the sum of the
//! Zernike series, that keeps its relative precision however small `Φ(1)` is.

use crate::numeric::double::sqrt;
use crate::series::key::Key;

/// The matrix of one `(D, N)`.
#[derive(Clone, Copy, Debug)]
pub struct Taylor {
    a: f64,
}

impl Taylor {
    /// The matrix of a family.
    pub fn new(key: Key) -> Self {
        Self { a: key.zernike().a }
    }

    /// Entry `(j, j)`.
    pub fn diagonal(self, j: usize) -> f64 {
        j as f64 * (j as f64 + self.a + 1.0)
    }

    /// Entry `(j − 1, j)`, over `c`.
    pub fn off(j: usize) -> f64 {
        j as f64 / 2.0
    }

    /// The factor by which a vector falls in a row whose shifted diagonal is `ratio` times its neighbours.
    #[inline]
    pub fn decay(ratio: f64) -> f64 {
        2.0 / (ratio.max(2.0) + sqrt((ratio.max(2.0) - 2.0) * (ratio + 2.0).abs()))
    }

    /// About the last `j` at which the vector oscillates.
    pub fn last_turn(self, c: f64, eigenvalue: f64) -> f64 {
        let slope = c - self.a - 1.0;
        ((slope + sqrt((slope * slope + 4.0 * eigenvalue + 2.0 * c).max(0.0))) / 2.0).max(0.0)
    }
}
