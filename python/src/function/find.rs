//! Finds functions: in a table, or without one, in the built-in table or by solving.

use gpsf_generator::internal::find::{
    FindError, Found, Origin, Precision, Request, Search, Source,
};
use gpsf_generator::internal::read::TableReader;
use pyo3::prelude::*;

use crate::errors::Raise;
use crate::function::family::Family;
use crate::function::radial::Radial;
use crate::function::table::Table;
use crate::work::stoppable;

/// The attributes of a `gpsf.Basis` that say where to look.
#[derive(FromPyObject)]
pub struct Basis<'py> {
    dimension: usize,
    bandlimit: f64,
    #[pyo3(attribute("_native_table"))]
    table: Option<Bound<'py, Table>>,
}

impl Basis<'_> {
    /// Runs `work` on a search, without the GIL.
    fn search<T: Send>(
        &self,
        py: Python<'_>,
        order: Option<usize>,
        index: Option<usize>,
        work: impl FnOnce(&Search<'_>) -> Result<T, FindError> + Send,
    ) -> PyResult<T> {
        let request = Request {
            dimension: self.dimension,
            bandlimit: self.bandlimit,
            orders: order.map(|order| vec![order]),
            indices: index.map(|index| vec![index]),
            precision: Precision::LastBit,
        };
        let table = self.table.as_ref().map(|table| TableReader::from(table.get().view()));
        let source = table.as_ref().map_or_else(|| Source::BuiltIn(gpsf::builtin()), Source::Named);

        let search = Search::new(source, &request).map_err(Raise::raise)?;
        match search.origin() {
            Origin::Solved => stoppable(py, |_| work(&search)),
            Origin::Stored | Origin::Interpolated => {
                py.detach(|| work(&search)).map_err(Raise::raise)
            }
        }
    }

    /// One function of an order, or all.
    fn fetch(&self, py: Python<'_>, order: usize, index: Option<usize>) -> PyResult<Found> {
        self.search(py, Some(order), index, |search| search.fetch(order))
    }
}

#[pyfunction]
pub fn orders(py: Python<'_>, basis: Basis<'_>) -> PyResult<Vec<usize>> {
    basis.search(py, None, None, |search| search.orders())
}

#[pyfunction]
pub fn radials(
    py: Python<'_>,
    basis: Basis<'_>,
    order: usize,
    index: Option<usize>,
) -> PyResult<Vec<Radial>> {
    Ok(basis.fetch(py, order, index)?.functions.radials().map(Radial::copy).collect())
}

/// `None` if no function of the order reaches the least `|ν|`.
#[pyfunction]
pub fn family(py: Python<'_>, basis: Basis<'_>, order: usize) -> PyResult<Option<Family>> {
    let found = basis.fetch(py, order, None)?;
    Ok((!found.functions.is_empty()).then_some(Family(found)))
}
