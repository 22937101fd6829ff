//! The differential operator whose eigenfunctions these are. Here `λ = −χ` is its eigenvalue, and `t = r²`.
//!
//! In the Zernike basis it is a tridiagonal matrix. As a differential equation, which `end_series.rs` states, it has a
//! potential, and turning points that part the oscillation of a function from its tails.

use core::iter::successors;
use core::ops::{Mul, Sub};

use gpsf_numeric::{Double, sqrt};

use crate::series::key::Key;
use crate::series::zernike::Zernike;

/// Far more than a turning point takes, even beside another.
const MAX_NEWTON_STEPS: usize = 100;

impl Zernike {
    /// Row `k` of the matrix: `κ_k + c² d_k` on the diagonal, and `c² b_k` between `k − 1` and `k`.
    #[inline]
    pub fn operator_row(self, bandlimit: f64, k: usize) -> [Double; 2] {
        let c_squared = Double::from(bandlimit) * bandlimit.into();
        [c_squared * self.d(k) + self.kappa(k).into(), c_squared * self.b(k)]
    }

    /// `κ_k`, `d_k` and `b_k` of that row in plain f64, for a caller who has many bandlimits.
    #[inline]
    pub fn operator_parts(self, k: usize) -> [f64; 3] {
        let [d, b] = self.plain(k);
        [self.kappa(k), d, b]
    }

    /// The potential `(λ − κ₀ − c²t) / 4`, from `λ` and `c r`, in the arithmetic whose constants `number` makes.
    /// Its terms can cancel far enough for the last bit of `χ` to matter.
    #[inline(always)]
    pub fn potential<T>(self, lambda: T, phase: T, number: impl Fn(f64) -> T) -> T
    where
        T: Copy + Sub<Output = T> + Mul<Output = T>,
    {
        (lambda - number(self.kappa(0)) - phase * phase) * number(0.25)
    }
}

/// About `t` at the turning points of a function.
#[derive(Clone, Copy)]
pub struct Turns {
    /// The first is moved out to the first peak.
    pub(crate) first: f64,
    /// The function oscillates from there to here, which is at most 1.
    pub(crate) last_inside: f64,
    /// And again from here on, outside the ball.
    #[cfg_attr(
        not(feature = "alloc"),
        expect(dead_code, reason = "only the Bessel series needs it")
    )]
    pub(crate) outside: f64,
}

impl Turns {
    /// `2c²t` at the two roots of `c²t + barrier/t = λ`, which are the turning points with no weight.
    #[inline(always)]
    pub fn without_weight(c: f64, barrier: f64, lambda: f64) -> [f64; 2] {
        let spread = sqrt((lambda * lambda - 4.0 * c * c * barrier).max(0.0));
        [lambda - spread, lambda + spread]
    }

    /// The roots of `(c²t² − λt + (a+1)²) (t − 1) = μ² t`, where `a + 1` in place of `a` moves the first to the first peak.
    pub(crate) fn of(key: Key, lambda: f64) -> Self {
        let (c, peak, mu) = (key.bandlimit, key.zernike().a + 1.0, key.weight);
        if !key.has_weight() {
            let outer = Self::without_weight(c, peak * peak, lambda)[1] / 2.0;
            let (first, last) = ((peak * peak / outer.max(0.0)).min(1.0), outer / (c * c));
            return Self { first, last_inside: last.min(1.0), outside: last };
        }
        // The cubic is t³ − sum t² + pairs t − product. From above its last root, Newton's method only falls.
        let [sum, pairs, product] =
            [lambda + c * c, lambda + peak * peak - mu * mu, peak * peak].map(|x| x / (c * c));
        let newton = |t: f64| {
            t - (((t - sum) * t + pairs) * t - product) / ((3.0 * t - 2.0 * sum) * t + pairs)
        };
        let falling = successors(Some(sum + 1.0), |&t| {
            Some(newton(t)).filter(|&next| next < t && next > 1.0)
        });
        let outside = falling.take(MAX_NEWTON_STEPS).last().unwrap_or(sum);

        // The other two have this product and this mean. For a ground state they may be complex.
        let product = product / outside;
        let mean = (pairs - product) / (2.0 * outside);
        let last = mean + sqrt((mean * mean - product).max(0.0));
        Self { first: (product / last).min(mean).min(1.0), last_inside: last.min(1.0), outside }
    }
}
