//! `gpsf info` and `gpsf verify`: a row for each basis of a table.

use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Context, Result};
use gpsf_generator::internal::{Check, verify as verify_basis};
use gpsf_runtime::internal::selection;

use crate::arguments::{Info, Verify};
use crate::messages::{Progress, say};
use crate::number::Number;
use crate::output::protect_input;
use crate::select::open;
use crate::sheet::Sheet;

pub fn info(arguments: &Info) -> Result<()> {
    protect_input(arguments.file.as_deref(), arguments.output.output.as_deref())?;
    let file = arguments.file.as_deref().map(open).transpose()?;
    let table = file.as_ref().map_or_else(|| gpsf::builtin(), |file| file.table());
    let columns =
        ["D", "c", "orders", "N_min", "N_max", "functions", "coefficients", "bytes", "min_nu"];
    let mut sheet = Sheet::new(&arguments.output, columns)?;
    for basis in table.bases() {
        let selection = selection(&basis);
        sheet.row([
            basis.dimension().into(),
            basis.bandlimit().into(),
            basis.orders().len().into(),
            basis.orders().min().unwrap_or(0).into(),
            basis.orders().max().unwrap_or(0).into(),
            Number::Whole(selection.functions),
            Number::Whole(selection.coefficients),
            Number::Whole(selection.bytes),
            selection.min_nu.into(),
        ])?;
    }
    sheet.finish()
}

pub fn verify(arguments: &Verify) -> Result<()> {
    protect_input(Some(&arguments.file), arguments.output.output.as_deref())?;
    let (file, name) = (open(&arguments.file)?, arguments.file.display());
    let columns = ["D", "c"].into_iter().chain(Check::ALL.map(Check::name));
    let mut sheet = Sheet::new(&arguments.output, columns)?;

    let total: usize = file.table().bases().map(|basis| basis.orders().len()).sum();
    let (progress, done) = (Progress::new("checking"), AtomicU64::new(0));
    let advance = || progress.set(done.fetch_add(1, Ordering::Relaxed) as f64 / total as f64);
    let reports: Result<Vec<_>, _> =
        file.table().bases().map(|basis| verify_basis(basis, &advance)).collect();
    drop(progress);

    for (basis, report) in file.table().bases().zip(reports.with_context(|| name.to_string())?) {
        let key = [basis.dimension().into(), basis.bandlimit().into()];
        sheet.row(key.into_iter().chain(report.errors.map(Number::estimate)))?;
    }
    sheet.finish()?;
    let functions: u64 = file.table().bases().map(|basis| selection(&basis).functions).sum();
    say(format_args!("{name}: ok, {functions} functions pass every check"));
    Ok(())
}
