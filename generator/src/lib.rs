//! Solves generalized prolate spheroidal functions over a grid of `(D, c, N)`, and writes a table
//! for `gpsf-runtime`, whose documentation gives the conventions.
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
//! Coefficients and eigenvalues are refined in double-double arithmetic and rounded once. The same
//! grid gives the same bytes, whatever the number of threads or the SIMD level.
//!
//! The feature `quadrature` adds `Quadrature`: rules that integrate bandlimited functions.

// From the bottom up: each uses only those before it.
mod error;

mod grid;

mod solve;

mod plan;

#[cfg(feature = "quadrature")]
mod quadrature;
#[cfg(feature = "verify")]
mod verify;
mod write;

pub use error::Error;
pub use grid::selection::Grid;
#[cfg(feature = "quadrature")]
pub use quadrature::rule::{Quadrature, RuleSize};
pub use write::generator::{Generator, Summary};

/// Shared with the command line, the tests and the benchmarks. Not part of the API: anything here
/// may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::grid::notation::{
        format_size, parse_bandlimit, parse_dimensions, parse_indices, parse_orders, parse_range,
        parse_shard, parse_size,
    };
    pub use crate::grid::selection::{DEFAULT_MIN_NU, Keep, check_order};
    pub use crate::plan::estimate::{DEFAULT_MAX_SIZE, check_size};
    pub use crate::plan::shard::shard_of;
    pub use crate::plan::units::orders_reaching;
    pub use crate::solve::family::{SolvedFamily, solve_indices, solve_kept};
    #[cfg(feature = "verify")]
    pub use crate::verify::basis::{Check, Report, trace_of_basis, verify, verify_range};
    pub use crate::write::generator::with_shard;
    pub use crate::write::merge::merge;
    pub use crate::write::replacement::Staged;
}
