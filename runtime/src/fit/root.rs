//! The square root that a tapered function has at the rim if its weight `μ` is not whole.
//!
//! No polynomial follows it. So the first cell of a stencil is a polynomial times `√t`, and the last a polynomial times
//! `√(1 − t)`. The derivative for `μ` = ½ is divided by those roots instead.

use gpsf_numeric::{Real, sqrt};

/// What the root does to the polynomials of the two outer cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Root {
    /// There is none.
    Absent = 0,
    /// It multiplies them.
    Factor = 1,
    /// It divides them.
    Divisor = -1,
}

impl Root {
    /// `value`, with the root of `square` applied to it.
    #[inline(always)]
    pub fn apply(self, value: f64, square: f64) -> f64 {
        match self {
            Self::Absent => value,
            Self::Factor => value * sqrt(square.abs()),
            Self::Divisor => value / sqrt(square.abs()),
        }
    }

    /// Turns the polynomials at the offset `t` into weights. `row` has no padding.
    #[inline(always)]
    pub fn finish<T: Real>(self, t: T, row: &mut [T]) {
        if let [first, .., last] = row {
            *first = T::nearest(self.apply((*first).into(), t.into()));
            *last = T::nearest(self.apply((*last).into(), 1.0 - t.into()));
        }
    }
}
