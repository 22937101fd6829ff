//! The Fourier transform and the integral of a radial function, against numerical integration.

use crate::function::identities::integral;
use crate::harness::tables::{assert_says, budget, largest, solve};

#[test]
fn the_integral_from_the_origin_matches_quadrature() {
    for case @ (dimension, _, order, _) in [
        (1, 30.0, 0, 0),
        (1, 5.0, 1, 4),
        (2, 40.0, 3, 7),
        (3, 1e-3, 0, 30),
        (3, 400.0, 0, 0),
        (12, 20.0, 30, 1),
    ] {
        let solved = solve(case);
        let phi = solved.view();
        let mut buffer = vec![f64::NAN; phi.coefficients().end_index() + 3];
        let height = largest((0..=400).map(|at| phi.eval(f64::from(at) / 400.0)));
        let ours = phi.integral(&mut buffer).unwrap();
        let (radii, mut values) = ([0.0, 1e-5, 0.07, 0.4, 0.8, 1.0], [0.0; 6]);
        ours.eval_into(&radii, &mut values).unwrap();
        for (r, value) in radii.into_iter().zip(values) {
            let volume = r.powi(dimension as i32);
            let truth = volume * integral(|t| phi.eval(r * t) * t.powi(dimension as i32 - 1));
            assert!(
                (value - truth).abs() <= budget(case) * height * volume,
                "{case:?} at {r}: {:e}",
                value - truth
            );
            assert_eq!([ours.eval(r), ours.eval(-r)], [value, -value * (-1f64).powi(order as i32)]);
        }
        assert!(ours.eval(1.1).is_nan() && ours.eval_into(&[1.1], &mut [0.0]).is_err());
        assert_says(phi.integral(&mut []).unwrap_err(), &["buffer"]);
    }
}

#[test]
fn the_fourier_transform_matches_quadrature_inside_and_outside_the_band() {
    // The last has a γ that underflows.
    for case @ (dimension, bandlimit, order, _) in
        [(1, 12.0, 0, 0), (1, 12.0, 1, 3), (2, 9.0, 0, 5), (2, 1e-8, 0, 20)]
    {
        let solved = solve(case);
        let phi = solved.view();
        let frequencies = [0.0, -0.3 * bandlimit, bandlimit, 20.0, -55.0];
        let (mut values, mut inside) = ([0.0; 5], [0.0; 3]);
        phi.extended().fourier_transform_into(&frequencies, &mut values).unwrap();
        phi.fourier_transform_into(&frequencies[..3], &mut inside).unwrap();
        for (&k, value) in frequencies.iter().zip(values).chain(frequencies.iter().zip(inside)) {
            let kernel = |r: f64| match (dimension, order) {
                (1, 0) => 2.0 * (k * r).cos(),
                (1, _) => 2.0 * (k * r).sin(),
                _ => 2.0 * std::f64::consts::PI * libm::j0(k * r) * r,
            };
            assert!(
                (value - integral(|r| phi.eval(r) * kernel(r))).abs() < 1e-14,
                "{case:?} at {k}"
            );
        }
        assert_says(
            phi.fourier_transform_into(&frequencies, &mut values).unwrap_err(),
            &["index 3"],
        );
    }
}
