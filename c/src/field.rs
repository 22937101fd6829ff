//! A sum of the functions of a span.

use std::ffi::c_int;

use gpsf_bindings::{FieldObject, PointQuantity, Reach};

use crate::arguments::{Arrays, run};
use crate::pointers::{Handle, Input, LastUse, NewHandle, Output};
use crate::span::SpanHandle;
use crate::status::status;

/// A sum of the functions of a span. A point costs one multiply-add for each Zernike coefficient, and so grows as c^D.
pub type FieldHandle = FieldObject;

fn evaluate(
    field: Handle<FieldHandle>,
    reach: Reach,
    wanted: PointQuantity,
    arrays: Arrays,
) -> c_int {
    status(|| run(field.get()?.at_points(reach, wanted)?, arrays))
}

/// Creates the sum of the functions of the span, each times its coefficient. `functions` must be the size of the span,
/// and the coefficients must be finite.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_field_new(
    span: Handle<SpanHandle>,
    functions: usize,
    coefficients: Input<f64>,
    field: NewHandle<FieldHandle>,
) -> c_int {
    field.create(|| {
        let coefficients = coefficients.slice(functions, "the array of coefficients")?;
        Ok(span.get()?.field(coefficients)?)
    })
}

/// Frees the field.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_field_free(field: LastUse<FieldHandle>) -> c_int {
    field.free()
}

/// Evaluates the field at `count` points in the unit ball. Coordinate k of point i is points[i * D + k].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_field_eval(
    field: Handle<FieldHandle>,
    count: usize,
    points: Input<f64>,
    values: Output<f64>,
) -> c_int {
    evaluate(field, Reach::Ball, PointQuantity::Value, (count, points, values))
}

/// Like gpsf_field_eval, for the gradient. Component k at point i is gradients[i * D + k].
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_field_gradient(
    field: Handle<FieldHandle>,
    count: usize,
    points: Input<f64>,
    gradients: Output<f64>,
) -> c_int {
    evaluate(field, Reach::Ball, PointQuantity::Gradient, (count, points, gradients))
}

/// Like gpsf_field_eval, at points inside or outside the ball. Outside it, each function and its rounding error grow to
/// about 1/|nu| times their size inside.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_field_extended(
    field: Handle<FieldHandle>,
    count: usize,
    points: Input<f64>,
    values: Output<f64>,
) -> c_int {
    evaluate(field, Reach::Space, PointQuantity::Value, (count, points, values))
}

/// Like gpsf_field_gradient, at points inside or outside the ball.
#[unsafe(no_mangle)]
pub extern "C" fn gpsf_field_extended_gradient(
    field: Handle<FieldHandle>,
    count: usize,
    points: Input<f64>,
    gradients: Output<f64>,
) -> c_int {
    evaluate(field, Reach::Space, PointQuantity::Gradient, (count, points, gradients))
}
