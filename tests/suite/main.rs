//! The test suite. It is one program, so that it is compiled and linked once.

mod accuracy;
mod ball;
mod batch;
#[cfg(feature = "cli")]
mod checkpoint;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod cli_ball;
#[cfg(feature = "cli")]
mod cli_errors;
#[cfg(feature = "cli")]
mod cli_ranges;
#[cfg(feature = "cli")]
mod command;
mod family;
mod fixture;
mod format;
mod fuzz;
mod generator;
mod golden;
mod grid_file;
mod harmonics;
mod identities;
mod kernels;
mod levels;
mod lookup;
mod outside;
mod piecewise;
#[cfg(feature = "cli")]
mod plot;
#[cfg(feature = "cli")]
mod points;
mod quadrature;
mod radii;
mod ranges;
mod resources;
#[cfg(feature = "cli")]
mod shards;
mod tables;
mod tamper;
mod verify;
