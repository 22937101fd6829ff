//! `gpsf bandlimit`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use gpsf_generator::internal::read::Buffer;
use gpsf_runtime::internal::limits::{MAX_COUNT, MAX_ORDER};

use crate::input::table;
use crate::messages::usage;
use crate::output::destination::protect_input;
use crate::output::flags::Output;
use crate::output::sheet::Sheet;
use crate::select::{parse_dimension, whole};

#[derive(Args)]
pub struct Bandlimit {
    /// A table with a range of bandlimits [default: the built-in one, with the ground states of D = 1, 2, 3 for c from 1 to 60]
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    /// The dimension, from 1 to 64
    #[arg(short = 'D', long, value_name = "D", value_parser = parse_dimension)]
    dimension: usize,
    /// The angular order
    #[arg(short = 'N', long, value_name = "N", default_value_t = 0, value_parser = whole("N", 0..=MAX_ORDER))]
    order: usize,
    /// The radial index
    #[arg(short = 'n', long, value_name = "INDEX", default_value_t = 0, value_parser = whole("n", 0..=MAX_COUNT - 1))]
    index: usize,
    /// The leakage 1 - |nu|^2, above 0 and below 1
    #[arg(long)]
    leakage: f64,
    #[command(flatten)]
    output: Output,
}

pub fn run(arguments: &Bandlimit) -> Result<()> {
    let Bandlimit { dimension, order, index, leakage, .. } = *arguments;
    if !(leakage > 0.0 && leakage < 1.0) {
        bail!(usage(format!("the leakage is {leakage:?}, and must be above 0 and below 1")));
    }
    protect_input(arguments.table.as_deref(), arguments.output.output.as_deref())?;

    let table = table::open_or_built_in(arguments.table.as_deref())?;
    let mut buffer = Buffer::default();
    let bandlimit = table
        .range(dimension, order, &mut buffer)?
        .function(index)?
        .bandlimit_for_leakage(leakage)?;
    let mut sheet = Sheet::new(&arguments.output, ["c"])?;
    sheet.row([bandlimit.into()])?;
    sheet.finish()
}
