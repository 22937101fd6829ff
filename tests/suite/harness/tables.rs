//! Functions and tables for the tests to work on.

use gpsf_generator::{Generator, Grid, OwnedRadial, Solver};

/// `(D, c, N, n)`.
pub type Case = (usize, f64, usize, usize);

pub fn solve((dimension, bandlimit, order, index): Case) -> OwnedRadial {
    Solver::new(dimension, bandlimit).radial(order, index).unwrap()
}

/// The table of a grid, in words for their alignment.
pub fn generate(toml: &str) -> Vec<u64> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("table.gpsf");
    Generator::new(&Grid::from_toml(toml).unwrap()).write(&path).unwrap();
    let bytes = std::fs::read(path).unwrap();
    bytes.chunks(8).map(bytemuck::pod_read_unaligned).collect()
}

pub fn open(words: &[u64]) -> Result<gpsf::Table<'_>, gpsf::Error> {
    gpsf::Table::from_bytes(bytemuck::cast_slice(words))
}

/// Fails unless the text of `error` has each of `parts`.
#[track_caller]
pub fn assert_says(error: impl std::fmt::Display, parts: &[&str]) {
    let text = error.to_string();
    assert!(parts.iter().all(|part| text.contains(part)), "{text:?} lacks one of {parts:?}");
}

/// The promised error in `Φ`, over `max|Φ|`.
pub fn budget((_, bandlimit, order, index): Case) -> f64 {
    2e-15 * (1.0 + (bandlimit + order as f64 + 2.0 * index as f64) / 100.0)
}

/// The largest magnitude. Unlike `f64::max`, it keeps a NaN.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap()
}
