//! `gpsf eval`.

use anyhow::{Result, bail};
use clap::Args;
use gpsf_generator::internal::find::{Found, Precision};
use gpsf_runtime::internal::series::Quantity;
use gpsf_runtime::internal::space::{Evaluator, Reach};

use crate::input::domain::Domain;
use crate::input::flags::{Radii, Reading, Region};
use crate::input::points::Points;
use crate::output::destination::protect_input;
use crate::output::flags::Output;
use crate::output::sheet::Sheet;
use crate::select::Select;

#[derive(Args)]
pub struct Eval {
    #[command(flatten)]
    select: Select,
    #[command(flatten)]
    radii: Radii,
    #[command(flatten)]
    reading: Reading,
    /// Give the derivative in r in place of the value
    #[arg(long)]
    derivative: bool,
    /// Take the weighted function, r^((D-1)/2) Phi, in place of Phi
    #[arg(long)]
    weighted: bool,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    output: Output,
}

pub fn run(arguments: &Eval) -> Result<()> {
    arguments.select.require_one_order()?;
    for input in [&arguments.select.table, &arguments.radii.points] {
        protect_input(input.as_deref(), arguments.output.output.as_deref())?;
    }
    let domain = Domain::new(&arguments.region, arguments.select.bandlimit, None);
    let mut points = Points::open(&arguments.radii, &arguments.reading, domain)?;
    arguments.select.for_each_order(Precision::Values, |found| {
        write_rows(arguments, found, domain, &mut points)
    })
}

fn write_rows(arguments: &Eval, found: &Found, domain: Domain, points: &mut Points) -> Result<()> {
    let functions = &found.functions;
    let names = functions.indices.iter().map(|index| format!("phi_{index}"));
    let mut sheet = Sheet::new(&arguments.output, ["r".to_owned()].into_iter().chain(names))?;

    let quantity = Quantity { weighted: arguments.weighted, derivative: arguments.derivative };
    // Stretching the ball keeps the norm.
    let measure = if quantity.weighted { 1 } else { arguments.select.dimension };
    let scale = domain.unit.powf(-(measure as f64) / 2.0 - f64::from(quantity.derivative));
    let evaluators =
        Vec::from_iter(functions.radials().map(|phi| Evaluator::new(phi, domain.reach)));

    let mut columns = Vec::new();
    loop {
        let given = points.take(Points::chunk_len(functions.len()))?;
        if given.is_empty() {
            return sheet.finish();
        }
        let radii = Vec::from_iter(given.iter().map(|r| r / domain.unit));
        columns.resize(radii.len() * functions.len(), 0.0);
        if domain.reach == Reach::Ball {
            found.rows_into(quantity, &radii, &mut columns)?;
        } else {
            for (phi, column) in evaluators.iter().zip(columns.chunks_mut(radii.len())) {
                phi.quantity_into(quantity, &radii, column)?;
            }
        }
        if columns.iter().any(|y| y.is_finite() && !(y * scale).is_finite()) {
            bail!(
                "a value on the Fourier side is too large for f64; take the function itself at r / c"
            );
        }

        for (at, &r) in given.iter().enumerate() {
            let values = columns[at..].iter().step_by(radii.len()).map(|y| y * scale);
            sheet.row([r].into_iter().chain(values).map(Into::into))?;
        }
    }
}
