//! Flammer's normalisation, which SciPy has. The order `m` is the weight `μ`, and the degree `n` is `j + m`.
//!
//! `angular.rs` has the angular function. `waves.rs` and `march.rs` have the radial functions.

mod angular;
mod march;
mod waves;

use std::fmt;

use gpsf_numeric::WaveKind;
use gpsf_runtime::internal::{Classic, Key, MIN_BANDLIMIT, check_length};
use once_cell::race::OnceBox;

use crate::classic::prolate::{by_parity, solve};
use crate::classic::spheroidal::angular::{Angular, AngularNorm};
use crate::classic::spheroidal::march::{AT_THE_POLE, Coordinate};
use crate::classic::spheroidal::waves::Waves;
use crate::error::Error;
use crate::grid::limits::check_spheroidal;
use crate::solve::window::eigenvalues;

/// The prolate spheroidal functions of one order `m` and parameter `c`, for a list of degrees `n`. The normalisations
/// are those of Flammer, and of SciPy's `pro_` functions.
///
/// The degrees share their work, and so do the points of one call. A method writes a row for each degree, with an entry
/// for each point, to `values` and to `slopes`, which gets the derivatives. A result does not depend on the other degrees or points.
///
/// Values and derivatives keep relative precision. One that is too large for f64 is an infinity. The first call of each
/// kind solves and allocates what later calls use.
///
/// ```
/// use gpsf_generator::classic::Spheroidal;
///
/// // The Wronskian of the two kinds is 1 / (c (ξ² − 1)).
/// let modes = Spheroidal::new(1, 1..41, 5.0)?;
/// let [mut r1, mut dr1, mut r2, mut dr2] = [[0.0; 40]; 4];
/// modes.first_kind_into(&[1.5], &mut r1, &mut dr1)?;
/// modes.second_kind_into(&[1.5], &mut r2, &mut dr2)?;
/// assert!((0..40).all(|at| (r1[at] * dr2[at] - dr1[at] * r2[at] - 0.16).abs() < 1e-14));
/// # Ok::<(), gpsf_generator::Error>(())
/// ```
pub struct Spheroidal {
    m: usize,
    c: f64,
    indices: Vec<Classic>,
    /// These take no lock, which a forked child could find held.
    characteristic_values: OnceBox<Vec<f64>>,
    angular: OnceBox<Vec<Angular>>,
    waves: OnceBox<Vec<Waves>>,
}

impl Spheroidal {
    /// It takes `m` up to 200, each `n` from `m` to `m` + 39,999, and `c` from 0 to 10,000.
    pub fn new(m: usize, degrees: impl IntoIterator<Item = usize>, c: f64) -> Result<Self, Error> {
        check_spheroidal(m, m, c)?;
        let indices =
            degrees.into_iter().map(|n| check_spheroidal(m, n, c)).collect::<Result<_, _>>()?;
        let (characteristic_values, angular, waves) = Default::default();
        Ok(Self { m, c, indices, characteristic_values, angular, waves })
    }

    /// The eigenvalue of the spheroidal wave equation for each degree. It is `−χ`, and `n(n + 1)` at `c` = 0.
    pub fn characteristic_values(&self) -> &[f64] {
        self.characteristic_values.get_or_init(|| {
            let mut values = vec![0.0; self.indices.len()];
            for (order, functions) in by_parity(&self.indices) {
                let (indices, positions): (Vec<_>, Vec<_>) = functions.into_iter().unzip();
                for (lambda, at) in
                    eigenvalues(&self.key(order), &indices).into_iter().zip(positions)
                {
                    values[at] = lambda.hi * self.vanishing(self.indices[at]);
                }
            }
            Box::new(values)
        })
    }

    /// The angular functions at `points` in [−1, 1].
    ///
    /// At 0 each has the value of the associated Legendre function `P_n^m`, or its slope if `n − m` is odd, without the
    /// Condon–Shortley sign. That grows as `n^m`, and can be too large for f64.
    pub fn angular_into(
        &self,
        points: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.angular(AngularNorm::Flammer, points, values, slopes)
    }

    /// The same, with the same signs, but scaled so that the integral of each square over [−1, 1] is 1.
    pub fn unit_angular_into(
        &self,
        points: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.angular(AngularNorm::Unit, points, values, slopes)
    }

    /// The radial functions of the first kind, at `points` from 1 to 1e12. For large `ξ` each approaches the spherical Bessel
    /// function `j_n(cξ)`. It is an error if `c` is between 0 and 1e-8.
    pub fn first_kind_into(
        &self,
        points: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.radial(WaveKind::First, points, values, slopes)
    }

    /// Those of the second kind, which approach `y_n(cξ)`. At `ξ` = 1 or `c` = 0, the value is −∞ and the derivative is +∞.
    pub fn second_kind_into(
        &self,
        points: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.radial(WaveKind::Second, points, values, slopes)
    }

    /// Below the least bandlimit, the functions are those at it, which are polynomials to rounding.
    fn key(&self, order: usize) -> Key {
        Key { dimension: 1, bandlimit: self.c.max(MIN_BANDLIMIT), weight: self.m as f64, order }
    }

    /// The eigenvalue and the slope of the ground state vanish as `c²`. This takes them below the least bandlimit.
    fn vanishing(&self, j: Classic) -> f64 {
        if self.m + j.0 == 0 { (self.c / self.key(0).bandlimit).powi(2) } else { 1.0 }
    }

    fn check_outputs(&self, points: &[f64], outputs: [&[f64]; 2]) -> Result<(), Error> {
        let len = self.indices.len().saturating_mul(points.len());
        Ok(outputs.into_iter().try_for_each(|output| check_length(len, output))?)
    }

    fn angular(
        &self,
        norm: AngularNorm,
        points: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.check_outputs(points, [values, slopes])?;
        let functions = self.angular.get_or_try_init(|| {
            let solved = solve(&self.indices, self.key(0).bandlimit, self.m as f64)?;
            Ok::<_, Error>(Box::new(solved.into_iter().map(Angular::new).collect()))
        })?;
        let rows =
            values.chunks_mut(points.len().max(1)).zip(slopes.chunks_mut(points.len().max(1)));
        for ((function, &j), (values, slopes)) in functions.iter().zip(&self.indices).zip(rows) {
            function.fill(norm, self.vanishing(j), points, [values, slopes])?;
        }
        Ok(())
    }

    fn radial(
        &self,
        kind: WaveKind,
        points: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.check_outputs(points, [values, slopes])?;
        Classic::check_radial_coordinates(points)?;
        let mut deliver = |function: usize, point: usize, pair: [f64; 2]| {
            let at = function * points.len() + point;
            [values[at], slopes[at]] = pair;
        };
        if self.c == 0.0 {
            for (function, j) in self.indices.iter().enumerate() {
                let limit = if kind == WaveKind::First {
                    [f64::from(self.m + j.0 == 0), 0.0]
                } else {
                    AT_THE_POLE
                };
                (0..points.len()).for_each(|point| deliver(function, point, limit));
            }
            return Ok(());
        }
        if self.c < MIN_BANDLIMIT {
            return Err(Error::Invalid(format!(
                "c={:e} is past the limit: for a radial function it must be 0, or at least {MIN_BANDLIMIT:e}",
                self.c
            )));
        }
        let all_waves = self.waves.get_or_try_init(|| {
            let [even, odd] = by_parity(&self.indices)
                .map(|(order, functions)| Waves::solve(self.key(order), functions));
            Ok::<_, Error>(Box::new(even?.into_iter().chain(odd?).collect()))
        })?;
        let coordinates = Coordinate::sorted(self.m, points);
        all_waves.iter().for_each(|waves| march::evaluate(waves, kind, &coordinates, &mut deliver));
        Ok(())
    }
}

impl fmt::Debug for Spheroidal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let degrees = Vec::from_iter(self.indices.iter().map(|j| j.0 + self.m));
        f.debug_struct("Spheroidal")
            .field("m", &self.m)
            .field("degrees", &degrees)
            .field("c", &self.c)
            .finish()
    }
}
