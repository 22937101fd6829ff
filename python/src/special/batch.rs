//! Solves each distinct `(n, c)` of a call once, and gives it its points.

use std::sync::atomic::{AtomicBool, Ordering};

use gpsf_generator::Error;
use gpsf_runtime::internal::function::Classic;
use gpsf_runtime::internal::limits::{MAX_BANDLIMIT, MAX_RADIUS, MIN_BANDLIMIT};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::errors::Raise;
use crate::special::flammer::{Mode, Pair};
use crate::work::stoppable;

/// The points of one function that a thread takes at a time.
const CHUNK: usize = 2048;

#[pyclass(frozen, from_py_object, module = "gpsf._native", rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Eigenvalue,
    Angular,
    Radial,
}

#[derive(Clone, Copy)]
struct Point {
    /// Its position in the call.
    at: usize,
    n: usize,
    c: f64,
    x: f64,
}

/// The points that are inside the domain, by function.
fn points(kind: Kind, n: &[f64], c: &[f64], x: &[f64]) -> Result<Vec<Point>, Error> {
    let mut points = Vec::with_capacity(n.len());
    for (at, ((&n, &c), &x)) in n.iter().zip(c).zip(x).enumerate() {
        let holds_x = if kind == Kind::Radial { x >= 1.0 && x.is_finite() } else { x.abs() <= 1.0 };
        if !(holds_x && n >= 0.0 && n % 1.0 == 0.0 && c >= 0.0 && c.is_finite()) {
            continue;
        }
        let fault = if n > Classic::MAX as f64 {
            format!("n={n} is past the limit of {}", Classic::MAX)
        } else if c > MAX_BANDLIMIT {
            format!("c={c} is past the limit of {MAX_BANDLIMIT}")
        } else if x > MAX_RADIUS {
            format!("x={x:e} is past the limit of {MAX_RADIUS:e}")
        } else if kind == Kind::Radial && c > 0.0 && c < MIN_BANDLIMIT {
            format!(
                "c={c:e} is past the limit: for a radial function it must be 0, or at least {MIN_BANDLIMIT:e}"
            )
        } else {
            points.push(Point { at, n: n as usize, c, x });
            continue;
        };
        return Err(Error::Invalid(fault));
    }
    points.sort_by_key(|point| (point.c.to_bits(), point.n));
    Ok(points)
}

/// The results of points that share their function.
fn evaluate(kind: Kind, points: &[Point], stop: &AtomicBool) -> Result<Vec<Pair>, Error> {
    let go_on = || {
        (!stop.load(Ordering::Relaxed)).then_some(()).ok_or_else(|| Error::Failed("stopped".into()))
    };
    go_on()?;
    let mode = Mode::solve(Classic(points[0].n), points[0].c)?;
    let mut pairs = vec![[mode.eigenvalue(), 0.0]; points.len()];
    let fill = |(points, pairs): (&[Point], &mut [Pair])| {
        go_on()?;
        let xs = Vec::from_iter(points.iter().map(|point| point.x));
        match kind {
            Kind::Eigenvalue => {}
            Kind::Angular => mode.angular(&xs, pairs)?,
            Kind::Radial => mode.radial(&xs, pairs),
        }
        Ok(())
    };
    points.par_chunks(CHUNK).zip(pairs.par_chunks_mut(CHUNK)).try_for_each(fill).map(|()| pairs)
}

/// A value and a derivative for each point, in turn.
#[pyfunction]
pub fn special<'py>(
    kind: Kind,
    n: PyReadonlyArray1<'py, f64>,
    c: PyReadonlyArray1<'py, f64>,
    x: PyReadonlyArray1<'py, f64>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let (py, n) = (n.py(), n.as_slice()?);
    let points = points(kind, n, c.as_slice()?, x.as_slice()?).map_err(Raise::raise)?;
    let groups =
        Vec::from_iter(points.chunk_by(|point, next| (point.n, point.c) == (next.n, next.c)));
    let pairs: Vec<Vec<Pair>> = stoppable(py, |stop| {
        groups.par_iter().map(|group| evaluate(kind, group, stop)).collect::<Result<_, _>>()
    })?;

    let mut results = vec![[f64::NAN; 2]; n.len()];
    for (point, pair) in points.iter().zip(pairs.into_iter().flatten()) {
        results[point.at] = pair;
    }
    Ok(PyArray1::from_vec(py, results.into_flattened()))
}
