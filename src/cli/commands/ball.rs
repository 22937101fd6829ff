//! `gpsf ball`.

use anyhow::{Result, bail};
use gpsf::{Extended, Harmonics, Radial};
use gpsf_runtime::internal::Side;
use gpsf_runtime::internal::limits::MAX_HARMONICS;

use crate::arguments::Ball;
use crate::commands::eval::chunk_len;
use crate::input::domain::Domain;
use crate::input::points::Points;
use crate::messages::usage;
use crate::output::destination::protect_input;
use crate::output::sheet::Sheet;

pub fn run(arguments: &Ball) -> Result<()> {
    let (select, dimension) = (&arguments.select, arguments.select.dimension);
    let harmonics = Harmonics::new(dimension, select.require_one_order()?).map_err(usage)?.len();
    for input in [select.table.as_deref(), Some(&arguments.points)] {
        protect_input(input, arguments.output.output.as_deref())?;
    }
    let domain = Domain::new(&arguments.region, select.bandlimit, Some(dimension));
    let mut points = Points::from_file(&arguments.points, &arguments.reading, domain)?;
    let is_fourier = domain.side == Side::Fourier;
    select.for_each_family(|chosen| {
        let columns = harmonics.saturating_mul(chosen.radials.len());
        if columns > MAX_HARMONICS {
            bail!(usage(format!("that is {columns} columns, and the limit is {MAX_HARMONICS}; give -n fewer functions")));
        }
        let mut sheet = Sheet::new(&arguments.output, (0..columns).map(|at| format!("psi_{at}")))?;
        let extended = Vec::from_iter(chosen.radials.iter().map(|phi| arguments.region.extend.then(|| phi.extended())));
        let mut values = Vec::new();
        loop {
            let points = points.take(dimension * chunk_len(columns))?;
            if points.is_empty() {
                return sheet.finish();
            }
            let block = points.len() / dimension * harmonics;
            values.resize(block * chosen.radials.len(), 0.0);
            for ((phi, extended), values) in chosen.radials.iter().zip(&extended).zip(values.chunks_mut(block)) {
                match (extended, is_fourier) {
                    (None, false) => Radial::ball_into(phi, &points, values),
                    (None, true) => Radial::fourier_side_into(phi, &points, values),
                    (Some(phi), false) => Extended::ball_into(phi, &points, values),
                    (Some(phi), true) => Extended::fourier_side_into(phi, &points, values),
                }?;
            }
            for start in (0..block).step_by(harmonics) {
                let row = values.chunks(block).flat_map(|block| &block[start..start + harmonics]);
                sheet.row(row.map(|&y| y.into()))?;
            }
        }
    })
}
