//! Finds functions and bandlimits: in a table, or without one, in the built-in table or by solving.

use gpsf_bindings::{Finder, Goal, Keep, Threads, bandlimit_for};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::raise;
use crate::function::family::PyFamily;
use crate::function::radial::PyRadial;
use crate::function::span::PySpan;
use crate::function::table::PyTable;
use crate::work::{abandonable, attempt, stoppable};

/// The attributes of a `gpsf.Basis` that say where to look.
#[derive(FromPyObject)]
pub struct PyBasis {
    dimension: usize,
    bandlimit: f64,
    weight: f64,
    #[pyo3(attribute("_native_table"))]
    table: Option<Py<PyTable>>,
}

impl PyBasis {
    fn finder(&self) -> Finder<'_> {
        let table = self.table.as_ref().map(|table| &table.get().0);
        Finder::new(table, Threads::Pool, self.dimension, self.bandlimit, self.weight)
    }

    /// Runs `fetch` without the GIL. If the functions of `order` must be solved, that is on this process's own pool.
    fn fetch_order<T: Send>(
        &self,
        py: Python<'_>,
        order: usize,
        fetch: impl FnOnce(&Finder<'_>) -> Result<T, gpsf::SolveError> + Send,
    ) -> PyResult<T> {
        let finder = self.finder();
        match finder.solves(order).map_err(raise)? {
            true => stoppable(py, |_| fetch(&finder)),
            false => attempt(py, || fetch(&finder)),
        }
    }
}

#[pyfunction]
pub fn check_basis(basis: PyBasis) -> PyResult<()> {
    basis.finder().check().map_err(raise)
}

#[pyfunction]
pub fn orders(py: Python<'_>, basis: PyBasis) -> PyResult<Vec<usize>> {
    attempt(py, || basis.finder().orders())
}

#[pyfunction]
pub fn radial(py: Python<'_>, basis: PyBasis, order: usize, index: usize) -> PyResult<PyRadial> {
    attempt(py, || basis.finder().radial(order, index)).map(PyRadial)
}

#[pyfunction]
pub fn radials(py: Python<'_>, basis: PyBasis, order: usize) -> PyResult<Vec<PyRadial>> {
    let functions = basis.fetch_order(py, order, |finder| finder.radials(order))?;
    Ok(functions.into_iter().map(PyRadial).collect())
}

#[pyfunction]
pub fn family(
    py: Python<'_>,
    basis: PyBasis,
    order: usize,
    count: Option<usize>,
    min_nu: Option<f64>,
) -> PyResult<PyFamily> {
    let family = match (count.map(Keep::Count), min_nu.map(Keep::MinNu)) {
        (None, None) => basis.fetch_order(py, order, |finder| finder.family(order, None)),
        // More functions than are stored may have to be solved.
        (keep, None) | (None, keep) => stoppable(py, |_| basis.finder().family(order, keep)),
        _ => Err(PyValueError::new_err("give either count or min_nu, and not both")),
    };
    family.map(PyFamily)
}

#[pyfunction]
pub fn whole_span(py: Python<'_>, basis: PyBasis, min_nu: f64) -> PyResult<PySpan> {
    stoppable(py, |stop| basis.finder().span(min_nu, stop)).map(PySpan)
}

/// `indices` are `(D, N, n)`. The goal is a leakage, or else a value at the rim.
#[pyfunction]
pub fn bandlimit(
    py: Python<'_>,
    table: Option<&PyTable>,
    indices: [usize; 3],
    is_leakage: bool,
    goal: f64,
) -> PyResult<f64> {
    /// Past this index, the search may solve for longer than Ctrl-C should wait.
    const BRIEF_INDEX: usize = 100;
    let goal = if is_leakage { Goal::Leakage(goal) } else { Goal::RimValue(goal) };
    match table {
        None if indices[2] > BRIEF_INDEX => {
            abandonable(py, move || bandlimit_for(None, indices, goal))
        }
        _ => attempt(py, || bandlimit_for(table.map(|table| &table.0), indices, goal)),
    }
}
