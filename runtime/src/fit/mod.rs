//! Approximations that cost constant time, fitted to a function at run time.
//!
//! Start at `piecewise.rs`. `panels.rs` evaluates its polynomials, `octaves.rs` places them, and `refine.rs` fits them.

pub(crate) mod octaves;
pub(crate) mod panels;
pub(crate) mod piecewise;
pub(crate) mod refine;
