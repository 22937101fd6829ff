//! `gpsf verify`: a row of errors for each basis of a table, and for the ranges of each dimension.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use gpsf_generator::internal::{Check, verify_each};

use crate::input::table;
use crate::messages::{Progress, say};
use crate::output::destination::protect_input;
use crate::output::flags::OutputFlags;
use crate::output::number::Number;
use crate::output::sheet::Sheet;
use crate::threads;

#[derive(Args)]
pub struct VerifyCommand {
    /// The table file to check
    file: PathBuf,
    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(arguments: &VerifyCommand) -> Result<()> {
    protect_input(Some(&arguments.file), arguments.output.output.as_deref())?;
    let name = arguments.file.display();
    let table = table::open(&arguments.file)?;
    let columns = ["D", "c"].into_iter().chain(Check::ALL.map(Check::name));
    // Only a table that has weights has this last column.
    let has_weights = table.catalog().has_weights();
    let columns = columns.chain(has_weights.then_some("weight"));
    let mut sheet = Sheet::new(&arguments.output, columns)?;

    threads::start();
    let progress = Progress::new("checking");
    let verified =
        verify_each(&table, &|share| progress.set(share)).with_context(|| name.to_string())?;
    drop(progress);

    for part in &verified {
        let place = [part.dimension.into(), part.bandlimit.into()];
        sheet.row(
            place
                .into_iter()
                .chain(part.report.errors.map(Number::estimate))
                .chain(has_weights.then_some(part.weight.into())),
        )?;
    }
    sheet.finish()?;
    let functions: u64 = verified.iter().map(|part| part.functions).sum();
    say(format_args!("{name}: ok, {functions} functions pass every check"));
    Ok(())
}
