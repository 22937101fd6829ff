//! Cartesian gradients, against the addition theorem. The cross tests hold their radial parts to the oracle.

use gpsf::Harmonics;
use gpsf_numeric::Double;
use gpsf_runtime::internal::radius_of;

use crate::harness::tables::{largest, solve};
use crate::space::harmonics::{area, directions, dot};

/// The derivative of the Gegenbauer polynomial of degree `N`, over its value at 1.
fn zonal_slope(dimension: usize, order: usize, x: f64) -> f64 {
    let (mut value, mut last, p) = (1.0, 0.0, dimension as f64);
    for k in (0..order - 1).map(|k| k as f64) {
        (value, last) = (((2.0 * k + p) * x * value - k * last) / (k + p), value);
    }
    value * (order * (order + dimension - 2)) as f64 / (dimension - 1) as f64
}

fn unit(point: &[f64]) -> Vec<f64> {
    match radius_of(point) {
        0.0 => {
            Vec::from_iter((1..=point.len()).map(|axis| f64::from(u8::from(axis == point.len()))))
        }
        r => Vec::from_iter(point.iter().map(|x| x / r)),
    }
}

#[test]
fn the_harmonics_obey_the_gradient_of_the_addition_theorem() {
    let mut random = fastrand::Rng::with_seed(3);
    for (dimension, order) in
        [(2, 1), (2, 300), (3, 1), (3, 2), (3, 7), (3, 2000), (4, 1), (4, 30), (7, 5), (64, 2)]
    {
        let harmonics = Harmonics::new(dimension, order).unwrap();
        let other = unit(&Vec::from_iter((0..dimension).map(|_| random.f64() - 0.5)));
        let (mut there, mut gradients) =
            (vec![0.0; harmonics.len()], vec![f64::NAN; harmonics.len() * dimension]);
        harmonics.eval_into(&other, &mut there).unwrap();
        let (density, rate) = (
            harmonics.len() as f64 / area(dimension),
            ((order * (order + dimension - 2)) as f64).sqrt(),
        );
        let allowed = 1e-15 * (order + dimension) as f64;
        for point in directions(dimension, &mut random) {
            harmonics.gradient_into(&point, &mut gradients).unwrap();
            let squares = gradients.iter().fold(Double::default(), |sum, x| sum + (x * x).into());
            let norm = squares.hi.sqrt() / (rate * density.sqrt());
            assert!((norm - 1.0).abs() <= allowed, "D={dimension}, N={order} at {point:?}: {norm}");

            let here = unit(&point);
            let cos = dot(&here, &other);
            for axis in 0..dimension {
                let ours: f64 = gradients
                    .chunks(dimension)
                    .zip(&there)
                    .map(|(gradient, s)| gradient[axis] * s)
                    .sum();
                let truth =
                    density * zonal_slope(dimension, order, cos) * (other[axis] - cos * here[axis]);
                assert!(
                    (ours - truth).abs() <= allowed * rate * density,
                    "D={dimension}, N={order} at {point:?}: {ours}, {truth}"
                );
            }
        }
    }
}

#[test]
fn at_the_origin_only_the_first_order_has_a_gradient() {
    for dimension in [1, 2, 3, 5] {
        for (order, size) in (0..=2.min(dimension))
            .flat_map(|order| [0.0, 5e-324, 1e-200, -1e-99].map(|size| (order, size)))
        {
            let (phi, harmonics) =
                (solve((dimension, 10.0, order, 1)), Harmonics::new(dimension, order).unwrap());
            let point = Vec::from_iter((0..dimension).map(|axis| size * (1.0 - axis as f64)));
            let mut gradients = vec![f64::NAN; harmonics.len() * dimension];
            phi.view().ball_gradient_into(&point, &mut gradients).unwrap();

            // A harmonic of degree 1 is linear, so its values on the axes are its gradient.
            let (mut on_axis, slope) = (vec![0.0; harmonics.len()], phi.view().derivative(0.0));
            for axis in 0..dimension {
                let end = Vec::from_iter((0..dimension).map(|at| f64::from(u8::from(at == axis))));
                harmonics.eval_into(&end, &mut on_axis).unwrap();
                let misses = gradients
                    .chunks(dimension)
                    .zip(&on_axis)
                    .map(|(gradient, s)| gradient[axis] - slope * s);
                assert!(
                    largest(misses.map(f64::abs))
                        <= 4e-15 * slope.abs() + 1e3 * size.abs() + 1e-300,
                    "{point:?}, N={order}: {gradients:?}"
                );
            }
        }
    }
}
