//! What needs the generator: functions that no table has, quadrature rules, and new tables.

use std::panic::resume_unwind;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use gpsf_generator::internal::{
    DEFAULT_MIN_NU, Keep, orders_reaching, parse_indices, solve_indices, solve_kept,
};
use gpsf_generator::{Error, Generator, Grid, Quadrature, RuleSize};
use gpsf_runtime::internal::{Key, best_level};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::radial::Radial;
use crate::work::{abandonable, stoppable};

/// How many orders reach the default least `|ν|`.
#[pyfunction]
pub fn orders(py: Python<'_>, dimension: usize, bandlimit: f64) -> PyResult<usize> {
    stoppable(py, |_| {
        Grid::new([dimension], [bandlimit])
            .and_then(|_| orders_reaching(dimension, bandlimit, DEFAULT_MIN_NU))
    })
}

/// One function of an order, or all down to the default least `|ν|`.
#[pyfunction]
pub fn solve(
    py: Python<'_>,
    basis: (usize, f64),
    order: usize,
    index: Option<usize>,
) -> PyResult<Vec<Radial>> {
    let (dimension, bandlimit) = basis;
    stoppable(py, |_| {
        Grid::new([dimension], [bandlimit])?.with_orders([order])?;
        let key = Key { dimension, bandlimit, order };
        let family = match index {
            Some(index) => solve_indices(key, &parse_indices(&index.to_string())?)?,
            None => solve_kept(best_level(), key, Keep::MinNu(DEFAULT_MIN_NU))?,
        };
        Ok::<_, Error>(family.radials().map(Radial::copy).collect())
    })
}

#[pyfunction]
pub fn quadrature(
    py: Python<'_>,
    dimension: usize,
    bandlimit: f64,
    nodes: Option<usize>,
    tolerance: f64,
    ball: bool,
) -> PyResult<[Bound<'_, PyArray1<f64>>; 2]> {
    let (make, size) = (
        if ball { Quadrature::ball } else { Quadrature::radial },
        nodes.map_or(RuleSize::Tolerance(tolerance), RuleSize::Nodes),
    );
    let rule = abandonable(py, move || make(dimension, bandlimit, size))?;
    Ok([rule.nodes(), rule.weights()].map(|values| PyArray1::from_slice(py, values)))
}

/// Writes the table of a grid given as TOML, and returns the notes.
#[pyfunction]
pub fn generate(
    py: Python<'_>,
    toml: &str,
    path: PathBuf,
    max_size: Option<u64>,
) -> PyResult<Vec<String>> {
    stoppable(py, |stop| {
        // The line numbers of a text that the caller never saw would only confuse.
        let grid = Grid::from_toml(toml).map_err(|error| {
            let text = error.to_string();
            Error::Invalid(text.split_once(", key ").map_or(&*text, |(_, rest)| rest).into())
        })?;
        // Unwinding leaves the checkpoint, as a kill does.
        let generator = Generator::new(&grid).progress(|_| {
            if stop.load(Ordering::Relaxed) {
                resume_unwind(Box::new(()));
            }
        });
        let generator = max_size.into_iter().fold(generator, Generator::max_size);
        generator.write(path).map(|summary| summary.notes)
    })
}
