//! Reads tables of generalized prolate spheroidal functions and evaluates the functions. The core of this crate
//! solves no eigenvalue problem, allocates no memory and does not need `std`.
//!
//! The `gpsf-generator` crate writes the tables. The `gpsf` crate adds a built-in table and a command-line tool.
//!
//! ```no_run
//! # #[cfg(feature = "std")] {
//! let file = gpsf_runtime::TableFile::read("my.gpsf")?;
//! let phi = file.table().basis(2, 10.0)?.family(3)?.radial(0)?;
//! println!("{}", phi.eval(0.5));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
#![doc = include_str!("conventions.md")]
//!
//! # Features
//!
//! `std` (default) adds `TableFile` and selects the SIMD instruction set at run time. Without it, the crate uses
//! the instruction set that the compiler targets. `alloc`, which `std` enables, adds `Radial::piecewise`,
//! `Radial::stencil`, `Radial::roots`, `Radial::extended`, `Span`, `Field`, `OwnedRadial` and `OwnedFamily`.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(target_endian = "big")]
compile_error!("gpsf reads little-endian tables in place, and needs a little-endian target");

// From the bottom up: each uses only those before it. This is also the order of the methods in the API docs.
mod limits;

mod error;

mod format;

mod series;

mod function;

mod table;

mod shooting;

mod evaluator;

mod quantities;

mod space;

#[cfg(feature = "alloc")]
mod fit;

#[cfg(feature = "alloc")]
mod span;

pub use error::Error;
#[cfg(feature = "alloc")]
pub use fit::{pieces::Pieces, piecewise::Piecewise, precision::Precision, stencil::Stencil};
pub use function::coefficients::Coefficients;
pub use function::eigenvalues::Eigenvalues;
pub use function::family::Family;
#[cfg(feature = "alloc")]
pub use function::owned::{OwnedFamily, OwnedRadial};
pub use function::radial::Radial;
pub use function::range::RadialRange;
pub use num_complex::Complex64;
pub use quantities::integral::Integral;
pub use quantities::profile::Profile;
#[cfg(feature = "alloc")]
pub use space::extended::Extended;
pub use space::harmonics::Harmonics;
#[cfg(feature = "alloc")]
pub use span::{field::Field, members::Span};
#[cfg(feature = "std")]
pub use table::file::{FileError, TableFile};
pub use table::view::{Basis, Table};

#[doc(hidden)]
pub mod internal;
