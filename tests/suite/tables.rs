//! Functions and tables for the tests to work on.

use gpsf_generator::internal::{SolvedFamily, solve_indices};
use gpsf_runtime::internal::Key;

/// `(D, c, N, n)`.
pub type Case = (usize, f64, usize, usize);

/// A family of just this function.
pub fn solve((dimension, bandlimit, order, index): Case) -> SolvedFamily {
    solve_indices(Key { dimension, bandlimit, order }, &[index]).unwrap()
}

/// The promised error in `Φ`, over `max|Φ|`.
pub fn budget((_, bandlimit, order, index): Case) -> f64 {
    2e-15 * (1.0 + (bandlimit + order as f64 + 2.0 * index as f64) / 100.0)
}

/// The largest magnitude. Unlike `f64::max`, it keeps a NaN.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap()
}
