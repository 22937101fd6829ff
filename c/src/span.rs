//! Every function of one basis, at any points.

use std::ffi::c_int;
use std::sync::atomic::AtomicBool;

use gpsf_bindings::{PointQuantity, SpanObject};

use crate::arguments::run;
use crate::pointers::{Handle, Input, LastUse, NewHandle, Output};
use crate::status::status;
use crate::table::{TableHandle, finder};

/// Every function psi of one (D, c) whose |nu| is large enough, ordered by N, then n, then the harmonic m.
pub type SpanHandle = SpanObject;

/// Creates the span of every function with |nu| >= min_nu, which must be at least 1e-300 and below 1. For no weight,
/// pass a weight of 0. If `table` is NULL, any function that the built-in table lacks is solved.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_span_new(
    table: Handle<TableHandle>,
    dimension: c_int,
    bandlimit: f64,
    weight: f64,
    min_nu: f64,
    span: NewHandle<SpanHandle>,
) -> c_int {
    span.create(|| {
        Ok(finder(&table, dimension, bandlimit, weight)?.span(min_nu, &AtomicBool::new(false))?)
    })
}

/// Frees the span. Its fields stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_span_free(span: LastUse<SpanHandle>) -> c_int {
    span.free()
}

/// Gives the number of functions in the span, which is at least one.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_span_size(span: Handle<SpanHandle>, functions: Output<usize>) -> c_int {
    functions.give(|| Ok(span.get()?.span.len()))
}

/// Writes N, n and m of function j to indices[3 * j] and the next two places. `functions` must be the size of the span.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_span_indices(
    span: Handle<SpanHandle>,
    functions: usize,
    indices: Output<c_int>,
) -> c_int {
    status(|| {
        let span = &span.get()?.span;
        let all = span.indices().flatten().map(|index| index as c_int);
        indices.fill(functions.saturating_mul(3), span.len().saturating_mul(3), all)
    })
}

/// Writes the eigenvalue |nu| of each function. `functions` must be the size of the span.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_span_nu_abs(
    span: Handle<SpanHandle>,
    functions: usize,
    values: Output<f64>,
) -> c_int {
    status(|| values.fill(functions, span.get()?.span.len(), span.get()?.span.abs_nu()))
}

/// Evaluates every function at `count` points in the unit ball. Coordinate k of point i is points[i * D + k], and
/// function j there is matrix[i * functions + j]. The calls that evaluate a span or a field need 256 KiB of stack.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_span_matrix(
    span: Handle<SpanHandle>,
    count: usize,
    points: Input<f64>,
    matrix: Output<f64>,
) -> c_int {
    status(|| run(span.get()?.matrix(PointQuantity::Value), (count, points, matrix)))
}

/// Like gpsf_span_matrix, for the gradients. Component k of function j at point i is
/// matrix[(i * functions + j) * D + k].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_span_gradient_matrix(
    span: Handle<SpanHandle>,
    count: usize,
    points: Input<f64>,
    matrix: Output<f64>,
) -> c_int {
    status(|| run(span.get()?.matrix(PointQuantity::Gradient), (count, points, matrix)))
}

/// Multiplies the transpose of that matrix by `values`, which has a number for each point, without storing the matrix.
/// `sums` receives a number for each function.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_span_adjoint(
    span: Handle<SpanHandle>,
    count: usize,
    points: Input<f64>,
    values: Input<f64>,
    sums: Output<f64>,
) -> c_int {
    status(|| {
        let object = span.get()?;
        let points =
            points.slice(count.saturating_mul(object.span.dimension()), "the array of points")?;
        let found = object.adjoint(points, values.slice(count, "the array of values")?)?;
        sums.copy(found.len(), &found)
    })
}
