//! The classic functions, with an index and a bandlimit for each point.
//!
//! `scipy.rs` and `slepian.rs` each check a call by their own rules. `batch.rs` then groups its points by function, and
//! `mode.rs` evaluates one function.

mod batch;
mod mode;
pub mod scipy;
pub mod slepian;
