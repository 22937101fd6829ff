//! Draws pictures.
//!
//! Start at `panels.rs`, which says what each kind shows. `figure.rs` lays panels out, and `encode.rs` makes SVG or PNG.

pub mod encode;
pub mod figure;
pub mod panels;
mod raster;
