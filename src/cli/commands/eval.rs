//! `gpsf eval`.

use anyhow::{Result, bail};
use gpsf_runtime::internal::{Quantity, best_level, eval_at_level, extended_into, rows_at_level};

use crate::arguments::Eval;
use crate::input::domain::Domain;
use crate::input::points::Points;
use crate::output::destination::protect_input;
use crate::output::sheet::Sheet;
use crate::select::Chosen;

/// Points are read, evaluated and written a chunk at a time, so memory does not grow with them.
const CHUNK_POINTS: usize = 4096;
const CHUNK_VALUES: usize = 1 << 20;
/// From this many functions, evaluating them together is clearly faster at every SIMD level.
const SHORTEST_RUN: usize = 8;

/// How many points make a chunk, if each has this many values.
pub fn chunk_len(columns: usize) -> usize {
    (CHUNK_VALUES / columns).clamp(1, CHUNK_POINTS)
}

pub fn run(arguments: &Eval) -> Result<()> {
    arguments.select.require_one_order()?;
    for input in [&arguments.select.table, &arguments.radii.points] {
        protect_input(input.as_deref(), arguments.output.output.as_deref())?;
    }
    let domain = Domain::new(&arguments.region, arguments.select.bandlimit, None);
    let mut points = Points::open(&arguments.radii, &arguments.reading, domain)?;
    let quantity = Quantity { weighted: arguments.weighted, derivative: arguments.derivative };
    // Stretching the ball keeps the norm.
    let measure = if quantity.weighted { 1 } else { arguments.select.dimension };
    let scale = domain.unit.powf(-(measure as f64) / 2.0 - f64::from(quantity.derivative));
    arguments.select.for_each_family(|chosen| {
        let names = chosen.radials.iter().map(|phi| format!("phi_{}", phi.index()));
        let mut sheet = Sheet::new(&arguments.output, ["r".to_owned()].into_iter().chain(names))?;
        let extended = Vec::from_iter(chosen.radials.iter().filter(|_| arguments.region.extend).map(|phi| phi.extended()));
        let mut columns = Vec::new();
        loop {
            let given = points.take(chunk_len(chosen.radials.len()))?;
            if given.is_empty() {
                return sheet.finish();
            }
            let radii = Vec::from_iter(given.iter().map(|r| r / domain.unit));
            columns.resize(radii.len() * chosen.radials.len(), 0.0);
            if extended.is_empty() {
                evaluate(chosen, quantity, &radii, &mut columns)?;
            }
            for (phi, column) in extended.iter().zip(columns.chunks_mut(radii.len())) {
                extended_into(phi, quantity, &radii, column)?;
            }
            if columns.iter().any(|y| y.is_finite() && !(y * scale).is_finite()) {
                bail!("a value on the Fourier side is too large for f64; take the function itself at r / c");
            }
            for (at, &r) in given.iter().enumerate() {
                let values = columns[at..].iter().step_by(radii.len()).map(|y| y * scale);
                sheet.row([r].into_iter().chain(values).map(Into::into))?;
            }
        }
    })
}

/// Fills a column for each function. Long runs of consecutive `n` are evaluated together.
fn evaluate(
    chosen: &Chosen<'_>,
    quantity: Quantity,
    radii: &[f64],
    mut columns: &mut [f64],
) -> Result<()> {
    let mut done = 0;
    for run in chosen.radials.chunk_by(|phi, next| next.index() == phi.index() + 1) {
        let output;
        (output, columns) = columns.split_at_mut(run.len() * radii.len());
        if let Some((family, positions)) =
            chosen.family.as_ref().filter(|_| run.len() >= SHORTEST_RUN)
        {
            let first = positions[done];
            rows_at_level(family, best_level(), quantity, first..first + run.len(), radii, output)?;
        } else {
            for (phi, column) in run.iter().zip(output.chunks_mut(radii.len())) {
                eval_at_level(phi, best_level(), quantity, radii, column)?;
            }
        }
        done += run.len();
    }
    Ok(())
}
