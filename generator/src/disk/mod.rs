//! Files that take their names only once they are whole, on whatever file system they are given.
//!
//! Start at `staged.rs`. `target.rs` finds what a path stands for, and `durable.rs` syncs and keeps permissions.

pub(crate) mod durable;
pub(crate) mod staged;
pub(crate) mod target;
