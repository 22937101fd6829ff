//! Slepian's normalisation.

use std::fmt;

use gpsf_runtime::OwnedRadial;
use gpsf_runtime::internal::{Classic, Prepared, RadialQuantity, Reach};

use crate::classic::prolate::solve;
use crate::error::Error;
use crate::grid::limits::check_classic;

/// Slepian's prolate spheroidal wave function `ψ_j` of bandlimit `c`. It has unit norm on [−1, 1] and `j` zeros there,
/// and is positive at 1. It equals `(−1)^n Φ / √2` for `D = 1` and `j = 2n + N`.
///
/// It takes any `|x|` up to 1e12, with the relative precision of [`Extended`](gpsf_runtime::Extended). A method for one
/// point gives NaN for any other `x`, and an infinity for a value too large for f64. A method for a batch gives an error
/// for both. The first call in a tail, and the first outside [−1, 1], allocate what later calls use.
///
/// To take one from a table, convert its [`OwnedRadial`] with `try_from`.
pub struct Slepian(Prepared<'static>);

impl Slepian {
    /// Solves `ψ_j`, for `j` below 40,000 and `c` from 1e-8 to 10,000.
    pub fn new(j: usize, bandlimit: f64) -> Result<Self, Error> {
        Self::with_weight(j, bandlimit, 0.0)
    }

    /// The same with the weight `(1 − x²)^μ` in its norm and its integral equation.
    pub fn with_weight(j: usize, bandlimit: f64, weight: f64) -> Result<Self, Error> {
        Ok(Self::several([j], bandlimit, weight)?.remove(0))
    }

    /// Solves several at once, which shares the work. The weight is 0 for the usual functions.
    pub fn several(
        indices: impl IntoIterator<Item = usize>,
        bandlimit: f64,
        weight: f64,
    ) -> Result<Vec<Self>, Error> {
        let indices = indices.into_iter().map(|j| check_classic(j as f64, bandlimit, weight));
        let solved = solve(&indices.collect::<Result<Vec<_>, _>>()?, bandlimit, weight)?;
        Ok(solved.into_iter().map(|phi| Self(phi.into())).collect())
    }

    /// `ψ_j(x)`.
    pub fn eval(&self, x: f64) -> f64 {
        self.normalised(self.0.at(Reach::Space, RadialQuantity::VALUE, x))
    }

    /// `ψ_j` at each of `points`, into `values`, which must be as long.
    pub fn eval_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.fill(RadialQuantity::VALUE, points, values)
    }

    /// `ψ_j′(x)`.
    pub fn derivative(&self, x: f64) -> f64 {
        self.normalised(self.0.at(Reach::Space, RadialQuantity::DERIVATIVE, x))
    }

    /// `ψ_j′` at each of `points`, into `values`, which must be as long.
    pub fn derivative_into(&self, points: &[f64], values: &mut [f64]) -> Result<(), Error> {
        self.fill(RadialQuantity::DERIVATIVE, points, values)
    }

    fn normalised(&self, value: f64) -> f64 {
        // The sum turns −0 into 0.
        value * Classic::of(&self.0.view()).factor() + 0.0
    }

    fn fill(
        &self,
        quantity: RadialQuantity,
        points: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        self.0.quantity_into(Reach::Space, quantity, points, values)?;
        let factor = self.normalised(1.0);
        values.iter_mut().for_each(|value| *value = *value * factor + 0.0);
        Ok(())
    }
}

impl TryFrom<OwnedRadial> for Slepian {
    type Error = Error;

    /// It is an error unless the function has dimension 1.
    fn try_from(phi: OwnedRadial) -> Result<Self, Error> {
        match phi.view().dimension() {
            1 => Ok(Self(phi.into())),
            other => Err(Error::Invalid(format!(
                "Slepian's functions have D=1, and this one has D={other}"
            ))),
        }
    }
}

impl fmt::Debug for Slepian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Slepian").field(&self.0.view()).finish()
    }
}
