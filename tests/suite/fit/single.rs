//! Piecewise polynomials in f32.

use gpsf::{Error, Piecewise};
use gpsf_numeric::Slots;
use gpsf_runtime::internal::PiecewiseExt;

use crate::fit::piecewise::{error, probes};
use crate::function::batch::CASES;
use crate::harness::levels::levels;
use crate::harness::oracle::fixtures;
use crate::harness::tables::{Case, assert_says, largest, solve};

fn piecewise(case: Case, tolerance: f64) -> Result<Piecewise<f32>, Error> {
    solve(case).view().piecewise_f32(tolerance)
}

/// With each of the last numbers before the rim, where a panel may hold only one.
fn single_probes() -> Vec<f32> {
    let last = (0..300).map(|ulps| f32::from_bits(1f32.to_bits() - ulps));
    probes().into_iter().map(|r| r as f32).chain(last).collect()
}

fn widen(values: &[f32]) -> Vec<f64> {
    values.iter().map(|&value| value.into()).collect()
}

#[test]
fn the_error_is_below_the_tolerance_everywhere() {
    let radii = single_probes();
    let (wide, mut fitted) = (widen(&radii), radii.clone());
    let mut exact = wide.clone();
    // An exact cubic, whose only error is rounding; zeros a few ulp apart; and values near the largest f32.
    let corners =
        [(1, 1e-8, 1, 1), (1, 1e-8, 0, 0), (1, 300.0, 0, 0), (1, 1.0, 0, 1000), (40, 100.0, 0, 60)];
    for case in CASES.into_iter().chain(corners) {
        let solved = solve(case);
        let phi = solved.view();
        for tolerance in [1e-2, 1e-5, 3e-7] {
            let fast =
                phi.piecewise_f32(tolerance).unwrap_or_else(|error| panic!("{case:?}: {error}"));
            phi.eval_into(&wide, &mut exact).unwrap();
            fast.eval_into(&radii, &mut fitted).unwrap();
            assert!(error(&exact, &widen(&fitted)) <= tolerance, "{case:?} {tolerance:e}");
            phi.derivative_into(&wide, &mut exact).unwrap();
            fast.derivative_into(&radii, &mut fitted).unwrap();
            assert!(error(&exact, &widen(&fitted)) <= tolerance, "{case:?} {tolerance:e}");
        }
    }
}

#[test]
fn values_agree_with_the_oracle() {
    let mut checked = 0;
    for fixture in fixtures()
        .iter()
        .filter(|fixture| fixture.case.1 < 100.0 && fixture.case.2 + fixture.case.3 < 100)
    {
        let Ok(fast) = piecewise(fixture.case, 1e-6) else { continue };
        let top = largest(fixture.points.iter().map(|point| point[1]));
        for &[r, value, slope, _] in &fixture.points {
            let moved = value + slope * (f64::from(r as f32) - r);
            assert!(
                (f64::from(fast.eval(r as f32)) - moved).abs() <= 1e-6 * top,
                "{:?}",
                fixture.case
            );
            checked += 1;
        }
    }
    assert!(checked > 500);
}

#[test]
fn a_point_has_the_same_bits_alone_and_in_any_batch_at_any_level() {
    let mut shuffled = single_probes();
    shuffled.insert(0, -1.0 - 4.0 * f32::EPSILON);
    let mut sorted = shuffled.clone();
    sorted.sort_by(f32::total_cmp);
    for case in CASES {
        let fast = piecewise(case, 1e-4).unwrap();
        for ((name, level), radii) in
            levels().into_iter().flat_map(|level| [(level, &shuffled), (level, &sorted)])
        {
            for len in [0, 1, 15, 16, 17, 63, 64, 65, 127, 128, 150, radii.len()] {
                let mut values = vec![f32::NAN; len];
                fast.fill_slots(level, false, &radii[..len], Slots::of(&mut values)).unwrap();
                let is_same = |(&r, value): (&f32, f32)| fast.eval(r).to_bits() == value.to_bits();
                assert!(radii.iter().zip(values).all(is_same), "{case:?} {name} {len}");
            }
        }
    }
}

#[test]
fn bad_input_is_an_error_that_names_the_cause() {
    for bad in [1e-7, 0.0, f64::NAN] {
        assert_says(piecewise(CASES[0], bad).unwrap_err(), &["tolerance", "3e-7"]);
    }
    assert_says(piecewise((64, 1000.0, 0, 50), 1e-3).unwrap_err(), &["too large for f32", "f64"]);

    let (fast, mut values) = (piecewise((1, 9.0, 1, 2), 1e-6).unwrap(), [7.0; 100]);
    assert_eq!([fast.eval(0.0), fast.eval(-0.3)], [0.0, -fast.eval(0.3)]);
    for bad in [f32::NAN, f32::INFINITY, 1.0 + 5.0 * f32::EPSILON, -1.5, 2.0, 4.0, 1e30] {
        assert!(fast.eval(bad).is_nan() && fast.derivative(bad).is_nan(), "{bad}");
        let radii: [f32; 100] = std::array::from_fn(|at| if at >= 70 { bad } else { 0.5 });
        assert!(matches!(
            fast.eval_into(&radii, &mut values),
            Err(Error::BadRadius { index: 70, .. })
        ));
    }
    assert!(matches!(fast.eval_into(&[0.5], &mut values), Err(Error::LengthMismatch { .. })));
    assert_eq!(values, [7.0; 100]);
}
