//! The basis that `Φ` is expanded in: `R_k(r) = (−1)^k √(2(2k+a+1)) r^N P_k^(a,0)(1 − 2r²)`.
//!
//! With `t = r²`, it obeys `t R_k = b_{k+1} R_{k+1} + d_k R_k + b_k R_{k−1}`. Since `2a` is whole,
//! the polynomials in `k` and `a` below are exact in f64.

use crate::numeric::double::{Double, sqrt};

/// Rows are kept until the terms of `Φ / r^N` at the origin have fallen this far. No sum that we
/// take reaches further into the tail of `h`.
const TAIL: f64 = 1e-28;

/// The normalised radial Zernike polynomials of one `(D, N)`.
#[derive(Clone, Copy, Debug)]
pub struct Zernike {
    /// `N + D/2 − 1`.
    pub a: f64,
}

impl Zernike {
    /// The polynomials of order `N` in `D` dimensions.
    pub fn new(dimension: usize, order: usize) -> Self {
        Self { a: order as f64 + dimension as f64 / 2.0 - 1.0 }
    }

    /// `s = 2k + a`.
    #[inline]
    pub fn s(self, k: usize) -> f64 {
        2.0 * k as f64 + self.a
    }

    /// `R_k(1)²`.
    #[inline]
    pub fn rim_squared(self, k: usize) -> f64 {
        2.0 * (self.s(k) + 1.0)
    }

    /// `κ_k = (s + ½)(s + 3/2)`: what `−χ` of index `k` tends to as `c → 0`.
    #[inline]
    pub fn kappa(self, k: usize) -> f64 {
        (self.s(k) + 0.5) * (self.s(k) + 1.5)
    }

    /// `d_k = ((s+1)a + 2k(k+1)) / (s(s+2))`, whose `s` cancels at `k = 0`.
    #[inline]
    fn d_fraction(self, k: usize) -> (f64, f64) {
        let (a, s, k) = (self.a, self.s(k), k as f64);
        if k == 0.0 {
            (a + 1.0, a + 2.0)
        } else {
            ((s + 1.0) * a + 2.0 * k * (k + 1.0), s * (s + 2.0))
        }
    }

    /// `d_k`.
    pub fn d(self, k: usize) -> Double {
        let (above, below) = self.d_fraction(k);
        Double::from(above) / Double::from(below)
    }

    /// `b_k = k(k+a) / (s √(s²−1))`, and `b_0 = 0`.
    pub fn b(self, k: usize) -> Double {
        let (a, s, k) = (self.a, self.s(k), k as f64);
        if k == 0.0 {
            return Double::default();
        }
        Double::from(k * (k + a)) / (Double::from(s) * Double::from(s * s - 1.0).sqrt())
    }

    /// `d_k` and `b_k` in plain f64, which is far quicker.
    #[inline]
    pub fn plain(self, k: usize) -> [f64; 2] {
        let ((above, below), s, k) = (self.d_fraction(k), self.s(k), k as f64);
        [above / below, if k == 0.0 { 0.0 } else { k * (k + self.a) / (s * sqrt(s * s - 1.0)) }]
    }

    /// `|b_k v_{k−1} / v_k|` and `|b_{k+1} v_{k+1} / v_k|`, where `v_k` is `R_k / r^N` at the origin.
    #[inline]
    pub fn origin_rates(self, k: usize) -> (f64, f64) {
        let (s, k) = (self.s(k), k as f64);
        let rise = k + self.a + 1.0;
        (
            if k == 0.0 { 0.0 } else { k * k / (s * (s + 1.0)) },
            rise * rise / ((s + 1.0) * (s + 2.0)),
        )
    }

    /// The same at the rim.
    #[inline]
    pub fn rim_rates(self, k: usize) -> (f64, f64) {
        let (a, s, k) = (self.a, self.s(k), k as f64);
        let down = if k == 0.0 { 0.0 } else { k * (k + a) / (s * (s + 1.0)) };
        (down, (k + 1.0) * (k + a + 1.0) / ((s + 1.0) * (s + 2.0)))
    }

    /// How many entries of `h` matter to any sum, if `−χ` is at most `lambda`.
    ///
    /// The terms `y_k` at the origin obey `c² (μ y_{k+1} − (μ+ν) y_k + ν y_{k−1}) = (κ_k − λ) y_k`,
    /// with slowly varying `μ` and `ν`. So once `κ_k > λ` they fall by its smaller root.
    pub fn rows_needed(self, c_squared: f64, lambda: f64) -> usize {
        let turning_point = (sqrt(lambda + 0.25) - 1.0 - self.a) / 2.0;
        let (mut k, mut decay) = (turning_point.max(0.0) as usize + 1, 1.0);
        while decay > TAIL {
            let (down, up) = self.origin_rates(k);
            let sum = down + up + (self.kappa(k) - lambda).max(0.0) / c_squared;
            decay *= 2.0 * up / (sum + sqrt((sum * sum - 4.0 * down * up).max(0.0)));
            k += 1;
        }
        // Spare rows: for tiny c, Φ′ of the ground state starts one term further out than Φ.
        k + 2
    }
}
