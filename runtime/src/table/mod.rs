//! Opens a table, from bytes or from a file, and finds the functions in it.
//!
//! Start at `index.rs`, which has `Table`; `basis.rs` takes it down to a family.

pub(crate) mod embed;
#[cfg(feature = "std")]
pub(crate) mod file;
pub(crate) mod index;
