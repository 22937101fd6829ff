//! Evaluates an array a chunk at a time, without the GIL, and looks for signals in between.

use std::ops::Range;

use gpsf_bindings::{Fill, Task, Work, counted_from};
use gpsf_numeric::Slots;
use numpy::prelude::*;
use numpy::{Element, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::work::{attempt, stoppable};

/// A flat array that is read, and one that is written.
pub type InArray<'py, T = f64> = PyReadonlyArray1<'py, T>;
pub type OutArray<'py, T = f64> = PyReadwriteArray1<'py, T>;

/// The places of an array from `np.empty`, which is not initialised, and so cannot be a slice of numbers.
#[expect(unsafe_code, reason = "the `numpy` crate has no view of uninitialised memory")]
pub fn slots<'a, T: Element>(array: &'a mut OutArray<'_, T>) -> PyResult<&'a mut Slots<T>> {
    if array.is_empty() {
        return Ok(Slots::new(&mut []));
    }
    if !array.is_contiguous() || !array.data().is_aligned() {
        return Err(PyValueError::new_err("the output must be contiguous and aligned"));
    }
    // SAFETY: the array has that many places in a row, and is borrowed alone for as long as they are.
    Ok(Slots::new(unsafe { std::slice::from_raw_parts_mut(array.data().cast(), array.len()) }))
}

/// Calls `fill` on the positions of each `len` points.
pub fn in_turns(
    py: Python<'_>,
    work: Work,
    [points, len]: [usize; 2],
    mut fill: impl FnMut(Range<usize>) -> Result<(), gpsf::Error> + Send,
) -> PyResult<()> {
    let (chunks_a_turn, mut starts) = (work.turn_len().div_ceil(len), (0..points).step_by(len));
    while starts.len() > 0 {
        py.check_signals()?;
        let chunk = |start| {
            fill(start..points.min(start + len)).map_err(|error| counted_from(start, error))
        };
        attempt(py, || starts.by_ref().take(chunks_a_turn).try_for_each(chunk))?;
    }
    Ok(())
}

/// Calls `fill` on each chunk of points, with the places of their results.
pub fn run_on_slots<T: Element>(
    work: Work,
    input: InArray<'_, T>,
    mut output: OutArray<'_, T>,
    fill: impl Fn(&[T], &mut Slots<T>) -> Result<(), gpsf::Error> + Sync,
) -> PyResult<()> {
    let (py, input, output) = (input.py(), input.as_slice()?, slots(&mut output)?);
    let Work { inputs, outputs, .. } = work;
    in_turns(py, work, [input.len() / inputs, work.chunk_len()], |Range { start, end }| {
        fill(&input[start * inputs..end * inputs], &mut output[start * outputs..end * outputs])
    })
}

/// Runs a task on this thread.
pub fn run(task: Task<impl Fill>, input: InArray<'_>, output: OutArray<'_>) -> PyResult<()> {
    run_on_slots(task.work, input, output, |input, slots| (task.fill)(input, slots.zeroed()))
}

/// Runs it on every core, if there is more than one piece.
pub fn run_in_parallel(
    task: Task<impl Fill>,
    input: InArray<'_>,
    mut output: OutArray<'_>,
) -> PyResult<()> {
    if input.len() <= task.work.piece_len() * task.work.inputs {
        return run(task, input, output);
    }
    let (py, input, output) = (input.py(), input.as_slice()?, slots(&mut output)?);
    stoppable(py, |stop| task.in_parallel(input, output, stop))
}
