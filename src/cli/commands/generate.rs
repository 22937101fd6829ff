//! `gpsf generate` and `gpsf merge`: the commands that write a table.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use gpsf_generator::internal::{self, DEFAULT_MAX_SIZE, format_size, with_shard};
use gpsf_generator::{Error, Generator, Grid, Summary};

use crate::arguments::{Generate, Merge};
use crate::messages::{Progress, note, say, usage};
use crate::output::destination::protect_input;

fn grid_from_flags(flags: &Generate) -> Result<Grid, Error> {
    let dimensions = flags.dimension.iter().flatten().copied();
    let mut grid = match flags.bandlimit_range.clone() {
        Some(range) => Grid::over_range(dimensions, range)?,
        None => Grid::new(dimensions, flags.bandlimit.clone())?,
    };
    if let Some(orders) = &flags.order {
        grid = grid.with_orders(orders.iter().copied())?;
    }
    match (flags.min_nu, flags.count) {
        (Some(min_nu), _) => grid.with_min_nu(min_nu),
        (_, Some(count)) => grid.with_count(count),
        _ => Ok(grid),
    }
}

fn check_output<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    if output.as_os_str() == "-" {
        bail!(usage("a table cannot be written to stdout; give -o the name of a file"));
    }
    inputs.into_iter().try_for_each(|input| protect_input(Some(input), Some(output)))
}

fn report(output: &Path, summary: &Summary) {
    summary.notes.iter().for_each(note);
    let (name, size) = (output.display(), format_size(summary.bytes));
    say(format_args!("wrote {name}: {} functions, {size}", summary.functions));
}

pub fn run(arguments: &Generate) -> Result<()> {
    let output = &arguments.output;
    check_output(output, &arguments.grid)?;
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
    if let Some(shard) = arguments.shard {
        generator = with_shard(generator, shard);
    }
    let summary = generator.write(output)?;
    // Clears the bar.
    drop(generator);
    report(output, &summary);
    Ok(())
}

pub fn merge(arguments: &Merge) -> Result<()> {
    check_output(&arguments.output, &arguments.shards)?;
    let progress = Progress::new("merging");
    let summary =
        internal::merge(&arguments.shards, &arguments.output, &|share| progress.set(share))?;
    drop(progress);
    report(&arguments.output, &summary);
    Ok(())
}
