//! The bandlimit at which a function has a wanted property: from a range, or else by solving.

use gpsf_numeric::{AlignedBytes, crossing};
use gpsf_runtime::internal::{Key, MAX_BANDLIMIT, MIN_BANDLIMIT, RadialExt};

use crate::error::Error;
use crate::find::source::{Fallback, Source};
use crate::solve::solver::Solver;

/// The bandlimit `c` at which the function `(D, N, n)` has `leakage` of its energy outside the band. Any larger `c` leaks less.
///
/// It solves the function at a few dozen bandlimits, which takes some milliseconds for a small `n`. A table over a range of
/// bandlimits answers in microseconds: see `RadialRange::bandlimit_for_leakage`.
///
/// It is an error if the leakage is not between 0 and 1, or if no `c` from 1e-8 to 10,000 gives it.
///
/// ```
/// let c = gpsf_generator::bandlimit_for_leakage(1, 0, 0, 1e-80)?;
/// let phi = gpsf_generator::Solver::new(1, c).radial(0, 0)?;
/// assert!((phi.view().eigenvalues().leakage() / 1e-80 - 1.0).abs() < 1e-8);
/// # Ok::<(), gpsf_generator::Error>(())
/// ```
pub fn bandlimit_for_leakage(
    dimension: usize,
    order: usize,
    index: usize,
    leakage: f64,
) -> Result<f64, Error> {
    Goal::Leakage(leakage).solve(dimension, order, index)
}

/// The bandlimit `c` at which the function `(D, N, n)` has `|Φ(1)|` equal to `value`. It falls as `c` grows.
///
/// Ewald codes choose `c` in this way. They give the classic `ψ₀(1)`, which equals `Φ(1)/√2`. The cost and the errors are
/// as for [`bandlimit_for_leakage`].
pub fn bandlimit_for_rim_value(
    dimension: usize,
    order: usize,
    index: usize,
    value: f64,
) -> Result<f64, Error> {
    Goal::RimValue(value).solve(dimension, order, index)
}

/// What a bandlimit is chosen for. Each falls as `c` grows.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    /// `1 − |ν|²`.
    Leakage(f64),
    /// `|Φ(1)|`.
    RimValue(f64),
}

impl Source<'_> {
    /// The `c` at which the function `(D, N, n)` meets `goal`.
    pub fn bandlimit(
        &self,
        dimension: usize,
        order: usize,
        index: usize,
        goal: Goal,
    ) -> Result<f64, Error> {
        goal.check()?;
        let in_range = || {
            let mut buffer = AlignedBytes::default();
            let range = self
                .table
                .range(Key::unweighted(dimension, MAX_BANDLIMIT, order), &mut buffer)?
                .function(index)?;
            Ok(match goal {
                Goal::Leakage(leakage) => range.bandlimit_for_leakage(leakage)?,
                Goal::RimValue(value) => range.bandlimit_for_rim_value(value)?,
            })
        };
        match (in_range(), self.fallback) {
            (Err(_), Fallback::Solve(_)) => goal.solve(dimension, order, index),
            (found, _) => found,
        }
    }
}

impl Goal {
    fn parts(self) -> (&'static str, f64) {
        match self {
            Self::Leakage(leakage) => ("leakage", leakage),
            Self::RimValue(value) => ("rim value", value),
        }
    }

    /// Fails if no function could meet it.
    pub fn check(self) -> Result<(), Error> {
        let (is_possible, rule) = match self {
            Self::Leakage(leakage) => (leakage > 0.0 && leakage < 1.0, "above 0 and below 1"),
            Self::RimValue(value) => (value > 0.0 && value.is_finite(), "above 0 and finite"),
        };
        let (name, value) = self.parts();
        is_possible
            .then_some(())
            .ok_or_else(|| Error::Invalid(format!("the {name} is {value:?}, and must be {rule}")))
    }

    /// The `c` at which the function `(D, N, n)` meets it, by solving at one after another.
    fn solve(self, dimension: usize, order: usize, index: usize) -> Result<f64, Error> {
        self.check()?;
        let log10_at = |bandlimit| {
            let phi = Solver::new(dimension, bandlimit).radial(order, index)?;
            Ok::<_, Error>(match self {
                Self::Leakage(_) => phi.view().eigenvalues().log10_leakage(),
                Self::RimValue(_) => phi.view().rim().log10(),
            })
        };

        let (name, value) = self.parts();
        let (target, least, most) =
            (libm::log10(value), log10_at(MAX_BANDLIMIT)?, log10_at(MIN_BANDLIMIT)?);
        if !(least..=most).contains(&target) {
            let (side, end, reached) = if target < least {
                ("least", MAX_BANDLIMIT, least)
            } else {
                ("most", MIN_BANDLIMIT, most)
            };
            return Err(Error::Invalid(format!(
                "no c inside the limits gives this function the {name} {value:e}; it is at {side} {:.9e}, at c={end:e}",
                libm::exp10(reached)
            )));
        }
        let tolerance = 4.0 * f64::EPSILON * target.abs();
        crossing([MIN_BANDLIMIT, MAX_BANDLIMIT], tolerance, |c| match c {
            MIN_BANDLIMIT => Ok(most - target),
            MAX_BANDLIMIT => Ok(least - target),
            _ => Ok(log10_at(c)? - target),
        })
    }
}
