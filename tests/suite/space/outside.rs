//! Leakage, and values outside the ball, against `tests/make_outside_fixtures.py`.

use gpsf::Error;
use serde::Deserialize;

use crate::harness::oracle::load;
use crate::harness::tables::{Case, assert_says, budget, solve};

#[derive(Deserialize)]
struct Fixture {
    case: Case,
    log10_leakage: f64,
    /// `r`, and then as text, since they may be infinite: `Φ`, `Φ′`, the local size and the local rate.
    points: Vec<(f64, String, String, String, String)>,
}

fn fixtures() -> Vec<Fixture> {
    load(include_str!("../../fixtures/outside.jsonl"), "GPSF_OUTSIDE_FIXTURES")
}

#[test]
fn leakage_keeps_its_relative_precision_however_small() {
    let (mut worst, mut least) = (0f64, 0f64);
    for Fixture { case, log10_leakage, .. } in fixtures() {
        let values = solve(case).view().eigenvalues();
        let error = (values.log10_leakage() - log10_leakage).abs() * std::f64::consts::LN_10;
        assert!(error <= 1e-10, "{case:?}: {error:e}");
        let truth = 10f64.powf(log10_leakage);
        assert!((values.leakage() - truth).abs() <= 1e-10 * truth + 5e-324, "{case:?}");
        (worst, least) = (worst.max(error), least.min(log10_leakage));
    }
    assert!(least < -200.0);
    println!("leakage: {worst:.1e} relative, down to 1e{least:.0}");
}

#[test]
fn values_outside_the_ball_are_right_relative_to_their_local_size() {
    let (mut worst, mut overflows) = ([0f64; 2], 0);
    for Fixture { case, points, .. } in fixtures() {
        let solved = solve(case);
        let phi = solved.view().extended();
        for (r, value, slope, size, rate) in points {
            let [value, slope, size, rate] =
                [value, slope, size, rate].map(|x| x.parse::<f64>().unwrap());
            if value.is_infinite() {
                assert_eq!(phi.eval(r), value, "{case:?} at {r}");
                assert!(matches!(
                    phi.eval_into(&[0.5, r], &mut [0.0; 2]),
                    Err(Error::Overflow { index: 1, .. })
                ));
                overflows += 1;
            } else if (size * rate).is_finite() {
                let errors = [phi.eval(r) - value, (phi.derivative(r) - slope) / rate];
                for (worst, error) in worst.iter_mut().zip(errors) {
                    let share = error.abs() / (10.0 * budget(case) * size + 1e-320 / rate.min(1.0));
                    assert!(share <= 1.0, "{case:?} at {r}: {errors:?} of {size:e}");
                    *worst = worst.max(share);
                }
                assert_eq!(phi.eval(-r), phi.eval(r) * (-1f64).powi(case.2 as i32));
            }
        }
    }
    assert!(overflows > 0);
    println!("outside: Φ and Φ′ use {worst:.2?} of their bounds");
}

#[test]
fn an_extended_function_is_the_same_alone_and_in_a_batch_and_refuses_bad_radii() {
    let phi = gpsf::builtin().basis(2, 10.0).unwrap().family(3).unwrap().radial(2).unwrap();
    let extended = phi.extended();
    let radii = Vec::from_iter((-300..=300).map(|at| f64::from(at) / 100.0));
    let mut values = vec![0.0; radii.len()];
    extended.eval_into(&radii, &mut values).unwrap();
    for (&r, &value) in radii.iter().zip(&values) {
        assert_eq!(value, extended.eval(r));
    }
    extended.derivative_into(&[0.5, 2.0], &mut values[..2]).unwrap();
    assert_eq!(values[..2], [extended.derivative(0.5), extended.derivative(2.0)]);
    for r in [f64::NAN, f64::INFINITY, -2e12] {
        assert!(extended.eval(r).is_nan());
        assert_says(
            extended.eval_into(&[2.0, r], &mut [0.0; 2]).unwrap_err(),
            &["index 1", "1000000000000"],
        );
    }
    assert_says(extended.eval_into(&[2.0], &mut []).unwrap_err(), &["length"]);
}
