//! Analysis and synthesis of one batch, a run of shells at a time. Each is the other's transpose.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2, Axis, s};
use rayon::prelude::*;

use crate::angular::Angular;
use crate::circle::Wave;
use crate::error::Error;
use crate::lattice::{Lattice, Point, shells};
use crate::radial::Run;
use crate::sample::Sample;

/// The columns of a wide product that one task takes.
const STRIP: usize = 1024;

/// Everything that a transform needs.
pub(crate) struct Plan {
    pub lattice: Lattice,
    pub points: Vec<Point>,
    pub angular: Angular,
    /// How many functions each order has.
    pub counts: Vec<usize>,
    pub runs: Vec<Run>,
}

/// The points of a run, on their way to or from the harmonics.
#[derive(Default)]
struct Folded {
    /// Indexed by point, class and item.
    values: Vec<f64>,
    waves: Vec<Wave>,
}

/// A matrix in the start of `buffer`, which grows if need be.
fn view(buffer: &mut Vec<f64>, rows: usize, columns: usize) -> ArrayViewMut2<'_, f64> {
    buffer.resize(buffer.len().max(rows * columns), 0.0);
    ArrayViewMut2::from_shape((rows, columns), buffer).expect("the buffer is long enough")
}

/// `output = left · right`, across threads.
fn multiply(
    left: ArrayView2<'_, f64>,
    right: ArrayView2<'_, f64>,
    output: &mut ArrayViewMut2<'_, f64>,
) {
    let strips = Vec::from_iter(
        right.axis_chunks_iter(Axis(1), STRIP).zip(output.axis_chunks_iter_mut(Axis(1), STRIP)),
    );
    strips
        .into_par_iter()
        .for_each(|(right, mut output)| general_mat_mul(1.0, &left, &right, 0.0, &mut output));
}

impl Plan {
    /// `(N, n, m)` of each coefficient.
    pub fn indices(&self) -> impl Iterator<Item = [usize; 3]> {
        self.counts.iter().enumerate().flat_map(move |(order, &count)| {
            (0..count).flat_map(move |index| {
                (0..self.angular.rows(order).len()).map(move |m| [order, index, m])
            })
        })
    }

    /// For each order, a row for each function and a column for each harmonic and item.
    fn blocks(&self, batch: usize) -> Vec<Array2<f64>> {
        let block =
            |(order, &count)| Array2::zeros((count, self.angular.rows(order).len() * batch));
        self.counts.iter().enumerate().map(block).collect()
    }

    /// How many values the harmonics of one shell have, for some orders.
    fn width(&self, orders: &Range<usize>, batch: usize) -> usize {
        (self.angular.rows(orders.end - 1).end - self.angular.rows(orders.start).start) * batch
    }

    /// Makes `folded` zero, for the points of a run.
    fn clear(&self, run: &Run, batch: usize, folded: &mut Folded) {
        folded.values.clear();
        folded.values.resize(run.points.len() * self.lattice.classes() * batch, 0.0);
        folded.waves.resize(run.points.len(), Wave::default());
    }

    fn angular_pass<const SYNTHESIS: bool>(
        &self,
        run: &Run,
        orders: &Range<usize>,
        folded: &mut Folded,
        harmonics: &mut ArrayViewMut2<'_, f64>,
    ) {
        let (each, width) = (folded.values.len() / run.points.len(), harmonics.ncols());
        let (mut values, mut waves) = (&mut folded.values[..], &mut folded.waves[..]);
        let rows = harmonics.as_slice_mut().expect("it is in row order").chunks_mut(width);
        let tasks =
            shells(&self.points[run.points.clone()]).zip(rows).filter_map(|(shell, row)| {
                Some((
                    shell,
                    waves.split_off_mut(..shell.len())?,
                    values.split_off_mut(..shell.len() * each)?,
                    row,
                ))
            });
        Vec::from_iter(tasks).into_par_iter().for_each(|(shell, waves, values, row)| {
            self.angular.apply::<SYNTHESIS>(orders.clone(), shell, waves, values, row);
        });
    }

    /// The table of each of `orders`, with its rows of the order's block, and its columns of `harmonics`.
    fn products<'a>(
        run: &'a Run,
        orders: Range<usize>,
        blocks: &'a mut [Array2<f64>],
        mut harmonics: ArrayViewMut2<'a, f64>,
    ) -> Vec<(&'a Array2<f64>, ArrayViewMut2<'a, f64>, ArrayViewMut2<'a, f64>)> {
        let mut products = Vec::new();
        for (table, block) in run.tables[orders.clone()].iter().zip(&mut blocks[orders]) {
            let (first, columns) = (block.nrows() - table.nrows(), block.ncols());
            let (own, rest) = harmonics.split_at(Axis(1), columns);
            products.push((table, block.slice_mut(s![first.., ..]), own));
            harmonics = rest;
        }
        products
    }

    /// The coefficients of a stack of at most one batch.
    pub fn analyze<T: Sample>(
        &self,
        stack: &[T],
        coefficients: &mut [T],
        stop: &AtomicBool,
    ) -> Result<(), Error> {
        let batch = stack.len() / self.lattice.len();
        let (mut blocks, (mut folded, mut at_shells, mut at_nodes)) =
            (self.blocks(batch), Default::default());
        for run in &self.runs {
            Error::unless(stop)?;
            self.clear(run, batch, &mut folded);
            self.lattice.fold(&self.points[run.points.clone()], stack, &mut folded.values);
            for orders in self.angular.groups(run.tables.len(), batch) {
                let width = self.width(&orders, batch);
                let mut harmonics = view(&mut at_shells, run.shells, width);
                self.angular_pass::<false>(run, &orders, &mut folded, &mut harmonics);
                if let Some(matrix) = &run.interpolation {
                    let mut fewer = view(&mut at_nodes, matrix.ncols(), width);
                    multiply(matrix.t(), harmonics.view(), &mut fewer);
                    harmonics = fewer;
                }
                let products = Self::products(run, orders, &mut blocks, harmonics).into_par_iter();
                products.for_each(|(table, block, harmonics)| {
                    general_mat_mul(
                        1.0,
                        &harmonics.t(),
                        &table.t(),
                        1.0,
                        &mut block.reversed_axes(),
                    )
                });
            }
        }
        let (volume, count) = (
            (self.lattice.radius() as f64).powi(-(self.lattice.dimension as i32)),
            coefficients.len() / batch,
        );
        for (at, [order, index, m]) in self.indices().enumerate() {
            let start = self.angular.row(order, m) * batch;
            (0..batch).for_each(|item| {
                coefficients[item * count + at] =
                    T::rounded(blocks[order][(index, start + item)] * volume)
            });
        }
        Ok(())
    }

    /// The stack of at most one batch that has these coefficients.
    pub fn synthesize<T: Sample>(
        &self,
        coefficients: &[T],
        stack: &mut [T],
        stop: &AtomicBool,
    ) -> Result<(), Error> {
        let batch = stack.len() / self.lattice.len();
        let (mut blocks, (mut folded, mut at_shells, mut at_nodes)) =
            (self.blocks(batch), Default::default());
        let count = coefficients.len() / batch;
        for (at, [order, index, m]) in self.indices().enumerate() {
            let start = self.angular.row(order, m) * batch;
            (0..batch).for_each(|item| {
                blocks[order][(index, start + item)] = coefficients[item * count + at].into()
            });
        }
        stack.fill(T::rounded(0.0));
        for run in &self.runs {
            Error::unless(stop)?;
            self.clear(run, batch, &mut folded);
            for orders in self.angular.groups(run.tables.len(), batch) {
                let width = self.width(&orders, batch);
                let mut harmonics = view(&mut at_shells, run.shells, width);
                let mut fewer = run
                    .interpolation
                    .as_ref()
                    .map(|matrix| view(&mut at_nodes, matrix.ncols(), width));
                let target = fewer.as_mut().unwrap_or(&mut harmonics).view_mut();
                Self::products(run, orders.clone(), &mut blocks, target).into_par_iter().for_each(
                    |(table, block, mut harmonics)| {
                        general_mat_mul(1.0, &table.t(), &block, 0.0, &mut harmonics);
                    },
                );
                if let Some((matrix, fewer)) = run.interpolation.as_ref().zip(fewer) {
                    multiply(matrix.view(), fewer.view(), &mut harmonics);
                }
                self.angular_pass::<true>(run, &orders, &mut folded, &mut harmonics);
            }
            self.lattice.unfold(&self.points[run.points.clone()], &mut folded.values, stack);
        }
        Ok(())
    }
}
