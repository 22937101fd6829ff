//! The basis that `Φ` is expanded in: `R_k(r) = (−1)^k √(2(2k+a+1)) r^N P_k^(a,0)(1 − 2r²)`.
//!
//! With `t = r²`, it obeys `t R_k = b_{k+1} R_{k+1} + d_k R_k + b_k R_{k−1}`. Since `2a` is whole,
//! the polynomials in `k` and `a` below are exact in f64.

use crate::double::Double;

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
    pub fn d(self, k: usize) -> Double {
        let (a, s, k) = (self.a, self.s(k), k as f64);
        if k == 0.0 {
            return Double::from(a + 1.0) / Double::from(a + 2.0);
        }
        Double::from((s + 1.0) * a + 2.0 * k * (k + 1.0)) / Double::from(s * (s + 2.0))
    }

    /// `b_k = k(k+a) / (s √(s²−1))`, and `b_0 = 0`.
    pub fn b(self, k: usize) -> Double {
        let (a, s, k) = (self.a, self.s(k), k as f64);
        if k == 0.0 {
            return Double::default();
        }
        Double::from(k * (k + a)) / (Double::from(s) * Double::from(s * s - 1.0).sqrt())
    }
}
