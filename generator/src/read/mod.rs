//! Reads the families of a table, one at a time, in memory that does not grow with the table.
//!
//! `reader.rs` reads ranges of a file: a map would need address space for all of it.

pub(crate) mod reader;
