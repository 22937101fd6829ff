//! SciPy's calls, in which an argument outside the domain gives NaN.

use std::ops::RangeInclusive;

use gpsf::SolveError as Error;
use gpsf_bindings::sweeps::{Groups, ModeName, Wanted};
use gpsf_numeric::{list_of, with_room};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyType};

use crate::choices::PyKind;
use crate::errors::raise;
use crate::function::radial::float64;
use crate::special::batch::{modes_of, run};
use crate::work::{briefly, released};

const MAX_RADIUS: f64 = Wanted::MAX_RADIUS;
/// A function of fewer terms than this is solved within a tenth of a millisecond.
const SMALL: f64 = 300.0;

/// The arguments at one point of a call. A call that has no `cv`, or no `x`, has 0 for it.
#[derive(Clone, Copy)]
pub struct Arguments {
    pub m: f64,
    pub n: f64,
    pub c: f64,
    pub cv: f64,
    pub x: f64,
}

impl PyKind {
    fn domain(self) -> RangeInclusive<f64> {
        if matches!(self, Self::FirstKind | Self::SecondKind) { 1.0..=f64::MAX } else { -1.0..=1.0 }
    }

    /// The function that a point belongs to, or `None` outside the domain. Past a limit of ours it is an error.
    fn function_at(
        self,
        Arguments { m, n, c, cv, x }: Arguments,
    ) -> Result<Option<ModeName>, Error> {
        let is_whole = |number: f64| number == (number as u64) as f64;
        if !(is_whole(m)
            && is_whole(n)
            && n >= m
            && c >= 0.0
            && c.is_finite()
            && !cv.is_nan()
            && self.domain().contains(&x))
        {
            return Ok(None);
        }
        let name = Wanted::from(self).spheroidal(m as usize, n as usize, c)?;
        if x > MAX_RADIUS {
            return Err(Error::Invalid(format!("x={x:e} is past the limit of {MAX_RADIUS:e}")));
        }
        Ok(Some(name))
    }

    /// The values and the derivatives at `count` points.
    pub fn evaluate(
        self,
        py: Python<'_>,
        count: usize,
        point: impl Fn(usize) -> Arguments,
    ) -> PyResult<[Vec<f64>; 2]> {
        let (mut groups, mut xs) = (Groups::default(), with_room(count).map_err(raise)?);
        let within_limits = *self.domain().start()..=self.domain().end().min(MAX_RADIUS);
        while xs.len() < count {
            let (start, first) = (xs.len(), point(xs.len()));
            xs.push(first.x);
            let Some(name) = self.function_at(first).map_err(raise)? else { continue };
            // Most often the next points have the same function, and need no more checks than these.
            let is_alike = |next: &Arguments| {
                (next.m, next.n, next.c, next.cv) == (first.m, first.n, first.c, first.cv)
                    && within_limits.contains(&next.x)
            };
            xs.extend((start + 1..count).map(&point).take_while(is_alike).map(|next| next.x));
            groups.add(name, start..xs.len()).map_err(raise)?;
        }
        let unknown = || list_of(std::iter::repeat_n(f64::NAN, count)).map_err(raise);
        let (mut values, mut slopes) = (unknown()?, unknown()?);
        run(py, groups.at_own_points(&xs), self.into(), [&mut values, &mut slopes])?;
        Ok([values, slopes])
    }
}

/// The number, if it is of a type for which a ufunc would return a plain `numpy.float64`.
fn plain_number(value: &Bound<'_, PyAny>) -> Option<f64> {
    static INT64: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let is_int64 =
        || INT64.import(value.py(), "numpy", "int64").is_ok_and(|int64| value.get_type().is(int64));
    let is_plain =
        value.is_instance_of::<PyFloat>() || value.is_exact_instance_of::<PyInt>() || is_int64();
    is_plain.then(|| value.extract().ok()).flatten()
}

/// A call at one point, without the cost of a ufunc. `None` unless every argument is a plain number.
#[pyfunction]
pub fn special_at<'py>(
    kind: PyKind,
    m: &Bound<'py, PyAny>,
    n: &Bound<'py, PyAny>,
    c: &Bound<'py, PyAny>,
    cv: &Bound<'py, PyAny>,
    x: &Bound<'py, PyAny>,
) -> PyResult<Option<(Bound<'py, PyAny>, Bound<'py, PyAny>)>> {
    let py = m.py();
    let [Some(m), Some(n), Some(c), Some(cv), Some(x)] = [m, n, c, cv, x].map(plain_number) else {
        return Ok(None);
    };
    let (mut value, mut slope) = ([f64::NAN], [f64::NAN]);
    if let Some((key, j)) =
        briefly(|| kind.function_at(Arguments { m, n, c, cv, x })).map_err(raise)?
    {
        let modes = modes_of(py, key, &[j])?;
        let evaluate = || modes.evaluate(kind.into(), &[x], &mut value, &mut slope);
        // Releasing the GIL would double the time of a call for a small function.
        if key.size(&[j]) < SMALL { briefly(evaluate) } else { released(py, evaluate) }
            .map_err(raise)?;
    }
    Ok(Some((float64(py, value[0])?, float64(py, slope[0])?)))
}
