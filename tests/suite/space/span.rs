//! Which functions a span has, from each source, and that they are orthonormal.

use gpsf::{Lookup, Solver, Span};
use gpsf_generator::internal::projection_rule;
use gpsf_runtime::internal::AdjointExt;

use crate::harness::levels::levels;
use crate::harness::radii::bits;
use crate::harness::tables::{assert_says, budget, generate, largest, open};
use crate::space::field::points;

#[test]
fn every_source_gives_the_same_span() {
    let solved = Solver::new(3, 10.0).span(1e-5).unwrap();
    let others = [
        gpsf::builtin().basis(3, 10.0).unwrap().span(1e-5).unwrap(),
        Lookup::new(3, 10.0).span(1e-5).unwrap(),
        Lookup::new(3, 10.0).table(gpsf::builtin()).span(1e-5).unwrap(),
    ];
    let value =
        |span: &Span| span.field(&Vec::from_iter(span.abs_nu())).unwrap().eval(&[0.1, 0.2, 0.9]);
    assert!(solved.indices().is_sorted_by(|x, y| x < y) && solved.abs_nu().all(|nu| nu >= 1e-5));
    for other in others {
        assert!(other.indices().eq(solved.indices()) && value(&other) == value(&solved));
    }
    // The trace of the operator is c^D V² / (2π)^D.
    let trace: f64 = Lookup::new(2, 10.0).span(1e-30).unwrap().abs_nu().map(|nu| nu * nu).sum();
    assert!((trace - 25.0).abs() < 1e-13, "{trace}");
}

#[test]
fn a_table_that_may_lack_a_function_is_refused() {
    let refusal = |grid: &str, min_nu| {
        open(&generate(grid)).unwrap().basis(2, 5.0).unwrap().span(min_nu).map(|span| span.len())
    };
    assert_says(refusal("D = 2\nc = 5\nmin_nu = 1e-3", 1e-4).unwrap_err(), &["N=0", "1e-4"]);
    assert_says(refusal("D = 2\nc = 5\nN = [0, 1]", 1e-4).unwrap_err(), &["n=0 at N=2"]);
    assert_says(refusal("D = 2\nc = 5\nN = [0, 2]", 1e-4).unwrap_err(), &["n=0 at N=1"]);
    assert_eq!(
        refusal("D = 2\nc = 5\nmin_nu = 1e-3", 1e-3),
        Ok(Solver::new(2, 5.0).span(1e-3).unwrap().len())
    );
    assert_says(refusal("D = 2\nc = 5", f64::NAN).unwrap_err(), &["min_nu=NaN"]);
    assert_says(
        Lookup::new(2, 12.5).table(gpsf::builtin()).span(1e-4).unwrap_err(),
        &["n=1 at N=0"],
    );
    assert_says(Solver::new(3, 0.01).span(0.5).unwrap_err(), &["no function reaches"]);
    assert_says(Solver::new(10, 100.0).span(0.5).unwrap_err(), &["too many functions"]);
}

#[test]
fn projecting_a_field_gives_back_its_coefficients() {
    let mut random = fastrand::Rng::with_seed(1);
    for (dimension, c, weight) in
        [(1, 200.0, 0.0), (1, 20.0, 30.0), (2, 15.0, 0.0), (2, 8.0, 2.5), (3, 3.0, 1.0)]
    {
        let span = Solver::new(dimension, c).weight(weight).span(1e-12).unwrap();
        let coefficients = Vec::from_iter((0..span.len()).map(|_| random.f64() - 0.5));
        let [nodes, weights, _] = projection_rule(&span, c).unwrap();
        let (mut values, mut found) = (weights.clone(), coefficients.clone());
        span.field(&coefficients).unwrap().eval_into(&nodes, &mut values).unwrap();
        values.iter_mut().zip(&weights).for_each(|(value, weight)| *value *= weight);
        span.adjoint_into(&nodes, &values, &mut found).unwrap();
        let error =
            found.iter().zip(&coefficients).map(|(x, y)| (x - y).powi(2)).sum::<f64>().sqrt();
        let norm = coefficients.iter().map(|v| v * v).sum::<f64>().sqrt();
        assert!(
            error <= 100.0 * budget((dimension, c, 0, 0)) * norm,
            "D={dimension}, c={c}, μ={weight}: {error:e}"
        );
    }
}

#[test]
fn the_adjoint_is_the_transpose_of_the_matrix_whose_rows_have_the_same_bits_alone() {
    let mut random = fastrand::Rng::with_seed(2);
    // Several windows of terms and of harmonics, a weight whose rim the sum does not serve, and a dimension with no moments.
    for (dimension, c, weight, min_nu) in [
        (1, 300.0, 0.0, 1e-8),
        (2, 1e-8, 0.0, 1e-40),
        (2, 70.0, 0.0, 1e-2),
        (2, 20.0, 12.0, 1e-2),
        (3, 19.0, 0.0, 0.1),
        (3, 6.0, 30.0, 1e-4),
        (4, 4.0, 0.0, 1e-2),
    ] {
        let span = Solver::new(dimension, c).weight(weight).span(min_nu).unwrap();
        let radii =
            Vec::from_iter([0.0, 1e-200, 1.0].into_iter().chain((0..30).map(|_| random.f64())));
        let (points, len) = (points(dimension, &radii), span.len());
        let values = Vec::from_iter(points.chunks(dimension).map(|_| random.f64() - 0.5));
        let (mut matrix, mut found) = (vec![f64::NAN; values.len() * len], vec![f64::NAN; len]);
        span.matrix_into(&points, &mut matrix).unwrap();
        for (point, row) in points.chunks(dimension).zip(matrix.chunks(len)).step_by(3) {
            span.matrix_into(point, &mut found).unwrap();
            assert_eq!(bits(&found), bits(row), "D={dimension}, c={c}, {point:?}");
        }

        let column = |at: usize| matrix[at..].iter().step_by(len).copied();
        let norm = values.iter().map(|y| y * y).sum::<f64>().sqrt();
        for (name, level) in levels() {
            span.adjoint_at_level(level, &points, &values, &mut found).unwrap();
            for (at, [order, index, _]) in span.indices().enumerate() {
                let truth: f64 = column(at).zip(&values).map(|(entry, y)| entry * y).sum();
                let allowed =
                    10.0 * budget((dimension, c, order, index)) * largest(column(at)) * norm;
                assert!((found[at] - truth).abs() <= allowed, "D={dimension}, c={c}, {name}, {at}");
            }
        }
    }
}
