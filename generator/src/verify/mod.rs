//! Checks a stored basis against the mathematics, with none of the solver's code; and a range against the solver.
//!
//! Start at `report.rs`, which lists the checks. `basis.rs` and `range.rs` run them.

pub(crate) mod basis;
