//! What is done with coefficients: least squares in `expand.rs`, and then filters and rotations.
//!
//! `sampling.rs` turns a filter into weights, which `filter.rs` applies. `rotate.rs` turns by those of `wigner.rs`.

pub(crate) mod expand;
pub(crate) mod filter;
pub(crate) mod rotate;
pub(crate) mod sampling;
mod wigner;
