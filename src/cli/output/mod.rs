//! Writes what a command gives: rows of numbers in each format, to stdout or to a file.
//!
//! Start at `sheet.rs`.

pub mod destination;
pub mod number;
pub mod sheet;
