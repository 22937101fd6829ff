//! Exported source. Start at `compiled.rs`, which runs it.

#[cfg(feature = "cli")]
mod command;
#[cfg(unix)]
mod compiled;
#[cfg(unix)]
mod drivers;
#[cfg(unix)]
mod names;
