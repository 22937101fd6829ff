//! The bytes of a table, as plain structs. `docs/format.md` specifies them; the two change together.
//!
//! Start at `container.rs`, the header and the directory. `index.rs` lists the families, whose arrays are in
//! `block.rs`. `range.rs` has the same for functions over a range of bandlimits.

pub(crate) mod block;
pub(crate) mod container;
pub(crate) mod index;
pub(crate) mod range;
