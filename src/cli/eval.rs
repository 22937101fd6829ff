//! `gpsf eval`.

use anyhow::Result;
use gpsf_runtime::internal::{Quantity, best_level, eval_at_level, rows_at_level};

use crate::arguments::Eval;
use crate::output::protect_input;
use crate::points::Points;
use crate::select::Chosen;
use crate::sheet::Sheet;

/// Points are read, evaluated and written a chunk at a time, so memory does not grow with them.
const CHUNK_POINTS: usize = 4096;
const CHUNK_VALUES: usize = 1 << 20;
/// From this many functions, evaluating them together is clearly faster at every SIMD level.
const SHORTEST_RUN: usize = 8;

pub fn run(arguments: &Eval) -> Result<()> {
    arguments.select.require_one_order()?;
    for input in [&arguments.select.table, &arguments.radii.points] {
        protect_input(input.as_deref(), arguments.output.output.as_deref())?;
    }
    let mut points = Points::open(&arguments.radii, &arguments.reading)?;
    let quantity = Quantity { weighted: arguments.weighted, derivative: arguments.derivative };
    arguments.select.for_each_family(|chosen| {
        let names = chosen.radials.iter().map(|phi| format!("phi_{}", phi.index()));
        let mut sheet = Sheet::new(&arguments.output, ["r".to_owned()].into_iter().chain(names))?;
        let mut columns = Vec::new();
        loop {
            let radii = points.take(CHUNK_POINTS.min(CHUNK_VALUES / chosen.radials.len()))?;
            if radii.is_empty() {
                return sheet.finish();
            }
            columns.resize(radii.len() * chosen.radials.len(), 0.0);
            evaluate(chosen, quantity, &radii, &mut columns)?;
            for (at, r) in radii.iter().enumerate() {
                let values = columns[at..].iter().step_by(radii.len());
                sheet.row([r].into_iter().chain(values).map(|&x| x.into()))?;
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
        if run.len() >= SHORTEST_RUN {
            let first = chosen.positions[done];
            rows_at_level(
                &chosen.family,
                best_level(),
                quantity,
                first..first + run.len(),
                radii,
                output,
            )?;
        } else {
            for (phi, column) in run.iter().zip(output.chunks_mut(radii.len())) {
                eval_at_level(phi, best_level(), quantity, radii, column)?;
            }
        }
        done += run.len();
    }
    Ok(())
}
