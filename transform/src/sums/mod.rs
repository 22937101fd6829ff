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

use std::sync::Arc;

use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::functions::{Functions, Shape};
use crate::watch::Watch;

/// The tables of one precision. Its methods take stacks whose lengths have been checked.
pub(crate) trait SumPlan<T>: Send + Sync {
    /// How many items are best transformed together.
    fn batch(&self) -> usize;

    fn analyze(&self, stack: &[T], coefficients: &mut [T], watch: Watch<'_>) -> Result<(), Error>;

    fn synthesize(
        &self,
        coefficients: &[T],
        stack: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error>;
}

pub(crate) fn plan<T: Scalar>(
    functions: &Arc<Functions>,
    watch: Watch<'_>,
) -> Result<Box<dyn SumPlan<T>>, Error> {
    Ok(match functions.shape {
        Shape::Disk => Box::new(disk::Disk::new(Arc::clone(functions), watch)?),
        Shape::Ball => Box::new(ball::Ball::new(Arc::clone(functions), watch)?),
    })
}
