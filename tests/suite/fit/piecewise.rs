//! Piecewise polynomials.

use gpsf::{Error, Piecewise};
use gpsf_numeric::Slots;
use gpsf_runtime::internal::PiecewiseExt;

use crate::function::batch::CASES;
use crate::harness::levels::levels;
use crate::harness::radii::{bits, random_radii, with_ends};
use crate::harness::tables::{Case, assert_says, budget, largest, solve};

fn piecewise(case: Case, tolerance: f64) -> Piecewise {
    solve(case).view().piecewise(tolerance).unwrap()
}

/// Random points, points that crowd at the rim, and the ends.
pub fn probes() -> Vec<f64> {
    let mut radii = with_ends(random_radii(6000));
    radii.extend(random_radii(3000).iter().map(|x| 1.0 - x.powi(8)));
    radii
}

pub fn error(exact: &[f64], fitted: &[f64]) -> f64 {
    largest(exact.iter().zip(fitted).map(|(x, y)| x - y)) / largest(exact.iter().copied())
}

#[test]
fn the_error_is_below_the_tolerance_everywhere() {
    let radii = probes();
    let (mut exact, mut fitted) = (radii.clone(), radii.clone());
    for case in CASES.into_iter().chain([(1, 1e-8, 0, 0), (1, 300.0, 0, 0), (3, 2.0, 20000, 0)]) {
        let solved = solve(case);
        let phi = solved.view();
        for tolerance in [f64::INFINITY, 0.5, 1e-3, 1e-7, 1e-12, 4.0 * budget(case)] {
            let Ok(fast) = phi.piecewise(tolerance) else {
                assert!(tolerance < 3.0 * budget(case));
                continue;
            };
            phi.eval_into(&radii, &mut exact).unwrap();
            fast.eval_into(&radii, &mut fitted).unwrap();
            assert!(error(&exact, &fitted) <= tolerance, "{case:?} {tolerance:e}");
            phi.derivative_into(&radii, &mut exact).unwrap();
            fast.derivative_into(&radii, &mut fitted).unwrap();
            let limit = tolerance.max(30.0 * budget(case));
            assert!(error(&exact, &fitted) <= limit, "{case:?} {tolerance:e}");
        }
    }
}

#[test]
fn ripples_at_the_rim_that_are_barely_above_the_tolerance_are_fitted() {
    let radii = probes();
    let (mut exact, mut fitted) = (radii.clone(), radii.clone());
    for (case, tolerance) in [
        ((17, 7.455e-5, 45, 620), 2.494e-10),
        ((13, 5.78, 12, 169), 5.124e-7),
        ((10, 0.503, 1, 179), 1.416e-7),
    ] {
        solve(case).view().eval_into(&radii, &mut exact).unwrap();
        piecewise(case, tolerance).eval_into(&radii, &mut fitted).unwrap();
        assert!(error(&exact, &fitted) <= tolerance, "{case:?}");
    }
}

#[test]
fn a_point_has_the_same_bits_alone_and_in_any_batch_at_any_level() {
    let past = (1..=4).map(|ulps| 1.0 + f64::from(ulps) * f64::EPSILON);
    let pool =
        Vec::from_iter(past.flat_map(|r| [r, -r]).chain(with_ends(Vec::new())).chain(probes()));
    for case in CASES {
        let fast = piecewise(case, 1e-10);
        let alone = Vec::from_iter(pool.iter().map(|&r| fast.eval(r)));
        assert!(alone[..8].iter().all(|value| value.abs() == fast.eval(1.0).abs()));
        for (name, level) in levels() {
            for len in (0..=9).chain([15, 16, 17, 63, 64, 65, 127, 128, 129, 150, pool.len()]) {
                let mut values = vec![f64::NAN; len];
                fast.fill_slots(level, false, &pool[..len], Slots::of(&mut values)).unwrap();
                assert!(bits(&values) == bits(&alone[..len]), "{case:?} {name} {len}");
            }
        }
        let mut slopes = pool.clone();
        fast.derivative_into(&pool, &mut slopes).unwrap();
        assert!(pool.iter().zip(slopes).all(|(&r, slope)| fast.derivative(r) == slope));
    }
}

#[test]
fn sorted_radii_have_the_bits_of_single_calls() {
    let mut rising = probes();
    // Long runs of one radius, on the edges of panels and past the rim.
    for edge in [0.0, -0.0, 0.25, 0.5, 1.0, 1.0 + 4.0 * f64::EPSILON] {
        rising.extend([edge; 140]);
    }
    rising.sort_by(f64::total_cmp);
    let falling = Vec::from_iter(rising.iter().rev().copied());
    let signs_in_turn = Vec::from_iter(
        rising.iter().zip([1.0, 1.0, -1.0].iter().cycle()).map(|(r, sign)| r * sign),
    );
    for case in CASES {
        let fast = piecewise(case, 1e-7);
        for radii in [&rising, &falling, &signs_in_turn] {
            let alone = Vec::from_iter(radii.iter().map(|&r| fast.eval(r)));
            for (name, level) in levels() {
                let mut values = vec![f64::NAN; radii.len()];
                fast.fill_slots(level, false, radii, Slots::of(&mut values)).unwrap();
                assert!(bits(&values) == bits(&alone), "{case:?} {name}");
            }
        }
    }
}

#[test]
fn parity_is_exact() {
    let (even, odd) = (piecewise((1, 9.0, 0, 2), 1e-4), piecewise((1, 9.0, 1, 2), 1e-4));
    assert_eq!([odd.eval(0.0), even.derivative(0.0)], [0.0; 2]);
    assert_eq!([even.eval(-0.3), even.derivative(-0.3)], [even.eval(0.3), -even.derivative(0.3)]);
    assert_eq!([odd.eval(-0.3), odd.derivative(-0.3)], [-odd.eval(0.3), odd.derivative(0.3)]);
}

#[test]
fn size_follows_the_tolerance_and_not_the_square_of_the_index() {
    let size = |index, tolerance| piecewise((2, 1.0, 0, index), tolerance).size_in_bytes();
    assert!(size(20, 1e-7) < size(20, 1e-13) / 3);
    assert!(size(200, 1e-12) < 30 * size(20, 1e-12));
}

#[test]
fn a_tolerance_out_of_reach_is_an_error_that_names_one_within_reach() {
    for case in CASES {
        let solved = solve(case);
        let phi = solved.view();
        let text = phi.piecewise(1e-17).unwrap_err().to_string();
        let least = text.rsplit(' ').next().unwrap();
        assert!(
            least.len() <= "1.2e-14".len() && phi.piecewise(least.parse().unwrap()).is_ok(),
            "{text}"
        );
        for bad in [f64::NAN, 0.0, -1e-3, f64::NEG_INFINITY] {
            assert_says(phi.piecewise(bad).unwrap_err(), &["tolerance", least]);
        }
    }
}

#[test]
fn bad_radii_and_lengths_are_treated_as_a_radial_treats_them() {
    for case in CASES {
        let (fast, mut values) = (piecewise(case, 1e-6), [7.0; 100]);
        for bad in
            [f64::NAN, -f64::NAN, f64::INFINITY, 1.0 + 5.0 * f64::EPSILON, -1.5, 2.0, 4.0, 1e300]
        {
            assert!(fast.eval(bad).is_nan() && fast.derivative(bad).is_nan(), "{bad}");
            let radii: [f64; 100] = std::array::from_fn(|at| if at >= 70 { bad } else { 0.5 });
            let error = fast.eval_into(&radii, &mut values).unwrap_err();
            assert!(matches!(error, Error::BadRadius { index: 70, .. }));
        }
        let error = fast.derivative_into(&[0.5], &mut values).unwrap_err();
        assert!(matches!(error, Error::LengthMismatch { expected: 1, found: 100, .. }));
        assert_eq!(values, [7.0; 100]);
    }
}
