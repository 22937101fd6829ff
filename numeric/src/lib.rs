//! The arithmetic that the `gpsf` crates share: extended precision and range, SIMD dispatch, Bessel functions,
//! Chebyshev interpolation, and allocation that can fail. Nothing here knows about prolate functions.
//!
//! **This crate is not a stable API.** Anything in it may change in any release, so depend on `gpsf` instead.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Read `double.rs` and then `wide.rs` first. The other files each hold one idea, with its tests.
mod bessel;
mod bessel_run;
mod chebyshev;
mod double;
mod exponent;
#[cfg(feature = "std")]
mod float_mode;
#[cfg(feature = "alloc")]
mod interpolation;
#[cfg(feature = "alloc")]
mod memory;
mod power;
mod real;
mod scaled;
mod search;
mod simd;
mod slots;
mod sweep;
mod wide;

#[cfg(not(feature = "test-scalar"))]
#[doc(hidden)]
pub use __without_scalar as __scalar;
#[cfg(feature = "std")]
pub use float_mode::*;
pub use {
    bessel::*, bessel_run::*, chebyshev::*, double::*, exponent::*, power::*, real::*, scaled::*,
};
#[cfg(feature = "alloc")]
pub use {interpolation::*, memory::*};
pub use {search::*, simd::*, slots::*, sweep::*, wide::*};
