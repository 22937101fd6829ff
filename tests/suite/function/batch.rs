//! The SIMD kernel: against the reference evaluator, against itself, and on bad input.

use std::f64::consts::PI;

use gpsf::{Error, Radial};
use gpsf_runtime::internal::{RadialExt, RadialQuantity, reference};

use crate::harness::levels::levels;
use crate::harness::radii::{bits, random_radii, with_ends};
use crate::harness::tables::{Case, budget, largest, solve};

type One = fn(&Radial<'_>, f64) -> f64;
type Many = fn(&Radial<'_>, &[f64], &mut [f64]) -> Result<(), Error>;

const METHODS: [(RadialQuantity, One, Many); 4] = [
    (RadialQuantity::VALUE, |f, r| f.eval(r), |f, r, y| f.eval_into(r, y)),
    (RadialQuantity::WEIGHTED, |f, r| f.weighted(r), |f, r, y| f.weighted_into(r, y)),
    (RadialQuantity::DERIVATIVE, |f, r| f.derivative(r), |f, r, y| f.derivative_into(r, y)),
    (
        RadialQuantity::WEIGHTED_DERIVATIVE,
        |f, r| f.weighted_derivative(r),
        |f, r, y| f.weighted_derivative_into(r, y),
    ),
];

/// Each remainder of the power of `r`, a band that starts late, and a sum that leaves f64's range.
pub const CASES: [Case; 9] = [
    (1, 1.0, 0, 0),
    (1, 20.0 * PI, 1, 0),
    (2, 10.0, 1, 3),
    (2, 10.0, 2, 0),
    (3, 20.0 * PI, 0, 10),
    (4, 30.0, 7, 2),
    (7, 0.5, 3, 60),
    (64, 20.0, 1, 5),
    (2, 10.0, 1500, 330),
];

#[test]
fn every_simd_level_agrees_with_the_reference_evaluator() {
    let radii = with_ends(random_radii(150));
    let mut values = vec![0.0; radii.len()];
    for case in CASES {
        let solved = solve(case);
        let phi = solved.view();
        for (quantity, ..) in METHODS {
            let exact = Vec::from_iter(radii.iter().map(|&r| reference(&phi, quantity, r)));
            let factor = if quantity.derivatives > 0 { 10.0 } else { 1.0 };
            let limit = factor * budget(case) * largest(exact.iter().copied());
            for (name, level) in levels() {
                phi.eval_at_level(level, quantity, &radii, &mut values).unwrap();
                let error = largest(values.iter().zip(&exact).map(|(value, exact)| value - exact));
                assert!(error <= limit, "{case:?} {quantity:?} {name}: {error:e} > {limit:e}");
            }
        }
    }
}

#[test]
fn a_point_has_the_same_bits_alone_and_in_a_batch_on_another_thread() {
    let radii = with_ends(random_radii(300));
    for case in CASES {
        let solved = solve(case);
        let phi = solved.view();
        for (quantity, one, many) in METHODS {
            let mut values = vec![0.0; radii.len()];
            std::thread::scope(|scope| {
                _ = scope.spawn(|| many(&phi, &radii, &mut values).unwrap())
            });
            let alone = Vec::from_iter(radii.iter().map(|&r| one(&phi, r)));
            assert_eq!(bits(&values), bits(&alone), "{case:?} {quantity:?}");
            for len in [1, 2, 8, 9, 33, 64, 113, 128] {
                many(&phi, &radii[..len], &mut values[..len]).unwrap();
                assert_eq!(
                    bits(&values[..len]),
                    bits(&alone[..len]),
                    "{case:?} {quantity:?} {len}"
                );
            }
        }
    }
}

#[test]
fn bits_do_not_depend_on_the_length_or_order_of_a_batch() {
    let solved = solve((3, 1.0, 5, 1));
    let phi = solved.view();
    let pool = random_radii(4300);
    let lengths =
        (0..=70).chain([191, 192, 193, 767, 768, 769, 2111, 2112, 2113, 2119, 4224, 4300]);
    for (name, level) in levels() {
        for quantity in [RadialQuantity::VALUE, RadialQuantity::DERIVATIVE] {
            let eval = |radii: &[f64]| {
                let mut values = vec![f64::NAN; radii.len()];
                phi.eval_at_level(level, quantity, radii, &mut values).unwrap();
                bits(&values)
            };
            let pairs = Vec::from_iter(pool.iter().map(|&r| (r, eval(&[r])[0])));
            for len in lengths.clone() {
                let mut sorted = pairs[..len].to_vec();
                sorted.sort_by(|x, y| x.0.total_cmp(&y.0));
                for pairs in [&pairs[..len], &sorted] {
                    let (radii, alone): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
                    assert!(eval(&radii) == alone, "{name} {quantity:?}, {len} points");
                }
            }
        }
    }
}

#[test]
fn negative_radii_follow_parity() {
    for case in CASES {
        let solved = solve(case);
        let phi = solved.view();
        for (quantity, one, _) in METHODS {
            let odd = (case.2 + usize::from(quantity.derivatives)) % 2 == 1;
            for r in [0.3, 0.8, 0.9999, 1.0] {
                assert_eq!(one(&phi, -r), if odd { -one(&phi, r) } else { one(&phi, r) });
            }
        }
    }
}

#[test]
fn four_ulp_past_the_rim_count_as_the_rim_and_five_do_not() {
    for case in CASES {
        let solved = solve(case);
        let phi = solved.view();
        for (_, one, _) in METHODS {
            for end in [1.0, -1.0] {
                assert_eq!(one(&phi, end * (1.0 + 4.0 * f64::EPSILON)), one(&phi, end));
                assert!(one(&phi, end * (1.0 + 5.0 * f64::EPSILON)).is_nan());
            }
        }
    }
}

#[test]
fn a_bad_radius_is_named_and_the_output_is_untouched() {
    let phi = gpsf::builtin().basis(2, 10.0).unwrap().family(1).unwrap().radial(0).unwrap();
    for bad in [f64::NAN, f64::INFINITY, 1.001, -2.0] {
        for (_, one, many) in METHODS {
            assert!(one(&phi, bad).is_nan());
            for at in [0, 9, 2500, 2998] {
                let (mut radii, mut values) = (random_radii(3000), vec![7.0; 3000]);
                (radii[at], radii[2999]) = (bad, 3.0);
                let error = many(&phi, &radii, &mut values).unwrap_err();
                assert!(matches!(error, Error::BadRadius { index, .. } if index == at), "{error}");
                assert!(values.iter().all(|&value| value == 7.0));
            }
        }
    }
}

#[test]
fn an_output_of_the_wrong_length_is_an_error() {
    let phi = gpsf::builtin().basis(2, 10.0).unwrap().family(1).unwrap().radial(0).unwrap();
    for (_, _, many) in METHODS {
        let error = many(&phi, &[0.5; 3], &mut [0.0; 2]).unwrap_err();
        assert!(matches!(error, Error::LengthMismatch { expected: 3, found: 2, .. }));
    }
    let error = phi.r_derivative_coefficients_into(&mut [0.0; 2]).unwrap_err();
    assert!(matches!(error, Error::LengthMismatch { found: 2, .. }));
}

#[test]
fn the_weighted_derivative_on_the_disk_is_infinite_at_the_origin() {
    let phi = gpsf::builtin().basis(2, 10.0).unwrap().family(0).unwrap().radial(1).unwrap();
    assert_eq!(phi.weighted_derivative(0.0), f64::INFINITY);
    let expected = phi.eval(0.25) + 0.5 * phi.derivative(0.25);
    assert!((phi.weighted_derivative(0.25) - expected).abs() < 1e-14);
}
