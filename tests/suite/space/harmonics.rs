//! Surface harmonics, against identities and SciPy.

use std::f64::consts::{PI, SQRT_2};

use gpsf::Harmonics;
use gpsf_runtime::internal::HarmonicsExt;

use crate::harness::levels::levels;
use crate::harness::tables::{assert_says, largest};

fn eval(order: usize, point: &[f64]) -> Vec<f64> {
    let harmonics = Harmonics::new(point.len(), order).unwrap();
    let mut values = vec![f64::NAN; harmonics.len()];
    harmonics.eval_into(point, &mut values).unwrap();
    values
}

pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

pub fn area(dimension: usize) -> f64 {
    match dimension {
        1 => 2.0,
        2 => 2.0 * PI,
        _ => area(dimension - 2) * 2.0 * PI / (dimension - 2) as f64,
    }
}

/// The Gegenbauer polynomial over its value at 1, at `1 − gap`. Differences keep it precise near 1.
fn zonal(dimension: usize, order: usize, gap: f64) -> f64 {
    let (mut value, mut rise) = (1.0, -gap);
    for k in (1..=order).map(|k| k as f64) {
        value += rise;
        let p = dimension as f64 - 2.0;
        rise = (k * rise - (2.0 * k + p) * gap * value) / (k + p);
    }
    value
}

/// Random directions, the poles, points just off them, and points on the other axes.
pub fn directions(dimension: usize, random: &mut fastrand::Rng) -> Vec<Vec<f64>> {
    let mut points = Vec::new();
    for (small, from) in [
        (1.0, 0),
        (1.0, 0),
        (1.0, 0),
        (0.0, dimension - 1),
        (1e-9, dimension - 1),
        (1e-200, dimension - 1),
        (1e-3, dimension - 1),
        (0.0, dimension / 2),
    ] {
        let point = Vec::from_iter(
            (0..dimension).map(|axis| (random.f64() - 0.5) * if axis < from { small } else { 1.0 }),
        );
        points.push(point.iter().map(|x| x / dot(&point, &point).sqrt()).collect());
    }
    points
        .extend((0..2).map(|axis| (0..dimension).map(|other| f64::from(other == axis)).collect()));
    points
}

#[test]
fn the_addition_theorem_holds() {
    let mut random = fastrand::Rng::with_seed(1);
    let low = (2..=8).flat_map(|dimension| [0, 1, 2, 3, 6, 9].map(|order| (dimension, order)));
    let mut worst = 0f64;
    for (dimension, order) in
        low.chain([(2, 500), (3, 500), (4, 120), (64, 2), (3, 3000), (3, 20_000)])
    {
        let points = directions(dimension, &mut random);
        let values = Vec::from_iter(points.iter().map(|point| eval(order, point)));
        let size = values[0].len() as f64 / area(dimension);
        for i in 0..points.len() {
            for j in 0..=i {
                let sign = dot(&points[i], &points[j]).signum();
                let gap = points[i]
                    .iter()
                    .zip(&points[j])
                    .map(|(x, y)| (x - sign * y).powi(2) / 2.0)
                    .sum();
                let truth = zonal(dimension, order, gap) * sign.powi(order as i32);
                let error = (dot(&values[i], &values[j]) / size - truth).abs();
                // The documented bound, for each of the two factors.
                assert!(
                    error <= 2e-15 * (order + dimension) as f64,
                    "D={dimension} N={order} {i} {j}: {error:e}"
                );
                worst = if order <= 500 { worst.max(error) } else { worst };
            }
        }
    }
    assert!(worst <= 1e-12);
    println!("addition theorem to degree 500: {worst:.1e}");
}

#[test]
fn order_and_signs_are_as_documented() {
    assert_eq!(
        [eval(0, &[-0.3]), eval(1, &[-0.3]), eval(1, &[0.3])].concat(),
        [1.0, -1.0, 1.0].map(|x| x * (SQRT_2 / 2.0))
    );
    let circle = eval(3, &[2.0 * 0.4f64.cos(), 2.0 * 0.4f64.sin()]);
    assert!(
        largest([circle[0] - 1.2f64.cos() / PI.sqrt(), circle[1] - 1.2f64.sin() / PI.sqrt()])
            < 1e-15
    );
    // scipy.special.sph_harm_y(3, m, 0.7, 2.1) for m from 0 to 3.
    let scipy = [
        [-0.021430020450454834, 0.0],
        [0.20232454826496868, -0.34594392939557284],
        [-0.15904097739128137, -0.282739832924338],
        [-0.11153357788455863, -0.0018755796179325197],
    ];
    let (theta, phi) = (0.7f64, 2.1f64);
    let sphere = eval(3, &[theta.sin() * phi.cos(), theta.sin() * phi.sin(), theta.cos()]);
    assert!((sphere[0] - scipy[0][0]).abs() < 1e-15);
    for m in 1..=3 {
        let factor = (-1f64).powi(m as i32) * SQRT_2;
        assert!(
            largest([0, 1].map(|part| sphere[2 * m - 1 + part] - factor * scipy[m][part])) < 1e-15
        );
    }
}

#[test]
fn only_the_direction_of_a_point_matters_at_every_level() {
    let harmonics = Harmonics::new(4, 5).unwrap();
    let scales =
        (-1070..1020).step_by(110).map(|power| 2f64.powi(power / 2) * 2f64.powi(power / 2));
    let points = Vec::from_iter(scales.flat_map(|scale| [3.0, -1.0, 2.0, 5.0].map(|x| x * scale)));
    let truth = eval(5, &[3.0, -1.0, 2.0, 5.0]);
    for (name, level) in levels() {
        let mut values = vec![0.0; points.len() / 4 * harmonics.len()];
        harmonics.eval_at_level(level, &points, &mut values).unwrap();
        assert!(
            largest(values.iter().zip(truth.iter().cycle()).map(|(x, y)| x - y)) < 1e-15,
            "{name}"
        );
    }
    assert!(
        largest(eval(5, &[0.0; 4]).iter().zip(eval(5, &[0.0, 0.0, 0.0, 1.0])).map(|(x, y)| x - y))
            < 1e-15
    );
}

#[test]
fn counts_are_right_and_bad_requests_are_errors() {
    let len = |dimension, order| Harmonics::new(dimension, order).map(|harmonics| harmonics.len());
    assert_eq!([len(3, 20), len(4, 999), len(5, 2), len(64, 2)], [41, 1_000_000, 14, 2079].map(Ok));
    for (dimension, order) in [(4, 1000), (64, 5), (64, 20_000)] {
        assert_says(len(dimension, order).unwrap_err(), &["1000000 harmonics"]);
    }
    for (dimension, order) in [(0, 0), (65, 0), (1, 2), (3, usize::MAX)] {
        assert_says(len(dimension, order).unwrap_err(), &["outside the limits"]);
    }
    let (harmonics, mut values) = (Harmonics::new(2, 1).unwrap(), [7.0; 4]);
    assert_says(
        harmonics.eval_into(&[0.0; 3], &mut values).unwrap_err(),
        &["3 coordinates", "D=2"],
    );
    assert_says(harmonics.eval_into(&[0.0; 2], &mut values).unwrap_err(), &["length 2"]);
    assert_says(
        harmonics.eval_into(&[0.0, 1.0, f64::NAN, 0.0], &mut values).unwrap_err(),
        &["index 1", "NaN"],
    );
    assert_eq!(values, [7.0; 4]);
}
