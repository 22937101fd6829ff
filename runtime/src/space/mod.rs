//! The whole function `ψ`, on the ball and outside it.
//!
//! Start at `ball.rs`, which multiplies `Φ` by the harmonics of `harmonics.rs`, through `products.rs`, `legendre.rs` and `frame.rs`.
//! `bessel_series.rs` goes on past the rim, and `transform.rs` gives the Fourier transform from either. `prepared.rs` keeps what
//! those need between calls, and `extended.rs` is its public form.

pub(crate) mod ball;
#[cfg(feature = "alloc")]
mod bessel_lanes;
#[cfg(feature = "alloc")]
mod bessel_series;
#[cfg(feature = "alloc")]
mod eigenvector;
#[cfg(feature = "alloc")]
pub(crate) mod extended;
pub(crate) mod frame;
pub(crate) mod harmonics;
pub(crate) mod legendre;
#[cfg(feature = "alloc")]
pub(crate) mod prepared;
pub(crate) mod products;
pub(crate) mod taylor;
pub(crate) mod transform;
