//! Writes what a command gives: rows of numbers in each format, to stdout or to a file; or a table.
//!
//! Start at `sheet.rs`.

pub mod destination;
pub mod flags;
pub mod npy;
pub mod number;
pub mod sheet;
pub mod table;
