//! What is asked for, and why it may not be had.

use std::{fmt, io};

use gpsf_runtime::internal::series::Key;

use crate::error::Error;
use crate::grid::limits::{check_order, check_weight};
use crate::read::reader::ReadError;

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

/// Why a request cannot be served.
#[derive(Debug)]
pub enum FindError {
    /// The table lacks a function, or is damaged.
    Table(gpsf_runtime::Error),
    /// The table has the bandlimit neither in its ranges nor among its bases.
    Bandlimit {
        /// What the ranges cover.
        ranges: gpsf_runtime::Error,
        /// The nearest bases.
        bases: gpsf_runtime::Error,
    },
    /// The table's file could not be read.
    Io(io::Error),
    /// The request is past a limit, or cannot be solved.
    Solve(Error),
}

impl From<gpsf_runtime::Error> for FindError {
    fn from(error: gpsf_runtime::Error) -> Self {
        Self::Table(error)
    }
}

impl From<ReadError> for FindError {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Io(error) => Self::Io(error),
            ReadError::Table(error) => Self::Table(error),
        }
    }
}

impl From<Error> for FindError {
    fn from(error: Error) -> Self {
        Self::Solve(error)
    }
}

impl fmt::Display for FindError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Solve(error) => error.fmt(f),
            Self::Table(error) => error.fmt(f),
            Self::Io(error) => write!(f, "cannot read the table: {error}"),
            Self::Bandlimit { ranges, bases } => write!(f, "{ranges} (and {bases})"),
        }
    }
}

impl std::error::Error for FindError {}
