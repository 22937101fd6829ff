//! The commands, a file each.

pub mod ball;
pub mod eigenvalues;
pub mod eval;
pub mod generate;
pub mod info;
pub mod quadrature;
