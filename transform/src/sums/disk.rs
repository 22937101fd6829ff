//! Images: the harmonics of each one's rings, and then for each order one product with the radial functions.

use std::ops::Range;
use std::sync::Arc;

use gpsf_numeric::zeros;
use ndarray::{Array2, Array4, ArrayViewMut2, ArrayViewMut3, Axis as Along, s};
use rayon::prelude::*;
use rustfft::FftPlanner;

use crate::algebra::memory::{Spare, check_room, zero_array};
use crate::algebra::number::Scalar;
use crate::algebra::product::{combine, project};
use crate::error::Error;
use crate::functions::{Functions, Order, by_harmonic, by_item};
use crate::polar::axis::{Axis, SpreadingKernel};
use crate::polar::mapping::Mapping;
use crate::polar::scatter::Lanewise;
use crate::polar::table::PolarTable;
use crate::sums::SumPlan;
use crate::sums::circle::Circle;
use crate::sums::plane::{Outline, Plane, rows_of, rows_of_mut};
use crate::sums::tile::TILE;
use crate::watch::Watch;

/// The most images that share one reading of the tables, and the most bytes that their harmonics may take.
const MAX_BATCH: usize = 16;
const MAX_BATCH_BYTES: usize = 400 << 20;
/// A part of an image has at least so many rings, since each part repeats a kernel's width of them.
const LEAST_RINGS: usize = 96;
/// Low orders cost far more than high ones, so tasks must be small for the threads to finish together.
const ORDERS_A_TASK: usize = 8;

pub(crate) struct Disk<T> {
    functions: Arc<Functions>,
    plane: Plane<T>,
    tables: Vec<PolarTable<T>>,
    batch: usize,
    /// Harmonics. Each way has its own, since synthesis needs the entries that it never writes to stay zero.
    for_analysis: Spare<T>,
    for_synthesis: Spare<T>,
}

impl<T: Scalar> Disk<T> {
    pub fn new(functions: Arc<Functions>, watch: Watch<'_>) -> Result<Self, Error> {
        let kernel = SpreadingKernel::new(T::WIDTH)?;
        let (mapping, degree) = Mapping::best(&functions, T::NEGLIGIBLE);
        let (radial, orders) = (Axis::new(&kernel, degree)?, functions.orders().len());
        check_room(PolarTable::<T>::radial_bytes(&functions, radial.len()))?;
        let tables = PolarTable::radial(&functions, &radial, mapping, watch)?;

        let outline =
            Outline { size: functions.size, squared_radius: functions.radius().pow(2), mapping };
        let circle = Circle::new(&kernel, orders, &mut FftPlanner::new())?;
        let first_rings = tables.iter().map(|table| table.first).collect();
        let plane = Plane::new(&kernel, outline, &radial, circle, first_rings)?;
        let batch =
            (MAX_BATCH_BYTES / (2 * orders * radial.len() * size_of::<T>())).clamp(1, MAX_BATCH);
        let (for_analysis, for_synthesis) = Default::default();
        Ok(Self { functions, plane, tables, batch, for_analysis, for_synthesis })
    }

    /// Room for the harmonics of a batch: by order, image, cosine or sine, and ring.
    fn harmonics(&self, images: usize, spare: &Spare<T>) -> Result<Array4<T>, Error> {
        let shape = (self.tables.len(), images.min(self.batch), 2, self.plane.scatter.rings);
        if let Some(room) = spare.take().filter(|room| room.dim().1 >= shape.1) {
            return Ok(room);
        }
        check_room(shape.0 * shape.1 * shape.2 * shape.3 * size_of::<T>())?;
        zero_array(shape)
    }

    /// The rings of a part of an image. With few images, parts keep every thread at work.
    fn part_len(&self, images: usize) -> usize {
        let parts = rayon::current_num_threads().div_ceil(images);
        self.plane.scatter.rings.div_ceil(parts).max(LEAST_RINGS).next_multiple_of(TILE)
    }

    fn part(&self, part: usize, len: usize) -> Range<usize> {
        part * len..self.plane.scatter.rings.min((part + 1) * len)
    }

    fn analyze_image(&self, image: &[T], part_len: usize, mut harmonics: ArrayViewMut3<'_, T>) {
        let parts = Vec::from_iter(harmonics.axis_chunks_iter_mut(Along(2), part_len));
        parts.into_par_iter().enumerate().for_each(|(part, harmonics)| {
            self.plane.analyze(image, self.part(part, part_len), &mut rows_of_mut(harmonics));
        });
    }

    fn synthesize_image(
        &self,
        rows: &[&[T]],
        part_len: usize,
        image: &mut [T],
    ) -> Result<(), Error> {
        let mut values: Vec<Lanewise<T>> = zeros(self.plane.points())?;
        let (mut parts, mut rest) = (Vec::new(), &mut values[..]);
        for part in 0..self.plane.scatter.rings.div_ceil(part_len) {
            let rings = self.part(part, part_len);
            let points;
            (points, rest) = rest.split_at_mut(self.plane.scatter.points(rings.clone()).len());
            parts.push((rings, points));
        }
        parts
            .into_par_iter()
            .for_each(|(rings, points)| self.plane.synthesize(rows, rings, points));
        self.plane.paint(&values, image);
        Ok(())
    }
}

impl<T: Scalar> SumPlan<T> for Disk<T> {
    fn batch(&self) -> usize {
        self.batch
    }

    fn analyze(&self, stack: &[T], coefficients: &mut [T], watch: Watch<'_>) -> Result<(), Error> {
        let functions = &*self.functions;
        let (samples, cell) = (functions.samples(), T::nearest(functions.cell()));
        let mut room = self.harmonics(stack.len() / samples, &self.for_analysis)?;
        let batches = stack
            .chunks(self.batch * samples)
            .zip(coefficients.chunks_mut(self.batch * functions.count));
        let start_batch = watch.tally(batches.len());
        for (images, coefficients) in batches {
            start_batch()?;
            let count = images.len() / samples;
            let mut harmonics = room.slice_mut(s![.., ..count, .., ..]);
            let part_len = self.part_len(count);
            let by_image = Vec::from_iter(harmonics.axis_iter_mut(Along(1)));
            let tasks = by_image.into_par_iter().zip(images.par_chunks(samples)).with_max_len(1);
            tasks.for_each(|(harmonics, image)| self.analyze_image(image, part_len, harmonics));

            let by_order =
                Vec::from_iter(harmonics.outer_iter_mut().zip(functions.split(coefficients)));
            let tasks = by_order.into_par_iter().zip(functions.orders());
            tasks.with_max_len(ORDERS_A_TASK).for_each(|((harmonics, coefficients), order)| {
                let table = &self.tables[order.order];
                let rows = rows_in_use(order, table, harmonics);
                // By columns, so that the product repacks the rows, which are fewer than the functions.
                let mut sums = Array2::zeros((order.count, rows.nrows())).reversed_axes();
                project(rows.view(), table.values.view(), sums.view_mut());
                by_item(order, sums.view(), coefficients, |sum| sum * cell);
            });
        }
        self.for_analysis.keep(room);
        Ok(())
    }

    fn synthesize(
        &self,
        coefficients: &[T],
        stack: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let (functions, samples) = (&*self.functions, self.functions.samples());
        let mut room = self.harmonics(stack.len() / samples, &self.for_synthesis)?;
        let batches = coefficients
            .chunks(self.batch * functions.count)
            .zip(stack.chunks_mut(self.batch * samples));
        let start_batch = watch.tally(batches.len());
        for (coefficients, images) in batches {
            start_batch()?;
            let coefficients = functions.stack(coefficients);
            let mut harmonics = room.slice_mut(s![.., ..coefficients.nrows(), .., ..]);
            let part_len = self.part_len(coefficients.nrows());
            let by_order = Vec::from_iter(harmonics.outer_iter_mut());
            let tasks = by_order.into_par_iter().zip(functions.orders());
            tasks.with_max_len(ORDERS_A_TASK).for_each(|(harmonics, order)| {
                let table = &self.tables[order.order];
                let own = coefficients.slice(s![.., order.start..order.start + order.len()]);
                let weights = by_harmonic(order, own);
                combine(weights.view(), table.values.view(), rows_in_use(order, table, harmonics));
            });

            let tasks = images.par_chunks_mut(samples).enumerate().with_max_len(1);
            tasks.try_for_each(|(at, image)| {
                self.synthesize_image(&rows_of(harmonics.index_axis(Along(1), at)), part_len, image)
            })?;
        }
        self.for_synthesis.keep(room);
        Ok(())
    }
}

/// Of the harmonics of one order: a row for each image and harmonic, over the rings of its table.
fn rows_in_use<'a, T>(
    order: &Order,
    table: &PolarTable<T>,
    harmonics: ArrayViewMut3<'a, T>,
) -> ArrayViewMut2<'a, T> {
    let (images, _, rings) = harmonics.dim();
    let rows = harmonics
        .into_shape_with_order((2 * images, rings))
        .expect("the harmonics of an order are contiguous");
    // Order 0 has no sine.
    rows.slice_move(s![..;if order.order == 0 { 2 } else { 1 }, table.first..])
}
