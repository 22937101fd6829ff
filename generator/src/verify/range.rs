//! Checks a range against fresh solves.

use gpsf_numeric::{Scaled, largest};
use gpsf_runtime::Radial;
use gpsf_runtime::internal::{ExactEigenvalues, Panel, RadialExt, RangeFamily};
use rayon::prelude::*;

use crate::error::Error;
use crate::solve::solver::Solver;
use crate::verify::report::{Check, Report, place, promised_samples};

/// Checks each panel of a range, at a bandlimit that the generator did not look at.
pub fn verify_range(family: RangeFamily<'_>) -> Result<Report, Error> {
    let (dimension, order) = (family.entry.dimension as usize, family.entry.order as usize);
    let check = |panel: &Panel| {
        let (index, bandlimit) = (panel.index as usize, panel.low + 0.3 * (panel.high - panel.low));
        let range = family.function(index).map_err(Error::failed)?;
        let mut buffer = vec![0.0; range.buffer_len()];
        let phi = range.at(bandlimit, &mut buffer).map_err(Error::failed)?;
        let solved =
            Solver::new(dimension, bandlimit).weight(family.entry.weight()).radial(order, index)?;
        let mut report = Report::default();
        report.record(Check::Range, distance(&phi, &solved.view()), || place(&phi))?;
        Ok(report)
    };
    let reports: Vec<_> = family.block.panels.par_iter().map(check).collect();
    reports
        .into_iter()
        .try_fold(Report::default(), |total, report: Result<_, Error>| Ok(total.join(report?)))
}

/// The distance of an interpolated function from a solved one, over the promise for a range.
fn distance(phi: &Radial<'_>, truth: &Radial<'_>) -> f64 {
    let [values, truths] = [phi, truth].map(promised_samples);
    let budget = (2.0 * phi.key().error_budget(phi.index())).max(1e-13);
    let value = largest(values.iter().zip(truths).map(|(x, y)| x - y)) / largest(truths).max(1.0);
    let [ours, theirs] = [phi, truth].map(ExactEigenvalues::of);
    let relative = |x: Scaled, y: Scaled| (x / y).to_f64() - 1.0;
    let leakage = if phi.weight() == 0.0 { relative(ours.leakage, theirs.leakage) } else { 0.0 };
    let chi = phi.eigenvalues().chi() / truth.eigenvalues().chi() - 1.0;
    largest([
        value / budget,
        chi / 1e-13,
        relative(ours.gamma, theirs.gamma) / 1e-13,
        leakage / 1e-9,
    ])
}
