//! Points from text, as people, spreadsheets, NumPy, pandas and Fortran write it.
//!
//! Start at `rows.rs`. It has `dialect.rs` find the delimiter, once, and `record.rs` cut `lines.rs` into cells.
//! `preamble.rs` takes the title and the header, which `names.rs` cuts into names. `layout.rs` then reads each row.

mod cells;
mod dialect;
mod layout;
pub mod lines;
mod names;
mod preamble;
mod record;
pub mod rows;
mod summary;
