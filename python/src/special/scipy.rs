//! SciPy's calls, in which an argument outside the domain gives NaN.

use gpsf::SolveError as Error;
use gpsf_runtime::internal::function::Classic;
use gpsf_runtime::internal::limits::{MAX_BANDLIMIT, MAX_RADIUS, MIN_BANDLIMIT};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::errors::Raise;
use crate::special::batch::{Evaluation, Groups};
use crate::special::mode::Mode;

#[pyclass(
    frozen,
    from_py_object,
    module = "gpsf._native",
    name = "Kind",
    rename_all = "SCREAMING_SNAKE_CASE"
)]
#[derive(Clone, Copy, PartialEq)]
pub enum PyKind {
    Eigenvalue,
    Angular,
    Radial,
}

impl PyKind {
    fn holds(self, x: f64) -> bool {
        if self == Self::Radial { x >= 1.0 && x.is_finite() } else { x.abs() <= 1.0 }
    }

    fn evaluation(self) -> Evaluation {
        match self {
            Self::Eigenvalue => Mode::eigenvalues,
            Self::Angular => Mode::angular,
            Self::Radial => Mode::radial,
        }
    }
}

fn check_limits(kind: PyKind, n: f64, c: f64, x: f64) -> Result<(), Error> {
    let fault = if n > Classic::MAX as f64 {
        format!("n={n} is past the limit of {}", Classic::MAX)
    } else if c > MAX_BANDLIMIT {
        format!("c={c} is past the limit of {MAX_BANDLIMIT}")
    } else if x > MAX_RADIUS {
        format!("x={x:e} is past the limit of {MAX_RADIUS:e}")
    } else if kind == PyKind::Radial && c > 0.0 && c < MIN_BANDLIMIT {
        format!(
            "c={c:e} is past the limit: for a radial function it must be 0, or at least {MIN_BANDLIMIT:e}"
        )
    } else {
        return Ok(());
    };
    Err(Error::Invalid(fault))
}

/// The points that are inside the domain. Each `(n, c)` serves the next `xs.len() / n.len()` of them.
fn groups(kind: PyKind, n: &[f64], c: &[f64], xs: &[f64]) -> Result<Groups, Error> {
    let run = xs.len().checked_div(n.len()).unwrap_or(0);
    let mut groups = Groups::default();
    for (function, (&n, &c)) in n.iter().zip(c).enumerate() {
        let is_defined = n >= 0.0 && n.fract() == 0.0 && c >= 0.0 && c.is_finite();
        let places = (function * run..(function + 1) * run).filter(|&at| kind.holds(xs[at]));
        let farthest = places.clone().map(|at| xs[at]).reduce(f64::max);
        if let Some(x) = farthest.filter(|_| is_defined) {
            check_limits(kind, n, c, x)?;
            groups.add(Classic(n as usize), c, places);
        }
    }
    Ok(groups)
}

/// The value at each of `x`, and then the derivative at each. `n` and `c` are one for all, or one for each.
#[pyfunction]
pub fn special<'py>(
    kind: PyKind,
    n: PyReadonlyArray1<'py, f64>,
    c: PyReadonlyArray1<'py, f64>,
    x: PyReadonlyArray1<'py, f64>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let (py, xs) = (x.py(), x.as_slice()?);
    let groups = groups(kind, n.as_slice()?, c.as_slice()?, xs).map_err(Raise::raise)?;
    Ok(PyArray1::from_vec(py, groups.evaluate(py, xs, kind.evaluation())?))
}
