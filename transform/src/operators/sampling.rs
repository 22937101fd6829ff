//! Turns radial filters into weights at a fixed set of radii.
//!
//! With `H(r) = h(cr/R)`, a filter's matrix needs `∫₀¹ (H(r) − H(1)) p(r) r^(D−1) dr` for products `p` of two radial
//! functions. Those are polynomials in `r²`, so their values at Chebyshev nodes settle them, and the integral is a
//! weighted sum of those values. The weights are integrals of `H` against the nodes' Lagrange polynomials. They are
//! taken on panels, which are halved wherever `H` is not yet resolved, as at a jump.

use std::f64::consts::{FRAC_PI_2, PI};
use std::fmt;

use gpsf_numeric::{Nodes, largest, zeros};
use gpsf_runtime::internal::SpanExt;
use ndarray::{Array2, ArrayView2, s};

use crate::algebra::memory::zero_array;
use crate::algebra::number::Scalar;
use crate::algebra::product::{accumulate, product};
use crate::error::Error;
use crate::functions::Functions;
use crate::polar::axis::quarter_angles;

/// The intervals of a panel's Clenshaw–Curtis rule. Half of its degree is for `H`, and half for the polynomial.
const INTERVALS: usize = 48;
const POINTS: usize = INTERVALS + 1;
/// The phase that the polynomial may go through on a panel.
const PHASE: f64 = 14.0;
/// The panels that are sampled in one call, and in all.
const CALL: usize = 16;
const MAX_PANELS: usize = 12_000;
/// A roughness below this that halving does not lessen is the rounding of the filter itself, as in f32.
const NOISE: f64 = 1e-6;
const LEAST_TOLERANCE: f64 = 1e-13;

/// One radial filter or several, as [`GridBasis::sample_filters`](crate::GridBasis::sample_filters) has prepared them.
#[derive(Clone)]
pub struct Filter {
    /// What it was made for: the samples of an item, and the bits of `c` and of the truncation.
    pub(crate) basis: (usize, u64, u64),
    /// `H(1)` of each, and a row of weights.
    pub(crate) edges: Vec<f64>,
    pub(crate) weights: Array2<f64>,
}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Filter").field("count", &self.edges.len()).finish_non_exhaustive()
    }
}

impl Functions {
    pub fn identity(&self) -> (usize, u64, u64) {
        (self.samples(), self.bandlimit.to_bits(), self.truncation.to_bits())
    }

    /// The radii of a filter's weights.
    pub fn filter_radii(&self) -> Vec<f64> {
        quarter_angles(self.span.degree(f64::NEGLIGIBLE) + 1).map(f64::sin).collect()
    }
}

/// An interval of `ϑ`, where `r = sin ϑ`.
#[derive(Clone, Copy)]
struct Interval {
    start: f64,
    width: f64,
    /// That of the panel that it is a half of.
    parent_roughness: f64,
}

/// What every panel shares.
struct PanelRule {
    /// From 0 to 1, both included.
    shares: Vec<f64>,
    weights: Vec<f64>,
    /// From values to the upper half of their Chebyshev series, with a column for each term.
    upper_terms: Array2<f64>,
}

impl PanelRule {
    fn new() -> Self {
        let nodes = Nodes::Extrema(INTERVALS);
        // Over [0, 1], T_k(1 − 2s) has the integral 1 / (1 − k²) for an even k, and 0 for an odd one.
        let weight = |point| {
            let integral = |k: usize| nodes.to_series(k, point) / (1.0 - (k * k) as f64);
            (0..=INTERVALS).step_by(2).map(integral).sum()
        };
        let upper_term = |(point, from_top)| nodes.to_series(INTERVALS - from_top, point);
        Self {
            shares: (0..POINTS).map(|point| nodes.share(point)).collect(),
            weights: (0..POINTS).map(weight).collect(),
            upper_terms: Array2::from_shape_fn((POINTS, INTERVALS / 2), upper_term),
        }
    }

    fn angles(&self, panel: Interval) -> impl Iterator<Item = f64> {
        self.shares.iter().map(move |share| panel.start + panel.width * share)
    }
}

/// The function that gives the filters: from frequencies to a row of values for each.
pub(crate) type Evaluate<'a> = dyn FnMut(&[f64], &mut [f64]) -> Result<(), Error> + 'a;

struct Sampler<'a> {
    functions: &'a Functions,
    evaluate: &'a mut Evaluate<'a>,
    rule: PanelRule,
    radii: Vec<f64>,
    /// Those of the barycentric formula in `r²`.
    node_weights: Vec<f64>,
    filter: Filter,
    /// The largest size of each filter so far.
    sizes: Vec<f64>,
}

pub(crate) fn sample(
    functions: &Functions,
    count: usize,
    tolerance: f64,
    evaluate: &mut Evaluate<'_>,
) -> Result<Filter, Error> {
    if !(LEAST_TOLERANCE..1.0).contains(&tolerance) {
        return Err(Error::Invalid(format!(
            "the tolerance is {tolerance:e}; it must be at least {LEAST_TOLERANCE:e}, and below 1"
        )));
    }
    let radii = functions.filter_radii();
    let signs = [1.0, -1.0].into_iter().cycle();
    let node_weights = quarter_angles(radii.len())
        .zip(signs)
        .map(|(angle, sign)| sign * (2.0 * angle).sin())
        .collect();
    let filter = Filter {
        basis: functions.identity(),
        edges: Vec::new(),
        weights: zero_array((count, radii.len()))?,
    };
    let mut sampler = Sampler {
        functions,
        evaluate,
        rule: PanelRule::new(),
        radii,
        node_weights,
        filter,
        sizes: vec![f64::MIN_POSITIVE; count],
    };
    sampler.filter.edges = sampler.values(&[FRAC_PI_2])?.into_iter().collect();

    let first_count = (PI * (sampler.radii.len() + 2) as f64 / PHASE) as usize + 1;
    let first_width = FRAC_PI_2 / first_count as f64;
    let mut panels = Vec::from_iter((0..first_count).map(|at| Interval {
        start: at as f64 * first_width,
        width: first_width,
        parent_roughness: f64::INFINITY,
    }));
    // The sizes must be known before any panel is judged by them.
    sampler.values(&Vec::from_iter(panels.iter().map(|panel| panel.start)))?;

    let mut sampled = 0;
    while !panels.is_empty() {
        sampled += panels.len();
        if sampled > MAX_PANELS {
            let frequency = sampler.frequency(panels[0].start);
            return Err(Error::Invalid(format!(
                "the filter is not resolved to {tolerance:e} by {} samples: from {frequency:.4} radians a pixel it oscillates \
                 too fast, or has too many jumps; damp it there, or give a larger tolerance",
                MAX_PANELS * POINTS
            )));
        }
        let halves = panels.chunks(CALL).map(|panels| sampler.add(panels, tolerance * first_width));
        panels = halves.collect::<Result<Vec<_>, _>>()?.concat();
    }
    Ok(sampler.filter)
}

impl Sampler<'_> {
    /// Never exactly 0, where many a formula is 0/0.
    fn frequency(&self, angle: f64) -> f64 {
        angle.sin().max(1e-100) * self.functions.bandlimit / self.functions.radius() as f64
    }

    /// A row for each filter.
    fn values(&mut self, angles: &[f64]) -> Result<Array2<f64>, Error> {
        let frequencies = Vec::from_iter(angles.iter().map(|&angle| self.frequency(angle)));
        let mut values = zeros(self.sizes.len() * angles.len())?;
        (self.evaluate)(&frequencies, &mut values)?;
        if let Some(at) = values.iter().position(|value: &f64| !value.is_finite()) {
            let (filter, frequency) = (at / angles.len(), frequencies[at % angles.len()]);
            return Err(Error::Invalid(format!(
                "filter {filter} is {} at {frequency:?} radians a pixel",
                values[at]
            )));
        }
        for (size, row) in self.sizes.iter_mut().zip(values.chunks(angles.len())) {
            *size = row.iter().fold(*size, |size, value| size.max(value.abs()));
        }
        Array2::from_shape_vec((self.sizes.len(), angles.len()), values).map_err(Error::failed)
    }

    /// Adds the integrals over those panels that are resolved, and returns the halves of the others.
    fn add(&mut self, panels: &[Interval], allowed: f64) -> Result<Vec<Interval>, Error> {
        let angles = Vec::from_iter(panels.iter().flat_map(|&panel| self.rule.angles(panel)));
        let mut values = self.values(&angles)?;
        for (mut row, &edge) in values.rows_mut().into_iter().zip(&self.filter.edges) {
            row -= edge;
        }
        let mut halves = Vec::new();
        for (at, &panel) in panels.iter().enumerate() {
            let values = values.slice(s![.., at * POINTS..(at + 1) * POINTS]);
            let roughness = self.roughness(values);
            let is_noise = roughness < NOISE && roughness > 0.7 * panel.parent_roughness;
            if roughness * panel.width <= allowed || is_noise {
                accumulate(values, self.lagrange(panel).view(), self.filter.weights.view_mut());
            } else {
                let half =
                    Interval { width: panel.width / 2.0, parent_roughness: roughness, ..panel };
                halves.extend([half, Interval { start: half.start + half.width, ..half }]);
            }
        }
        Ok(halves)
    }

    /// The largest of the upper Chebyshev terms of any filter, over its size.
    fn roughness(&self, values: ArrayView2<'_, f64>) -> f64 {
        let terms = product(values, self.rule.upper_terms.view());
        let by_filter = terms.rows().into_iter().zip(&self.sizes);
        largest(by_filter.map(|(terms, size)| largest(terms.iter().copied()) / size))
    }

    /// For each point of a panel: each node's Lagrange polynomial there, times the point's weight in `r^(D−1) dr`.
    fn lagrange(&self, panel: Interval) -> Array2<f64> {
        let mut matrix = Array2::zeros((POINTS, self.radii.len()));
        for ((mut row, angle), weight) in
            matrix.rows_mut().into_iter().zip(self.rule.angles(panel)).zip(&self.rule.weights)
        {
            let (r, slope) = angle.sin_cos();
            for ((entry, node), weight) in row.iter_mut().zip(&self.radii).zip(&self.node_weights) {
                // At a node itself, that one term is all that counts.
                *entry = weight / ((r - node) * (r + node) + 1e-200);
            }
            row *=
                weight * panel.width * slope * r.powi(self.functions.shape.dimension() as i32 - 1)
                    / row.sum();
        }
        matrix
    }
}
