//! Analysis and synthesis of one batch, a run of shells at a time. Each is the other's transpose.

use std::sync::atomic::AtomicBool;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2, Axis, s};
use rayon::prelude::*;

use crate::angular::Angular;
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

    /// How many values the harmonics of one shell of a run have.
    fn width(&self, run: &Run, batch: usize) -> usize {
        self.angular.rows(run.tables.len() - 1).end * batch
    }

    fn angular_pass<const SYNTHESIS: bool>(
        &self,
        run: &Run,
        batch: usize,
        mut folded: &mut [f64],
        harmonics: &mut [f64],
    ) {
        let tasks = shells(&self.points[run.points.clone()])
            .zip(harmonics.chunks_mut(self.width(run, batch)))
            .map(|(shell, row)| {
                let len = shell.len() * self.lattice.classes() * batch;
                (shell, folded.split_off_mut(..len).expect("there is room for each point"), row)
            });
        Vec::from_iter(tasks).into_par_iter().for_each(|(shell, folded, row)| {
            self.angular.apply::<SYNTHESIS>(run.tables.len(), shell, folded, row);
        });
    }

    /// The coefficients of a stack of at most one batch.
    pub fn analyze<T: Sample>(
        &self,
        stack: &[T],
        coefficients: &mut [T],
        stop: &AtomicBool,
    ) -> Result<(), Error> {
        let batch = stack.len() / self.lattice.len();
        let (mut blocks, [mut folded, mut at_shells, mut at_nodes]) =
            (self.blocks(batch), Default::default());
        for run in &self.runs {
            Error::unless(stop)?;
            let width = self.width(run, batch);
            view(&mut folded, run.points.len(), self.lattice.classes() * batch);
            view(&mut at_shells, run.shells, width);
            self.lattice.fold(&self.points[run.points.clone()], stack, &mut folded);
            self.angular_pass::<false>(run, batch, &mut folded, &mut at_shells);
            let mut harmonics = view(&mut at_shells, run.shells, width);
            if let Some(matrix) = &run.interpolation {
                let mut fewer = view(&mut at_nodes, matrix.ncols(), width);
                multiply(matrix.t(), harmonics.view(), &mut fewer);
                harmonics = fewer;
            }
            run.tables.par_iter().zip(&mut blocks).enumerate().for_each(
                |(order, (table, block))| {
                    let (rows, first) = (self.angular.rows(order), block.nrows() - table.nrows());
                    let harmonics = harmonics.slice(s![.., rows.start * batch..rows.end * batch]);
                    general_mat_mul(
                        1.0,
                        table,
                        &harmonics,
                        1.0,
                        &mut block.slice_mut(s![first.., ..]),
                    );
                },
            );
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
        let (mut blocks, [mut folded, mut at_shells, mut at_nodes]) =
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
            let width = self.width(run, batch);
            let mut rest = match &run.interpolation {
                Some(matrix) => view(&mut at_nodes, matrix.ncols(), width),
                None => view(&mut at_shells, run.shells, width),
            };
            let mut tasks = Vec::new();
            for (table, block) in run.tables.iter().zip(&blocks) {
                let harmonics;
                (harmonics, rest) = rest.split_at(Axis(1), block.ncols());
                tasks.push((
                    table,
                    block.slice(s![block.nrows() - table.nrows().., ..]),
                    harmonics,
                ));
            }
            tasks.into_par_iter().for_each(|(table, block, mut harmonics)| {
                match table.is_empty() {
                    true => harmonics.fill(0.0),
                    false => general_mat_mul(1.0, &table.t(), &block, 0.0, &mut harmonics),
                }
            });
            if let Some(matrix) = &run.interpolation {
                let fewer = view(&mut at_nodes, matrix.ncols(), width);
                multiply(matrix.view(), fewer.view(), &mut view(&mut at_shells, run.shells, width));
            }
            view(&mut folded, run.points.len(), self.lattice.classes() * batch);
            self.angular_pass::<true>(run, batch, &mut folded, &mut at_shells);
            self.lattice.unfold(&self.points[run.points.clone()], &mut folded, stack);
        }
        Ok(())
    }
}
