//! One polynomial in `u = 2r² − 1`, times `|r|` if the function's powers of `r` are odd.
//!
//! It is a Chebyshev series in `r` cut short. With `T_2k(r) = T_k(u)` and `T_2k+1(r) = r V_k(u)`, both kinds obey
//! `p_k+1 = 2u p_k − p_k−1`. Multiplied out it is quicker, but only a function with few zeros keeps its digits so.

use std::f64::consts::FRAC_PI_2;

use gpsf_numeric::{ChebyshevKind, Interpolator, Nodes, monomials};
use gpsf_runtime::internal::{Curve, CurveKind};
use gpsf_runtime::{Error, Precision as Float};

use crate::export::forms::{FittedForm, JsonField, of_radius, on_the_interval};
use crate::export::program::{Expr, Id, Kind, Program};

/// A longer series is better served by panels.
pub(crate) const MAX_TERMS: usize = 600;
/// More than this never survive being multiplied out.
const MAX_POWERS: usize = 40;
const PROBES: usize = 8000;
/// Rounding at some other radius may be this many times the worst at the probes.
const MARGIN: f64 = 2.0;

#[derive(Clone, Copy)]
enum Scheme {
    Horner,
    Clenshaw,
}

/// The terms that hold `curve` exactly, since it is a polynomial to begin with. The exception is a function that is tapered with a `μ` that is not whole.
pub(crate) fn exact_terms(curve: &Curve<'_>) -> usize {
    let phi = curve.radial();
    phi.coefficients().end_index() + (phi.order() + phi.dimension()) / 2 + curve.taper_degree() + 1
}

fn has_odd_powers(curve: &Curve<'_>) -> bool {
    let phi = curve.radial();
    match curve.kind {
        CurveKind::Integral(_) => (phi.order() + phi.dimension()) % 2 == 1,
        _ => curve.is_odd(),
    }
}

/// The Chebyshev series, and the least scale that its error is measured against.
fn series<T: Float>(curve: &Curve<'_>) -> Result<(Vec<f64>, f64), Error> {
    // More nodes than terms, so that the errors of the samples average out.
    let half = 4 * exact_terms(curve);
    let nodes = Nodes::Zeros(2 * half);
    let radii = Vec::from_iter((0..half).map(|node| nodes.point(node)));
    let mut values = vec![0.0; half];
    curve.sample(&radii, &mut values)?;
    let mut scale = curve.scale();
    scale.include(&radii, &values);
    scale.check::<T>()?;

    // By symmetry, the negative nodes would add as much again to each of these coefficients.
    let (interpolator, parity) = (Interpolator::new(nodes), usize::from(has_odd_powers(curve)));
    let term = |k: usize| 2.0 * interpolator.coefficient(&values, 2 * k + parity);
    Ok(((0..exact_terms(curve)).map(term).collect(), scale.floor))
}

/// The fits that might keep the tolerance, the quickest first.
pub(crate) fn fits<T: Float>(curve: &Curve<'_>, tolerance: f64) -> Result<Vec<FittedForm>, Error> {
    let (series, top) = series::<T>(curve)?;
    // Below a few roundings the terms are noise.
    let allowed = top * (tolerance / MARGIN).max(T::EPSILON / 4.0);
    let terms_for = |allowed: f64| {
        series.iter().rposition(|term| term.abs() > allowed).map_or(1, |last| last + 1).max(2)
    };
    let mut lengths =
        Vec::from_iter([1.0, 0.2, 0.01].map(|share| terms_for((share * allowed).max(top * 4e-16))));
    lengths.dedup();

    let by_horner =
        lengths.iter().filter(|&&len| len <= MAX_POWERS).map(|&len| (len, Scheme::Horner));
    let by_clenshaw = lengths.iter().map(|&len| (len, Scheme::Clenshaw));
    Ok(by_horner
        .chain(by_clenshaw)
        .map(|(len, scheme)| fit::<T>(curve, &series[..len], scheme))
        .collect())
}

fn fit<T: Float>(curve: &Curve<'_>, series: &[f64], scheme: Scheme) -> FittedForm {
    let has_odd_powers = has_odd_powers(curve);
    let mut coefficients = match scheme {
        Scheme::Horner if has_odd_powers => monomials(series, ChebyshevKind::Third),
        Scheme::Horner => monomials(series, ChebyshevKind::First),
        Scheme::Clenshaw => series.to_vec(),
    };
    coefficients.iter_mut().for_each(|c| *c = T::nearest(*c).into());

    let (mut program, size) = of_radius::<T>();
    let table = program.declare("terms", Kind::List(coefficients.iter().rev().copied().collect()));
    let u = program.define("u", size * 2.0 * size - 1.0);
    let total = program.define("total", table.at(0));
    let value = match scheme {
        Scheme::Horner => {
            program.repeat("k", 1..series.len(), |program, k| {
                program.set(total, total * u + table.at(k))
            });
            total.into()
        }
        Scheme::Clenshaw => {
            let last = clenshaw(&mut program, table, series.len(), u, total);
            if has_odd_powers { total - last } else { total - u * last }
        }
    };
    program.result =
        on_the_interval::<T>(curve, if has_odd_powers { value * size } else { value }, 1.0);

    let degree = 2 * (series.len() - 1) + usize::from(has_odd_powers);
    let (name, recipe) = match scheme {
        Scheme::Horner => (
            "powers of 2r^2 - 1",
            "The value is sum_k coefficients[k] * (2r^2 - 1)^k, times |r| if odd_powers, and negated if odd and r < 0.",
        ),
        Scheme::Clenshaw => (
            "a Chebyshev series",
            "The value is sum_k coefficients[k] * T_m(|r|), with m = 2k + 1 if odd_powers and else 2k, negated if odd and r < 0.",
        ),
    };
    FittedForm {
        program,
        probes: (0..=PROBES).map(|i| libm::sin(FRAC_PI_2 * i as f64 / PROBES as f64)).collect(),
        margin: MARGIN,
        summary: format!("one polynomial of degree {degree}, as {name}"),
        recipe,
        fields: vec![
            ("chebyshev", JsonField::Flag(matches!(scheme, Scheme::Clenshaw))),
            ("odd", JsonField::Flag(curve.is_odd())),
            ("odd_powers", JsonField::Flag(has_odd_powers)),
            ("coefficients", JsonField::List(coefficients)),
        ],
    }
}

/// Runs `b_k = a_k + 2u b_k+1 − b_k+2` down to `b_0` in `total`, and returns `b_1`.
fn clenshaw(program: &mut Program, table: Id, len: usize, u: Id, total: Id) -> Id {
    let last = program.define("last", Expr::Real(0.0));
    program.repeat("k", 1..len, |program, k| {
        let next = program.define("next", u * 2.0 * total + (table.at(k) - last));
        program.set(last, total);
        program.set(total, next);
    });
    last
}
