//! The C library. It only converts arguments and errors.
//!
//! Start at `radial.rs`. Every call goes through `status.rs`, and takes its pointers through `pointers.rs`.
//! The rules that make those calls sound are the caller's to keep, and are in `cbindgen.toml`, which heads the header.

// From the bottom up.
mod status;

mod pointers;

mod arguments;

mod table;

mod radial;

mod family;

mod span;

mod field;

mod classic;

mod saved;

mod fits;

mod quadrature;

#[cfg(test)]
mod header;
