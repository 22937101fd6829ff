//! The series of a field outside the ball. With `p = D/2 + μ` and `j = N + 2k`, the integral equation gives
//!
//! ```text
//! Φ(r) = C / (√c γ) · Σ (−1)^k h_k R_k(1) B_j(cr),        B_j(x) = Γ(p+1) (2/x)^p J_{p+j}(x),        C = μ! (c/2)^(D/2) / Γ(p+1).
//! ```
//!
//! So one sequence of Bessel functions serves every order. Each `B_j` is scaled by a power of two, to the size of `C R_k(1)`,
//! since with a weight or in high dimension either can leave the range of f64.

use alloc::vec::Vec;

use fearless_simd::{f64x8, prelude::*};
use gpsf_numeric::{
    BESSEL_BLOCK, Double, Normaliser, Scaled, bessel_run, plain_power_of_two, power_of_two,
};

use crate::error::Error;
use crate::function::eigenvalues::ExactEigenvalues;
use crate::series::zernike::Zernike;
use crate::span::order::SpanOrder;
use crate::span::slabs::{ABREAST, Slabs};

/// The values of `j` that are served at a time, and the rows that this takes for the orders abreast and for a derivative.
pub(crate) const WINDOW: usize = if cfg!(target_os = "none") { 32 } else { 160 };
pub(crate) const ROWS: usize = WINDOW + ABREAST + 2;

#[derive(Clone)]
pub(crate) struct BesselSeries {
    /// In the layout of the slabs.
    pub coefficients: Vec<f64>,
    pub degree: usize,
    bandlimit: f64,
    lowest: f64,
    normaliser: Normaliser,
    /// The power of two of `B_j`, for each `j / 2`.
    exponents: Vec<i64>,
}

/// `R_k(1)`, from `k` = 0.
fn rim_values(zernike: Zernike) -> impl Iterator<Item = Scaled> {
    (0..).scan(zernike.first_ends(), move |ends, k| {
        let value = ends.rim * Double::from(zernike.norm_squared(k)).sqrt().into();
        *ends = zernike.next_ends(k + 1, *ends);
        Some(value)
    })
}

impl BesselSeries {
    pub fn new(
        orders: &[SpanOrder],
        slabs: &Slabs,
        coefficients: impl Fn(usize) -> f64,
    ) -> Result<Self, Error> {
        let (key, degree) = (orders[0].solved.key, slabs.degree());
        let (c, lowest) = (Double::from(key.bandlimit), key.dimension as f64 / 2.0 + key.weight);
        let normaliser = Normaliser::new(lowest);
        let constant = Normaliser::new(key.weight).at(c) / normaliser.at(c);
        let sizes = rim_values(key.zernike()).map(|rim| (rim * constant).exponent);
        let exponents = Vec::from_iter(sizes.take(degree / 2 + ABREAST + 2));

        let coefficients = slabs.convert(
            orders,
            coefficients,
            |phi| 1.0 / (ExactEigenvalues::of(phi).gamma * c.sqrt().into()).to_f64(),
            |order| {
                let terms = rim_values(order.solved.key.zernike())
                    .zip(&exponents[order.order / 2..])
                    .enumerate();
                Vec::from_iter(terms.take(order.solved.steps.len()).map(|(k, (rim, exponent))| {
                    let term = rim * constant;
                    let size = Scaled { exponent: term.exponent - exponent, ..term }.to_f64();
                    if k.is_multiple_of(2) { size } else { -size }
                }))
            },
        )?;
        Ok(Self { coefficients, degree, bandlimit: key.bandlimit, lowest, normaliser, exponents })
    }

    /// The derivative of `B_j(cr)` is `j B_j / r`, less this times `B_{j+1}`. It is `c`, except for their powers of two.
    #[inline(always)]
    pub fn pull_of_the_next(&self, j: usize) -> f64 {
        self.bandlimit * plain_power_of_two(self.exponents[j / 2] - self.exponents[j.div_ceil(2)])
    }

    /// Writes `B_j(cr)` for the window that starts at the even `j = first`. It gives the number of rows that the window has,
    /// and writes one more, which a derivative needs.
    #[inline(never)]
    pub fn window<S: Simd>(&self, first: usize, r: f64x8<S>, rows: &mut [f64x8<S>; ROWS]) -> usize {
        let (simd, len) = (r.simd, WINDOW.min(self.degree - first) + ABREAST);
        simd.vectorize(
            #[inline(always)]
            || {
                // Spare lanes repeat the last point.
                let used = 1 + (1..8).rfind(|&lane| r[lane] != r[lane - 1]).unwrap_or(0);
                let x = Double::exact(r) * Double::splat(simd, self.bandlimit.into());
                let (rows, mut exponents) = (&mut rows[..=len], [r; ROWS.div_ceil(BESSEL_BLOCK)]);
                let scale = bessel_run(self.lowest + first as f64, (x, used), rows, &mut exponents)
                    * self.normaliser.in_lanes(x);
                for (row, value) in rows.iter_mut().enumerate() {
                    let exponent = exponents[row / BESSEL_BLOCK]
                        + scale.exponent
                        + self.exponents[(first + row) / 2] as f64;
                    // A value may be far from 1, so a single power of two could underflow where the product does not.
                    let half = (exponent * 0.5).floor();
                    *value = *value
                        * scale.mantissa
                        * power_of_two(half)
                        * power_of_two(exponent - half);
                }
            },
        );
        len
    }
}
