//! The basis that `Φ` is expanded in: `R_k(r) = (−1)^k q_k r^N P_k^(a,μ)(1 − 2r²)`, where `P` is a Jacobi polynomial.
//!
//! It is orthonormal with the weight `(1 − r²)^μ r^(D−1)`, and for `μ = 0` it is Zernike's. With `s = 2k + a + μ`,
//!
//! ```text
//! q_k² = 2(s+1) ρ_k,        ρ_k = k! Γ(k+a+μ+1) / (Γ(k+a+1) Γ(k+μ+1)).
//! ```
//!
//! With `t = r²`, it obeys `t R_k = b_{k+1} R_{k+1} + d_k R_k + b_k R_{k−1}`. Since `2a` and `2μ` are whole,
//! the quadratics in `k`, `a` and `μ` below are exact in f64.

use gpsf_numeric::{Double, Scaled, sqrt};

/// Rows are kept until the terms of `Φ / r^N` at both ends have fallen this far. No sum that we
/// take reaches further into the tail of `h`.
const TAIL: f64 = 1e-28;

/// The normalised radial polynomials of one `(D, N, μ)`.
#[derive(Clone, Copy, Debug)]
pub struct Zernike {
    /// `N + D/2 − 1`.
    pub a: f64,
    /// `μ`.
    pub mu: f64,
}

/// `R_k / r^N` at both ends, each over `√(2(s+1))`.
#[derive(Clone, Copy)]
pub struct EndValues {
    /// `(−1)^k C(k+a, k) √ρ_k`.
    pub origin: Scaled,
    /// `C(k+μ, k) √ρ_k`, which is 1 with no weight.
    pub rim: Scaled,
}

impl Zernike {
    /// `s = 2k + a + μ`.
    #[inline]
    pub fn s(self, k: usize) -> f64 {
        2.0 * k as f64 + self.a + self.mu
    }

    /// `2(s+1)`. With no weight it is `R_k(1)²`.
    #[inline]
    pub fn norm_squared(self, k: usize) -> f64 {
        2.0 * (self.s(k) + 1.0)
    }

    /// `ρ_0`, which is the binomial coefficient `C(a+μ, μ)`.
    pub fn rho(self) -> Scaled {
        let raised =
            |rho: Scaled, other: f64, to: f64| rho * (Double::from(other + to) / to.into()).into();
        let is_whole = |x: f64| libm::floor(x) == x;
        // It is 1 at μ = 0 and at a = 0, and 2/π at a = −½, μ = ½. Each step raises one of the two by 1.
        let (mut a, mut mu, mut rho) = match (is_whole(self.a), is_whole(self.mu)) {
            (_, true) => (self.a, 0.0, Scaled::from(1.0)),
            (true, false) => (0.0, self.mu, Scaled::from(1.0)),
            (false, false) => (-0.5, 0.5, (Double::from(2.0) / Double::PI).into()),
        };
        while a < self.a {
            a += 1.0;
            rho = raised(rho, mu, a);
        }
        while mu < self.mu {
            mu += 1.0;
            rho = raised(rho, a, mu);
        }
        rho
    }

    /// Those of `R_0`.
    pub fn first_ends(self) -> EndValues {
        let root = if self.mu == 0.0 { 1.0.into() } else { self.rho().sqrt() };
        EndValues { origin: root, rim: root }
    }

    /// Those of `R_k`, from those of `R_{k−1}`.
    #[inline]
    pub fn next_ends(self, k: usize, before: EndValues) -> EndValues {
        let (a, mu, count) = (self.a, self.mu, k as f64);
        if mu == 0.0 {
            let growth = Double::from(count + a) / count.into();
            return EndValues { origin: -before.origin * growth.into(), ..before };
        }
        let growth =
            |exponent: f64| Scaled::from(self.b_numerator(k) / (count * (count + exponent)).into());
        EndValues { origin: -before.origin * growth(mu), rim: before.rim * growth(a) }
    }

    /// [`EndValues::rim`] of `R_{k−1}` over that of `R_k`.
    #[inline]
    pub fn rim_shrink(self, k: usize) -> f64 {
        let (a, mu, k) = (self.a, self.mu, k as f64);
        if mu == 0.0 || k == 0.0 { 1.0 } else { sqrt(k * (k + a) / ((k + mu) * (k + a + mu))) }
    }

    /// `R_k(1) / R_{k−1}(1)`, for `k` from 1.
    #[inline]
    pub(crate) fn rim_growth(self, k: usize) -> f64 {
        let (a, mu, s, k) = (self.a, self.mu, self.s(k), k as f64);
        sqrt((s + 1.0) * (k + mu) * (k + a + mu) / ((s - 1.0) * k * (k + a)))
    }

    /// `κ_k = (s + ½)(s + 3/2)`: what `−χ` of index `k` tends to as `c → 0`.
    #[inline]
    pub fn kappa(self, k: usize) -> f64 {
        (self.s(k) + 0.5) * (self.s(k) + 1.5)
    }

    /// `d_k = (s(s+2) + a² − μ²) / (2s(s+2))`, whose `s` cancels at `k = 0`.
    #[inline]
    fn d_fraction(self, k: usize) -> (f64, f64) {
        let (a, mu, s) = (self.a, self.mu, self.s(k));
        if k == 0 {
            (a + 1.0, a + mu + 2.0)
        } else {
            ((s * (s + 2.0) + a * a - mu * mu) / 2.0, s * (s + 2.0))
        }
    }

    /// `d_k`.
    pub fn d(self, k: usize) -> Double {
        let (above, below) = self.d_fraction(k);
        Double::from(above) / Double::from(below)
    }

    /// `√(k(k+a)(k+μ)(k+a+μ))`.
    #[inline]
    fn b_numerator(self, k: usize) -> Double {
        let (a, mu, k) = (self.a, self.mu, k as f64);
        let first = Double::from(k * (k + a));
        if mu == 0.0 { first } else { (first * ((k + mu) * (k + a + mu)).into()).sqrt() }
    }

    /// `b_k = √(k(k+a)(k+μ)(k+a+μ)) / (s √(s²−1))`, and `b_0 = 0`.
    pub fn b(self, k: usize) -> Double {
        if k == 0 {
            return Double::default();
        }
        let s = self.s(k);
        self.b_numerator(k) / (Double::from(s) * Double::from(s * s - 1.0).sqrt())
    }

    /// `d_k` and `b_k` in plain f64, which is far quicker.
    #[inline]
    pub(crate) fn plain(self, k: usize) -> [f64; 2] {
        let ((above, below), s) = (self.d_fraction(k), self.s(k));
        [above / below, if k == 0 { 0.0 } else { self.b_numerator(k).hi / (s * sqrt(s * s - 1.0)) }]
    }

    /// `|b_k v_{k−1} / v_k|` and `|b_{k+1} v_{k+1} / v_k|`, where `v_k` is `R_k / r^N` at the origin.
    #[inline]
    pub fn origin_rates(self, k: usize) -> (f64, f64) {
        let (a, mu, s, k) = (self.a, self.mu, self.s(k), k as f64);
        let down = if k == 0.0 { 0.0 } else { k * (k + mu) / (s * (s + 1.0)) };
        (down, (k + a + 1.0) * (k + a + mu + 1.0) / ((s + 1.0) * (s + 2.0)))
    }

    /// The same at the rim, where `a` and `μ` change places.
    #[inline]
    pub fn rim_rates(self, k: usize) -> (f64, f64) {
        Self { a: self.mu, mu: self.a }.origin_rates(k)
    }

    /// How many entries of `h` matter to any sum, if `−χ` is at most `lambda`.
    ///
    /// The terms `y_k` at the origin obey `c² (p y_{k+1} − (p+q) y_k + q y_{k−1}) = (κ_k − λ) y_k`,
    /// with slowly varying `p` and `q`. So once `κ_k > λ` they fall by its smaller root.
    pub fn rows_needed(self, c_squared: f64, lambda: f64) -> usize {
        let turning_point = (sqrt(lambda + 0.25) - 1.0 - self.a) / 2.0;
        let (mut k, mut decay) = (turning_point.max(0.0) as usize + 1, 1.0);
        // By this much `μ` makes the polynomials grow faster at the rim than at the origin.
        let excess = self.mu - 0.5 - self.a;
        while decay > TAIL {
            let (down, up) = self.origin_rates(k);
            let sum = down + up + (self.kappa(k) - lambda).max(0.0) / c_squared;
            decay *= 2.0 * up / (sum + sqrt((sum * sum - 4.0 * down * up).max(0.0)));
            if excess > 0.0 {
                decay *= 1.0 + excess / (k as f64 + self.a + 1.0);
            }
            k += 1;
        }
        // Spare rows: for tiny c, Φ′ of the ground state starts one term further out than Φ.
        k + 2
    }
}
