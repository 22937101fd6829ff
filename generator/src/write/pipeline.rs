//! Solves families across threads and writes them in order, in memory that does not grow with the table.
//!
//! Families are taken a window at a time, and one window is written while the next is solved. A
//! family too large for a window goes to the file as its functions finish.

use std::io::{self, Seek, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

use gpsf_runtime::internal::{Key, OwnedBlock};
use rayon::prelude::*;

use crate::error::Error;
use crate::grid::selection::{Grid, Keep};
use crate::plan::estimate;
use crate::plan::units::Unit;
use crate::solve::family::{Machinery, solve_in_waves};
use crate::solve::range::solve_range;
use crate::solve::spectrum;
use crate::threads::Threads;
use crate::write::encode::{Writer, Written};

/// About how many bytes of families a window holds for each thread, and at most.
const WINDOW: f64 = (2 << 20) as f64;
const LARGEST_WINDOW: f64 = (32 << 20) as f64;

/// Cuts `families` into windows.
fn windows(mut families: &[Key], keep: Keep) -> Vec<&[Key]> {
    let mut windows = Vec::new();
    while !families.is_empty() {
        let mut room = LARGEST_WINDOW.min(WINDOW * rayon::current_num_threads() as f64);
        let fits = |&&key: &&Key| {
            room -= estimate::family_bytes(key, keep);
            room > 0.0
        };
        let len = families.iter().take_while(fits).count().max(1);
        windows.extend(families.split_off(..len));
    }
    windows
}

pub(crate) struct Pipeline<'a> {
    pub grid: &'a Grid,
    /// Names the output in an error of writing.
    pub failed: &'a (dyn Fn(io::Error) -> Error + Sync),
    /// Called when more has reached the file, with all the families that are whole.
    pub wrote: &'a (dyn Fn(&[Written]) -> io::Result<()> + Sync),
    pub progress: &'a (dyn Fn(f64) + Sync),
}

impl Pipeline<'_> {
    pub fn run(
        &self,
        units: &[Unit],
        writer: &mut Writer<impl Write + Seek + Send>,
    ) -> Result<(), Error> {
        let (fixed, ranges) = units.split_at(units.partition_point(|unit| unit.low.is_none()));
        let cost = |units: &[Unit]| {
            units.iter().map(|&unit| estimate::unit_cost(unit, self.grid)).sum::<f64>()
        };
        let fixed_share = if ranges.is_empty() { 1.0 } else { cost(fixed) / cost(units) };
        let keys = Vec::from_iter(fixed.iter().map(|unit| unit.key));
        let progress = |share| (self.progress)(share * fixed_share);
        self.run_fixed(&windows(&keys, self.grid.keep), writer, &progress)?;

        // Each of these keeps every thread busy by itself.
        let range_cost = cost(ranges);
        let mut done = fixed_share;
        for &unit @ Unit { key, low } in ranges {
            let own = (1.0 - fixed_share) * cost(&[unit]) / range_cost;
            let spill = |series: &[f64], share: f64| {
                (self.progress)((done + share * own).min(1.0));
                writer.coefficients(series).map_err(self.failed)
            };
            let range =
                solve_range(key, low.unwrap_or(key.bandlimit), unit.keep(self.grid), spill)?;
            writer.range(range.block()).map_err(self.failed)?;
            self.write(Vec::new(), writer)?;
            done += own;
        }
        Ok(())
    }

    fn run_fixed(
        &self,
        windows: &[&[Key]],
        writer: &mut Writer<impl Write + Seek + Send>,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<(), Error> {
        let expected = |&key: &Key| spectrum::count(key, self.grid.keep);
        let total: usize = windows.iter().copied().flatten().map(expected).sum();
        let done = AtomicUsize::new(0);
        let advance = |functions| {
            let done = done.fetch_add(functions, Ordering::Relaxed) + functions;
            progress((done as f64 / total.max(1) as f64).min(1.0));
        };
        let solve = |key: &Key, spill: &mut dyn FnMut(&mut Vec<f64>) -> Result<(), Error>| {
            let mut after_wave = |functions, coefficients: &mut Vec<f64>| {
                advance(functions);
                spill(coefficients)
            };
            let family = solve_in_waves(
                Machinery::on(Threads::Pool),
                *key,
                self.grid.keep,
                &mut after_wave,
            )?;
            advance(expected(key).saturating_sub(family.len()));
            Ok(family)
        };

        let mut solved = Vec::new();
        for &window in windows {
            solved = if let [key] = window {
                self.write(solved, writer)?;
                vec![solve(key, &mut |coefficients| {
                    writer.coefficients(coefficients).map_err(self.failed)?;
                    coefficients.clear();
                    self.write(Vec::new(), writer)
                })?]
            } else {
                // A task a family, so that no thread is left with a long run of them at the end.
                let families = window.par_iter().with_max_len(1);
                let (written, next) = rayon::join(
                    || self.write(solved, writer),
                    || families.map(|key| solve(key, &mut |_| Ok(()))).collect(),
                );
                written.and(next)?
            };
        }
        self.write(solved, writer)
    }

    fn write(
        &self,
        families: Vec<OwnedBlock>,
        writer: &mut Writer<impl Write + Seek>,
    ) -> Result<(), Error> {
        for family in families {
            writer.family(family.block()).map_err(self.failed)?;
        }
        writer.flush().and_then(|()| (self.wrote)(&writer.families)).map_err(self.failed)
    }
}
