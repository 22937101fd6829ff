//! The differential operator that commutes with the Fourier transform on the ball, in the Zernike
//! basis: the tridiagonal `T = −B`, with diagonal `κ_k + c² d_k` and off-diagonal `c² b_k`.
//! Its eigenvalues are `λ = −χ`, ascending in `n`.

use gpsf_numeric::{Double, Scaled};
use gpsf_runtime::internal::{EndValues, Key, Zernike};

/// Row `k` of the matrix, and what else the solver needs of `R_k`.
pub(crate) struct Row {
    pub diagonal: Double,
    /// Couples `k − 1` and `k`.
    pub off: Double,
    pub inverse_off: Double,
    /// `R_k / r^N` at the origin.
    pub origin: Scaled,
    /// `R_k(1)`. With a large weight it may have overflowed.
    pub rim: Double,
    /// `√(2(s+1))`, which is `R_k(1)` with no weight.
    pub norm: f64,
    /// About `max|R_k|`: exact for `N = 0` and for `D ≤ 2`. With a weight, about that of `(1 − r²)^(μ/2) R_k`, up to a
    /// factor that does not depend on `k`.
    pub peak: f64,
}

/// The leading rows of the infinite matrix of one family.
pub(crate) struct Operator {
    pub key: Key,
    pub zernike: Zernike,
    pub rows: Vec<Row>,
    /// `(c/2)^a √c / (q_0 Γ(a+1))`. Times `h_0 / (Φ / r^N)(0)`, it is `γ`.
    pub gamma_factor: Scaled,
    /// Those of the next row.
    ends: EndValues,
    /// `peak / norm`, for the next row.
    growth: f64,
}

impl Operator {
    pub fn new(key: Key) -> Self {
        let (zernike, c) = (key.zernike(), key.bandlimit);
        // (c/2)^a √c / Γ(a+1), built up from a = 0 or a = −½.
        let (mut a, start) = match key.dimension % 2 {
            0 => (0.0, Double::from(c)),
            _ => (-0.5, Double::from(2.0) / Double::PI),
        };
        let mut gamma_factor = Scaled::from((start / zernike.norm_squared(0).into()).sqrt());
        while a < zernike.a {
            a += 1.0;
            gamma_factor = gamma_factor * (Double::from(c) / Double::from(2.0 * a)).into();
        }
        let ends = zernike.first_ends();
        if key.has_weight() {
            gamma_factor = gamma_factor / ends.origin;
        }
        Self { key, zernike, rows: Vec::new(), gamma_factor, ends, growth: 1.0 }
    }

    pub fn c_squared(&self) -> f64 {
        self.key.bandlimit * self.key.bandlimit
    }

    /// A bound on `max|R_k′| / max|R_k|`. With no weight it is `R_k′(1) / R_k(1)`.
    pub fn steepness(&self, k: usize) -> f64 {
        self.key.order as f64 + 2.0 * k as f64 * (k as f64 + self.zernike.s(0) + 1.0)
    }

    /// Adds the rows that functions up to `index` can need.
    pub fn extend_for(&mut self, index: usize) {
        let zernike = self.zernike;
        // T = diag(κ) + c² t with 0 < t < 1, so κ_n < λ_n < κ_n + c².
        for k in self.rows.len()..self.size_for(zernike.kappa(index) + self.c_squared()) {
            let [diagonal, off] = zernike.operator_row(self.key.bandlimit, k);
            let norm = Double::from(zernike.norm_squared(k)).sqrt();
            self.rows.push(Row {
                diagonal,
                off,
                inverse_off: if k == 0 { Double::default() } else { Double::from(1.0) / off },
                origin: self.ends.origin * norm.into(),
                rim: if self.key.has_weight() { self.ends.rim.plain() * norm } else { norm },
                norm: norm.hi,
                peak: self.growth * norm.hi,
            });
            // Above D = 2 the peak is at the inner turning point, and grows as k^(D/2 − 1).
            let (next, excess) = ((k + 1) as f64, self.key.dimension.saturating_sub(2) as f64);
            self.ends = zernike.next_ends(k + 1, self.ends);
            self.growth *= 1.0 + excess / (2.0 * next + self.key.order as f64);
        }
    }

    /// The rows that an eigenvalue of at most `lambda` needs.
    pub fn rows_for(&self, lambda: f64) -> &[Row] {
        &self.rows[..self.size_for(lambda).min(self.rows.len())]
    }

    fn size_for(&self, lambda: f64) -> usize {
        self.zernike.rows_needed(self.c_squared(), lambda)
    }
}
