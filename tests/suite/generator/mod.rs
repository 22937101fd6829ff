//! Grids, solving, writing, quadrature and verifying. Start at `solve.rs`.

#[cfg(feature = "cli")]
mod checkpoint;
mod grid_file;
mod quadrature;
#[cfg(feature = "cli")]
mod shards;
mod solve;
mod solver;
mod verify;
