//! Reads the families of a table, one at a time.
//!
//! Start at `reader.rs`.

pub(crate) mod reader;
