//! Analysis and synthesis. `tests/transform.rs` has the sums as they are defined, and this finds them quickly.
//!
//! Start at `plane.rs`, from pixels to the harmonics of rings. `disk.rs` takes those to coefficients. For a volume,
//! `slices.rs` does the first for each `z`, and `ball.rs` lists the stages that follow.

mod ball;
mod circle;
mod disk;
mod legendre;
mod meridian;
mod mirror;
mod plane;
mod slices;
mod tile;

use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::functions::{Functions, Shape};
use crate::watch::Watch;

/// The tables of one precision. Its methods take stacks whose lengths have been checked.
pub(crate) enum SumPlan<T> {
    Disk(Box<disk::Disk<T>>),
    Ball(Box<ball::Ball<T>>),
}

impl<T: Scalar> SumPlan<T> {
    pub fn new(functions: &Functions, watch: Watch<'_>) -> Result<Self, Error> {
        Ok(match functions.shape {
            Shape::Disk => Self::Disk(Box::new(disk::Disk::new(functions, watch)?)),
            Shape::Ball => Self::Ball(Box::new(ball::Ball::new(functions, watch)?)),
        })
    }

    /// How many items are best transformed together.
    pub fn batch(&self) -> usize {
        match self {
            Self::Disk(disk) => disk.batch,
            Self::Ball(_) => 1,
        }
    }

    pub fn analyze(
        &self,
        functions: &Functions,
        stack: &[T],
        coefficients: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        match self {
            Self::Disk(disk) => disk.analyze(functions, stack, coefficients, watch),
            Self::Ball(ball) => {
                let items =
                    stack.chunks(functions.samples()).zip(coefficients.chunks_mut(functions.count));
                let count = items.len();
                items.enumerate().try_for_each(|(at, (volume, coefficients))| {
                    ball.analyze(functions, volume, coefficients, watch.nth(at, count))
                })
            }
        }
    }

    pub fn synthesize(
        &self,
        functions: &Functions,
        coefficients: &[T],
        stack: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        match self {
            Self::Disk(disk) => disk.synthesize(functions, coefficients, stack, watch),
            Self::Ball(ball) => {
                let items =
                    coefficients.chunks(functions.count).zip(stack.chunks_mut(functions.samples()));
                let count = items.len();
                items.enumerate().try_for_each(|(at, (coefficients, volume))| {
                    ball.synthesize(functions, coefficients, volume, watch.nth(at, count))
                })
            }
        }
    }
}
