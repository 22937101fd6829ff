//! `gpsf ball`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use gpsf::Harmonics;
use gpsf_generator::internal::Exactness;
use gpsf_runtime::internal::{MAX_HARMONICS, PointQuantity, Prepared};

use crate::input::domain::Domain;
use crate::input::flags::{Reading, Region};
use crate::input::points::Points;
use crate::messages::usage;
use crate::output::destination::protect_input;
use crate::output::flags::OutputFlags;
use crate::output::sheet::Sheet;
use crate::select::Select;

#[derive(Args)]
pub struct BallCommand {
    #[command(flatten)]
    select: Select,
    /// Read the points from this text or .npy file, which has one row of D coordinates for each point. Use - for
    /// standard input
    #[arg(long, value_name = "FILE")]
    points: PathBuf,
    /// Write the Cartesian gradient of each function instead of its value. The D components of function j are the
    /// columns dpsi_j_dx0, dpsi_j_dx1 and so on
    #[arg(long)]
    gradient: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    region: Region,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: &BallCommand) -> Result<()> {
    let select = &arguments.select;
    let dimension = select.dimension;
    let harmonics = Harmonics::new(dimension, select.require_one_order()?).map_err(usage)?.len();
    let wanted = if arguments.gradient { PointQuantity::Gradient } else { PointQuantity::Value };
    let each = harmonics * wanted.len(dimension);
    let heading = |at: usize| match arguments.gradient {
        true => format!("dpsi_{}_dx{}", at / dimension, at % dimension),
        false => format!("psi_{at}"),
    };
    for input in [select.table.as_deref(), Some(&arguments.points)] {
        protect_input(input, arguments.output.output.as_deref())?;
    }
    let domain = Domain::new(&arguments.region, select.bandlimit, Some(dimension));
    let mut points = Points::from_file(&arguments.points, &arguments.reading, domain)?;

    select.for_each_order(Exactness::Values, |found| {
        let columns = each.saturating_mul(found.len());
        if columns > MAX_HARMONICS {
            let excess = format!(
                "the output would have {columns} columns, and the limit is {MAX_HARMONICS}"
            );
            bail!(usage(format!("{excess}; give -n fewer functions")));
        }
        let mut sheet = Sheet::new(&arguments.output, (0..columns).map(heading))?;
        let evaluators = Vec::from_iter(found.radials().map(Prepared::from));

        let mut values = Vec::new();
        loop {
            let points = points.take(dimension * Points::chunk_len(columns))?;
            if points.is_empty() {
                return sheet.finish();
            }
            let block = points.len() / dimension * each;
            values.resize(block * evaluators.len(), 0.0);
            for (phi, values) in evaluators.iter().zip(values.chunks_mut(block)) {
                phi.psi_into((domain.reach, domain.side, wanted), &points, values)?;
            }
            for start in (0..block).step_by(each) {
                let row = values.chunks(block).flat_map(|block| &block[start..start + each]);
                sheet.row(row.map(|&y| y.into()))?;
            }
        }
    })
}
