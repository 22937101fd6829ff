//! Arithmetic that knows no GPSF: extended precision and range, special functions, and SIMD levels.
//!
//! Each file stands alone, except that most build on `double.rs`. Read that first.

pub(crate) mod bessel;
pub(crate) mod chebyshev;
pub(crate) mod double;
pub(crate) mod exponent;
pub(crate) mod power;
pub(crate) mod real;
pub(crate) mod scaled;
pub(crate) mod simd;
pub(crate) mod wide;
