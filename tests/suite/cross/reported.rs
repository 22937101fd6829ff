//! Cases where two features meet, by the figures that the oracle gives for them.

use gpsf::classic::{Slepian, Spheroidal};
use gpsf::{Error, Lookup, OwnedRadial, Solver};
use gpsf_generator::export::{Export, Form, Language, Precision, Quantity};
use gpsf_generator::{Generator, Grid};
use gpsf_runtime::internal::{OwnedBlock, Prepared, out_of_reach};

use crate::harness::radii::{bits, random_radii, with_ends};
use crate::harness::tables::{Case, assert_says, generate, open};
use crate::harness::tamper::Tampered;

fn solve((dimension, bandlimit, order, index): Case, weight: f64) -> OwnedRadial {
    Solver::new(dimension, bandlimit).weight(weight).radial(order, index).unwrap()
}

#[track_caller]
fn assert_near(ours: f64, truth: f64, relative: f64) {
    assert!((ours / truth - 1.0).abs() <= relative, "{ours:e} is not {truth:e}");
}

#[test]
fn a_weight_leaves_the_tail_of_a_value_a_transform_and_an_integral_right() {
    let transform = |phi: &OwnedRadial, k: f64| {
        let mut value = [0.0];
        phi.view().fourier_transform_into(&[k], &mut value).unwrap();
        value[0]
    };
    let ground = solve((1, 100.0, 0, 0), 50.0);
    assert_near(transform(&ground, 97.5), 5.08e-16, 1e-3);
    assert_near(transform(&solve((1, 100.0, 0, 20), 30.0), 100.0), 0.038_424_228_293_2, 2e-12);
    assert_near(ground.view().eval(0.95) / 2f64.sqrt(), 1.65e-14, 3e-3);

    let mut buffer = [0.0; 400];
    assert_near(
        ground.view().integral(&mut buffer).unwrap().eval(-1.0),
        -0.551_326_515_558_941_7,
        1e-14,
    );
    let high = solve((64, 1000.0, 0, 0), 0.0);
    assert_near(
        high.view().integral(&mut buffer).unwrap().eval(1.0),
        2.410_569_228_142_332e-22,
        1e-13,
    );
}

#[test]
fn a_fit_is_right_inside_a_function_that_is_huge_at_the_rim() {
    let fit = solve((2, 100.0, 1000, 300), 20.0).view().piecewise(1e-6).unwrap();
    assert_near(fit.eval(0.7423), -6406.297, 1e-5);
    let phi = solve((1, 300.0, 0, 150), 20.0);
    assert_near(phi.view().piecewise(1e-6).unwrap().eval(0.5), -13.230_095_7, 1e-6);
    assert_near(phi.view().piecewise_f32(1e-6).unwrap().eval(0.5).into(), -13.230_095_7, 2e-6);
}

#[test]
fn an_exported_integral_in_high_dimension_has_the_error_that_it_claims() {
    let phi = solve((64, 200.0, 0, 0), 0.0);
    let export = Export::new(phi.view(), "area", 1e-6).quantity(Quantity::Integral);
    let json: serde_json::Value =
        serde_json::from_str(&export.source(Language::Json).unwrap()).unwrap();
    let last = |name: &str| json[name].as_array().unwrap().last().unwrap().clone();
    let (terms, depth): (Vec<f64>, _) = (
        serde_json::from_value(last("coefficients")).unwrap(),
        1.0 - last("origins").as_f64().unwrap(),
    );
    // The integral over the ball is h₀/√D, and h₀ is stored to the last bit.
    assert_near(
        terms.iter().rfold(0.0, |sum, term| sum * depth + term),
        phi.view().coefficients().get(0) / 8.0,
        1e-6,
    );
}

#[test]
fn a_wide_range_gives_derivatives_that_vanish_with_the_bandlimit() {
    let grid =
        Grid::over_range([3], 1e-8..=1.0).and_then(|grid| grid.with_orders([0])?.with_count(1));
    let file = Generator::new(&grid.unwrap()).build().unwrap();
    let phi = Lookup::new(3, 1e-8).table(file.table()).radial(0, 0).unwrap();
    // To first order, Φ = √3 (1 − c²r²/10 + constant).
    let curvature = -3f64.sqrt() * 1e-16 / 5.0;
    assert_near(phi.view().second_derivative(0.5), curvature, 1e-12);
    assert_near(phi.view().extended().derivative(0.5), curvature / 2.0, 1e-12);
}

#[test]
fn a_value_does_not_depend_on_its_company_or_on_the_sign_of_its_radius() {
    let radii = with_ends(random_radii(900));
    for (case, weight) in [
        ((1, 100.0, 1, 0), 50.0),
        ((2, 41.94, 7, 1), 8.0),
        ((1, 40.0, 0, 0), 2.0),
        ((64, 300.0, 0, 1), 0.0),
    ] {
        let (solved, mut values, mut buffer) = (solve(case, weight), radii.clone(), [0.0; 400]);
        let (phi, sign) = (solved.view(), (-1f64).powi(case.2 as i32));
        let integral = phi.integral(&mut buffer).unwrap();
        let check = |values: &[f64], mirrored: &dyn Fn(f64) -> f64| {
            let some = |values: &mut dyn Iterator<Item = f64>| {
                bits(&Vec::from_iter(values.step_by(7).map(|y| y + 0.0)))
            };
            assert_eq!(
                some(&mut values.iter().copied()),
                some(&mut radii.iter().map(|r| mirrored(-r))),
                "{case:?}"
            );
        };
        phi.eval_into(&radii, &mut values).unwrap();
        check(&values, &|r| sign * phi.eval(r));
        phi.derivative_into(&radii, &mut values).unwrap();
        check(&values, &|r| -sign * phi.derivative(r));
        integral.eval_into(&radii, &mut values).unwrap();
        check(&values, &|r| -sign * integral.eval(r));

        // The C library's transform takes frequencies on both sides of the bandlimit.
        let (frequencies, mut mixed, mut inside) =
            ([0.3, 0.99, 1.5].map(|r| r * case.1), [0.0; 3], [0.0; 2]);
        Prepared::from(phi).fourier_transform_anywhere(&frequencies, &mut mixed).unwrap();
        phi.fourier_transform_into(&frequencies[..2], &mut inside).unwrap();
        assert_eq!(mixed[..2], inside);
    }
}

#[test]
fn relative_precision_refuses_a_value_that_overflows_inside_the_ball() {
    let phi = solve((1, 1.0, 0, 5000), 200.0);
    let outcome = phi.view().extended().eval_into(&[0.5, 1.0], &mut [0.0; 2]);
    assert!(matches!(outcome, Err(Error::Overflow { index: 1, .. })));
    // The transform is that value times a tiny α, and is not refused.
    let mut value = [f64::NAN];
    phi.view().fourier_transform_into(&[1.0], &mut value).unwrap();
    assert_eq!(value, [0.0]);
}

#[test]
fn an_advised_tolerance_is_above_the_one_refused() {
    for digits in 10..100 {
        for exponent in 2..17 {
            let tolerance: f64 = format!("{digits}e-{exponent}").parse().unwrap();
            let Error::BadTolerance { least, .. } = out_of_reach(tolerance, tolerance / 2.0) else {
                panic!()
            };
            assert!(tolerance < least && least < 1.11 * tolerance, "{tolerance:e}: {least:e}");
        }
    }
    let phi = solve((1, 30.0, 0, 0), 0.0);
    let export =
        Export::new(phi.view(), "kernel", 1e-9).form(Form::Polynomial).precision(Precision::F32);
    assert_says(export.source(Language::C).unwrap_err(), &["tolerance 1e-9 cannot be reached"]);
}

#[test]
fn a_function_that_lacks_a_root_says_so() {
    let mut forged = OwnedBlock::of(&solve((1, 30.0, 0, 1), 0.0).view());
    // That of an index far below 50.
    forged.indices[0] = 50;
    let (phi, mut roots) = (forged.radial(0), [0.0; 50]);
    assert!(matches!(phi.roots_into(&mut roots), Err(Error::DamagedFamily { .. })));
    assert!(phi.roots().len() == 50 && phi.roots().iter().all(|root| root.is_nan()));
}

#[test]
fn a_table_with_an_impossible_eigenvalue_is_refused() {
    let mut forged = Tampered(generate("D = 2\nc = 10\nN = 0"));
    forged.set(forged.arrays()[1], 1e6);
    forged.seal_family();
    let family = open(&forged.0).unwrap().basis(2, 10.0).unwrap().family(0);
    assert!(matches!(family, Err(Error::DamagedFamily { .. })));
}

#[test]
fn a_taper_that_is_tiny_or_not_smooth_is_fitted_or_clearly_refused() {
    let tiny = solve((10, 5.0, 2000, 3), 100.5);
    assert_says(
        tiny.view().profile().tapered().piecewise_f32(1e-4).unwrap_err(),
        &["too small for f32"],
    );
    let rough = solve((3, 45.0, 49, 14), 1.5);
    let profile = rough.view().profile().tapered();
    let Err(Error::BadTolerance { least, .. }) = profile.piecewise(1e-12) else { panic!() };
    assert!(least < 0.1 && profile.piecewise(least).is_ok(), "{least}");
}

#[test]
fn the_classic_functions_name_what_is_wrong_with_their_arguments() {
    assert_says(Slepian::new(40_000, 1.0).unwrap_err(), &["39999"]);
    assert_says(Slepian::try_from(solve((2, 1.0, 0, 0), 0.0)).unwrap_err(), &["D=2"]);
    assert_says(Spheroidal::new(3, [2], 1.0).unwrap_err(), &["n=2"]);
    assert_says(Spheroidal::new(201, [300], 1.0).unwrap_err(), &["m=201"]);
    let mode = Spheroidal::new(1, [2], 1.0).unwrap();
    assert_says(mode.angular_into(&[1.5], &mut [0.0], &mut [0.0]).unwrap_err(), &["1.5"]);
    assert_says(mode.second_kind_into(&[0.5], &mut [0.0], &mut [0.0]).unwrap_err(), &["0.5"]);
}
