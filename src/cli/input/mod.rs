//! Reads what a command is given: points, from flags or from files, and tables.
//!
//! Start at `points.rs`, which tells the kind of a file and hands it to `text/` or `npy.rs`.

pub mod columns;
pub mod domain;
pub mod flags;
pub mod npy;
pub mod points;
pub mod table;
pub mod text;
