//! The error of a half rule on the mean of a plane wave over the sphere.
//!
//! That mean is a multiple of `J_a(kr) / (kr)^a`, and its integral is the same function of order `a + 1`, over `D`. There are
//! about `c²/2` pairs of a frequency and a node, so most values come from a table of polynomials.

use gpsf_numeric::{
    ChebyshevKind, Double, Interpolator, Nodes, Normaliser, bessel, largest, monomials,
};

use crate::error::Error;
use crate::quadrature::request::RuleRequest;

/// The error oscillates in `k` with a period of at least 2π. This many samples a unit find its peaks.
const SAMPLES: f64 = 3.0;
/// With this many terms, a polynomial holds a wave to rounding over a unit of its argument.
const TERMS: usize = 14;
/// Below this argument a wave is large and changes slowly, so a table's rounding would add up over the nodes.
const TABLE_START: usize = 8;
/// For fewer nodes the table would take longer to make than it saves.
const FEWEST_FOR_TABLE: usize = 32;

/// The mean of a wave of one Bessel order, which is 1 at the origin.
struct Wave {
    order: f64,
    normaliser: Normaliser,
}

impl Wave {
    fn new(order: f64) -> Self {
        Self { order, normaliser: Normaliser::new(order) }
    }

    fn at(&self, x: Double) -> Double {
        if x.hi == 0.0 {
            1.0.into()
        } else {
            (bessel(self.order, x) * self.normaliser.at(x)).plain()
        }
    }

    /// Its polynomial from `x = start` to `start + 1`, in an argument from −1 to 1.
    fn polynomial(&self, interpolator: &Interpolator, start: usize) -> [f64; TERMS] {
        let middle = Double::from(start as f64 + 0.5);
        let sample = |node| self.at(middle + (Nodes::Zeros(TERMS).point(node) / 2.0).into()).hi;
        let samples: [f64; TERMS] = std::array::from_fn(sample);
        let series: [f64; TERMS] =
            std::array::from_fn(|degree| interpolator.coefficient(&samples, degree));
        let powers = monomials(&series, ChebyshevKind::First);
        std::array::from_fn(|power| powers[power])
    }
}

/// `Σ w_i wave(k r_i)` from the table, for a `k` that is an f32, and nodes that put `k r` past the table's start.
fn tabulated_sum(table: &[[f64; TERMS]], k: f64, nodes: &[f64], weights: &[f64]) -> Double {
    let term = |(&r, w): (&f64, &f64)| {
        // The product of two f32 is exact, so the argument keeps the digits of its fraction.
        let head = f64::from(r as f32);
        let cell = (k * head) as u32;
        let z = 2.0 * ((k * head - f64::from(cell)) + k * (r - head)) - 1.0;
        let pairs = table[cell as usize].as_chunks::<2>().0.iter();
        let [even, odd] = pairs.rfold([0.0; 2], |[even, odd], pair| {
            [even * (z * z) + pair[0], odd * (z * z) + pair[1]]
        });
        w * (even + z * odd)
    };
    let parts = nodes
        .chunks(32)
        .zip(weights.chunks(32))
        .map(|(nodes, weights)| nodes.iter().zip(weights).map(term).sum::<f64>());
    parts.fold(Double::default(), |sum, part| sum + part.into())
}

/// The largest error over the band. The nodes ascend.
pub(crate) fn measure(
    request: &RuleRequest<'_>,
    nodes: &[f64],
    weights: &[f64],
) -> Result<f64, Error> {
    let RuleRequest { dimension, bandlimit, threads, .. } = *request;
    let order = request.key().zernike().a;
    let (wave, integral) = (Wave::new(order), Wave::new(order + 1.0));
    let cells = if nodes.len() < FEWEST_FOR_TABLE { 0 } else { bandlimit as usize + 1 };
    let interpolator = Interpolator::new(Nodes::Zeros(TERMS));
    let table = threads.map(cells, &|start| wave.polynomial(&interpolator, start));

    let samples = (SAMPLES * bandlimit) as usize + 8;
    let error = |at: usize| {
        request.go_on()?;
        // The lowest stands for zero. The highest, where the error is often largest, must not be rounded.
        let mut k = bandlimit * (at as f64 / samples as f64).max(1e-12);
        let mut direct = nodes.len();
        if cells > 0 && at < samples {
            k = f64::from(k as f32);
            direct = nodes.partition_point(|r| k * r < TABLE_START as f64);
        }
        let terms = nodes[..direct]
            .iter()
            .zip(weights)
            .map(|(&r, &w)| wave.at(Double::from(k) * r.into()) * w.into());
        let sum =
            terms.fold(-integral.at(k.into()) / (dimension as f64).into(), |sum, term| sum + term);
        Ok((sum + tabulated_sum(&table, k, &nodes[direct..], &weights[direct..])).hi.abs())
    };
    let errors: Result<Vec<f64>, Error> = threads.map(samples + 1, &error).into_iter().collect();
    errors.map(largest)
}
