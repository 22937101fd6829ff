//! The functions that share a dimension, a bandlimit and an order.

use core::fmt;
use core::ops::{Bound, Range, RangeBounds};

use fearless_simd::Level;

use crate::error::Error;
use crate::format::block::Block;
use crate::function::radial::{Provenance, Radial, RadialExt};
use crate::numeric::simd::best_level;
use crate::series::key::Key;
use crate::series::quantity::{Prefactor, RadialQuantity};
use crate::series::radii::{check_length, check_radii};
use crate::series::rim_layer::Rim;
use crate::series::together::product;

/// The radial functions that share a dimension `D`, bandlimit `c` and angular order `N`, indexed by `n` from 0. A
/// family borrows its coefficients, so it is cheap to copy. Its checksum has already been verified.
#[derive(Clone, Copy)]
pub struct Family<'a> {
    pub(crate) key: Key,
    pub(crate) block: Block<'a>,
    pub(crate) provenance: Provenance,
}

/// Fails unless a family of `len` functions has this index.
pub fn check_stored_index(order: usize, index: usize, len: usize) -> Result<(), Error> {
    if index >= len {
        return Err(Error::UnknownIndex { order, index, len });
    }
    Ok(())
}

impl<'a> Family<'a> {
    /// The dimension `D`.
    pub fn dimension(&self) -> usize {
        self.key.dimension
    }

    /// The bandlimit `c`, as stored.
    pub fn bandlimit(&self) -> f64 {
        self.key.bandlimit
    }

    /// The exponent `μ` of the weight `(1 − r²)^μ`.
    pub fn weight(&self) -> f64 {
        self.key.weight
    }

    /// The angular order `N`.
    pub fn order(&self) -> usize {
        self.key.order
    }

    /// The number of functions, which is at least one.
    #[expect(clippy::len_without_is_empty, reason = "a family is never empty")]
    pub fn len(&self) -> usize {
        self.block.functions.len()
    }

    /// Returns the function with radial index `n`, in constant time.
    pub fn radial(&self, index: usize) -> Result<Radial<'a>, Error> {
        check_stored_index(self.order(), index, self.len())?;
        Ok(Radial::new(self.key, index, index, self.block, self.provenance))
    }

    /// Iterates over the functions in order of their index.
    pub fn radials(&self) -> impl ExactSizeIterator<Item = Radial<'a>> + use<'a> {
        let Self { key, block, provenance } = *self;
        (0..self.len()).map(move |index| Radial::new(key, index, index, block, provenance))
    }

    /// Evaluates `Φ` for each index `n` in `indices` at each of `radii`. The results are written to `rows`, with
    /// one row of `radii.len()` values for each function.
    ///
    /// For more than a few functions, this is faster than calling [`Radial::eval_into`] for each, because a value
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
        self.rows_at_level(best_level(), RadialQuantity::VALUE, self.resolve(indices), radii, rows)
    }

    /// Like `eval_into`, but evaluates the derivative `Φ′`. The cost is about the same.
    pub fn derivative_into(
        &self,
        indices: impl RangeBounds<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        self.rows_at_level(
            best_level(),
            RadialQuantity::DERIVATIVE,
            self.resolve(indices),
            radii,
            rows,
        )
    }

    /// Like `eval_into`, but evaluates the weighted function `φ(r) = |r|^((D−1)/2) Φ(r)`.
    pub fn weighted_into(
        &self,
        indices: impl RangeBounds<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        self.rows_at_level(
            best_level(),
            RadialQuantity::WEIGHTED,
            self.resolve(indices),
            radii,
            rows,
        )
    }

    /// Like `eval_into`, but evaluates `φ′`, the derivative of the weighted function.
    pub fn weighted_derivative_into(
        &self,
        indices: impl RangeBounds<usize>,
        radii: &[f64],
        rows: &mut [f64],
    ) -> Result<(), Error> {
        self.rows_at_level(
            best_level(),
            RadialQuantity::WEIGHTED_DERIVATIVE,
            self.resolve(indices),
            radii,
            rows,
        )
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

    fn resolve(&self, indices: impl RangeBounds<usize>) -> Range<usize> {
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
        start..end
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
        if self.key.has_weight() && self.block.steps.len() > self.block.plain_steps {
            return self.rows_one_by_one(level, quantity, indices, radii, rows);
        }
        let form = Prefactor::new(self.key, quantity);
        product::eval_rows(level, Block { functions, ..self.block }, form, radii, rows)?;
        if !Rim::can_apply(self.key, quantity) || radii.is_empty() {
            return Ok(());
        }
        for (index, row) in indices.zip(rows.chunks_mut(radii.len())) {
            let phi = self.radial(index)?;
            if let Some(rim) = phi.rim(quantity) {
                rim.correct(radii, row);
            }
            if form.has_pole() {
                // There every term is infinite, with either sign.
                let origins = row.iter_mut().zip(radii).filter(|(_, r)| **r == 0.0);
                origins.for_each(|(value, &r)| *value = phi.one(quantity, r));
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Family<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Family")
            .field("dimension", &self.dimension())
            .field("bandlimit", &self.bandlimit())
            .field("weight", &self.weight())
            .field("order", &self.order())
            .field("len", &self.len())
            .finish()
    }
}
