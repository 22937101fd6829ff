//! Fields of many functions, against a plane wave and against the functions one by one.

use std::f64::consts::PI;

use gpsf::{Field, Harmonics, Radial};
use gpsf_generator::Solver;
use gpsf_runtime::internal::{FieldExt, PointQuantity, SpanExt, radius_of};

use crate::harness::levels::levels;
use crate::harness::tables::{assert_says, budget, largest};
use crate::space::harmonics::{directions, dot};

/// Awkward directions at each of `radii`.
pub fn points(dimension: usize, radii: &[f64]) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(5);
    let at = |&r: &f64| {
        let scaled = |point: Vec<f64>| {
            Vec::from_iter(point.iter().map(|x| x / radius_of(&point).max(1e-300) * r))
        };
        Vec::from_iter(directions(dimension, &mut random).into_iter().flat_map(scaled))
    };
    radii.iter().flat_map(at).collect()
}

fn values_and_gradients(field: &Field, points: &[f64]) -> [Vec<f64>; 2] {
    let (mut values, mut gradients) =
        (vec![f64::NAN; points.len() / field.span().dimension()], vec![f64::NAN; points.len()]);
    field.eval_into(points, &mut values).unwrap();
    field.gradient_into(points, &mut gradients).unwrap();
    [values, gradients]
}

fn distance(x: &[f64], y: &[f64]) -> f64 {
    largest(x.iter().zip(y).map(|(x, y)| (x - y).abs()))
}

/// What `docs/accuracy.md` allows for the value and for the gradient of a field, at each of `radii`.
fn promised(field: &Field, radii: &[f64]) -> Vec<[f64; 2]> {
    let span = field.span();
    let (dimension, c, mu) = (span.dimension(), span.bandlimit(), span.weight());
    let w = |r: f64| ((1.0 - r) * (1.0 + r)).max(0.0).powf(mu / 2.0);
    let dense = Vec::from_iter((0..=64).map(|at| (f64::from(at) * PI / 128.0).sin()));
    let (mut allowed, mut samples) = (vec![[0.0; 2]; radii.len()], dense.clone());
    for order in span.orders() {
        // The root sum of squares of the harmonics, which bounds each, and is the same in every direction.
        let mut harmonics = vec![0.0; order.harmonics];
        Harmonics::new(dimension, order.order)
            .unwrap()
            .eval_into(&vec![1.0; dimension], &mut harmonics)
            .unwrap();
        let (size, of_harmonic) =
            (dot(&harmonics, &harmonics).sqrt(), 1e-15 * (order.order + dimension) as f64);
        let turning = ((order.order * (order.order + dimension).saturating_sub(2)) as f64).sqrt();
        for (phi, v) in
            order.solved.radials().zip(field.coefficients()[order.start..].chunks(order.harmonics))
        {
            let e = budget((dimension, c, order.order, phi.index())) + 2e-17 * mu;
            let (total, nu) =
                (size * v.iter().map(|v| v.abs()).sum::<f64>(), phi.eigenvalues().nu_abs());
            let kinds = [
                (3.0, 1.0, 1.0),
                (100.0, turning, 1.0 + c + (order.order + 2 * phi.index()) as f64),
            ];
            for (which, (times, turning, rate)) in kinds.into_iter().enumerate() {
                [Radial::eval_into, Radial::derivative_into][which](&phi, &dense, &mut samples)
                    .unwrap();
                let top = largest(samples.iter().map(|y| y.abs()));
                let weighted_top =
                    largest(samples.iter().zip(&dense).map(|(y, &r)| y.abs() * w(r)));
                for (allowed, &r) in allowed.iter_mut().zip(radii) {
                    let (times, height) = match r <= 1.0 {
                        true => (times, (weighted_top / w(r)).min(10.0 * top)),
                        false => (5.0, rate / nu),
                    };
                    allowed[which] += total * height * (times * e + turning * of_harmonic);
                }
            }
        }
    }
    allowed
}

/// Holds the values or the gradients at the points of each radius in turn to their promise.
#[track_caller]
fn assert_keeps(
    promise: &[[f64; 2]],
    wanted: PointQuantity,
    ours: &[f64],
    truth: &[f64],
    case: &str,
) {
    let each = ours.len() / promise.len();
    for (at, (ours, truth)) in ours.chunks(each).zip(truth.chunks(each)).enumerate() {
        let share = distance(ours, truth) / promise[at][wanted as usize];
        assert!(share <= 1.0, "{case}, {wanted:?}, radius {at}: {share:e} times the bound");
    }
}

/// `exp(i c k·x) = Σ α ψ(k) ψ(x)`, so the sum of the real and the imaginary part of each `α ψ(k)` gives `cos + sin`.
#[test]
fn a_plane_wave_comes_back_at_every_level() {
    // The larger ones have several windows of Bessel functions, or are beyond the plain sum.
    for (dimension, c, weight) in [
        (1, 30.0, 0.0),
        (1, 900.0, 0.0),
        (2, 1e-3, 0.0),
        (2, 25.0, 1.5),
        (2, 170.0, 0.0),
        (3, 12.0, 0.0),
        (5, 1.5, 0.0),
    ] {
        let span = Solver::new(dimension, c).weight(weight).span(1e-17 * c.min(1.0)).unwrap();
        let k = Vec::from_iter((1..=dimension).map(|axis| 0.9 * (-0.6f64).powi(axis as i32)));
        let mut coefficients = vec![0.0; span.len()];
        span.matrix_into(&k, &mut coefficients).unwrap();
        for ((v, [order, index, _]), nu) in
            coefficients.iter_mut().zip(span.indices()).zip(span.abs_nu())
        {
            let sign = if (order / 2 + index) % 2 == 0 { 1.0 } else { -1.0 };
            *v *= sign * nu * (2.0 * PI / c).powf(dimension as f64 / 2.0);
        }
        let field = span.field(&coefficients).unwrap().extended().unwrap();

        // The wave goes on for as far as the functions that were left out stay small.
        let radii = [0.0, 1e-200, 0.3, 0.7, 0.71, 0.999, 1.0, 1.0 + 1e-9, 1.0 + 0.1 / c.max(10.0)];
        let (points, promise) = (points(dimension, &radii), promised(&field, &radii));
        let phases = Vec::from_iter(points.chunks(dimension).map(|x| c * dot(x, &k)));
        let waves = Vec::from_iter(phases.iter().map(|phase| phase.cos() + phase.sin()));
        let slopes = Vec::from_iter(
            phases
                .iter()
                .flat_map(|phase| k.iter().map(move |k| c * k * (phase.cos() - phase.sin()))),
        );
        // The promise adds up the worst error of every function. For this field, far less is true too.
        let allowed = 100.0 * budget((dimension, c, 0, 0));
        for (name, level) in levels() {
            for (wanted, truth, allowed) in [
                (PointQuantity::Value, &waves, allowed),
                (PointQuantity::Gradient, &slopes, 10.0 * (1.0 + c) * allowed),
            ] {
                let mut ours = vec![f64::NAN; truth.len()];
                field.fill(level, wanted, &points, &mut ours).unwrap();
                let (error, case) =
                    (distance(&ours, truth), format!("D={dimension}, c={c}, {name}"));
                assert_keeps(&promise, wanted, &ours, truth, &case);
                let axes = wanted.len(dimension);
                for (point, expected) in points.chunks(dimension).zip(ours.chunks(axes)).step_by(5)
                {
                    let mut alone = vec![f64::NAN; axes];
                    field.fill(level, wanted, point, &mut alone).unwrap();
                    assert_eq!(alone, expected, "{case}, {wanted:?}");
                }
                assert!(error <= allowed, "{case}, {wanted:?}: {error:e} against {allowed:e}");
            }
        }
    }
}

#[test]
fn a_field_is_the_sum_of_its_functions_and_a_point_has_the_same_bits_alone() {
    let mut random = fastrand::Rng::with_seed(7);
    for (dimension, c, weight, min_nu) in [
        (1, 10.0, 0.0, 1e-3),
        (2, 20.0, 0.0, 1e-3),
        (2, 20.0, 12.0, 1e-2),
        (3, 8.0, 0.5, 1e-2),
        (4, 4.0, 0.0, 1e-2),
        (1, 100.0, 50.0, 1e-8),
        (1, 10.0, 200.0, 1e-8),
        (2, 1e-8, 0.0, 1e-40),
        (3, 6.0, 30.0, 1e-4),
        (12, 1.0, 1.0, 1e-8),
    ] {
        let solver = Solver::new(dimension, c).weight(weight);
        let span = solver.span(min_nu).unwrap();
        let coefficients = Vec::from_iter(span.abs_nu().map(|nu| nu * (random.f64() - 0.5)));
        let field = span.field(&coefficients).unwrap().extended().unwrap();
        let radii = [0.0, 0.4, 0.9, 0.99, 1.0, 1.0 + 2e-15, 1.01, 2.0, 7.0, 1e6];
        let (points, promise) = (points(dimension, &radii), promised(&field, &radii));
        let ours = values_and_gradients(&field, &points);

        let (mut truth, mut size) = (ours.each_ref().map(|ours| vec![0.0; ours.len()]), [0.0; 2]);
        for (first, [order, index, _]) in span.indices().enumerate().filter(|(_, [.., m])| *m == 0)
        {
            let (phi, len) = (
                solver.radial(order, index).unwrap(),
                Harmonics::new(dimension, order).unwrap().len(),
            );
            let [mut psi, mut gradients] = ours.each_ref().map(|ours| vec![0.0; ours.len() * len]);
            phi.view().extended().ball_into(&points, &mut psi).unwrap();
            phi.view().extended().ball_gradient_into(&points, &mut gradients).unwrap();
            for (which, (terms, axes)) in [(psi, 1), (gradients, dimension)].into_iter().enumerate()
            {
                for (at, term) in terms.iter().enumerate() {
                    truth[which][at / axes / len * axes + at % axes] +=
                        coefficients[first + at / axes % len] * term;
                }
                size[which] += largest(terms.iter().map(|term| term.abs()))
                    * largest(coefficients[first..][..len].iter().map(|v| v.abs()));
            }
        }
        let case = format!("D={dimension}, c={c}, μ={weight}");
        for (which, wanted) in
            [PointQuantity::Value, PointQuantity::Gradient].into_iter().enumerate()
        {
            assert_keeps(&promise, wanted, &ours[which], &truth[which], &case);
            let error = distance(&ours[which], &truth[which]) / size[which];
            assert!(error <= 10.0 * budget((dimension, c, 0, 0)), "{case}, {wanted:?}: {error:e}");
        }
        for (at, point) in points.chunks(dimension).enumerate().step_by(3) {
            assert_eq!(field.eval(point), ours[0][at]);
            assert_eq!(
                values_and_gradients(&field, point)[1],
                ours[1][at * dimension..][..dimension]
            );
        }
    }
}

#[test]
fn coefficients_of_any_size_scale_the_field_exactly() {
    let (span, point) = (Solver::new(2, 30.0).span(1e-3).unwrap(), [0.3, -0.5]);
    let at = |size: f64| span.field(&vec![size; span.len()]).unwrap().eval(&point);
    for size in [0.0, 2f64.powi(-1000), 2f64.powi(1000)] {
        assert_eq!(at(size), size * at(1.0));
    }
    let huge = span.field(&vec![f64::MAX; span.len()]).unwrap();
    assert_says(huge.eval_into(&[0.0; 2], &mut [0.0]).unwrap_err(), &["too large"]);
}

#[test]
fn bad_input_is_named_and_nothing_is_written() {
    let span = Solver::new(2, 3.0).span(0.1).unwrap();
    let (mut coefficients, mut output) = (vec![1.0; span.len()], [7.0; 2]);
    let field = span.field(&coefficients).unwrap();
    assert_says(
        field.eval_into(&[0.0, 0.0, 0.8, 0.8], &mut output).unwrap_err(),
        &["index 1", "at most 1.0"],
    );
    assert_says(
        field.gradient_into(&[f64::NAN, 0.0], &mut output).unwrap_err(),
        &["index 0", "NaN"],
    );
    assert_says(field.eval_into(&[0.0; 3], &mut output).unwrap_err(), &["3 coordinates", "D=2"]);
    assert_says(field.eval_into(&[0.0; 2], &mut output).unwrap_err(), &["length 2"]);
    assert_says(
        field
            .clone()
            .extended()
            .unwrap()
            .eval_into(&[0.0, 0.0, 2e12, 0.0], &mut output)
            .unwrap_err(),
        &["index 1"],
    );
    assert_eq!(output, [7.0; 2]);
    assert!(
        field.eval(&[0.0; 4]).is_nan()
            && field.eval(&[]).is_nan()
            && field.eval(&[1.0, 1.0]).is_nan()
    );

    assert_says(
        span.adjoint_into(&[0.0; 4], &[1.0], &mut coefficients).unwrap_err(),
        &["1 values", "must be 2"],
    );
    assert_says(span.field(&[1.0]).unwrap_err(), &["1 coefficients"]);
    coefficients[2] = f64::INFINITY;
    assert_says(span.field(&coefficients).unwrap_err(), &["index 2", "inf"]);
}
