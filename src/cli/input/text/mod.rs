//! Points from text, as people, spreadsheets, NumPy, pandas and Fortran write it.
//!
//! Start at `rows.rs`. It has `dialect.rs` find the delimiter, once, and `record.rs` cut `lines.rs` into cells.
//! `preamble.rs` takes the title and the header, and `layout.rs` then reads each row.

mod cells;
mod dialect;
mod layout;
pub mod lines;
mod preamble;
mod record;
pub mod rows;
