//! Turns a grid into a list of blocks, sizes it, and splits it into shards, before the solving starts.
//!
//! Start at `units.rs`.

pub(crate) mod estimate;
pub(crate) mod shard;
pub(crate) mod units;
