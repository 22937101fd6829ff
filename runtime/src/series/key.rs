//! What names a family.

use crate::series::zernike::Zernike;

/// `(D, c, N)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    /// `D`.
    pub dimension: usize,
    /// `c`.
    pub bandlimit: f64,
    /// `N`.
    pub order: usize,
}

impl Key {
    /// The polynomials that this family is expanded in.
    pub fn zernike(&self) -> Zernike {
        Zernike::new(self.dimension, self.order)
    }
}
