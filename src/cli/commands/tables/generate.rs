//! `gpsf generate`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use gpsf_generator::internal::{
    GeneratorExt, GridOptions, ListOf, Split, parse_bandlimit, parse_range, parse_size,
    parse_weight,
};
use gpsf_generator::{Generator, Grid};
use gpsf_runtime::internal::MAX_COUNT;

use crate::messages::{Progress, note, usage};
use crate::output::table::{check_output, report};
use crate::select::{List, whole};
use crate::threads;

#[derive(Args)]
pub struct GenerateCommand {
    /// Read the parameters from this grid file instead of from -D, -c, --bandlimit-range, -N, --weight, --min-nu
    /// and --count
    #[arg(value_name = "GRID.toml", conflicts_with_all = ["dimension", "bandlimit", "bandlimit_range", "order", "weight", "min_nu", "count"])]
    grid: Option<PathBuf>,
    /// Dimensions from 1 to 64, such as 2,3
    #[arg(short = 'D', long, value_name = "LIST", value_parser = ListOf::Dimensions.parser(), required_unless_present = "grid")]
    dimension: Option<List>,
    /// Bandlimits from 1e-8 to 10000, such as 10,20pi
    #[arg(short = 'c', long, value_name = "LIST", value_parser = parse_bandlimit, value_delimiter = ',', required_unless_present_any = ["grid", "bandlimit_range"])]
    bandlimit: Vec<f64>,
    /// Cover every bandlimit in a range, such as 1:60, instead of the values of -c. The table contains the
    /// functions that would be kept at the upper end of the range
    #[arg(long, value_name = "LOW:HIGH", value_parser = parse_range, conflicts_with = "bandlimit")]
    bandlimit_range: Option<RangeInclusive<f64>>,
    /// Exponents of the weight (1 - r^2)^MU, each a multiple of 0.5 from 0 to 200, such as 0,1 [default: 0]
    #[arg(long, value_name = "LIST", value_parser = parse_weight, value_delimiter = ',')]
    weight: Vec<f64>,
    /// Angular orders, such as 0-20 [default: every order that has a function with |nu| of at least --min-nu]
    #[arg(short = 'N', long, value_name = "LIST", value_parser = ListOf::Orders.parser())]
    order: Option<List>,
    /// Keep the functions whose eigenvalue |nu| is at least this value [default: 1e-16]
    #[arg(long, value_name = "NU")]
    min_nu: Option<f64>,
    /// Keep this many functions of each order, however small their eigenvalues |nu| are
    #[arg(long, conflicts_with = "min_nu", value_parser = whole("count", 1..=MAX_COUNT))]
    count: Option<usize>,
    /// The table file to write. An existing file is replaced only when the new table is complete
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The number of threads to use [default: one for each core]
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Solve only one part (shard) of the grid, such as 1/3 for the first of three. Use `gpsf merge` to join the
    /// parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Split>,
    /// Stop with an error if the estimated size of the table is larger than this [default: 16GiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_size: Option<u64>,
}

impl GenerateCommand {
    fn settings(&self) -> GridOptions {
        GridOptions {
            dimensions: self.dimension.clone().unwrap_or_default(),
            bandlimits: Some(self.bandlimit.clone()).filter(|list| !list.is_empty()),
            bandlimit_range: self.bandlimit_range.clone(),
            weights: Some(self.weight.clone()).filter(|list| !list.is_empty()),
            orders: self.order.clone(),
            min_nu: self.min_nu,
            count: self.count,
        }
    }
}

pub fn run(arguments: &GenerateCommand) -> Result<()> {
    let output = &arguments.output;
    check_output(output, &arguments.grid)?;
    let grid = match &arguments.grid {
        Some(path) => Grid::from_file(path)?,
        None => arguments.settings().grid().map_err(usage)?,
    };

    let progress = Progress::new("solving");
    let mut generator =
        Generator::new(&grid).on_note(|text| note(text)).progress(move |share| progress.set(share));
    if let Some(bytes) = arguments.max_size {
        generator = generator.max_size(bytes);
    }
    match arguments.threads {
        Some(threads) => generator = generator.threads(threads.into()),
        None => threads::start(),
    }
    if let Some(shard) = arguments.shard {
        generator = generator.shard(shard);
    }

    let summary = generator.write(output)?;
    // Clears the bar.
    drop(generator);
    report(output, &summary);
    Ok(())
}
