//! Many polynomials at the same radii. `forward.rs` gives them, `product.rs` multiplies them by a family's coefficients, and
//! `moments.rs` sums them over the radii.

mod forward;
#[cfg(feature = "alloc")]
pub(crate) mod moments;
pub(crate) mod product;
