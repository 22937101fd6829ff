//! The classic functions, with an index and a bandlimit for each point.
//!
//! `scipy.rs` and `slepian.rs` each check a call by their own rules, and `ufunc.rs` lets NumPy make the former's calls.
//! `batch.rs` runs the sweeps of a call, and `recent.rs` keeps the last few.
//! `dpss.rs` has the discrete tapers.

mod batch;
pub mod dpss;
mod recent;
pub mod scipy;
pub mod slepian;
pub mod ufunc;
