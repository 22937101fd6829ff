//! `gpsf info` and `gpsf verify`: a row for each basis of a table, and for the ranges of each dimension.

use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Context, Result};
use gpsf::Table;
use gpsf_generator::internal::{Check, Report, verify as verify_basis, verify_range};
use gpsf_runtime::internal::format::RangeEntry;
use gpsf_runtime::internal::{range_entries, range_family, selection};

use crate::arguments::{Info, Verify};
use crate::messages::{Progress, say};
use crate::output::destination::protect_input;
use crate::output::number::Number;
use crate::output::sheet::Sheet;
use crate::select::open;

fn by_dimension<'a>(table: &Table<'a>) -> impl Iterator<Item = &'a [RangeEntry]> + use<'a> {
    range_entries(table).chunk_by(|x, y| x.dimension == y.dimension)
}

pub fn info(arguments: &Info) -> Result<()> {
    protect_input(arguments.file.as_deref(), arguments.output.output.as_deref())?;
    let file = arguments.file.as_deref().map(open).transpose()?;
    let table = file.as_ref().map_or_else(|| gpsf::builtin(), |file| file.table());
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
    ];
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
            basis.bandlimit().into(),
        ])?;
    }
    for ranges in by_dimension(&table) {
        let sum = |part: fn(&RangeEntry) -> u64| Number::Whole(ranges.iter().map(part).sum());
        let (first, last) = (ranges[0], ranges[ranges.len() - 1]);
        sheet.row([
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
        ])?;
    }
    sheet.finish()
}

pub fn verify(arguments: &Verify) -> Result<()> {
    protect_input(Some(&arguments.file), arguments.output.output.as_deref())?;
    let (file, name) = (open(&arguments.file)?, arguments.file.display());
    let columns = ["D", "c"].into_iter().chain(Check::ALL.map(Check::name));
    let mut sheet = Sheet::new(&arguments.output, columns)?;

    let (table, ranges) = (file.table(), range_entries(&file.table()));
    let total = table.bases().map(|basis| basis.orders().len()).sum::<usize>() + ranges.len();
    let (progress, done) = (Progress::new("checking"), AtomicU64::new(0));
    let advance = || progress.set(done.fetch_add(1, Ordering::Relaxed) as f64 / total as f64);
    let of_bases = table
        .bases()
        .map(|basis| Ok((basis.dimension(), basis.bandlimit(), verify_basis(basis, &advance)?)));
    let of_ranges = by_dimension(&table).map(|ranges| {
        let (dimension, mut report) = (ranges[0].dimension as usize, Report::default());
        for range in ranges {
            report =
                report.join(verify_range(range_family(&table, dimension, range.order as usize)?)?);
            advance();
        }
        Ok((dimension, ranges[0].high, report))
    });
    let reports: Result<Vec<_>> = of_bases.chain(of_ranges).collect();
    drop(progress);

    for (dimension, bandlimit, report) in reports.with_context(|| name.to_string())? {
        sheet.row(
            [dimension.into(), bandlimit.into()]
                .into_iter()
                .chain(report.errors.map(Number::estimate)),
        )?;
    }
    sheet.finish()?;
    let in_ranges = ranges.iter().map(|range| u64::from(range.function_count));
    let functions: u64 =
        table.bases().map(|basis| selection(&basis).functions).chain(in_ranges).sum();
    say(format_args!("{name}: ok, {functions} functions pass every check"));
    Ok(())
}
