//! Whole functions, on the ball and outside it. Start at `ball.rs`.

mod ball;
mod harmonics;
mod outside;
mod tails;
