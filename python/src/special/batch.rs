//! Solves each distinct `(n, c)` of a call once, and gives it its points.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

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
/// The largest `n + c` of a function that is quick to solve and to sum.
const BRIEF_SIZE: f64 = 300.0;

#[pyclass(frozen, from_py_object, module = "gpsf._native", rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Eigenvalue,
    Angular,
    Radial,
}

impl Kind {
    fn holds(self, x: f64) -> bool {
        if self == Self::Radial { x >= 1.0 && x.is_finite() } else { x.abs() <= 1.0 }
    }
}

/// The positions in a call that each function has, by its `n` and the bits of its `c`.
type Groups = BTreeMap<(usize, u64), Vec<usize>>;

fn check_limits(kind: Kind, n: f64, c: f64, x: f64) -> Result<(), Error> {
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
        return Ok(());
    };
    Err(Error::Invalid(fault))
}

/// The points that are inside the domain. Each `(n, c)` serves the next `xs.len() / n.len()` of them.
fn groups(kind: Kind, n: &[f64], c: &[f64], xs: &[f64]) -> Result<Groups, Error> {
    let run = xs.len().checked_div(n.len()).unwrap_or(0);
    let mut groups = Groups::new();
    for (function, (&n, &c)) in n.iter().zip(c).enumerate() {
        let is_defined = n >= 0.0 && n.fract() == 0.0 && c >= 0.0 && c.is_finite();
        let places = (function * run..(function + 1) * run).filter(|&at| kind.holds(xs[at]));
        let farthest = places.clone().map(|at| xs[at]).reduce(f64::max);
        if let Some(x) = farthest.filter(|_| is_defined) {
            check_limits(kind, n, c, x)?;
            groups.entry((n as usize, c.to_bits())).or_default().extend(places);
        }
    }
    Ok(groups)
}

fn go_on(stop: &AtomicBool) -> Result<(), Error> {
    (!stop.load(Ordering::Relaxed)).then_some(()).ok_or_else(|| Error::Failed("stopped".into()))
}

/// The results of one function at the `places` of `xs`.
fn evaluate(kind: Kind, mode: &Mode, places: &[usize], xs: &[f64]) -> Result<Vec<Pair>, Error> {
    let xs = Vec::from_iter(places.iter().map(|&at| xs[at]));
    let mut pairs = vec![[mode.eigenvalue(), 0.0]; xs.len()];
    match kind {
        Kind::Eigenvalue => {}
        Kind::Angular => mode.angular(&xs, &mut pairs)?,
        Kind::Radial => mode.radial(&xs, &mut pairs),
    }
    Ok(pairs)
}

/// Whether a call is over within milliseconds, so that waking other threads would cost more than it saves.
fn is_brief(kind: Kind, groups: &Groups) -> bool {
    let most_points = if kind == Kind::Radial { CHUNK / 8 } else { 8 * CHUNK };
    let is_small = |(&(n, c), places): (&(usize, u64), &Vec<usize>)| {
        n as f64 + f64::from_bits(c) <= BRIEF_SIZE && places.len() <= most_points
    };
    groups.len() == 1 && groups.iter().all(is_small)
}

/// The value at each of `x`, and then the derivative at each. `n` and `c` are one for all, or one for each.
#[pyfunction]
pub fn special<'py>(
    kind: Kind,
    n: PyReadonlyArray1<'py, f64>,
    c: PyReadonlyArray1<'py, f64>,
    x: PyReadonlyArray1<'py, f64>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let (py, xs) = (x.py(), x.as_slice()?);
    let groups = groups(kind, n.as_slice()?, c.as_slice()?, xs).map_err(Raise::raise)?;
    let solve = |&(n, c): &(usize, u64)| Mode::solve(Classic(n), f64::from_bits(c));

    let results = Mutex::new(vec![f64::NAN; 2 * xs.len()]);
    let fill = |mode: &Mode, places: &[usize]| {
        let pairs = evaluate(kind, mode, places, xs)?;
        let mut results = results.lock().unwrap_or_else(PoisonError::into_inner);
        for (&at, [value, slope]) in places.iter().zip(pairs) {
            (results[at], results[xs.len() + at]) = (value, slope);
        }
        Ok::<(), Error>(())
    };

    if is_brief(kind, &groups) {
        let in_turn = |(function, places): (_, &Vec<usize>)| {
            let mode = solve(function)?;
            places.chunks(CHUNK).try_for_each(|places| fill(&mode, places))
        };
        py.detach(|| groups.iter().try_for_each(in_turn)).map_err(Raise::raise)?;
    } else {
        stoppable(py, |stop| {
            groups.par_iter().try_for_each(|(function, places)| {
                let mode = go_on(stop).and_then(|()| solve(function))?;
                let chunks = places.par_chunks(CHUNK);
                chunks.try_for_each(|places| go_on(stop).and_then(|()| fill(&mode, places)))
            })
        })?;
    }
    Ok(PyArray1::from_vec(py, results.into_inner().unwrap_or_else(PoisonError::into_inner)))
}
