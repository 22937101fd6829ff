//! Solves generalized prolate spheroidal functions for a grid of dimensions `D`, bandlimits `c` and angular orders
//! `N`, and writes them to a table. The `gpsf-runtime` crate reads the table, and its documentation gives the
//! conventions.
//!
//! ```
//! use gpsf_generator::{Generator, Grid};
//!
//! # let directory = tempfile::tempdir()?;
//! # let path = directory.path().join("my.gpsf");
//! let grid = Grid::new([2, 3], [10.0])?.with_orders(0..=4)?.with_count(6)?;
//! let summary = Generator::new(&grid).write(&path)?;
//! assert_eq!(summary.functions, 2 * 5 * 6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Coefficients and eigenvalues are refined in double-double arithmetic and rounded once. The same grid always
//! gives the same bytes, for any number of threads and any SIMD instruction set.
//!
//! [`Solver`] solves single functions and families without a table, and [`classic`] has those of Slepian and Flammer.
//! [`export`] writes one function as source code for C, Rust or Fortran.
//!
//! The feature `quadrature` adds `Quadrature`: rules that integrate bandlimited functions. The feature `verify` adds
//! the function `verify`, which checks the mathematics of a table.

// From the bottom up: each uses only those before it.
mod size;

mod error;

mod threads;

mod disk;
mod grid;

mod solve;

mod plan;

mod read;

pub mod classic;
pub mod export;
mod find;
#[cfg(feature = "quadrature")]
mod quadrature;
#[cfg(feature = "verify")]
mod verify;
mod write;

pub use error::Error;
pub use find::bandlimit::{bandlimit_for_leakage, bandlimit_for_rim_value};
pub use gpsf_runtime::{OwnedFamily, OwnedRadial, Span};
pub use grid::selection::Grid;
#[cfg(feature = "quadrature")]
pub use quadrature::{request::RuleSize, rule::Quadrature};
pub use solve::solver::Solver;
#[cfg(feature = "verify")]
pub use verify::table::verify;
pub use write::{encode::Summary, generator::Generator};

#[doc(hidden)]
pub mod internal;
