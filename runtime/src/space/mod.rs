//! The whole function `ψ`, on the ball and outside it.
//!
//! Start at `ball.rs`, which multiplies `Φ` by the harmonics of `harmonics.rs`. `extended.rs` goes on past
//! the rim, by `bessel_series.rs`.

pub(crate) mod ball;
#[cfg(feature = "alloc")]
pub(crate) mod bessel_series;
#[cfg(feature = "alloc")]
pub(crate) mod eigenvector;
#[cfg(feature = "alloc")]
pub(crate) mod evaluator;
#[cfg(feature = "alloc")]
pub(crate) mod extended;
pub(crate) mod harmonics;
pub(crate) mod legendre;
pub(crate) mod region;
pub(crate) mod taylor;
