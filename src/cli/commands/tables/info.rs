//! `gpsf info`: a row for each basis of a table, and for the ranges of each dimension.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use gpsf_runtime::internal::RangeEntry;

use crate::input::table;
use crate::output::destination::protect_input;
use crate::output::flags::OutputFlags;
use crate::output::number::Number;
use crate::output::sheet::Sheet;

#[derive(Args)]
pub struct InfoCommand {
    /// The table file to describe [default: the built-in table]
    file: Option<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: &InfoCommand) -> Result<()> {
    protect_input(arguments.file.as_deref(), arguments.output.output.as_deref())?;
    let table =
        arguments.file.as_deref().map_or_else(|| Ok(gpsf::builtin().into()), table::open)?;
    let columns = [
        "D",
        "c",
        "orders",
        "N_min",
        "N_max",
        "functions",
        "coefficients",
        "bytes",
        "min_nu",
        "c_min",
        "weight",
    ];
    // Only a table that has weights has the last column.
    let width = columns.len() - usize::from(!table.catalog().has_weights());
    let mut sheet = Sheet::new(&arguments.output, columns.into_iter().take(width))?;
    let mut write = |row: [Number; 11]| sheet.row(row.into_iter().take(width));

    for basis in table.catalog().bases() {
        let selection = basis.selection();
        write([
            basis.dimension().into(),
            basis.bandlimit().into(),
            basis.orders().len().into(),
            basis.orders().min().unwrap_or(0).into(),
            basis.orders().max().unwrap_or(0).into(),
            Number::Whole(selection.functions),
            Number::Whole(selection.coefficients),
            Number::Whole(selection.bytes),
            selection.min_nu.into(),
            basis.bandlimit().into(),
            basis.weight().into(),
        ])?;
    }

    for ranges in table.catalog().ranges_by_dimension() {
        let sum = |part: fn(&RangeEntry) -> u64| Number::Whole(ranges.iter().map(part).sum());
        let (first, last) = (ranges[0], ranges[ranges.len() - 1]);
        write([
            Number::Whole(first.dimension.into()),
            first.high.into(),
            ranges.len().into(),
            Number::Whole(first.order.into()),
            Number::Whole(last.order.into()),
            sum(|range| range.function_count.into()),
            sum(RangeEntry::series_len),
            sum(|range| range.length),
            0.0.into(),
            first.low.into(),
            first.weight().into(),
        ])?;
    }
    sheet.finish()
}
