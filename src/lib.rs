//! Generalized prolate spheroidal functions: the functions on the `D`-dimensional ball that are
//! best concentrated in both space and frequency. They are solved once, into a table, and
//! evaluated from it with no eigensolve.
//!
//! ```
//! use std::f64::consts::PI;
//!
//! let family = gpsf::builtin().basis(3, 20.0 * PI)?.family(0)?;
//! let phi = family.radial(2)?;
//!
//! let radii = [0.0, 0.25, 0.5];
//! let mut values = [0.0; 3];
//! phi.eval_into(&radii, &mut values)?;
//! assert_eq!(values[2], phi.eval(0.5));
//! assert_eq!(phi.eigenvalues().nu_abs(), 1.0);
//! # Ok::<(), gpsf::Error>(())
//! ```
//!
//! For other `(D, c)`, write a table with `gpsf generate` or the `gpsf-generator` crate, and open
//! it with `TableFile`, [`include_table!`] or [`Table::from_bytes`]. That crate's `Generator::build`
//! solves one in memory.
//!
#![doc = include_str!(concat!(env!("OUT_DIR"), "/conventions.md"))]
//!
//! # Features
//!
//! `cli` (default) builds the `gpsf` command; a library does without it. `std` (default) adds
//! `TableFile` and picks the SIMD level at run time, so keep it wherever there is an operating system:
//!
//! ```toml
//! gpsf = { version = "0.1", default-features = false, features = ["std"] }
//! ```
#![no_std]

pub use gpsf_runtime::{
    Basis, Coefficients, Complex64, Eigenvalues, Error, Family, Harmonics, Integral, Radial,
    RadialRange, Table, include_table,
};
#[cfg(feature = "alloc")]
pub use gpsf_runtime::{Extended, Piecewise, Precision, Stencil};
#[cfg(feature = "std")]
pub use gpsf_runtime::{FileError, TableFile};

/// The built-in table: `D` = 1, 2 and 3 at `c` = 1, 10 and 20π, with every function down to
/// `|ν|` = 1e-16, and their ground states at any `c` from 1 to 60.
///
/// If `GPSF_GRID` names a grid file at build time, it holds that grid instead.
///
/// Each call checks the index, which takes a few microseconds.
pub fn builtin() -> Table<'static> {
    include_table!(concat!(env!("OUT_DIR"), "/builtin.gpsf"))
        .expect("the build script read this table back")
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
