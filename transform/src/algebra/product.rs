//! Products of rows of data with a table of functions, both ways.

use std::hint::black_box;

use fearless_simd::prelude::*;
use gpsf_numeric::dispatch;
use ndarray::{Array2, ArrayView2, ArrayViewMut2, s};

use crate::algebra::number::Scalar;

/// With so few rows, a general product takes longer to pack the table than to multiply by it.
const THIN: usize = 4;
/// The functions that are combined at a time, so that they stay in the second cache.
const BAND: usize = 64;
const CACHE_LINE: usize = 64;

/// `sums = rows · tableᵀ`.
pub(crate) fn project<T: Scalar>(
    rows: ArrayView2<'_, T>,
    table: ArrayView2<'_, T>,
    mut sums: ArrayViewMut2<'_, T>,
) {
    if let (Some(rows), Some(functions)) =
        (slices(&rows, rows.nrows()), slices(&table, rows.nrows()))
    {
        return dispatch!(simd => {
            for (column, function) in functions.iter().enumerate() {
                for (at, row) in rows.iter().enumerate() {
                    sums[[at, column]] = dot(simd, row, function);
                }
            }
        });
    }
    multiply(rows, table.t(), sums, Old::Replaced);
}

/// `rows = weights · table`.
pub(crate) fn combine<T: Scalar>(
    weights: ArrayView2<'_, T>,
    table: ArrayView2<'_, T>,
    mut rows: ArrayViewMut2<'_, T>,
) {
    if let Some(functions) = slices(&table, rows.nrows()) {
        let outputs: Option<Vec<_>> =
            rows.rows_mut().into_iter().map(|row| row.into_slice()).collect();
        if let Some(mut outputs) = outputs {
            outputs.iter_mut().for_each(|row| row.fill(T::ZERO));
            return dispatch!(_simd => {
                for (column, function) in functions.iter().enumerate() {
                    for (at, row) in outputs.iter_mut().enumerate() {
                        let weight = weights[[at, column]];
                        for (sum, &value) in row.iter_mut().zip(*function) {
                            *sum += weight * value;
                        }
                    }
                }
            });
        }
    }
    // A table of no functions is one empty band, which clears the rows.
    for first in (0..table.nrows().max(1)).step_by(BAND) {
        let band = first..table.nrows().min(first + BAND);
        let (weights, table) = (weights.slice(s![.., band.clone()]), table.slice(s![band, ..]));
        fetch(table);
        let old = if first == 0 { Old::Replaced } else { Old::Kept };
        multiply(weights, table, rows.view_mut(), old);
    }
}

/// Reads each cache line of a table in order, which the processor foresees. The product reads across its rows, and would
/// wait on memory for each. This only saves time, so a table with gaps between its rows is passed over.
fn fetch<T: Scalar>(table: ArrayView2<'_, T>) {
    let lines = table.as_slice().unwrap_or_default().iter().step_by(CACHE_LINE / size_of::<T>());
    black_box(lines.fold(T::ZERO, |sum, &value| sum + value));
}

/// `rows += weights · table`.
pub(crate) fn accumulate<T: Scalar>(
    weights: ArrayView2<'_, T>,
    table: ArrayView2<'_, T>,
    rows: ArrayViewMut2<'_, T>,
) {
    multiply(weights, table, rows, Old::Kept);
}

/// `result = left · right`.
pub(crate) fn overwrite<T: Scalar>(
    left: ArrayView2<'_, T>,
    right: ArrayView2<'_, T>,
    result: ArrayViewMut2<'_, T>,
) {
    multiply(left, right, result, Old::Replaced);
}

/// A new matrix, `left · right`.
pub(crate) fn product<T: Scalar>(left: ArrayView2<'_, T>, right: ArrayView2<'_, T>) -> Array2<T> {
    let mut result = Array2::zeros((left.nrows(), right.ncols()));
    overwrite(left, right, result.view_mut());
    result
}

/// What becomes of the values in the result.
#[derive(PartialEq)]
enum Old {
    Replaced,
    Kept,
}

#[expect(unsafe_code, reason = "`gemm` takes pointers and strides")]
fn multiply<T: Scalar>(
    left: ArrayView2<'_, T>,
    right: ArrayView2<'_, T>,
    mut result: ArrayViewMut2<'_, T>,
    old: Old,
) {
    let ((rows, depth), columns) = (left.dim(), right.ncols());
    assert!(right.nrows() == depth && result.dim() == (rows, columns));
    let steps = |strides: &[isize]| (strides[0], strides[1]);
    let ((left_row, left_column), (right_row, right_column)) =
        (steps(left.strides()), steps(right.strides()));
    let (result_row, result_column) = steps(result.strides());
    // SAFETY: each view is valid for its shape and strides, the shapes agree, and the result is borrowed alone.
    #[rustfmt::skip]
    unsafe {
        gemm::gemm(
            rows, columns, depth,
            result.as_mut_ptr(), result_column, result_row, old == Old::Kept,
            left.as_ptr(), left_column, left_row,
            right.as_ptr(), right_column, right_row,
            T::ONE, T::ONE,
            // Nothing is conjugated.
            false, false, false,
            gemm::Parallelism::None,
        )
    };
}

/// The rows of a matrix, if they are contiguous, and the product is a thin one.
fn slices<'a, T>(matrix: &'a ArrayView2<'_, T>, data_rows: usize) -> Option<Vec<&'a [T]>> {
    (data_rows <= THIN).then(|| matrix.rows().into_iter().map(|row| row.to_slice()).collect())?
}

#[inline(always)]
fn dot<S: Simd, T: Scalar>(simd: S, x: &[T], y: &[T]) -> T {
    let ((xs, x_rest), (ys, y_rest)) = (x.as_chunks::<16>(), y.as_chunks::<16>());
    let mut sums = [T::X8::<S>::splat(simd, T::ZERO); 2];
    for (x, y) in xs.iter().zip(ys) {
        for (half, sum) in sums.iter_mut().enumerate() {
            let (x, y) = (
                T::X8::<S>::from_slice(simd, &x[8 * half..][..8]),
                T::X8::<S>::from_slice(simd, &y[8 * half..][..8]),
            );
            *sum = x.mul_add(y, *sum);
        }
    }
    x_rest.iter().zip(y_rest).fold((sums[0] + sums[1]).reduce_sum(), |sum, (&x, &y)| sum + x * y)
}
