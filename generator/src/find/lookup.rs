//! Whether a table has what is asked for, from its index alone.

use gpsf_runtime::Error as TableError;
use gpsf_runtime::internal::{Catalog, check_stored_index};

use crate::error::Error;
use crate::find::request::{Exactness, Request};
use crate::solve::solver::Solver;

/// Where a request is served from.
pub(crate) enum Route {
    /// A basis of the table, which has these orders for it.
    Stored(Vec<usize>),
    /// The ranges of the table, likewise.
    Interpolated(Vec<usize>),
    Solver(Solver),
}

impl Request {
    /// Fails unless a family of `len` functions has every index asked for.
    fn check_indices(&self, order: usize, len: usize) -> Result<(), TableError> {
        let mut indices = self.indices.iter().flatten();
        indices.try_for_each(|&index| check_stored_index(order, index, len))
    }

    /// The indices asked for, of a family of `len` functions.
    pub(crate) fn indices_among(&self, len: usize) -> Vec<usize> {
        self.indices.clone().unwrap_or_else(|| (0..len).collect())
    }

    fn stored_in(&self, catalog: Catalog<'_>) -> Result<Route, TableError> {
        let basis = catalog.basis(self.dimension, self.bandlimit, self.weight)?;
        let orders = self.orders.clone().unwrap_or_else(|| basis.orders().collect());
        for &order in &orders {
            self.check_indices(order, basis.family(order)?.function_count())?;
        }
        Ok(Route::Stored(orders))
    }

    /// `None` if the table has no range in this dimension.
    fn ranged_in(&self, catalog: Catalog<'_>) -> Option<Result<Route, TableError>> {
        let stored = catalog.with_weight(self.weight).range_orders(self.dimension);
        stored.clone().next()?;
        let orders = self.orders.clone().unwrap_or_else(|| stored.collect());
        let served = orders.iter().try_for_each(|&order| {
            let range = catalog.range(self.dimension, order, self.weight)?;
            range.check_bandlimit(self.bandlimit)?;
            self.check_indices(order, range.function_count as usize)
        });
        Some(served.map(|()| Route::Interpolated(orders)))
    }

    pub(crate) fn in_named(&self, catalog: Catalog<'_>) -> Result<Route, Error> {
        let bases = match self.stored_in(catalog) {
            Ok(route) => return Ok(route),
            Err(error) => error,
        };
        // The error is that of whichever came nearer.
        match (bases, self.ranged_in(catalog)) {
            (_, Some(Ok(route))) => Ok(route),
            (TableError::UnknownBandlimit { .. }, Some(Err(ranges))) => {
                Err(Error::UnknownBandlimit { ranges, bases })
            }
            (
                TableError::UnknownDimension { .. } | TableError::UnknownWeight { .. },
                Some(Err(ranges)),
            ) => Err(ranges.into()),
            // Another weight may have a range that would serve.
            (TableError::UnknownDimension { .. }, None) => {
                match catalog.range(self.dimension, 0, self.weight) {
                    Err(weights @ TableError::UnknownWeight { .. }) => Err(weights.into()),
                    _ => Err(bases.into()),
                }
            }
            _ => Err(bases.into()),
        }
    }

    pub(crate) fn in_built_in_ranges(&self, catalog: Catalog<'_>) -> Option<Route> {
        // Left out, the orders and the indices mean more functions than a built-in range has.
        self.orders.as_ref().and(self.indices.as_ref())?;
        self.ranged_in(catalog)?.ok()
    }

    pub(crate) fn in_built_in(&self, catalog: Catalog<'_>) -> Option<Route> {
        self.stored_in(catalog).ok().or_else(|| match self.exactness {
            Exactness::Values => self.in_built_in_ranges(catalog),
            Exactness::LastBit => None,
        })
    }
}
