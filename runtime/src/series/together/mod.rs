//! Many polynomials at the same radii. `forward.rs` gives them, `product.rs` multiplies them by a family's coefficients, which
//! `packed.rs` may have copied, and `moments.rs` sums them over the radii.

mod forward;
#[cfg(feature = "alloc")]
pub(crate) mod moments;
mod packed;
pub(crate) mod product;
