//! Reads tables of generalized prolate spheroidal functions and evaluates them, with no
//! eigensolve, no allocation and no need for `std`.
//!
//! `gpsf-generator` writes the tables. The `gpsf` crate adds a built-in one and a command line.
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
//! `std` (default) adds `TableFile` and picks the SIMD level at run time. Without it the level is
//! the one that the compiler targets. `alloc`, which `std` implies, adds `Radial::piecewise` and
//! `Radial::extended`.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(target_endian = "big")]
compile_error!("gpsf reads little-endian tables in place, and needs a little-endian target");

mod anchor;
mod ball;
mod batch;
mod bessel;
mod chebyshev;
mod clenshaw;
mod coefficients;
mod double;
mod eigenvalues;
mod embed;
mod error;
mod exponent;
#[cfg(feature = "alloc")]
mod extended;
mod family;
#[cfg(feature = "std")]
mod file;
#[cfg(feature = "alloc")]
mod fit;
mod format;
mod forward;
mod harmonics;
mod input;
mod integral;
mod kernel;
#[cfg(feature = "alloc")]
mod layout;
mod legendre;
mod limits;
#[cfg(feature = "alloc")]
mod outside;
#[cfg(feature = "alloc")]
mod panels;
#[cfg(feature = "alloc")]
mod piecewise;
mod power;
mod product;
mod quantity;
mod radial;
mod range;
mod range_format;
mod reference;
mod rim;
mod scaled;
mod stage;
mod table;
mod taylor;
#[cfg(feature = "alloc")]
mod twisted;
mod zernike;

pub use coefficients::Coefficients;
pub use eigenvalues::Eigenvalues;
pub use error::Error;
#[cfg(feature = "alloc")]
pub use extended::Extended;
pub use family::Family;
#[cfg(feature = "std")]
pub use file::{FileError, TableFile};
pub use harmonics::Harmonics;
pub use integral::Integral;
pub use num_complex::Complex64;
#[cfg(feature = "alloc")]
pub use piecewise::Piecewise;
pub use radial::Radial;
pub use range::RadialRange;
pub use table::{Basis, Table};

/// Shared with the generator, the command line, the tests and the benchmarks. Not part of the
/// API: anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::ball::{Reach, Side, radius_of};
    pub use crate::bessel::{Normaliser, bessel};
    pub use crate::chebyshev::{chebyshev_sums, chebyshev_terms};
    pub use crate::double::{Double, Real};
    pub use crate::eigenvalues::{ExactEigenvalues, RESOLVED_LEAKAGE, exact_eigenvalues};
    pub use crate::exponent::{exponent_of, power_of_two};
    #[cfg(feature = "alloc")]
    pub use crate::extended::{extended_into, rim_value};
    pub use crate::family::{block_of, family_from_block, rows_at_level};
    #[cfg(feature = "std")]
    pub use crate::file::file_from_bytes;
    pub use crate::harmonics::harmonics_at_level;
    pub use crate::input::is_radius;
    #[cfg(feature = "alloc")]
    pub use crate::piecewise::piecewise_at_level;
    pub use crate::quantity::Quantity;
    pub use crate::radial::{Key, best_level, eval_at_level, parts_of, radial_from_block};
    pub use crate::range::RangeFamily;
    pub use crate::reference::reference;
    pub use crate::scaled::Scaled;
    pub use crate::stage::{out_of_line, stage};
    pub use crate::table::{
        bytes_of, range_entries, range_family, range_orders, section, selection,
    };
    pub use crate::taylor::Taylor;
    pub use crate::zernike::Zernike;

    pub mod format {
        pub use crate::format::*;
        pub use crate::range_format::*;
    }
    pub mod limits {
        pub use crate::limits::*;
    }
}
