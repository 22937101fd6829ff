//! The tapered function, as a gridder uses it.

use std::f64::consts::PI;

use gpsf_generator::export::{Export, Form, Language};
use gpsf_generator::{OwnedRadial, Solver};

use crate::harness::tables::{assert_says, largest};

fn schwab(weight: f64) -> OwnedRadial {
    Solver::new(1, 3.0 * PI).weight(weight).radial(0, 0).unwrap()
}

#[test]
fn the_published_constants_are_met() {
    let solved = schwab(1.0);
    let correction = solved.view().profile().unit_at_origin().unwrap();
    assert!(
        largest([correction.eval(0.75) - 0.082_033_43, correction.eval(1.0) - 0.004_028_559])
            < 5e-8
    );
    assert_eq!([correction.tapered().eval(0.0), correction.tapered().eval(-1.0)], [1.0, 0.0]);
}

#[test]
fn the_transform_of_the_kernel_is_the_correction() {
    let solved = schwab(2.0);
    let (phi, points) = (solved.view(), (0..4000).map(|at| (f64::from(at) + 0.5) / 4000.0));
    let by_midpoints: f64 =
        points.map(|x| phi.profile().tapered().eval(x) * (5.0 * x).cos() / 2000.0).sum();
    let mut transform = [0.0];
    phi.fourier_transform_into(&[5.0], &mut transform).unwrap();
    assert!((by_midpoints - transform[0]).abs() < 1e-12);
}

#[test]
fn a_stencil_holds_the_tapered_function_and_its_derivative() {
    for (weight, tolerance) in [(1.0, 1e-12), (3.0, 1e-12), (2.5, 1e-5)] {
        let solved = schwab(weight);
        let (phi, top) = (solved.view(), solved.view().eval(0.0));
        let kernel = phi.profile().tapered().unit_at_origin().unwrap();
        let stencil = kernel.stencil::<f64>(6, tolerance).unwrap();
        for t in [0.0, 0.01, 0.37, 1.0] {
            let (mut values, mut slopes) = ([0.0; 8], [0.0; 8]);
            stencil
                .eval_into(&[t], &mut values)
                .and(stencil.derivative_into(&[t], &mut slopes))
                .unwrap();
            for cell in 0..6 {
                let r = (cell as f64 + t) / 3.0 - 1.0;
                let (gap, mut direct) = (1.0 - r * r, [0.0]);
                let slope = gap.powf(weight - 1.0)
                    * (gap * phi.derivative(r) - 2.0 * weight * r * phi.eval(r))
                    / top;
                kernel.derivative_into(&[r], &mut direct).unwrap();
                assert!((values[cell] - gap.powf(weight) * phi.eval(r) / top).abs() <= tolerance);
                assert!(
                    (slopes[cell] - slope).abs() <= 3.0 * tolerance
                        && (direct[0] - slope).abs() < 1e-13
                );
            }
        }
    }
}

#[test]
fn exported_polynomials_are_those_of_the_tapered_function() {
    let solved = schwab(1.0);
    let export = Export::new(solved.view(), "kernel", 1e-10)
        .form(Form::Stencil(6))
        .tapered()
        .unit_at_origin();
    let json: serde_json::Value =
        serde_json::from_str(&export.source(Language::Json).unwrap()).unwrap();
    assert_says(&json["command"], &["--weight 1 --tapered --unit-at-origin"]);
    // Cell 5 at t = 1/4 is r = 3/4.
    let terms = json["coefficients"][5].as_array().unwrap().iter();
    let value = terms.rfold(0.0, |sum, term| sum * -0.5 + term.as_f64().unwrap());
    assert!((value - 0.4375 * 0.082_033_43).abs() < 5e-8);
    for form in [Form::Piecewise, Form::Polynomial] {
        let source =
            Export::new(solved.view(), "kernel", 1e-10).form(form).tapered().source(Language::C);
        assert_says(source.unwrap(), &["(1 - r^2)^1 Phi(r)"]);
    }
}

#[test]
fn what_cannot_be_scaled_or_fitted_says_why() {
    let odd = Solver::new(1, 5.0).weight(1.0).radial(1, 0).unwrap();
    assert_says(odd.view().profile().unit_at_origin().unwrap_err(), &["N=1", "zero at the origin"]);
    assert_says(
        schwab(0.5).view().profile().tapered().stencil::<f64>(6, 1e-3).unwrap_err(),
        &["infinite at r = 1"],
    );
}
