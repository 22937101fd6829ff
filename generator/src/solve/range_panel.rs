//! Fits one function on one panel of bandlimits, and checks the fit against fresh solves.

use std::f64::consts::PI;

use gpsf_runtime::internal::format::Panel;
use gpsf_runtime::internal::{chebyshev_sums, chebyshev_terms};

use crate::solve::band::Band;
use crate::solve::eigenvector::Solution;
use crate::solve::operator::Operator;

pub(crate) const NODES: usize = Panel::MAX_ROWS;
/// How many points a fit is checked at: both ends, and every other gap between nodes.
pub(crate) const CHECKS: usize = NODES / 2 + 1;

/// What a fit may miss by. In `h` it is the sum of what the errors add to `Φ`, over the largest
/// term; then relative in `χ`, and absolute in the two logarithms.
const TOLERANCES: [f64; 1 + Panel::SCALARS] = [2e-15, 1e-14, 4e-14, 1e-10];
/// How much looser the same is for `Φ′`.
const SLOPE_ALLOWANCE: f64 = 30.0;
/// This much of an entry of `h` and its neighbours is rounding, which does not add up over the entries.
const ROUNDING: f64 = 6.0 * f64::EPSILON;
/// Rows are dropped from the end while they are below this share of the tolerances.
const NEGLIGIBLE: f64 = 0.05;

/// One function at one bandlimit.
pub(crate) struct Sample {
    pub bandlimit: f64,
    pub solution: Solution,
    pub band: Band,
}

fn point(low: f64, high: f64, angle: f64) -> f64 {
    (low + (high - low) * (1.0 - libm::cos(angle)) / 2.0).clamp(low, high)
}

/// The zeros of `T_NODES`, ascending.
pub(crate) fn nodes(low: f64, high: f64) -> [f64; NODES] {
    std::array::from_fn(|at| point(low, high, PI * (at as f64 + 0.5) / NODES as f64))
}

/// Extremes of the same, where the error is largest.
pub(crate) fn checks(low: f64, high: f64) -> [f64; CHECKS] {
    std::array::from_fn(|at| point(low, high, PI * at as f64 / (CHECKS - 1) as f64))
}

/// A panel and its rows.
pub(crate) struct Fit {
    pub panel: Panel,
    pub rows: Vec<f64>,
}

impl Fit {
    /// Interpolates `samples`, which are at the nodes. `None` if the series has not died out by its end.
    pub fn new(
        operator: &Operator,
        index: usize,
        (low, high): (f64, f64),
        samples: &[&Sample],
    ) -> Option<Self> {
        let largest =
            |end: fn(&Band) -> usize| samples.iter().map(|sample| end(&sample.band)).max();
        let first = samples.iter().map(|sample| sample.band.stored.start).min()?;
        let panel = Panel {
            low,
            high,
            offset: 0,
            rows: NODES as u32,
            index: index as u32,
            first: first as u32,
            len: (largest(|band| band.stored.end)? - first) as u32,
            value_len: (largest(|band| band.value_end)? - first) as u32,
            gamma_exponent: samples[NODES / 2].solution.gamma.exponent as i32,
        };
        let (width, mut fit) =
            (panel.width(), Self { panel, rows: vec![0.0; NODES * panel.width()] });
        // The second pass makes up for rounding in the first, and in the nodes themselves.
        fit.rows[..width].copy_from_slice(&columns(&panel, samples[NODES / 2]));
        for _ in 0..2 {
            let misses = Vec::from_iter(samples.iter().map(|sample| fit.misses(sample)));
            for (sample, misses) in samples.iter().zip(misses) {
                let terms = chebyshev_terms(panel.argument(sample.bandlimit));
                for (degree, row) in fit.rows.chunks_mut(width).enumerate() {
                    let weight = terms[degree] * if degree == 0 { 1.0 } else { 2.0 } / NODES as f64;
                    row.iter_mut().zip(&misses).for_each(|(entry, miss)| *entry += weight * miss);
                }
            }
        }
        let is_within = |row: &[f64], share: f64| {
            [0, NODES - 1]
                .iter()
                .all(|&end| excess(operator, &panel, samples[end], row, share) <= 1.0)
        };
        if !fit.rows.chunks(width).rev().take(2).all(|row| is_within(row, 1.0)) {
            return None;
        }
        let kept = fit
            .rows
            .chunks(width)
            .rposition(|row| !is_within(row, NEGLIGIBLE))
            .map_or(1, |last| last + 1);
        fit.rows.truncate(kept * width);
        fit.panel.rows = kept as u32;
        Some(fit)
    }

    /// The truth less the fit, in each column.
    fn misses(&self, sample: &Sample) -> Vec<f64> {
        let mut sums = vec![0.0; self.panel.width()];
        chebyshev_sums(&self.rows, self.panel.argument(sample.bandlimit), &mut sums);
        columns(&self.panel, sample).into_iter().zip(sums).map(|(truth, sum)| truth - sum).collect()
    }

    pub fn passes(&self, operator: &Operator, sample: &Sample) -> bool {
        excess(operator, &self.panel, sample, &self.misses(sample), 1.0) <= 1.0
    }
}

/// What the columns of a panel hold at one bandlimit.
fn columns(panel: &Panel, sample: &Sample) -> Vec<f64> {
    let Solution { chi, gamma, h, log2_leakage, .. } = &sample.solution;
    let band =
        (panel.first..panel.first + panel.len).map(|k| h.get(k as usize).copied().unwrap_or(0.0));
    let size = libm::log2(gamma.mantissa.hi.abs())
        + (gamma.exponent - i64::from(panel.gamma_exponent)) as f64;
    band.chain([chi.hi, size, *log2_leakage]).collect()
}

/// The largest ratio of `errors` at a sample to a share of their tolerances. NaN counts as infinite.
fn excess(operator: &Operator, panel: &Panel, sample: &Sample, errors: &[f64], share: f64) -> f64 {
    let (band, scalars) = errors.split_at(panel.len as usize);
    let h = |k: usize| sample.solution.h.get(k).map_or(0.0, |h| h.abs());
    // For Φ and for Φ′.
    let (mut sums, mut heights) = ([0.0; 2], [0f64; 2]);
    for (k, error) in (panel.first as usize..).zip(band) {
        let beyond = error.abs() - share * ROUNDING * h(k).max(h(k + 1));
        let peak = operator.rows[k].peak;
        for (at, weight) in [peak, peak * operator.steepness(k)].into_iter().enumerate() {
            sums[at] += if beyond < 0.0 { 0.0 } else { beyond * weight };
            heights[at] = heights[at].max(h(k) * weight);
        }
    }
    let band = (sums[0] / heights[0]).max(sums[1] / heights[1] / SLOPE_ALLOWANCE);
    let errors = [band, scalars[0] / sample.solution.chi.hi, scalars[1], scalars[2]];
    let ratios = errors
        .into_iter()
        .zip(TOLERANCES)
        .map(|(error, tolerance)| error.abs() / (share * tolerance));
    ratios.max_by(f64::total_cmp).unwrap_or(0.0)
}
