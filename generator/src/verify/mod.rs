//! Checks a stored basis against the mathematics, with none of the solver's code; and a range against the solver.
//!
//! Start at `report.rs`, which lists the checks. `table.rs` runs them, through `basis.rs` and `range.rs`.

pub(crate) mod basis;
pub(crate) mod family;
pub(crate) mod matrix;
pub(crate) mod range;
pub(crate) mod report;
pub(crate) mod table;
pub(crate) mod trace;
