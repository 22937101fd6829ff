//! Many functions of one family at the same radii.

use core::ops::{Bound, Range, RangeBounds};

use fearless_simd::Level;
use gpsf_numeric::{best_level, largest};

use crate::error::Error;
use crate::evaluator::Evaluator;
use crate::evaluator::choice::{Choice, Demand};
use crate::format::block::Block;
use crate::function::family::Family;
#[cfg(feature = "alloc")]
use crate::function::{owned_block::OwnedBlock, radial::Provenance};
use crate::quantities::radial::RadialExt;
use crate::series::quantity::{Prefactor, RadialQuantity};
use crate::series::radii::{check_length, check_radii};
use crate::series::together::product;

impl Family<'_> {
    /// Evaluates `Φ` for each index `n` in `indices` at each of `radii`. The results are written to `rows`, with
    /// one row of `radii.len()` values for each function.
    ///
    /// For more than a few functions, this is faster than calling [`Radial::eval_into`](crate::Radial::eval_into) for each, because a value
    /// costs one multiply-add per coefficient instead of three. It accepts the same radii and has the same
    /// accuracy, but the last bits of the results may differ. If it returns an error, `rows` is unchanged.
    ///
    /// It needs up to 128 KiB of stack, but far less on a target with no operating system.
    ///
    /// ```
    /// # fn basis_matrix(family: gpsf_runtime::Family<'_>, radii: &[f64]) -> Result<(), gpsf_runtime::Error> {
    /// let mut rows = vec![0.0; family.len() * radii.len()];
    /// family.eval_into(0..family.len(), radii, &mut rows)?;
    /// let phi_2 = &rows[2 * radii.len()..3 * radii.len()];
    /// # Ok(()) }
    /// ```
    pub fn eval_into(
        &self,
        indices: impl RangeBounds<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        self.rows(RadialQuantity::VALUE, indices, radii, rows)
    }

    /// Like `eval_into`, but evaluates the derivative `Φ′`. The cost is about the same.
    pub fn derivative_into(
        &self,
        indices: impl RangeBounds<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        self.rows(RadialQuantity::DERIVATIVE, indices, radii, rows)
    }

    /// Like `eval_into`, but evaluates the weighted function `φ(r) = |r|^((D−1)/2) Φ(r)`.
    pub fn weighted_into(
        &self,
        indices: impl RangeBounds<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        self.rows(RadialQuantity::WEIGHTED, indices, radii, rows)
    }

    /// Like `eval_into`, but evaluates `φ′`, the derivative of the weighted function.
    pub fn weighted_derivative_into(
        &self,
        indices: impl RangeBounds<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        self.rows(RadialQuantity::WEIGHTED_DERIVATIVE, indices, radii, rows)
    }

    /// With a large weight a polynomial can overflow where the function does not. A Clenshaw sum keeps an exponent for that.
    fn rows_one_by_one(
        &self,
        level: Level,
        quantity: RadialQuantity,
        indices: Range<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        check_length(radii.len().saturating_mul(indices.len()), rows)?;
        check_radii(radii)?;
        for (index, row) in indices.zip(rows.chunks_mut(radii.len().max(1))) {
            self.radial(index)?.eval_at_level(level, quantity, radii, row)?;
        }
        Ok(())
    }

    fn rows(
        &self,
        quantity: RadialQuantity,
        indices: impl RangeBounds<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        let start = match indices.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match indices.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.len(),
        };
        self.rows_at_level(best_level(), quantity, start..end, radii, rows)
    }
}

/// What the other crates need of a [`Family`].
pub trait FamilyExt<'a> {
    /// Its arrays.
    fn block(&self) -> Block<'a>;

    /// Evaluates rows of any quantity, at a chosen SIMD level.
    fn rows_at_level(
        &self,
        level: Level,
        quantity: RadialQuantity,
        indices: Range<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error>;
}

impl<'a> FamilyExt<'a> for Family<'a> {
    fn block(&self) -> Block<'a> {
        self.block
    }

    fn rows_at_level(
        &self,
        level: Level,
        quantity: RadialQuantity,
        indices: Range<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        let bad = Error::BadRange { start: indices.start, end: indices.end, len: self.len() };
        let functions = self.block.functions.get(indices.clone()).ok_or(bad)?;
        if self.key.has_weight() && !self.radials().all(|phi| phi.fits_f64()) {
            return self.rows_one_by_one(level, quantity, indices, radii, rows);
        }
        let form = Prefactor::new(self.key, quantity);
        product::eval_rows(level, Block { functions, ..self.block }, form, radii, rows)?;
        if Choice::is_always_the_sum(self.key, Demand::Absolute, quantity) {
            return Ok(());
        }
        let outermost = largest(radii.iter().copied());
        for (index, row) in indices.zip(rows.chunks_mut(radii.len().max(1))) {
            let phi = self.radial(index)?;
            Evaluator::new(&phi, Demand::Absolute).repair(quantity, (radii, outermost), row);
            if form.has_pole() {
                // There every term is infinite, with either sign.
                let origins = row.iter_mut().zip(radii).filter(|(_, r)| **r == 0.0);
                origins.for_each(|(value, &r)| *value = phi.quantity(quantity, r));
            }
        }
        Ok(())
    }
}

#[cfg(feature = "alloc")]
impl OwnedBlock {
    /// Fills a row for each function. Long runs of consecutive `n` that were solved are evaluated together.
    pub fn rows_into(
        &self,
        quantity: RadialQuantity,
        radii: &[f64],
        mut rows: &mut [f64],
    ) -> Result<(), Error> {
        /// From this many functions, evaluating them together is clearly faster at every SIMD level.
        const SHORTEST_RUN: usize = 8;

        let (level, mut first) = (best_level(), 0);
        for run in self.indices.chunk_by(|index, next| index + 1 == *next) {
            let positions = first..first + run.len();
            first = positions.end;
            let output;
            (output, rows) = rows.split_at_mut(run.len() * radii.len());

            if run.len() >= SHORTEST_RUN && self.provenance == Provenance::Solved {
                self.family().rows_at_level(level, quantity, positions, radii, output)?;
                continue;
            }
            for (position, row) in positions.zip(output.chunks_mut(radii.len().max(1))) {
                self.radial(position).eval_at_level(level, quantity, radii, row)?;
            }
        }
        Ok(())
    }
}
