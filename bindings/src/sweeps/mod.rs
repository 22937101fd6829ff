//! The classic functions, with an index and a bandlimit for each point.
//!
//! `modes.rs` solves and evaluates some functions that share their work, which is a sweep. `jobs.rs` groups the points of a call into sweeps.

mod jobs;
mod modes;

pub use jobs::{Batch, Groups, SweepJob, SweepOutputs, spheroidal_rows};
pub use modes::{ModeName, Modes, SweepKey, Wanted};
