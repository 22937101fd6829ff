//! The polynomials that a family is expanded in, for series other than its own functions.

use gpsf_numeric::best_level;

use crate::error::Error;
use crate::format::block::Step;
use crate::function::family::Family;
use crate::series::batch::eval_many;
use crate::series::clenshaw::Series;
use crate::series::key::Key;
use crate::series::lanes::SeriesKernel;
use crate::series::quantity::{Prefactor, RadialQuantity};
use crate::series::radii::{check_length, check_radii};
use crate::series::recurrence::Constants;
use crate::series::together::moments::add_moments;

/// The first few `R_k`. Each method takes time in proportion to their number times that of the radii, and keeps no matrix.
#[derive(Clone, Copy)]
pub struct Polynomials<'a> {
    key: Key,
    steps: &'a [Step],
}

impl<'a> Polynomials<'a> {
    /// The first `count` of those of `family`. `None` if it has fewer that stay inside the range of f64.
    pub fn of(family: &Family<'a>, count: usize) -> Option<Self> {
        let constants = Constants::of(family.block);
        let steps =
            constants.steps.get(..count).filter(|_| count > 0 && constants.fit_f64(count))?;
        Some(Self { key: family.key, steps })
    }

    /// A quantity of `Σ h_k R_k` at each of `radii`.
    pub fn sum_into(
        &self,
        quantity: RadialQuantity,
        h: &[f64],
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        check_length(self.steps.len(), h)?;
        let series = Series { h, steps: self.steps, exponents: None, terms: &[] };
        eval_many(
            best_level(),
            &SeriesKernel::new(series, Prefactor::new(self.key, quantity)),
            radii,
            values,
        )
    }

    /// The transpose of that. For each `k` it adds the sum over the radii of `factors` times the quantity of `R_k`.
    pub fn add_moments(
        &self,
        quantity: RadialQuantity,
        radii: &[f64],
        factors: &[f64],
        moments: &mut [f64],
    ) -> Result<(), Error> {
        check_radii(radii)?;
        check_length(radii.len(), factors)?;
        check_length(self.steps.len(), moments)?;
        add_moments(self.steps, Prefactor::new(self.key, quantity), radii, factors, moments);
        Ok(())
    }
}
