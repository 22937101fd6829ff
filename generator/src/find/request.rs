//! What is asked for.

use gpsf_runtime::internal::Key;

use crate::error::Error;
use crate::grid::limits::{check_order, check_weight};

/// Some functions of one `(D, c)`.
#[derive(Clone, Debug)]
pub struct Request {
    /// `D`.
    pub dimension: usize,
    /// `c`.
    pub bandlimit: f64,
    /// `μ`.
    pub weight: f64,
    /// By default, every order that is stored, or that reaches the default least `|ν|`.
    pub orders: Option<Vec<usize>>,
    /// The same for `n`.
    pub indices: Option<Vec<usize>>,
    /// It matters only where no table is named.
    pub exactness: Exactness,
}

impl Request {
    /// The family of one of its orders.
    pub(crate) fn key(&self, order: usize) -> Key {
        // The sum turns −0 into 0.
        Key {
            dimension: self.dimension,
            bandlimit: self.bandlimit,
            weight: self.weight + 0.0,
            order,
        }
    }

    /// Fails if the weight or an order is past its limit, whatever the source.
    pub fn check(&self) -> Result<(), Error> {
        check_weight(self.weight)?;
        self.orders
            .iter()
            .flatten()
            .try_for_each(|&order| check_order(self.dimension, order).map(drop))
    }
}

/// How right a function must be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exactness {
    /// Values to the promise, which the built-in ranges keep.
    Values,
    /// Coefficients and eigenvalues as the solver gives them.
    LastBit,
}
