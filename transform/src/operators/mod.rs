//! What is done with coefficients: least squares in `expand.rs`, and then filters, rotations and projections.
//!
//! `sampling.rs` turns a filter into weights, which `filter.rs` applies. `motion.rs` turns a matrix into angles, by which `tilt.rs`
//! rotates harmonics with the quarter turn of `wigner.rs`. That serves both `rotate.rs` and `project.rs`, whose matrices are in `slice.rs`.

pub(crate) mod expand;
pub(crate) mod filter;
pub(crate) mod motion;
pub(crate) mod project;
pub(crate) mod rotate;
pub(crate) mod sampling;
mod slice;
mod tilt;
mod wigner;
