//! The constant-time approximations. Start at `piecewise.rs`.

mod piecewise;
