//! C's whole numbers, and its arrays of points.

use std::ffi::c_int;

use gpsf_bindings::{Failure, Fill, Task, Work};

use crate::pointers::{Input, Output};

/// A count or an index that C passes as an `int`.
pub(crate) fn whole(value: c_int, name: &str) -> Result<usize, Failure> {
    usize::try_from(value)
        .map_err(|_| Failure::argument(format_args!("{name}={value} is negative")))
}

/// The number of points in a call, those points, and the array for their results.
pub(crate) type Arrays<T = f64> = (usize, Input<T>, Output<T>);

/// Runs a task at every point. If it fails, the output is untouched.
#[inline(always)]
pub(crate) fn run(task: Task<impl Fill>, (count, points, output): Arrays) -> Result<(), Failure> {
    let Work { inputs, outputs, .. } = task.work;
    let lengths = [inputs, outputs].map(|each| count.saturating_mul(each));
    points.write_to(output, lengths, |points, slots| task.all_or_nothing(points, slots))
}
