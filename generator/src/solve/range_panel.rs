//! Fits one function on one panel of bandlimits, and checks the fit against fresh solves.

use gpsf_numeric::Nodes;
use gpsf_runtime::internal::Panel;

use crate::solve::band::Band;
use crate::solve::eigenvector::Solution;
use crate::solve::operator::Operator;

pub(crate) const NODES: usize = Panel::MAX_ROWS;
const ZEROS: Nodes = Nodes::Zeros(NODES);
/// How many points a fit is checked at: both ends, and every other gap between nodes.
pub(crate) const CHECKS: usize = NODES / 2 + 1;

/// What a fit may miss by in `h`: the sum of what the errors add to `Φ`, over the largest term.
const BAND_TOLERANCE: f64 = 2e-15;
/// Relative, in `χ`.
const CHI_TOLERANCE: f64 = 1e-14;
/// Absolute, in `log₂|γ|` and in `log₂` of the leakage.
const GAMMA_TOLERANCE: f64 = 4e-14;
const LEAKAGE_TOLERANCE: f64 = 1e-10;
/// How much looser the band's tolerance is for `Φ′`.
const SLOPE_ALLOWANCE: f64 = 30.0;
/// This much of an entry of `h` and its neighbours is rounding, which does not add up over the entries.
const ROUNDING: f64 = 6.0 * f64::EPSILON;
/// Rows are dropped from the end while they are below this share of the tolerances.
const NEGLIGIBLE: f64 = 0.05;

/// One function at one bandlimit.
pub(crate) struct Snapshot {
    pub bandlimit: f64,
    pub solution: Solution,
    pub band: Band,
}

fn bandlimit_at(nodes: Nodes, node: usize, low: f64, high: f64) -> f64 {
    (low + (high - low) * nodes.share(node)).clamp(low, high)
}

/// The zeros of `T_NODES`, ascending.
pub(crate) fn nodes(low: f64, high: f64) -> [f64; NODES] {
    std::array::from_fn(|node| bandlimit_at(ZEROS, node, low, high))
}

/// Extremes of the same, where the error is largest.
pub(crate) fn checks(low: f64, high: f64) -> [f64; CHECKS] {
    std::array::from_fn(|node| bandlimit_at(Nodes::Extrema(CHECKS - 1), node, low, high))
}

/// A panel and its rows.
pub(crate) struct PanelFit {
    pub panel: Panel,
    pub rows: Vec<f64>,
}

impl PanelFit {
    /// Interpolates `samples`, which are at the nodes. `None` if the series has not died out by its end.
    pub fn new(
        operator: &Operator,
        index: usize,
        low: f64,
        high: f64,
        samples: &[&Snapshot],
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
        let width = panel.width();
        let mut fit = Self { panel, rows: vec![0.0; NODES * width] };
        fit.rows[..width].copy_from_slice(&columns(&panel, samples[NODES / 2]));
        // The second pass makes up for rounding in the first, and in the nodes themselves.
        fit.correct(samples);
        fit.correct(samples);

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

    /// Adds the series that interpolates what the fit misses at the nodes.
    fn correct(&mut self, samples: &[&Snapshot]) {
        let misses = Vec::from_iter(samples.iter().map(|sample| self.misses(sample)));
        for (node, (sample, misses)) in samples.iter().zip(misses).enumerate() {
            // The polynomials are taken at the rounded bandlimit that was solved, and not at the exact node.
            let terms = self.panel.terms_at(sample.bandlimit);
            for (degree, row) in self.rows.chunks_mut(self.panel.width()).enumerate() {
                let weight = terms[degree] * ZEROS.weight(degree, node);
                row.iter_mut().zip(&misses).for_each(|(entry, miss)| *entry += weight * miss);
            }
        }
    }

    /// The truth less the fit, in each column.
    fn misses(&self, sample: &Snapshot) -> Vec<f64> {
        let mut sums = vec![0.0; self.panel.width()];
        self.panel.sums_at(&self.rows, sample.bandlimit, &mut sums);
        columns(&self.panel, sample).into_iter().zip(sums).map(|(truth, sum)| truth - sum).collect()
    }

    pub fn passes(&self, operator: &Operator, sample: &Snapshot) -> bool {
        excess(operator, &self.panel, sample, &self.misses(sample), 1.0) <= 1.0
    }
}

/// What the columns of a panel hold at one bandlimit.
fn columns(panel: &Panel, sample: &Snapshot) -> Vec<f64> {
    let Solution { chi, gamma, h, log2_leakage, .. } = &sample.solution;
    let band =
        (panel.first..panel.first + panel.len).map(|k| h.get(k as usize).copied().unwrap_or(0.0));
    let size = libm::log2(gamma.mantissa.hi.abs())
        + (gamma.exponent - i64::from(panel.gamma_exponent)) as f64;
    band.chain([chi.hi, size, log2_leakage.unwrap_or(0.0)]).collect()
}

/// The largest ratio of `errors` at a sample to a share of their tolerances. NaN counts as infinite.
fn excess(
    operator: &Operator,
    panel: &Panel,
    sample: &Snapshot,
    errors: &[f64],
    share: f64,
) -> f64 {
    let [band @ .., chi, log2_gamma, log2_leakage] = errors else { return f64::INFINITY };
    let h = |k: usize| sample.solution.h.get(k).map_or(0.0, |h| h.abs());
    // What the errors add to a sum whose term k is weighted, over its largest term.
    let relative = |weight: &dyn Fn(usize) -> f64| {
        let (mut sum, mut height) = (0.0, 0f64);
        for (k, error) in (panel.first as usize..).zip(band) {
            let beyond = error.abs() - share * ROUNDING * h(k).max(h(k + 1));
            sum += if beyond < 0.0 { 0.0 } else { beyond * weight(k) };
            height = height.max(h(k) * weight(k));
        }
        sum / height
    };
    let in_value = relative(&|k| operator.rows[k].peak);
    let in_slope = relative(&|k| operator.rows[k].peak * operator.steepness(k));

    let ratio = |error: f64, tolerance: f64| error.abs() / (share * tolerance);
    let ratios = [
        ratio(in_value.max(in_slope / SLOPE_ALLOWANCE), BAND_TOLERANCE),
        ratio(chi / sample.solution.chi.hi, CHI_TOLERANCE),
        ratio(*log2_gamma, GAMMA_TOLERANCE),
        ratio(*log2_leakage, LEAKAGE_TOLERANCE),
    ];
    ratios.into_iter().max_by(f64::total_cmp).unwrap_or(0.0)
}
