//! Functions, families and ranges. Start at `accuracy.rs`, which holds them to the oracle.

mod accuracy;
pub mod batch;
mod family;
pub mod identities;
mod kernels;
mod ranges;
mod resources;
mod roots;
