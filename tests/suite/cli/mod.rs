//! The command line, run as a program. Start at `results.rs`.

mod ball;
mod classic;
pub mod errors;
#[cfg(target_os = "linux")]
mod outputs;
mod plot;
mod points;
mod ranges;
mod results;
