//! What to solve: a `Grid`, the limits that it is held to, and the ways to write one down.
//!
//! Start at `selection.rs`. Flags and Python reach it through `settings.rs`, and TOML through `file.rs`.

pub(crate) mod file;
pub(crate) mod limits;
pub(crate) mod notation;
pub(crate) mod selection;
pub(crate) mod settings;
