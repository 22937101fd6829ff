//! Writes new tables.

use std::path::PathBuf;
use std::sync::mpsc::channel;

use gpsf_bindings::{GridOptions, write_table};
use pyo3::prelude::*;

use crate::work::attended;

/// The dictionary that describes a grid.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct GridArguments {
    dimensions: Vec<usize>,
    bandlimits: Option<Vec<f64>>,
    bandlimit_range: Option<[f64; 2]>,
    weights: Option<Vec<f64>>,
    orders: Option<Vec<usize>>,
    min_nu: Option<f64>,
    count: Option<usize>,
}

/// Writes the table of a grid, and calls `warn` with each note.
#[pyfunction]
pub fn generate(
    py: Python<'_>,
    grid: GridArguments,
    path: PathBuf,
    max_size: Option<u64>,
    warn: Py<PyAny>,
) -> PyResult<()> {
    let GridArguments { dimensions, bandlimits, bandlimit_range, weights, orders, min_nu, count } =
        grid;
    let bandlimit_range = bandlimit_range.map(|[low, high]| low..=high);
    let settings =
        GridOptions { dimensions, bandlimits, bandlimit_range, weights, orders, min_nu, count };

    let (sender, notes) = channel::<String>();
    let pass_notes = move |py: Python<'_>| {
        notes.try_iter().try_for_each(|note| warn.call1(py, (note,)).map(drop))
    };
    let on_note = |note: &str| _ = sender.send(note.into());
    attended(py, pass_notes, |stop| write_table(&settings, &path, max_size, on_note, stop))
}
