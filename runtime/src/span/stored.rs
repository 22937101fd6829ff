//! The functions of a table down to a least `|ν|`, and whether the table is certain to have them all.

use alloc::vec::Vec;

use crate::error::Error;
use crate::function::eigenvalues::ExactEigenvalues;
use crate::function::owned_block::OwnedBlock;
use crate::function::radial::Radial;
use crate::limits::{is_min_nu, max_order};
use crate::table::listing::Listing;

/// Fails unless functions may be selected down to `min_nu`.
pub(crate) fn check_min_nu(min_nu: f64) -> Result<f64, Error> {
    if is_min_nu(min_nu) { Ok(min_nu) } else { Err(Error::BadMinNu { min_nu }) }
}

/// Whether a basis was generated down to `min_nu` or further. One that was cut by a count records 0.
fn covers(listing: Listing<'_>, min_nu: f64) -> bool {
    let least = listing.selection().min_nu;
    least > 0.0 && least <= min_nu
}

impl OwnedBlock {
    /// Copies the leading functions of a stored family that reach `min_nu`. `listing` is that of its basis, if it has one.
    pub fn down_to<'a>(
        family: impl Iterator<Item = Radial<'a>>,
        min_nu: f64,
        listing: Option<Listing<'_>>,
    ) -> Result<Self, Error> {
        check_min_nu(min_nu)?;
        let mut family = family.peekable();
        let first = *family.peek().ok_or(Error::EmptySpan { min_nu })?;
        let mut wanted = Self::new(first.key, first.provenance);
        while let Some(phi) =
            family.next_if(|phi| ExactEigenvalues::of(phi).nu_abs.is_at_least(min_nu))
        {
            wanted.push_copy(&phi);
        }
        if family.next().is_none() && !listing.is_some_and(|listing| covers(listing, min_nu)) {
            return Err(Error::ShortTable { order: first.order(), index: wanted.len(), min_nu });
        }
        Ok(wanted)
    }
}

/// The families of a table up to the first that is empty, unless an order that reaches `min_nu` may be missing.
pub(crate) fn every_order<E: From<Error>>(
    stored: impl Iterator<Item = Result<OwnedBlock, E>>,
    min_nu: f64,
    listing: Option<Listing<'_>>,
) -> Result<Vec<OwnedBlock>, E> {
    let mut is_whole =
        listing.is_some_and(|listing| listing.selection().every_order && covers(listing, min_nu));
    let mut families = Vec::new();
    for family in stored {
        let family = family?;
        if family.key.order != families.len() {
            is_whole = false;
            break;
        }
        let is_last = family.is_empty() || family.key.order == max_order(family.key.dimension);
        families.push(family);
        if is_last {
            is_whole = true;
            break;
        }
    }
    if !is_whole {
        return Err(Error::ShortTable { order: families.len(), index: 0, min_nu }.into());
    }
    Ok(families)
}
