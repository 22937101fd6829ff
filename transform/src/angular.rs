//! The angular half of a transform: between the points of one shell and its harmonics.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use crate::circle::{self, Wave};
use crate::lattice::Point;
use crate::sphere::Sphere;

/// A shell's harmonics are stored by order, with a value for each item of a batch side by side.
pub(crate) enum Angular {
    Circle,
    Sphere(Sphere),
}

impl Angular {
    /// How many images, or volumes, are transformed together. The matrix products want wide rows,
    /// and the harmonics of one volume are wide enough.
    pub fn batch(&self) -> usize {
        if matches!(self, Self::Circle) { 32 } else { 1 }
    }

    /// Where the harmonics of an order are.
    pub fn rows(&self, order: usize) -> Range<usize> {
        match self {
            Self::Circle => (2 * order).saturating_sub(1)..2 * order + 1,
            Self::Sphere(_) => order * order..(order + 1) * (order + 1),
        }
    }

    /// Where harmonic `m` is among those.
    pub fn row(&self, order: usize, m: usize) -> usize {
        match self {
            Self::Circle => m,
            Self::Sphere(_) if m > 0 && m.is_multiple_of(2) => order + m / 2,
            Self::Sphere(_) => m.div_ceil(2),
        }
    }

    /// Cuts the orders into groups that are transformed together. For a disk, the harmonics of a group stay
    /// in the cache. A ball needs all at once, since they come from a recurrence over the orders.
    pub fn groups(
        &self,
        orders: usize,
        batch: usize,
    ) -> impl Iterator<Item = Range<usize>> + use<> {
        let len = if matches!(self, Self::Circle) { 192 / batch } else { orders };
        (0..orders).step_by(len).map(move |start| start..orders.min(start + len))
    }

    /// Sets the harmonics of a group from the folded points, or with `SYNTHESIS`, adds to those from the
    /// harmonics. Groups come in turn, and `waves` carries its angles for each point between them.
    pub fn apply<const SYNTHESIS: bool>(
        &self,
        orders: Range<usize>,
        points: &[Point],
        waves: &mut [Wave],
        folded: &mut [f64],
        harmonics: &mut [f64],
    ) {
        if !SYNTHESIS {
            harmonics.fill(0.0);
        }
        dispatch!(Level::new(), _simd => match self {
            Self::Circle => circle::apply::<SYNTHESIS>(orders, points, waves, folded, harmonics),
            Self::Sphere(sphere) => sphere.apply::<SYNTHESIS>(orders.end, points, folded, harmonics),
        });
    }
}
