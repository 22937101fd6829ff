//! Whole functions, on the ball and outside it. Start at `ball.rs`.

mod ball;
mod field;
mod gradients;
pub mod harmonics;
mod outside;
#[cfg(feature = "solve")]
mod span;
mod tails;
