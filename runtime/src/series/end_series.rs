//! The Taylor series of `u = Φ / r^N` about the origin or the rim, from its differential equation in `t = r²`:
//!
//! ```text
//! t(1−t) u″ + ((a+1) − (a+μ+2)t) u′ + (λ − c²t/4) u = 0,        λ = (−χ − κ₀) / 4.
//! ```
//!
//! At an end the first factor vanishes, so the value of `u` there settles the whole series. With `u = Σ u_j d^j`, where
//! `d` is `t` less its value at the end, and `V` the factor of `u` at the end:
//!
//! ```text
//!  (j+1) (j + a + 1) u_{j+1} = (j(j+a+μ+1) − V) u_j + (c²/4) u_{j−1}        at the origin,
//! −(j+1) (j + μ + 1) u_{j+1} = the same                                     at the rim.
//! ```

use crate::series::recurrence::End;
use crate::series::zernike::Zernike;

/// `u` and its derivatives in `t`.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the names say it")]
pub struct Local<V = f64> {
    pub u: V,
    pub slope: V,
    pub curvature: V,
}

/// The solution that is smooth at one end.
#[derive(Clone, Copy)]
pub(crate) struct EndSeries {
    pub end: End,
    pub zernike: Zernike,
    /// `c²/4`.
    pub quarter: f64,
    /// `V`. Its terms cancel, so the caller finds it in double-double.
    pub potential: f64,
    /// `u` at the end.
    pub value: f64,
}

impl EndSeries {
    /// The sum up to the power `degree`, at a radius in [0, 1].
    #[inline]
    pub fn at(&self, r: f64, degree: u8) -> Local {
        // (r−1)(r+1), not r²−1: keeps relative precision near the rim.
        let d = if self.end == End::Origin { r * r } else { (r - 1.0) * (r + 1.0) };
        self.at_distance(d, degree)
    }

    /// The same at a given `d`.
    #[inline]
    pub fn at_distance(&self, d: f64, degree: u8) -> Local {
        let Self { zernike: Zernike { a, mu }, quarter, potential, value, .. } = *self;
        // The factor of u_{j+1} is (j+1)(tilt · j + drift).
        let (tilt, drift) = match self.end {
            End::Origin => (1.0, a + 1.0),
            End::Rim => (-1.0, -(mu + 1.0)),
        };
        // `this` is u_j d^(j−1), and `last` is u_{j−1} d^(j−1).
        let first = -potential * value / drift;
        let (mut this, mut last) = (first, value);
        let (mut rise, mut slope, mut curvature) = (0.0, 0.0, 0.0);
        for j in (1..degree).map(f64::from) {
            let behind = (potential - j * (j + (a + mu + 1.0))) * this - quarter * last;
            let next = behind * (-1.0 / ((tilt * j + drift) * (j + 1.0)));
            (this, last) = (next * d, this * d);
            rise += this;
            slope += (j + 1.0) * this;
            curvature += j * (j + 1.0) * next;
        }
        Local { u: value + d * (first + rise), slope: first + slope, curvature }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_a_bandlimit_both_ends_give_the_zernike_polynomial() {
        // For a = 0, c = 0 and λ = 6, the solution is 6t² − 6t + 1.
        for end in [End::Origin, End::Rim] {
            let zernike = Zernike { a: 0.0, mu: 0.0 };
            let series = EndSeries { end, zernike, quarter: 0.0, potential: 6.0, value: 1.0 };
            let Local { u, slope, curvature } = series.at(0.5, 10);
            assert_eq!([u, slope, curvature], [-0.125, -3.0, 12.0]);
        }
    }
}
