//! Projections of a volume, and their transpose. The arithmetic is in f64.
//!
//! A view is the rotation of `tilt.rs` and then the matrices of `slice.rs`. Only the frequencies `M` with the parity of `N`
//! are projected, so only those leave the rotation. Its mirror and its last turn commute with the projection, and are
//! applied to the image, which has far fewer coefficients.

use std::sync::Arc;

use ndarray::{Array2, Array3, ArrayView3, ArrayViewMut3, Axis, s};
use rayon::prelude::*;

use crate::algebra::memory::zero_array;
use crate::algebra::number::Scalar;
use crate::algebra::product::{accumulate, overwrite};
use crate::error::Error;
use crate::functions::{Functions, Order};
use crate::operators::motion::{Motion, turned};
use crate::operators::slice::{Cohort, cohorts};
use crate::operators::tilt::{EulerPhases, VIEWS, Workspace, place_of};
use crate::operators::wigner::QuarterTurn;
use crate::watch::Watch;

/// All that projecting needs, for one ball and its disk.
pub struct Projections {
    pub(crate) ball: Arc<Functions>,
    disk: Arc<Functions>,
    cohorts: Vec<Cohort>,
    quarters: Vec<QuarterTurn>,
}

/// A batch of views, and their images before the mirror and the last turn. Each order of the disk has an axis for the
/// cosines and the sines, one for `j`, and one for the views.
struct Views<'a> {
    motions: &'a [Motion],
    turns: EulerPhases,
    images: Vec<Array3<f64>>,
}

/// The room that one thread works in.
#[derive(Default)]
struct Room {
    workspace: Workspace,
    equators: Vec<f64>,
}

/// The rotated terms of a cohort that reach the equator: an axis for the cosines and the sines, one for `M / 2`, and one of
/// columns. Where `M` is above `N` they are left as they were, since the matrices are zero there.
fn equators<'a>(
    numbers: &'a mut Vec<f64>,
    cohort: &Cohort,
    views: usize,
) -> ArrayViewMut3<'a, f64> {
    let shape = (2, cohort.orders.last().map_or(0, |last| last / 2 + 1), cohort.depth * views);
    let len = shape.0 * shape.1 * shape.2;
    numbers.resize(len.max(numbers.len()), 0.0);
    ArrayViewMut3::from_shape(shape, &mut numbers[..len]).expect("that is its length")
}

/// The parts that a frequency has. That of 0 has no sine.
fn parts(m: usize) -> std::ops::Range<usize> {
    0..1 + usize::from(m > 0)
}

impl Projections {
    pub(crate) fn new(
        ball: &Arc<Functions>,
        disk: &Arc<Functions>,
        watch: Watch<'_>,
    ) -> Result<Self, Error> {
        let cohorts = cohorts(ball, disk, watch)?;
        let quarters =
            Vec::from_par_iter((0..ball.orders().len()).into_par_iter().map(QuarterTurn::new));
        Ok(Self { ball: ball.clone(), disk: disk.clone(), cohorts, quarters })
    }

    fn batch<'a>(&self, motions: &'a [Motion]) -> Result<Views<'a>, Error> {
        let orders = self.disk.orders();
        let images = orders.iter().map(|order| zero_array((2, order.count, motions.len())));
        let turns = EulerPhases::new(motions, orders.len().max(self.ball.orders().len()));
        Ok(Views { motions, turns, images: images.collect::<Result<_, _>>()? })
    }

    /// Each order of a cohort, with the position of its first function among those of the cohort.
    fn orders_of<'a>(&'a self, cohort: &'a Cohort) -> impl Iterator<Item = (&'a Order, usize)> {
        let orders = cohort.orders.iter().map(|&order| &self.ball.orders()[order]);
        orders.scan(0, |next, order| Some((order, std::mem::replace(next, *next + order.count))))
    }

    pub(crate) fn project<T: Scalar>(
        &self,
        volume: &[T],
        motions: &[Motion],
        images: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let start_task = watch.tally(motions.len().div_ceil(VIEWS) * self.cohorts.len());
        let batches = motions.par_chunks(VIEWS).zip(images.par_chunks_mut(VIEWS * self.disk.count));
        batches.try_for_each_init(Room::default, |room, (motions, images)| {
            let mut batch = self.batch(motions)?;
            for cohort in &self.cohorts {
                start_task()?;
                self.project_cohort(cohort, volume, &mut batch, room);
            }
            batch.write(&self.disk, images);
            Ok(())
        })
    }

    fn project_cohort<T: Scalar>(
        &self,
        cohort: &Cohort,
        volume: &[T],
        batch: &mut Views<'_>,
        room: &mut Room,
    ) {
        let views = batch.motions.len();
        let mut equators = equators(&mut room.equators, cohort, views);
        for (order, first) in self.orders_of(cohort) {
            let quarter = &self.quarters[order.order];
            for functions in Workspace::pieces(order, views) {
                let [mut terms, mut tilted] = room.workspace.arrays(order, functions.len() * views);
                let own = &volume[order.start + functions.start * order.harmonics..];
                for harmonic in 0..order.harmonics {
                    let [part, m] = place_of(harmonic);
                    let row =
                        terms.slice_mut(s![part, m, ..]).into_slice().expect("a row is contiguous");
                    for (n, each_view) in row.chunks_mut(views).enumerate() {
                        each_view.fill(own[n * order.harmonics + harmonic].wide());
                    }
                }
                batch.turns.tilt(quarter, terms, tilted.view_mut());
                let columns = (first + functions.start) * views..(first + functions.end) * views;
                for part in [0, 1] {
                    let rows = equators.slice_mut(s![part, ..=order.order / 2, columns.clone()]);
                    quarter.undo_into([part, cohort.parity], tilted.view(), rows);
                }
            }
        }
        for (matrix, m) in cohort.matrices.iter().zip((cohort.parity..).step_by(2)) {
            for part in parts(m) {
                let terms = equators
                    .slice(s![part, m / 2, ..])
                    .into_shape_with_order((cohort.depth, views));
                let image = batch.images[m].index_axis_mut(Axis(0), part);
                accumulate(matrix.view(), terms.expect("a row is contiguous"), image);
            }
        }
    }

    /// Each cohort adds up its views in their order, so the result does not depend on the number of threads.
    pub(crate) fn backproject<T: Scalar>(
        &self,
        images: &[T],
        motions: &[Motion],
        volume: &mut [T],
        watch: Watch<'_>,
    ) -> Result<(), Error> {
        let sums_of = |cohort: &Cohort| {
            let each =
                self.orders_of(cohort).map(|(order, _)| zero_array((order.count, order.harmonics)));
            each.collect::<Result<Vec<_>, _>>()
        };
        let mut sums = self.cohorts.iter().map(sums_of).collect::<Result<Vec<_>, _>>()?;
        let len = BATCHES * VIEWS;
        for ((motions, images), watch) in
            watch.share_out(motions.chunks(len).zip(images.chunks(len * self.disk.count)))
        {
            let batches = motions.par_chunks(VIEWS).zip(images.par_chunks(VIEWS * self.disk.count));
            let batches = batches.map(|(motions, images)| {
                self.batch(motions).map(|batch| batch.read(&self.disk, images))
            });
            let batches = batches.collect::<Result<Vec<_>, _>>()?;
            let start_task = watch.tally(batches.len() * self.cohorts.len());
            self.cohorts.par_iter().zip(&mut sums).try_for_each_init(
                Room::default,
                |room, (cohort, sums)| {
                    batches.iter().try_for_each(|batch| {
                        start_task().map(|()| self.backproject_cohort(cohort, batch, sums, room))
                    })
                },
            )?;
        }
        for ((order, _), sums) in
            self.cohorts.iter().flat_map(|cohort| self.orders_of(cohort)).zip(sums.iter().flatten())
        {
            volume[order.start..]
                .iter_mut()
                .zip(sums)
                .for_each(|(coefficient, &sum)| *coefficient = T::nearest(sum));
        }
        Ok(())
    }

    fn backproject_cohort(
        &self,
        cohort: &Cohort,
        batch: &Views<'_>,
        sums: &mut [Array2<f64>],
        room: &mut Room,
    ) {
        let views = batch.motions.len();
        let mut equators = equators(&mut room.equators, cohort, views);
        equators.slice_mut(s![.., cohort.matrices.len().., ..]).fill(0.0);
        for (matrix, m) in cohort.matrices.iter().zip((cohort.parity..).step_by(2)) {
            for part in [0, 1] {
                let terms = equators
                    .slice_mut(s![part, m / 2, ..])
                    .into_shape_with_order((cohort.depth, views));
                let image = batch.images[m].index_axis(Axis(0), part);
                overwrite(matrix.t(), image, terms.expect("a row is contiguous"));
            }
        }
        for ((order, first), sums) in self.orders_of(cohort).zip(sums) {
            let quarter = &self.quarters[order.order];
            for functions in Workspace::pieces(order, views) {
                let [mut terms, mut tilted] = room.workspace.arrays(order, functions.len() * views);
                let columns = (first + functions.start) * views..(first + functions.end) * views;
                tilted.fill(0.0);
                for part in [0, 1] {
                    let rows = equators.slice(s![part, ..=order.order / 2, columns.clone()]);
                    quarter.apply_to([part, cohort.parity], rows, tilted.view_mut());
                }
                batch.turns.untilt(quarter, tilted, terms.view_mut());
                add_views(terms.view(), views, functions.start, sums);
            }
        }
    }
}

/// The batches of images that are held at a time for the transpose.
const BATCHES: usize = 8;

/// Adds up the views of some terms, into the `sums` of their functions from the `first`.
fn add_views(terms: ArrayView3<'_, f64>, views: usize, first: usize, sums: &mut Array2<f64>) {
    for (harmonic, mut sums) in sums.columns_mut().into_iter().enumerate() {
        let [part, m] = place_of(harmonic);
        let row = terms.slice(s![part, m, ..]).to_slice().expect("a row is contiguous");
        for (n, each_view) in row.chunks(views).enumerate() {
            sums[first + n] += ndarray::aview1(each_view).sum();
        }
    }
}

impl Views<'_> {
    /// The sine and the cosine of the last turn of each view at one frequency, times the sign of its mirror.
    fn last_turns(&self, m: usize) -> impl Iterator<Item = (f64, f64)> {
        let signs = self.motions.iter().map(move |motion| motion.sign(m));
        self.turns.last.of(m).zip(signs).map(|((sin, cos), sign)| (sign * sin, sign * cos))
    }

    fn write<T: Scalar>(&self, disk: &Functions, images: &mut [T]) {
        for (order, terms) in disk.orders().iter().zip(&self.images) {
            for (view, (image, phase)) in
                images.chunks_mut(disk.count).zip(self.last_turns(order.order)).enumerate()
            {
                for (j, pair) in
                    image[order.start..][..order.len()].chunks_mut(order.harmonics).enumerate()
                {
                    let turned = turned([terms[[0, j, view]], terms[[1, j, view]]], phase);
                    pair.iter_mut()
                        .zip(turned)
                        .for_each(|(coefficient, value)| *coefficient = T::nearest(value));
                }
            }
        }
    }

    /// The transpose of that.
    fn read<T: Scalar>(mut self, disk: &Functions, images: &[T]) -> Self {
        let mut all = std::mem::take(&mut self.images);
        for (order, terms) in disk.orders().iter().zip(&mut all) {
            for (view, (image, (sin, cos))) in
                images.chunks(disk.count).zip(self.last_turns(order.order)).enumerate()
            {
                for (j, pair) in
                    image[order.start..][..order.len()].chunks(order.harmonics).enumerate()
                {
                    let pair = [pair[0].wide(), pair.get(1).map_or(0.0, |sine| sine.wide())];
                    [terms[[0, j, view]], terms[[1, j, view]]] = turned(pair, (-sin, cos));
                }
            }
        }
        Self { images: all, ..self }
    }
}
