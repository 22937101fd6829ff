//! The format, sound and damaged, and looking things up in it. Start at `golden.rs`.

pub mod format;
mod fuzz;
mod golden;
mod lookup;
