//! Slepian's functions on the line, by their own index.

use core::f64::consts::FRAC_1_SQRT_2;

use crate::error::Error;
use crate::function::radial::Radial;
use crate::limits::{MAX_COUNT, MAX_RADIUS};

/// `j`, for the `ψ_j` with unit norm on [−1, 1] and `ψ_j(1) > 0`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Classic(pub usize);

impl Classic {
    /// The largest `j`.
    pub const MAX: usize = 2 * MAX_COUNT - 1;

    /// That of a function of dimension 1.
    #[inline]
    pub fn of(phi: &Radial<'_>) -> Self {
        Self(2 * phi.index() + phi.order())
    }

    /// `N`.
    pub fn order(self) -> usize {
        self.0 % 2
    }

    /// `n`.
    pub fn index(self) -> usize {
        self.0 / 2
    }

    /// The `j` zeros in (−1, 1), ascending, from those of `Φ` in (0, 1).
    #[cfg(feature = "alloc")]
    pub fn roots(self, positive: &[f64]) -> alloc::vec::Vec<f64> {
        let origin = core::iter::repeat_n(0.0, self.order());
        positive.iter().rev().map(|r| -r).chain(origin).chain(positive.iter().copied()).collect()
    }

    /// Fails unless each is a coordinate of a spheroidal radial function.
    pub fn check_radial_coordinates(coordinates: &[f64]) -> Result<(), Error> {
        match coordinates.iter().position(|x| !(1.0..=MAX_RADIUS).contains(x)) {
            Some(index) => {
                Err(Error::BadRadialCoordinate { index, coordinate: coordinates[index] })
            }
            None => Ok(()),
        }
    }

    /// `ψ_j / Φ`.
    pub fn factor(self) -> f64 {
        if self.index().is_multiple_of(2) { FRAC_1_SQRT_2 } else { -FRAC_1_SQRT_2 }
    }
}
