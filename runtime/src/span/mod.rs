//! The whole basis at any points.
//!
//! Start at `members.rs`, which lists the functions of a span by `order.rs`, and takes them from a table by `stored.rs`.
//! `matrix.rs` evaluates them one by one. `field.rs` adds them up in advance, into the series that `slabs.rs` lays out and
//! `sums/` evaluates. `outside.rs` continues those past the rim, and `adjoint.rs` is the transpose of that sum.

// First, so that its methods come first in the API docs.
pub(crate) mod members;

pub(crate) mod adjoint;
pub(crate) mod field;
mod matrix;
pub(crate) mod order;
mod outside;
mod slabs;
mod stored;
mod sums;
