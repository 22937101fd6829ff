//! What the error of a fit is measured against.
//!
//! That is the largest value of all. But with a weight a function can be far larger at the rim than inside, where a fit of
//! that tolerance could have no digit. So it is also the largest value of `w` times the function, over `w = (1 − r²)^(μ/2)`.

use gpsf_numeric::Real;

use crate::error::Error;

/// Fails unless `T` can hold numbers up to `size`, and a fit's overshoot.
pub(crate) fn check_size<T: Real>(size: f64) -> Result<(), Error> {
    if T::IS_SINGLE && 1.01 * size > T::MAX {
        return Err(Error::TooLargeForF32 { size });
    }
    Ok(())
}

/// The lesser of those two, at each radius.
#[derive(Clone, Copy)]
pub struct Scale {
    /// The power of `1 − r²` in `w`.
    power: f64,
    /// The largest value of all.
    pub top: f64,
    /// That of `w` times the function, which is the scale at the origin, and the least.
    pub floor: f64,
}

impl Scale {
    /// Before any sample has been seen.
    pub(crate) fn new(weight: f64) -> Self {
        Self { power: weight / 2.0, top: f64::MIN_POSITIVE, floor: f64::MIN_POSITIVE }
    }

    fn root_of_weight(&self, r: f64) -> f64 {
        if self.power == 0.0 {
            1.0
        } else {
            libm::pow(((1.0 - r) * (1.0 + r)).max(0.0), self.power)
        }
    }

    /// Takes in the samples at some radii.
    pub fn include(&mut self, radii: &[f64], values: &[f64]) {
        for (&r, value) in radii.iter().zip(values) {
            if value.abs() > self.floor {
                self.top = self.top.max(value.abs());
                self.floor = self.floor.max(value.abs() * self.root_of_weight(r));
            }
        }
    }

    /// Fails unless `T` can hold the function, with all of its digits.
    pub fn check<T: Real>(&self) -> Result<(), Error> {
        /// Below this, the steps between the subnormal numbers of f32 would show.
        const SINGLE_FLOOR: f64 = 1e-35;
        if T::IS_SINGLE && self.floor < SINGLE_FLOOR {
            return Err(Error::TooSmallForF32 { size: self.floor });
        }
        check_size::<T>(self.top)
    }

    /// The scale at a radius. It grows towards the rim.
    pub fn at(&self, r: f64) -> f64 {
        self.top.min(self.floor / self.root_of_weight(r))
    }
}
