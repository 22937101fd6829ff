//! What the tests stand on, with no test of its own: the oracle, tables, points and a shell. Start at `tables.rs`.

pub mod levels;
pub mod oracle;
pub mod radii;
#[cfg(feature = "cli")]
pub mod shell;
pub mod tables;
pub mod tamper;
