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

// From the bottom up: each uses only those before it. This is also the order of the methods in the API docs.
mod limits;

mod error;

mod numeric;

mod format;

mod series;

mod function;

mod table;

#[cfg(feature = "alloc")]
mod fit;

mod space;

pub use error::Error;
#[cfg(feature = "alloc")]
pub use fit::piecewise::Piecewise;
pub use function::coefficients::Coefficients;
pub use function::eigenvalues::Eigenvalues;
pub use function::family::Family;
pub use function::integral::Integral;
pub use function::radial::Radial;
pub use function::range::RadialRange;
pub use num_complex::Complex64;
#[cfg(feature = "alloc")]
pub use space::extended::Extended;
pub use space::harmonics::Harmonics;
#[cfg(feature = "std")]
pub use table::file::{FileError, TableFile};
pub use table::index::{Basis, Table};

/// Shared with the generator, the command line, the tests and the benchmarks. Not part of the
/// API: anything here may change in any release.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "alloc")]
    pub use crate::fit::piecewise::piecewise_at_level;
    pub use crate::function::eigenvalues::{ExactEigenvalues, RESOLVED_LEAKAGE, exact_eigenvalues};
    pub use crate::function::family::{block_of, family_from_block, rows_at_level};
    pub use crate::function::radial::{
        Key, best_level, eval_at_level, parts_of, radial_from_block,
    };
    pub use crate::function::range::RangeFamily;
    pub use crate::function::reference::reference;
    pub use crate::numeric::bessel::{Normaliser, bessel};
    pub use crate::numeric::chebyshev::{chebyshev_sums, chebyshev_terms};
    pub use crate::numeric::double::{Double, Real};
    pub use crate::numeric::exponent::{exponent_of, power_of_two};
    pub use crate::numeric::scaled::Scaled;
    pub use crate::numeric::simd::{out_of_line, stage};
    pub use crate::series::quantity::Quantity;
    pub use crate::series::radii::is_radius;
    pub use crate::series::zernike::Zernike;
    pub use crate::space::ball::{Reach, Side, radius_of};
    #[cfg(feature = "alloc")]
    pub use crate::space::extended::{extended_into, rim_value};
    pub use crate::space::harmonics::harmonics_at_level;
    pub use crate::space::taylor::Taylor;
    #[cfg(feature = "std")]
    pub use crate::table::file::file_from_bytes;
    pub use crate::table::index::{
        bytes_of, range_entries, range_family, range_orders, section, selection,
    };

    pub mod format {
        pub use crate::format::container::*;
        pub use crate::format::range::*;
    }
    pub mod limits {
        pub use crate::limits::*;
    }
}
