//! Finds a fit whose measured error keeps a tolerance, or else a tolerance that one does keep.

use gpsf_numeric::largest;
use gpsf_runtime::internal::{Curve, Root, fit_or_advise, out_of_reach};
use gpsf_runtime::{Error as FitError, Precision as Float};

use crate::error::Error;
use crate::export::choices::Form;
use crate::export::forms::{FittedForm, piecewise, polynomial, stencil};
use crate::export::machine::{Contraction, Machine};

/// Each looser tolerance that is tried is at least this many times the last.
const STEP: f64 = 1.1;

/// A fit, and its largest error at its probes, over the scale of its function.
pub(crate) struct Measured {
    pub fit: FittedForm,
    pub error: f64,
}

pub(crate) fn search<T: Float>(
    curve: &Curve<'_>,
    form: Form,
    tolerance: f64,
) -> Result<Measured, Error> {
    let (terms, limit) = (polynomial::exact_terms(curve), polynomial::MAX_TERMS);
    if form == Form::Polynomial && terms > limit {
        return Err(Error::Invalid(format!(
            "as one polynomial this function has {terms} terms, past the limit of {limit}; use a piecewise fit instead"
        )));
    }

    fit_or_advise(tolerance, |tolerance| attempt::<T>(curve, form, tolerance))
        .map_err(|error| Error::Invalid(error.to_string()))
}

fn attempt<T: Float>(curve: &Curve<'_>, form: Form, tolerance: f64) -> Result<Measured, FitError> {
    let fits = match form {
        Form::Piecewise => vec![piecewise::fit::<T>(curve, tolerance)?],
        Form::Polynomial => polynomial::fits::<T>(curve, tolerance)?,
        Form::Stencil(width) => vec![stencil::fit::<T>(curve, width, tolerance)?],
    };
    let mut least = f64::MAX;
    for fit in fits {
        let error = measure(curve, form, &fit)?;
        let bound = fit.margin * error + curve.noise();
        if bound <= tolerance {
            return Ok(Measured { fit, error });
        }
        least = least.min(bound);
    }
    Err(out_of_reach(tolerance, least.max(STEP * tolerance)))
}

/// The worse of the errors with and without FMAs.
fn measure(curve: &Curve<'_>, form: Form, fit: &FittedForm) -> Result<f64, FitError> {
    let arguments =
        Vec::from_iter(fit.probes.iter().map(|&probe| fit.program.precision.round(probe)));
    let Truth { radii, exact, factors } = match form {
        Form::Stencil(width) => of_a_stencil(curve, width, &arguments)?,
        _ => {
            let mut exact = arguments.clone();
            curve.sample(&arguments, &mut exact)?;
            Truth { radii: arguments.clone(), exact, factors: vec![1.0; arguments.len()] }
        }
    };
    let mut scale = curve.scale();
    scale.include(&radii, &exact);

    let errors = [Contraction::Fused, Contraction::Separate].map(|contraction| {
        let (mut machine, mut results) = (Machine::new(&fit.program, contraction), Vec::new());
        arguments.iter().for_each(|&argument| machine.call(argument, &mut results));
        let finite = (0..results.len()).filter(|&at| factors[at] > 0.0);
        largest(finite.map(|at| (results[at] * factors[at] - exact[at]) / scale.at(radii[at])))
    });
    Ok(largest(errors))
}

/// What the results of a program should be, once they are multiplied by `factors`. Those take out a pole at the rim.
struct Truth {
    radii: Vec<f64>,
    exact: Vec<f64>,
    factors: Vec<f64>,
}

fn of_a_stencil(curve: &Curve<'_>, width: usize, offsets: &[f64]) -> Result<Truth, FitError> {
    let radius = |t: f64, j: usize| (2.0 * t + (2.0 * j as f64 - width as f64)) / width as f64;
    let radii = Vec::from_iter(offsets.iter().flat_map(|&t| (0..width).map(move |j| radius(t, j))));
    let (mut exact, mut factors) = (radii.clone(), vec![1.0; radii.len()]);
    curve.sample_cells(
        width,
        |at| at % width == 0 || at % width == width - 1,
        &radii,
        &mut exact,
    )?;
    let rows = match curve.root {
        Root::Absent => &mut [][..],
        Root::Factor => &mut exact,
        Root::Divisor => &mut factors,
    };
    rows.chunks_mut(width).zip(offsets).for_each(|(row, &t)| Root::Factor.finish(t, row));
    Ok(Truth { radii, exact, factors })
}
