//! The series of a field outside the ball. With `p = D/2 + μ` and `j = N + 2k`, the integral equation gives
//!
//! ```text
//! Φ(r) = C / (√c γ) · Σ (−1)^k h_k R_k(1) B_j(cr),        B_j(x) = Γ(p+1) (2/x)^p J_{p+j}(x),        C = μ! (c/2)^(D/2) / Γ(p+1).
//! ```
//!
//! So one sequence of Bessel functions serves every order. Each `B_j` is scaled by a power of two, to the size of `C R_k(1)`,
//! since with a weight or in high dimension either can leave the range of f64.

use alloc::vec::Vec;

use gpsf_numeric::{Double, Normaliser, Scaled, every_other, plain_power_of_two};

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

    /// Gives `put` each row of the window that starts at the even `j = first`, with `B_j(cr)` there and 0.
    /// For a gradient it gives that over `r`, and its derivative in `r`.
    #[inline]
    pub fn window(
        &self,
        first: usize,
        r: f64,
        is_gradient: bool,
        mut put: impl FnMut(usize, f64, f64),
    ) {
        let (x, len) =
            (Double::from(self.bandlimit) * r.into(), WINDOW.min(self.degree - first) + ABREAST);
        let mut pairs = [([0.0; 2], 0); ROWS / 2];
        let scale =
            every_other(self.lowest + first as f64, len / 2 + 1, x, |at, pair, exponent| {
                pairs[at] = (pair, exponent)
            });
        let Scaled { mantissa, exponent: shift } = scale * self.normaliser.at(x);
        let inverse = 1.0 / r;
        for row in 0..len {
            let shift = shift + self.exponents[(first + row) / 2];
            let at = |row: usize| {
                let (pair, exponent) = pairs[row / 2];
                pair[row % 2] * mantissa.hi * plain_power_of_two(exponent + shift)
            };
            let (value, j) = (at(row), (first + row) as f64);
            if is_gradient {
                put(row, value * inverse, j * inverse * value - self.bandlimit * at(row + 1));
            } else {
                put(row, value, 0.0);
            }
        }
    }
}
