//! Applies radial filters. With `v_n = √c γ_n Φ_n`, which is the function's Fourier transform, each order has the matrix
//!
//! ```text
//! M = H(1) I + ∫₀¹ (H(r) − H(1)) v_n(r) v_n′(r) r^(D−1) dr.
//! ```
//!
//! So what leaks out of the band gets the filter's value at its edge, and `h = 1` is exactly the identity.

use ndarray::{Array2, ArrayViewMut2, Axis, s};
use rayon::prelude::*;

use crate::algebra::memory::{check_room, zero_array};
use crate::algebra::number::Scalar;
use crate::algebra::product::{combine, product, project};
use crate::error::Error;
use crate::functions::{Functions, Order, by_harmonic, by_item, values_at};
use crate::operators::sampling::Filter;
use crate::polar::table::PolarTable;
use crate::watch::Watch;

/// About the rows of one product, which then stay in the cache.
const ROWS: usize = 128;

/// `v_n` of each order, at the radii of a filter's weights.
pub(crate) fn spectra<T: Scalar>(
    functions: &Functions,
    watch: Watch<'_>,
) -> Result<Vec<PolarTable<T>>, Error> {
    let (radii, start_task) = (functions.filter_radii(), watch.tally(functions.orders().len()));
    check_room(PolarTable::<T>::radial_bytes(functions, radii.len()))?;
    let tables = functions.orders().par_iter().map(|order| {
        start_task()?;
        let mut values = values_at(order, &radii)?;
        for (mut row, phi) in values.rows_mut().into_iter().zip(order.solved.radials()) {
            row *= phi.eigenvalues().gamma() * functions.bandlimit.sqrt();
        }
        PolarTable::new(values.view())
    });
    tables.collect()
}

impl Filter {
    /// Fails unless it is for this basis, and has one filter for all `items` or one for each.
    pub(crate) fn check(&self, functions: &Functions, items: usize) -> Result<(), Error> {
        if self.basis != functions.identity() {
            return Err(Error::Invalid("the filter was sampled for another basis".into()));
        }
        if self.edges.len() != 1 && self.edges.len() != items {
            return Err(Error::Invalid(format!(
                "there are {} filters for {items} items; give one, or one for each",
                self.edges.len()
            )));
        }
        Ok(())
    }

    pub(crate) fn apply<T: Scalar>(
        &self,
        functions: &Functions,
        spectra: &[PolarTable<T>],
        coefficients: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let (weights, start_task) = (self.weights.mapv(T::nearest), watch.tally(spectra.len()));
        let by_order =
            functions.split(coefficients).into_par_iter().zip(functions.orders()).zip(spectra);
        by_order.try_for_each(|((mut coefficients, order), table)| {
            start_task()?;
            let len = ROWS.div_ceil(order.harmonics);
            let mut chunks =
                (0..).step_by(len).zip(coefficients.axis_chunks_iter_mut(Axis(0), len));
            chunks.try_for_each(|(first, items)| {
                self.apply_to_order(order, table, &weights, first, items)
            })
        })
    }

    /// Filters the items from `first`: to the radii, times the weights, and back.
    fn apply_to_order<T: Scalar>(
        &self,
        order: &Order,
        table: &PolarTable<T>,
        weights: &Array2<T>,
        first: usize,
        items: ArrayViewMut2<'_, T>,
    ) -> Result<(), Error> {
        let filter_of = |row: usize| (first + row / order.harmonics) % self.edges.len();
        let rows = by_harmonic(order, items.view());
        let (mut at_radii, mut result) =
            (zero_array((rows.nrows(), table.values.ncols()))?, zero_array(rows.dim())?);
        combine(rows.view(), table.values.view(), at_radii.view_mut());
        for (at, mut row) in at_radii.rows_mut().into_iter().enumerate() {
            let weights = weights.slice(s![filter_of(at), table.first..]);
            row.zip_mut_with(&weights, |value: &mut T, &weight| *value *= weight);
        }
        project(at_radii.view(), table.values.view(), result.view_mut());
        for (at, mut row) in result.rows_mut().into_iter().enumerate() {
            row.scaled_add(T::nearest(self.edges[filter_of(at)]), &rows.row(at));
        }
        by_item(order, result.view(), items, |value| value);
        Ok(())
    }

    /// For each order: the matrix of each filter in turn, by rows.
    pub(crate) fn matrices(
        &self,
        spectra: &[PolarTable<f64>],
        watch: Watch<'_>,
    ) -> Result<Vec<Vec<f64>>, Error> {
        let start_task = watch.tally(spectra.len());
        let of_order = |table: &PolarTable<f64>| {
            start_task()?;
            let count = table.values.nrows();
            let mut matrices = zero_array((self.edges.len(), count, count))?;
            for ((mut matrix, weights), &edge) in
                matrices.outer_iter_mut().zip(self.weights.rows()).zip(&self.edges)
            {
                let weighted = &table.values * &weights.slice(s![table.first..]);
                let product = product(weighted.view(), table.values.t());
                matrix.assign(&((&product + &product.t()) / 2.0));
                matrix.diag_mut().mapv_inplace(|entry| entry + edge);
            }
            Ok(matrices.into_raw_vec_and_offset().0)
        };
        spectra.par_iter().map(of_order).collect()
    }
}
