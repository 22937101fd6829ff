//! `gpsf bandlimit`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use gpsf_generator::internal::{Goal, parse_weight};
use gpsf_runtime::internal::{MAX_COUNT, MAX_ORDER, check_no_weight};

use crate::input::table;
use crate::messages::usage;
use crate::output::destination::protect_input;
use crate::output::flags::OutputFlags;
use crate::output::sheet::Sheet;
use crate::select::{parse_dimension, whole};

#[derive(Args)]
pub struct BandlimitCommand {
    /// Use this table, which must contain a range of bandlimits [default: use the built-in table, and solve any
    /// function that is not in it]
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
    /// The exponent of the weight (1 - r^2)^MU. Leakage is available only for MU=0, so any other value is an error
    #[arg(long, value_name = "MU", default_value_t = 0.0, value_parser = parse_weight)]
    weight: f64,
    #[command(flatten)]
    goal: GoalFlags,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
struct GoalFlags {
    /// The target leakage 1 - |nu|^2, which is the fraction of energy outside the band. It must be above 0 and
    /// below 1
    #[arg(long)]
    leakage: Option<f64>,
    /// The target value of |Phi(1)|, at the rim (the boundary, r = 1). Ewald codes specify the classic psi_0(1),
    /// which equals Phi(1) / sqrt(2)
    #[arg(long, value_name = "VALUE")]
    rim_value: Option<f64>,
}

pub fn run(arguments: &BandlimitCommand) -> Result<()> {
    let BandlimitCommand { dimension, order, index, .. } = *arguments;
    let GoalFlags { leakage, rim_value } = arguments.goal;
    let goal = leakage
        .map(Goal::Leakage)
        .or(rim_value.map(Goal::RimValue))
        .context("give --leakage or --rim-value")?;
    goal.check().map_err(usage)?;
    check_no_weight(arguments.weight).map_err(usage)?;
    protect_input(arguments.table.as_deref(), arguments.output.output.as_deref())?;

    let source = table::source(arguments.table.as_deref())?;
    let bandlimit = source.bandlimit(dimension, order, index, goal)?;
    let mut sheet = Sheet::new(&arguments.output, ["c"])?;
    sheet.row([bandlimit.into()])?;
    sheet.finish()
}
