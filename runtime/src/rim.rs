//! Derivatives in a thin layer at the rim, from the differential equation.
//!
//! `R_k′(1)` grows as `k^2.5`. For large `c`, and a function that has died out before the rim, that
//! lifts the mere rounding of `h` above the promised error in `Φ′`. A Taylor series from the stored
//! `Φ(1)` does not use `h`. With `y = 1 − r²`, `u = Φ / r^N = Σ u_j y^j` and
//! `μ = (c² + χ + κ₀) / 4`:
//!
//! ```text
//! (j+1)² u_{j+1} = (j(j+a+1) + μ) u_j − (c²/4) u_{j−1}
//! ```

use crate::format::Function;
use crate::kernel::Quantity;
use crate::radial::Key;

/// The layer is `c √y ≤ DEPTH`. At its edge the error of the sum over `h` has fallen 40-fold.
const DEPTH: f64 = 16.0;
/// Below this the sum over `h` is accurate, and the layer would not be thin.
const MIN_BANDLIMIT: f64 = 4.0 * DEPTH;
/// The terms fall as those of `I₀(DEPTH)`: to 1e-24 of the sum.
const TERMS: u32 = 36;

/// The layer of one function.
pub(crate) struct Rim {
    key: Key,
    quantity: Quantity,
    value: f64,
    mu: f64,
    inner_edge: f64,
}

impl Rim {
    /// `None` if the function oscillates at the rim. Then `max|Φ′|` is large, and the series cancels.
    #[inline]
    pub fn new(key: Key, function: &Function, quantity: Quantity) -> Option<Self> {
        let c = key.bandlimit;
        if c < MIN_BANDLIMIT || -function.chi > c * c {
            return None;
        }
        let mu = (c * c + function.chi + key.zernike().kappa(0)) / 4.0;
        let inner_edge = 1.0 - DEPTH * DEPTH / (2.0 * c * c);
        Some(Self { key, quantity, value: function.rim, mu, inner_edge })
    }

    #[inline]
    pub fn covers(&self, r: f64) -> bool {
        r.abs() >= self.inner_edge
    }

    /// The derivative at a radius in the layer.
    pub fn derivative(&self, r: f64) -> f64 {
        let (a, c) = (self.key.zernike().a, self.key.bandlimit);
        let size = r.abs().min(1.0);
        let y = (1.0 - size) * (1.0 + size);
        // `previous` and `term` are u_j y^j, in turn; `slope` is du/dy.
        let (mut previous, mut term) = (0.0, self.value);
        let (mut u, mut slope) = (term, 0.0);
        for j in (0..TERMS).map(f64::from) {
            let next =
                ((j * (j + a + 1.0) + self.mu) * term - c * c / 4.0 * y * previous) / (j + 1.0);
            slope += next;
            (previous, term) = (term, next * y / (j + 1.0));
            u += term;
        }
        let m = f64::from(self.quantity.twice_power(self.key)) / 2.0;
        let result = libm::pow(size, m - 1.0) * (m * u - 2.0 * size * size * slope);
        (if r < 0.0 && self.quantity.is_odd(self.key) { -result } else { result }) + 0.0
    }
}
