//! Solves families across threads and writes them in order, in memory that does not grow with the table.
//!
//! Families are taken a window at a time, and one window is written while the next is solved. A
//! family too large for a window goes to the file as its functions finish.

use std::io::{self, Seek, Write};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::Level;
use gpsf_runtime::internal::Key;
use rayon::prelude::*;

use crate::error::Error;
use crate::grid::selection::{Grid, Keep};
use crate::plan::estimate;
use crate::plan::units::Unit;
use crate::solve::family::{SolvedFamily, solve_in_waves};
use crate::solve::range::solve_range;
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
    /// The name of the output, for errors.
    pub path: &'a Path,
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
        let (mut done, total) =
            if ranges.is_empty() { (1.0, 1.0) } else { (cost(fixed), cost(units)) };
        let keys = Vec::from_iter(fixed.iter().map(|unit| unit.key));
        self.run_fixed(&windows(&keys, self.grid.keep), writer, &|share| {
            (self.progress)(share * done / total)
        })?;
        // Each of these keeps every thread busy by itself.
        for &unit @ Unit { key, low } in ranges {
            let own = cost(&[unit]);
            let range = solve_range(
                key,
                low.unwrap_or(key.bandlimit),
                self.grid.keep_for(true),
                |series, share| {
                    (self.progress)(((done + share * own) / total).min(1.0));
                    writer.coefficients(series).map_err(Error::io(self.path))
                },
            )?;
            writer.range(range.block()).map_err(Error::io(self.path))?;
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
        let expected = |&key: &Key| estimate::count(key, self.grid.keep);
        let (total, done) =
            (windows.iter().copied().flatten().map(expected).sum::<usize>(), AtomicUsize::new(0));
        let advance = |functions| {
            let done = done.fetch_add(functions, Ordering::Relaxed) + functions;
            progress((done as f64 / total.max(1) as f64).min(1.0));
        };
        let solve = |key: &Key, spill: &mut dyn FnMut(&mut Vec<f64>) -> Result<(), Error>| {
            let family = solve_in_waves(
                Level::new(),
                *key,
                self.grid.keep,
                &mut |functions, coefficients| {
                    advance(functions);
                    spill(coefficients)
                },
            )?;
            advance(expected(key).saturating_sub(family.len()));
            Ok(family)
        };

        let mut solved = Vec::new();
        for &window in windows {
            solved = if let [key] = window {
                self.write(solved, writer)?;
                vec![solve(key, &mut |coefficients| {
                    writer.coefficients(coefficients).map_err(Error::io(self.path))?;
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
        families: Vec<SolvedFamily>,
        writer: &mut Writer<impl Write + Seek>,
    ) -> Result<(), Error> {
        for family in families {
            writer.family(family.block()).map_err(Error::io(self.path))?;
        }
        writer.flush().and_then(|()| (self.wrote)(&writer.families)).map_err(Error::io(self.path))
    }
}
