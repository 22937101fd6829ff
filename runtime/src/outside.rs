//! The series for `Φ` outside the ball. With `x = c √(r² − 1)` and `ν = a + 1`:
//!
//! ```text
//! Φ(r) = Φ(1) r^N Γ(ν+1) (2/x)^ν Σ w_k J_{ν+2k}(x),        w_k = (h_k / h_0) C(k+a, k) R_k(1) / R_0(1).
//! ```
//!
//! The series in `J(cr)` that the integral equation gives at once cancels for tiny `γ`, and for tiny
//! `Φ(1)`. This one does not. It needs the entries of `h` outside the stored band, which follow from `χ`.

use alloc::vec::Vec;

use crate::bessel::{Normaliser, every_other};
use crate::double::Double;
use crate::quantity::Quantity;
use crate::radial::Key;
use crate::scaled::Scaled;
use crate::taylor::Taylor;
use crate::twisted::{Row, eigenvector};

/// The Taylor vector is cut where it has fallen this far. The error is the square of it.
const TAIL: f64 = 1e-12;

#[derive(Clone)]
pub(crate) struct Outside {
    key: Key,
    /// `Φ(1)`.
    pub rim: Scaled,
    normaliser: Normaliser,
    /// Each `w_k`, and its power of two.
    weights: Vec<(f64, i64)>,
}

/// The squared norm of the Taylor vector whose first entry is 1.
fn taylor_norm(key: Key, lambda: Double) -> Scaled {
    let (taylor, c) = (Taylor::new(key), Double::from(key.bandlimit));
    let eigenvalue = (lambda - key.zernike().kappa(0).into() - c * c).scale(0.25);
    let row = |j| Row {
        diagonal: Double::from(taylor.diagonal(j)) - eigenvalue,
        off: c * Taylor::off(j).into(),
    };
    let mut rows = Vec::from_iter((0..taylor.last_turn(c.hi, eigenvalue.hi) as usize + 2).map(row));
    let mut decay = 1.0;
    while decay > TAIL {
        let next = row(rows.len());
        decay *= Taylor::decay(next.diagonal.hi / next.off.hi);
        rows.push(next);
    }
    eigenvector(&rows).1
}

impl Outside {
    /// The series of the function `index`, whose `−χ` is `lambda`.
    pub fn new(key: Key, index: usize, lambda: Double) -> Self {
        let (zernike, c) = (key.zernike(), Double::from(key.bandlimit));
        let row = |k| Row {
            diagonal: c * c * zernike.d(k) + zernike.kappa(k).into() - lambda,
            off: c * c * zernike.b(k),
        };
        let len = zernike.rows_needed(c.hi * c.hi, lambda.hi);
        let (h, norm) = eigenvector(&Vec::from_iter((0..len).map(row)));

        let first = Double::from(zernike.rim_squared(0));
        let mut binomial = Scaled::from(1.0);
        let weight = |(k, h): (usize, Scaled)| {
            let weight =
                h * binomial * (Double::from(zernike.rim_squared(k)) / first).sqrt().into();
            let next = (k + 1) as f64;
            binomial = binomial * (Double::from(next + zernike.a) / next.into()).into();
            (weight.mantissa.hi, weight.exponent)
        };
        let weights = h.into_iter().enumerate().map(weight).collect();
        let size = (norm * first.into()).sqrt() / taylor_norm(key, lambda);
        let rim = if index.is_multiple_of(2) { size } else { -size };
        Self { key, rim, normaliser: Normaliser::new(zernike.a + 1.0), weights }
    }

    /// A quantity at `|r| > 1`.
    pub fn eval(&self, quantity: Quantity, r: f64) -> Scaled {
        let (c, size) = (self.key.bandlimit, Double::from(r.abs()));
        let x = ((size - 1.0.into()) * (size + 1.0.into())).sqrt() * c.into();
        // The sum, and that for x^ν (x^−ν Σ)′. Both are to be multiplied by 2^top.
        let (mut sums, mut top) = ([0.0; 2], i64::MIN / 2);
        let (order, two_over_x) = (self.key.zernike().a + 1.0, 2.0 / x.hi);
        let scale = every_other(order, self.weights.len(), x, |k, [j, above], exponent| {
            let (weight, shift) = self.weights[k];
            if exponent + shift > top {
                sums = sums.map(|sum| sum * shrink(top - exponent - shift));
                top = exponent + shift;
            }
            let weight = weight * shrink(exponent + shift - top);
            sums[0] += weight * j;
            sums[1] += weight * (k as f64 * two_over_x * j - above);
        });

        // The quantity is r^m u or its derivative, and dx/dr = c² r / x.
        let halves = quantity.twice_power(self.key);
        let sum = match quantity.derivative {
            false => sums[0],
            true => f64::from(halves) / 2.0 / size.hi * sums[0] + c * c * size.hi / x.hi * sums[1],
        };
        let power = Scaled::from(size.sqrt()).pow(halves as u64);
        let value = Scaled::new(sum.into(), top) * scale * self.normaliser.at(x) * power * self.rim;
        if r < 0.0 && quantity.is_odd(self.key) { -value } else { value }
    }
}

/// `2^exponent` for `exponent ≤ 0`, or zero on underflow.
fn shrink(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).max(0) as u64) << 52)
}
