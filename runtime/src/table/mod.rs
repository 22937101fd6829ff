//! Opens a table, from bytes or from a file, and finds the functions in it.
//!
//! Start at `view.rs`, which has `Table` and `Basis`. They check the index by `sections.rs`, and look things up in
//! `catalog.rs` and `listing.rs`.

pub(crate) mod catalog;
pub(crate) mod embed;
#[cfg(feature = "std")]
pub(crate) mod file;
pub(crate) mod listing;
pub(crate) mod sections;
pub(crate) mod view;
