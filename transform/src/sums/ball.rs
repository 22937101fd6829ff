//! Analysis and synthesis of a volume. Analysis has four stages, and synthesis is their transposes in reverse:
//!
//! | stage | from | to | where |
//! |---|---|---|---|
//! | 1 | voxels | weights at points of a plane through the `z` axis, for each azimuthal order `m` | `slices.rs` |
//! | 2 | those weights | a polar grid of that plane, with rings of one radius and columns of one `θ` | `meridian.rs` |
//! | 3 | the columns of each ring | the orders `N`, by a product with Legendre functions | `meridian.rs` |
//! | 4 | the rings | the radial indices `n`, by a product with radial functions | here |
//!
//! Stages 2 to 4 take two neighbouring `m` at a time, and each such pair is one task for a thread.

use std::sync::Arc;

use ndarray::{Array2, Array3, Axis as Along, s};
use rayon::prelude::*;

use crate::algebra::memory::{check_room, zero_array};
use crate::algebra::number::Scalar;
use crate::algebra::product::{combine, project};
use crate::error::Error;
use crate::functions::{Functions, Order};
use crate::polar::axis::{Axis, SpreadingKernel};
use crate::polar::mapping::Mapping;
use crate::polar::table::PolarTable;
use crate::sums::SumPlan;
use crate::sums::meridian::{HARMONICS, Meridian};
use crate::sums::slices::Slices;
use crate::watch::Watch;

/// The tables for volumes of one size, in one precision.
pub(crate) struct Ball<T> {
    functions: Arc<Functions>,
    slices: Slices<T>,
    meridian: Meridian<T>,
    /// For each order: its radial functions, a row each, on the rings.
    radial: Vec<PolarTable<T>>,
}

/// Where a coefficient lies among those of its order. `harmonic` counts the cosine and sine of `m`, and then of `m + 1`.
/// `None` if the order has no such harmonic.
fn place(order: &Order, m: usize, harmonic: usize, index: usize) -> Option<usize> {
    let (m, is_sine) = (m + harmonic / 2, harmonic % 2 == 1);
    let column = match (m, is_sine) {
        (0, false) => 0,
        (0, true) => return None,
        (_, false) => 2 * m - 1,
        (_, true) => 2 * m,
    };
    (m <= order.order).then_some(index * order.harmonics + column)
}

impl<T: Scalar> Ball<T> {
    pub fn new(functions: Arc<Functions>, watch: Watch<'_>) -> Result<Self, Error> {
        let (kernel, orders) = (SpreadingKernel::new(T::WIDTH)?, functions.orders().len());
        let (mapping, degree) = Mapping::best(&functions, T::NEGLIGIBLE);
        let (rings, columns) = (Axis::new(&kernel, degree)?, Axis::new(&kernel, orders - 1)?);

        let radial_bytes = PolarTable::<T>::radial_bytes(&functions, rings.len());
        let legendre_bytes = orders * orders / 2 * columns.len() * size_of::<T>();
        // A sixteenth of the ball has points, each with its weights and its pixels.
        let point_bytes = functions.samples() / 28 * (2 * T::WIDTH * size_of::<T>() + 40);
        check_room(radial_bytes + legendre_bytes + point_bytes)?;

        let slices = Slices::new(&functions, &kernel, watch.part(0.0, 0.3))?;
        let radial = PolarTable::radial(&functions, &rings, mapping, watch.part(0.3, 0.5))?;
        let first_rings = radial.iter().map(|table| table.first).collect();
        let points = slices.points(mapping);
        let meridian =
            Meridian::new(&kernel, [&rings, &columns], points, first_rings, watch.part(0.5, 1.0))?;
        Ok(Self { functions, slices, meridian, radial })
    }

    /// Fails unless there is memory for one transform.
    fn check_room(&self) -> Result<(), Error> {
        let weights: usize = self.slices.shape().iter().product();
        let tasks = self.meridian.numbers_a_pair() * rayon::current_num_threads();
        check_room((weights + self.functions.count + tasks) * size_of::<T>())
    }

    /// Stage 4 for the pair from `m`. For each order from `m`, it gives the sums by harmonic and `n`.
    fn sums_of_rings(&self, m: usize, rings: &Array3<T>) -> Vec<Array2<T>> {
        let of_order = |order: &Order| {
            let table = &self.radial[order.order];
            let in_use = rings.slice(s![order.order, .., table.first..]);
            let mut sums = Array2::zeros((HARMONICS, order.count));
            project(in_use, table.values.view(), sums.view_mut());
            sums
        };
        self.functions.orders()[m..].iter().map(of_order).collect()
    }

    /// The transpose of stage 4, for the pair from `m`.
    fn rings_of_coefficients(&self, m: usize, coefficients: &[T]) -> Result<Array3<T>, Error> {
        let mut rings = self.meridian.empty_rings()?;
        for order in &self.functions.orders()[m..] {
            let coefficient = |(harmonic, index)| match place(order, m, harmonic, index) {
                Some(place) => coefficients[order.start + place],
                None => T::ZERO,
            };
            let own = Array2::from_shape_fn((HARMONICS, order.count), coefficient);
            let table = &self.radial[order.order];
            let in_use = rings.slice_mut(s![order.order, .., table.first..]);
            combine(own.view(), table.values.view(), in_use);
        }
        Ok(rings)
    }

    /// Puts the sums of every pair in their places. Each pair has a few coefficients of every order, so the threads
    /// could not write them as they went.
    fn store(&self, sums: &[Vec<Array2<T>>], coefficients: &mut [T]) {
        let (cell, orders) = (T::nearest(self.functions.cell()), self.functions.orders());
        let by_order = self.functions.split(coefficients).into_par_iter().zip(orders);
        by_order.for_each(|(mut coefficients, order)| {
            for (m, sums) in (0..=order.order).step_by(2).zip(sums) {
                for ((harmonic, index), &sum) in sums[order.order - m].indexed_iter() {
                    if let Some(place) = place(order, m, harmonic, index) {
                        coefficients[[0, place]] = sum * cell;
                    }
                }
            }
        });
    }
}

impl<T: Scalar> SumPlan<T> for Ball<T> {
    fn batch(&self) -> usize {
        1
    }

    fn analyze(&self, stack: &[T], coefficients: &mut [T], watch: Watch<'_>) -> Result<(), Error> {
        let items = stack
            .chunks(self.functions.samples())
            .zip(coefficients.chunks_mut(self.functions.count));
        for ((volume, coefficients), watch) in watch.share_out(items) {
            self.check_room()?;
            let weights = self.slices.analyze(volume, watch.part(0.0, 0.4))?;

            let pairs = Vec::from_iter(weights.axis_chunks_iter(Along(0), 2));
            let start_task = watch.part(0.4, 1.0).tally(pairs.len());
            let analyze_pair = |(pair, weights)| {
                start_task()?;
                let rings = self.meridian.analyze(2 * pair, weights)?;
                Ok(self.sums_of_rings(2 * pair, &rings))
            };
            let tasks = pairs.into_par_iter().enumerate().with_max_len(1);
            let sums: Vec<_> = tasks.map(analyze_pair).collect::<Result<_, Error>>()?;
            self.store(&sums, coefficients);
        }
        Ok(())
    }

    fn synthesize(
        &self,
        coefficients: &[T],
        stack: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let items = coefficients
            .chunks(self.functions.count)
            .zip(stack.chunks_mut(self.functions.samples()));
        for ((coefficients, volume), watch) in watch.share_out(items) {
            self.check_room()?;
            let mut weights = zero_array(self.slices.shape())?;

            let pairs = Vec::from_iter(weights.axis_chunks_iter_mut(Along(0), 2));
            let start_task = watch.part(0.0, 0.6).tally(pairs.len());
            let tasks = pairs.into_par_iter().enumerate().with_max_len(1);
            tasks.try_for_each(|(pair, weights)| {
                start_task()?;
                let rings = self.rings_of_coefficients(2 * pair, coefficients)?;
                self.meridian.synthesize(2 * pair, &rings, weights)
            })?;
            self.slices.synthesize(weights, volume, watch.part(0.6, 1.0))?;
        }
        Ok(())
    }
}
