//! Solves one `(D, N)` over a range of bandlimits, splitting panels until each function's fit passes.

use gpsf_runtime::internal::{Key, Panel, RangeBlock};
use rayon::prelude::*;

use crate::error::Error;
use crate::grid::selection::Keep;
use crate::solve::band;
use crate::solve::eigenvector::Solution;
use crate::solve::family::{Machinery, solve_batch, solve_kept};
use crate::solve::locate::LANES;
use crate::solve::operator::Operator;
use crate::solve::range_panel::{self, PanelFit, Snapshot};
use crate::solve::recurrence::Recurrence;
use crate::threads::Threads;

/// A panel narrower than this share of its bandlimit is not split.
const NARROWEST: f64 = 1e-7;

/// All of a range's block but its series.
pub(crate) struct SolvedRange {
    panels: Vec<Panel>,
    recurrence: Recurrence,
}

impl SolvedRange {
    pub fn block(&self) -> RangeBlock<'_> {
        let Recurrence { steps, exponents, plain_steps } = &self.recurrence;
        RangeBlock {
            series: &[],
            panels: &self.panels,
            steps,
            exponents,
            plain_steps: *plain_steps,
        }
    }
}

/// A batch of functions at each of `bandlimits`.
fn samples(key: Key, indices: &[usize], bandlimits: &[f64]) -> Result<Vec<Vec<Snapshot>>, Error> {
    let solve = |&bandlimit: &f64| {
        let mut operator = Operator::new(Key { bandlimit, ..key });
        operator.extend_for(indices[indices.len() - 1]);
        let solutions =
            indices.iter().zip(solve_batch(Machinery::on(Threads::Caller), &operator, indices)?);
        let sample = |(&index, solution): (_, Solution)| Snapshot {
            bandlimit,
            band: band::cut(&operator, index, &solution.h),
            solution,
        };
        Ok(solutions.map(sample).collect())
    };
    bandlimits.par_iter().map(solve).collect()
}

/// The fits that tile `low..high`, for a batch of ascending `indices`. `operator` is that of the whole range's top.
fn tile(
    operator: &Operator,
    indices: &[usize],
    low: f64,
    high: f64,
) -> Result<Vec<PanelFit>, Error> {
    let mut fits = Vec::from_iter(indices.iter().map(|_| None));
    // A logarithm cannot be fitted over a much wider ratio.
    if high <= 5.0 * low {
        let at_nodes = samples(operator.key, indices, &range_panel::nodes(low, high))?;
        fits.par_iter_mut().enumerate().for_each(|(lane, fit)| {
            let samples = Vec::from_iter(at_nodes.iter().map(|samples| &samples[lane]));
            *fit = PanelFit::new(operator, indices[lane], low, high, &samples);
        });
    }

    if fits.iter().any(Option::is_some) {
        for samples in samples(operator.key, indices, &range_panel::checks(low, high))? {
            for (fit, sample) in fits.iter_mut().zip(&samples) {
                fit.take_if(|fit| !fit.passes(operator, sample));
            }
        }
    }

    let left = Vec::from_iter(
        indices.iter().zip(&fits).filter(|(_, fit)| fit.is_none()).map(|(&index, _)| index),
    );
    let mut fits = Vec::from_iter(fits.into_iter().flatten());
    if let Some(index) = left.first() {
        if high - low < NARROWEST * high {
            let Key { dimension, order, .. } = operator.key;
            return Err(Error::Failed(format!(
                "no panel fits D={dimension}, N={order}, n={index} near c={high:?}; \
                 this is an internal error in gpsf"
            )));
        }
        let middle = (low * high).sqrt();
        let (below, above) = rayon::join(
            || tile(operator, &left, low, middle),
            || tile(operator, &left, middle, high),
        );
        fits.extend(below?.into_iter().chain(above?));
    }
    Ok(fits)
}

/// Solves the functions that `keep` takes at the bandlimit of `key`, from there down to `low`.
/// `spill` gets the series as they finish, and the share of the work that is done.
pub(crate) fn solve_range(
    key: Key,
    low: f64,
    keep: Keep,
    mut spill: impl FnMut(&[f64], f64) -> Result<(), Error>,
) -> Result<SolvedRange, Error> {
    let count = match keep {
        Keep::Count(count) => count,
        Keep::MinNu(_) => solve_kept(Machinery::on(Threads::Pool), key, keep)?.len(),
    };

    let mut operator = Operator::new(key);
    let mut panels = Vec::new();
    let mut offset = 0;
    for batch in Vec::from_iter(0..count).chunks(LANES) {
        let last = batch[batch.len() - 1];
        operator.extend_for(last);
        let mut fits = tile(&operator, batch, low, key.bandlimit)?;
        fits.sort_by_key(|fit| (fit.panel.index, fit.panel.low.to_bits()));
        for PanelFit { panel, rows } in fits {
            panels.push(Panel { offset, ..panel });
            offset += rows.len() as u64;
            spill(&rows, (last + 1) as f64 / count as f64)?;
        }
    }
    let steps = panels.iter().map(|panel| panel.first + panel.len).max().unwrap_or(0);
    Ok(SolvedRange { panels, recurrence: Recurrence::new(&operator, steps as usize) })
}
