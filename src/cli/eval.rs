//! `gpsf eval`.

use anyhow::Result;
use gpsf::Radial;

use crate::arguments::Eval;
use crate::output::protect_input;
use crate::points::Points;
use crate::sheet::Sheet;

/// Points are read, evaluated and written a chunk at a time, so memory does not grow with them.
const CHUNK_POINTS: usize = 4096;
const CHUNK_VALUES: usize = 1 << 20;

pub fn run(arguments: &Eval) -> Result<()> {
    arguments.select.require_one_order()?;
    for input in [&arguments.select.table, &arguments.radii.points] {
        protect_input(input.as_deref(), arguments.output.output.as_deref())?;
    }
    let mut points = Points::open(&arguments.radii)?;
    arguments.select.for_each_family(|radials| {
        let evaluate = match (arguments.weighted, arguments.derivative) {
            (false, false) => Radial::eval_into,
            (false, true) => Radial::derivative_into,
            (true, false) => Radial::weighted_into,
            (true, true) => Radial::weighted_derivative_into,
        };
        let names = radials.iter().map(|phi| format!("phi_{}", phi.index()));
        let mut sheet = Sheet::new(&arguments.output, ["r".to_owned()].into_iter().chain(names))?;
        let chunk = CHUNK_POINTS.min(CHUNK_VALUES / radials.len());
        let mut columns = vec![0.0; chunk * radials.len()];
        loop {
            let radii = points.take(chunk)?;
            if radii.is_empty() {
                return sheet.finish();
            }
            for (phi, column) in radials.iter().zip(columns.chunks_mut(chunk)) {
                evaluate(phi, &radii, &mut column[..radii.len()])?;
            }
            for (at, r) in radii.iter().enumerate() {
                let values = columns[at..].iter().step_by(chunk);
                sheet.row([r].into_iter().chain(values).map(|&x| x.into()))?;
            }
        }
    })
}
