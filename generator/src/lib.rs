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

#[cfg(feature = "quadrature")]
mod angular;
mod band;
mod checkpoint;
mod eigenvector;
mod error;
mod estimate;
mod family;
#[cfg(feature = "quadrature")]
mod gaussian;
mod generate;
mod grid;
mod grid_file;
mod layer;
mod leakage;
mod locate;
mod merge;
mod notation;
mod operator;
mod panel;
mod pipeline;
mod plan;
mod publish;
#[cfg(feature = "quadrature")]
mod quadrature;
mod range;
mod recurrence;
mod shard;
mod staged;
#[cfg(feature = "verify")]
mod verify;
mod writer;

pub use error::Error;
pub use generate::{Generator, Summary};
pub use grid::Grid;
#[cfg(feature = "quadrature")]
pub use quadrature::{Quadrature, RuleSize};

/// Shared with the command line, the tests and the benchmarks. Not part of the API: anything here
/// may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::estimate::{DEFAULT_MAX_SIZE, check_size};
    pub use crate::family::{SolvedFamily, solve_indices, solve_kept};
    pub use crate::generate::with_shard;
    pub use crate::grid::{DEFAULT_MIN_NU, Keep, check_order};
    pub use crate::merge::merge;
    pub use crate::notation::{
        format_size, parse_bandlimit, parse_dimensions, parse_indices, parse_orders, parse_range,
        parse_shard, parse_size,
    };
    pub use crate::plan::orders_reaching;
    pub use crate::shard::shard_of;
    pub use crate::staged::Staged;
    #[cfg(feature = "verify")]
    pub use crate::verify::{Check, Report, trace_of_basis, verify, verify_range};
}
