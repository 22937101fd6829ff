//! Checks all that a table holds.

use std::sync::atomic::{AtomicUsize, Ordering};

use gpsf_numeric::AlignedBytes;
use gpsf_runtime::Table;

use crate::error::Error;
use crate::read::reader::TableReader;
use crate::verify::basis::verify_basis;
use crate::verify::range::verify_range;
use crate::verify::report::Report;

/// A basis that passed, or the ranges of one dimension.
#[derive(Debug)]
pub struct Verified {
    /// `D`.
    pub dimension: usize,
    /// `c`, or the top of the range.
    pub bandlimit: f64,
    /// `μ`.
    pub weight: f64,
    /// How many functions it has.
    pub functions: u64,
    /// Their largest errors.
    pub report: Report,
}

/// Checks all of a table, as the command `gpsf verify` does: its checksums, and then its mathematics.
///
/// Opening a table and fetching a family detect accidental damage. This also detects a table whose checksums are right
/// and whose numbers are wrong. The error names the check that failed, and the function. The work runs on rayon's current pool.
pub fn verify(table: Table<'_>) -> Result<(), Error> {
    verify_each(&table.into(), &|_| {}).map(drop)
}

/// Checks every basis and then every range, calling `progress` with the share that is done.
pub fn verify_each(
    table: &TableReader<'_>,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Verified>, Error> {
    let catalog = table.catalog();
    let total =
        catalog.bases().map(|basis| basis.orders().len()).sum::<usize>() + catalog.ranges().len();
    let done = AtomicUsize::new(0);
    let advance = || progress(done.fetch_add(1, Ordering::Relaxed) as f64 / total as f64);

    let mut verified = Vec::new();
    for basis in catalog.bases() {
        verified.push(Verified {
            dimension: basis.dimension(),
            bandlimit: basis.bandlimit(),
            weight: basis.weight(),
            functions: basis.selection().functions,
            report: verify_basis(table, basis, &advance)?,
        });
    }
    let mut buffer = AlignedBytes::default();
    for ranges in catalog.ranges_by_dimension() {
        let dimension = ranges[0].dimension as usize;
        let mut report = Report::default();
        for range in ranges {
            let family = table.range(range.key(range.high), &mut buffer).map_err(Error::failed)?;
            report = report.join(verify_range(family)?);
            advance();
        }
        let functions = ranges.iter().map(|range| u64::from(range.function_count)).sum();
        verified.push(Verified {
            dimension,
            bandlimit: ranges[0].high,
            weight: ranges[0].weight(),
            functions,
            report,
        });
    }
    Ok(verified)
}
