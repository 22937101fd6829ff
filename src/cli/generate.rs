//! `gpsf generate`.

use anyhow::{Result, bail};
use gpsf_generator::internal::{DEFAULT_MAX_SIZE, format_size};
use gpsf_generator::{Error, Generator, Grid};

use crate::arguments::Generate;
use crate::messages::{Progress, note, say, usage};
use crate::output::protect_input;

fn grid_from_flags(flags: &Generate) -> Result<Grid, Error> {
    let mut grid = Grid::new(flags.dimension.iter().flatten().copied(), flags.bandlimit.clone())?;
    if let Some(orders) = &flags.order {
        grid = grid.with_orders(orders.iter().copied())?;
    }
    match (flags.min_nu, flags.count) {
        (Some(min_nu), _) => grid.with_min_nu(min_nu),
        (_, Some(count)) => grid.with_count(count),
        _ => Ok(grid),
    }
}

pub fn run(arguments: &Generate) -> Result<()> {
    let output = &arguments.output;
    if output.as_os_str() == "-" {
        bail!(usage("a table cannot be written to stdout; give -o the name of a file"));
    }
    protect_input(arguments.grid.as_deref(), Some(output))?;
    let grid = match &arguments.grid {
        Some(path) => Grid::from_file(path)?,
        None => grid_from_flags(arguments).map_err(usage)?,
    };
    let progress = Progress::new("solving");
    let mut generator = Generator::new(&grid)
        .max_size(arguments.max_size.unwrap_or(DEFAULT_MAX_SIZE))
        .progress(move |share| progress.set(share));
    if let Some(threads) = arguments.threads {
        generator = generator.threads(threads.into());
    }
    let summary = generator.write(output)?;
    // Clears the bar.
    drop(generator);
    summary.notes.iter().for_each(note);
    say(format_args!(
        "wrote {}: {} functions, {}",
        output.display(),
        summary.functions,
        format_size(summary.bytes)
    ));
    Ok(())
}
