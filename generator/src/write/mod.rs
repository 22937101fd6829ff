//! Makes tables: solves a plan across threads, lays out the bytes, and puts them in a file that is never partial.
//!
//! Start at `generator.rs`. `pipeline.rs` solves, `encode.rs` lays out, and `publish.rs` reads back and renames.

pub(crate) mod checkpoint;
pub(crate) mod encode;
pub(crate) mod generator;
pub(crate) mod journal;
pub(crate) mod memory;
pub(crate) mod merge;
pub(crate) mod pipeline;
pub(crate) mod publish;
