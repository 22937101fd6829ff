//! Checks a whole basis: its families across threads, and then their sum.

use gpsf_numeric::AlignedBytes;
use gpsf_runtime::internal::Listing;
use rayon::prelude::*;

use crate::error::Error;
use crate::read::reader::TableReader;
use crate::verify::family::{verify_densely, verify_family};
use crate::verify::report::{Check, Report, weight_of};
use crate::verify::trace::{Energy, trace_error};

/// How many families of a basis go to the dense solver.
const DENSE_FAMILIES: usize = 4;

/// Checks every family of a basis of `table`, calling `advance` after each. The error names the first at fault.
pub(crate) fn verify_basis(
    table: &TableReader<'_>,
    basis: Listing<'_>,
    advance: &(dyn Fn() + Sync),
) -> Result<Report, Error> {
    let (dimension, bandlimit) = (basis.dimension(), basis.bandlimit());
    let orders = Vec::from_iter(basis.orders());
    let stride = orders.len().div_ceil(DENSE_FAMILIES);
    let check = |(at, &order): (usize, &usize)| {
        let mut buffer = AlignedBytes::default();
        let family = table.family(basis.key(order), &mut buffer).map_err(Error::failed)?;
        let radials = Vec::from_iter(family.radials());
        let mut report = verify_family(&radials)?;
        if at % stride == 0 {
            report = report.join(verify_densely(&radials)?);
        }
        advance();
        Ok((report, Energy::of(family)))
    };
    let results: Vec<Result<_, Error>> = orders.par_iter().enumerate().map(check).collect();

    let mut total = Report::default();
    let mut energies = Vec::new();
    for result in results {
        let (report, energy) = result?;
        total = total.join(report);
        energies.push(energy);
    }
    let place = || format!("D={dimension}, c={bandlimit:?}{}", weight_of(basis.weight()));
    total.record(Check::Trace, trace_error(basis, &energies), place)?;
    Ok(total)
}
