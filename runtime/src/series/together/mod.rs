//! Many polynomials at the same radii. `forward.rs` gives them, `product.rs` multiplies them by a family's coefficients, which
//! `bands.rs` reads in place and `packed.rs` may have copied. `few.rs` does that for a few radii, and `moments.rs` sums them over the radii.

mod bands;
mod few;
pub(crate) mod forward;
#[cfg(feature = "alloc")]
pub(crate) mod moments;
mod packed;
pub(crate) mod product;
