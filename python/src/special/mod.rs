//! SciPy's prolate functions for `m = 0`. Start at `batch.rs`, which groups the points by their function.

pub mod batch;
mod flammer;
