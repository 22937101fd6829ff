//! Whole functions, against a product rule that shares nothing with them.

use std::f64::consts::PI;

use gpsf::{Complex64, Harmonics, Radial};

use crate::harness::tables::{assert_says, largest};

/// The Gauss–Legendre rule on [−1, 1].
fn gauss_legendre(count: usize) -> impl Iterator<Item = (f64, f64)> + Clone {
    (0..count).map(move |at| {
        let (n, mut slope) = (count as f64, 0.0);
        let mut x = (PI * (at as f64 + 0.75) / (n + 0.5)).cos();
        for _ in 0..8 {
            let step = |(p, q): (f64, f64), k: usize| {
                (q, ((2 * k + 1) as f64 * x * q - k as f64 * p) / (k + 1) as f64)
            };
            let (before, value) = (0..count).fold((0.0, 1.0), step);
            slope = n * (x * value - before) / ((x - 1.0) * (x + 1.0));
            x -= value / slope;
        }
        (x, 2.0 / ((1.0 - x) * (1.0 + x) * slope * slope))
    })
}

/// Points and weights on the ball, exact for harmonics below `degree`.
fn product_rule(dimension: usize, degree: usize) -> (Vec<f64>, Vec<f64>) {
    let (mut points, mut weights) = (Vec::new(), Vec::new());
    let rings = Vec::from_iter(gauss_legendre(degree / 2));
    for (x, radial) in gauss_legendre(40) {
        let r = (1.0 + x) / 2.0;
        for &(z, polar) in if dimension == 3 { &rings[..] } else { &[(0.0, 1.0)] } {
            for angle in (0..degree).map(|at| 2.0 * PI * at as f64 / degree as f64) {
                let across = r * (1.0 - z * z).sqrt();
                points.extend(&[across * angle.cos(), across * angle.sin(), r * z][..dimension]);
                weights.push(radial * r.powi(dimension as i32 - 1) * polar * PI / degree as f64);
            }
        }
    }
    (points, weights)
}

fn functions(dimension: usize) -> [Radial<'static>; 6] {
    let basis = gpsf::builtin().basis(dimension, 10.0).unwrap();
    [(0, 0), (0, 3), (1, 0), (1, 1), (2, 6), (4, 1)]
        .map(|(order, index)| basis.family(order).unwrap().radial(index).unwrap())
}

fn count(phi: &Radial<'_>) -> usize {
    Harmonics::new(phi.dimension(), phi.order()).unwrap().len()
}

/// A row for each harmonic.
fn rows(phi: &Radial<'_>, points: &[f64]) -> Vec<Vec<f64>> {
    let mut values = vec![0.0; points.len() / phi.dimension() * count(phi)];
    phi.ball_into(points, &mut values).unwrap();
    (0..count(phi)).map(|m| values[m..].iter().step_by(count(phi)).copied().collect()).collect()
}

/// Summed in blocks, so that the test's own rounding stays small.
fn integral(weights: &[f64], f: &[f64], g: &[f64]) -> f64 {
    let block = |start: usize| {
        (start..weights.len().min(start + 256)).map(|at| weights[at] * f[at] * g[at]).sum::<f64>()
    };
    (0..weights.len()).step_by(256).map(block).sum()
}

#[test]
fn functions_are_orthonormal_on_the_ball() {
    for dimension in [2, 3] {
        let (points, weights) = product_rule(dimension, 12);
        let rows = Vec::from_iter(functions(dimension).iter().flat_map(|phi| rows(phi, &points)));
        let error = |at: usize| {
            let (i, j) = (at / rows.len(), at % rows.len());
            integral(&weights, &rows[i], &rows[j]) - f64::from(i == j)
        };
        let worst = largest((0..rows.len().pow(2)).map(error));
        assert!(worst <= 1e-13);
        println!("orthonormality in D={dimension}: {worst:.1e}");
    }
}

#[test]
fn the_fourier_integral_is_alpha_psi_and_nu_psi_tilde_inside_and_outside() {
    for dimension in [2, 3] {
        let (points, weights) = product_rule(dimension, 60);
        let targets =
            [[0.0; 3], [0.3, -0.5, 0.2], [0.0, 1.0, 0.0], [0.9, 0.6, -0.4], [-0.2, 1.5, 0.9]];
        let waves = targets.map(|x| {
            let phases = points
                .chunks(dimension)
                .map(|t| 10.0 * t.iter().zip(x).map(|(t, x)| t * x).sum::<f64>());
            phases.map(f64::sin_cos).unzip::<_, _, Vec<_>, Vec<_>>()
        });
        let mut errors = Vec::new();
        for phi in functions(dimension) {
            let (rows, extended, values) = (rows(&phi, &points), phi.extended(), phi.eigenvalues());
            for (x, (sin, cos)) in targets.iter().zip(&waves) {
                let [mut psi, mut tilde] = [(); 2].map(|()| vec![0.0; rows.len()]);
                extended.ball_into(&x[..dimension], &mut psi).unwrap();
                extended.fourier_side_into(&x.map(|x| 10.0 * x)[..dimension], &mut tilde).unwrap();
                for (m, row) in rows.iter().enumerate() {
                    let sum =
                        Complex64::new(integral(&weights, row, cos), integral(&weights, row, sin));
                    errors.push((sum - values.alpha() * psi[m]).norm());
                    errors.push(
                        (sum / (2.0 * PI).powf(dimension as f64 / 2.0) - values.nu() * tilde[m])
                            .norm(),
                    );
                }
            }
        }
        let worst = largest(errors);
        assert!(worst <= 1e-13);
        println!("Fourier integral in D={dimension}: {worst:.1e}");
    }
}

#[test]
fn the_origin_and_bad_points_are_handled() {
    let [ground, _, odd, ..] = functions(3);
    assert!(
        (rows(&ground, &[0.0; 3])[0][0] * (4.0 * PI).sqrt() / ground.eval(0.0) - 1.0).abs() < 1e-15
    );
    assert_eq!(rows(&odd, &[0.0; 3]), [[0.0]; 3]);
    let slope = rows(&odd, &[0.0, 0.0, 1e-200])[0][0] * 1e200;
    assert!((slope / odd.derivative(0.0) / (0.75 / PI).sqrt() - 1.0).abs() < 1e-14);

    let mut values = [7.0; 2];
    let points = [0.0, 0.0, 1.0, 6.0, 8.0, 0.0];
    assert_says(
        ground.ball_into(&points, &mut values).unwrap_err(),
        &["index 1", "10.0", "at most 1.0"],
    );
    assert_says(ground.ball_into(&points[..5], &mut values).unwrap_err(), &["5 coordinates"]);
    assert_says(
        ground.fourier_side_into(&points.map(|x| 2.0 * x), &mut values).unwrap_err(),
        &["at most 10.0"],
    );
    assert_eq!(values, [7.0; 2]);
    ground.fourier_side_into(&points, &mut values).unwrap();
    assert!((values[1] * 10f64.powf(1.5) / rows(&ground, &points[..3])[0][0] - 1.0).abs() < 1e-12);
    ground.ball_into(&[], &mut []).unwrap();
}
