//! The constant-time approximations. Start at `piecewise.rs`.

mod piecewise;
mod single;
pub mod stencil;
