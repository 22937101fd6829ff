//! From scattered points to a grid of two angles, as in a non-uniform FFT.
//!
//! With `r = sin ϑ`, or nearly so as in `mapping.rs`, a function of the basis is a trigonometric polynomial in `ϑ` and in the polar angle. Such a
//! function's value at a point is a short weighted sum over a grid, of the function deconvolved by the weights' kernel.
//!
//! Start at `axis.rs`, which is one such grid. `scatter.rs` moves values between points and a pair of them, and
//! `table.rs` holds functions on one.

pub(crate) mod axis;
pub(crate) mod mapping;
pub(crate) mod scatter;
pub(crate) mod table;
