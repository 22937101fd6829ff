//! Many functions at the same radii.

use std::f64::consts::PI;

use gpsf::{Error, Family};
use gpsf_generator::Solver;
use gpsf_generator::internal::SolverExt;
use gpsf_numeric::best_level;
use gpsf_runtime::internal::{FamilyExt, RadialExt, RadialQuantity};

use crate::harness::levels::levels;
use crate::harness::radii::{bits, random_radii, with_ends};
use crate::harness::tables::{assert_says, budget, largest};

const QUANTITIES: [RadialQuantity; 4] = [
    RadialQuantity::VALUE,
    RadialQuantity::WEIGHTED,
    RadialQuantity::DERIVATIVE,
    RadialQuantity::WEIGHTED_DERIVATIVE,
];

fn built_in(dimension: usize, bandlimit: f64, order: usize) -> Family<'static> {
    gpsf::builtin().basis(dimension, bandlimit).unwrap().family(order).unwrap()
}

#[test]
fn rows_agree_with_single_functions_at_every_simd_level() {
    let radii = with_ends(random_radii(200));
    for (dimension, bandlimit, order, indices) in [
        (3, 20.0 * PI, 0, Vec::from_iter(0..40)),
        (1, 1e-8, 1, Vec::from_iter(0..7)),
        (4, 30.0, 7, Vec::from_iter(0..13)),
        // Bands that start and end on either side of each chunk's edge.
        (2, 3.0, 1, (235..275).chain(500..530).collect()),
        // Bands far apart in one tile, and bands that span several chunks.
        (64, 20.0, 1, vec![700, 0, 300, 1, 255, 256, 900]),
        (3, 1200.0, 2, vec![0, 100, 200, 380, 390]),
        // Polynomials that leave the range of f64.
        (2, 10.0, 1500, vec![0, 1, 200, 330, 600]),
    ] {
        let solved = Solver::new(dimension, bandlimit).functions(order, &indices).unwrap();
        let (mut rows, mut single) = (vec![f64::NAN; indices.len() * radii.len()], radii.clone());
        for (quantity, (name, level)) in
            QUANTITIES.into_iter().flat_map(|q| levels().into_iter().map(move |l| (q, l)))
        {
            solved
                .family()
                .rows_at_level(level, quantity, 0..indices.len(), &radii, &mut rows)
                .unwrap();
            for (phi, row) in solved.radials().zip(rows.chunks(radii.len())) {
                phi.eval_at_level(best_level(), quantity, &radii, &mut single).unwrap();
                let case = (dimension, bandlimit, order, phi.index());
                let limit = budget(case) * if quantity.derivatives > 0 { 10.0 } else { 1.0 };
                let error = largest(row.iter().zip(&single).map(|(x, y)| x - y));
                assert!(error <= limit * largest(single.clone()), "{case:?} {quantity:?} {name}");
            }
            // A few radii have code of their own, which must give the same bits.
            for few in [0..1, 17..18, 0..3, 40..48, 100..111] {
                let mut own = vec![f64::NAN; indices.len() * few.len()];
                solved
                    .family()
                    .rows_at_level(level, quantity, 0..indices.len(), &radii[few.clone()], &mut own)
                    .unwrap();
                let expected = Vec::from_iter(
                    rows.chunks(radii.len()).flat_map(|row| &row[few.clone()]).copied(),
                );
                assert_eq!(
                    bits(&own),
                    bits(&expected),
                    "D={dimension} {quantity:?} {name} {few:?}"
                );
            }
        }
    }
}

#[test]
fn each_method_gives_its_quantity() {
    let (family, mut row) = (built_in(2, 10.0, 0), [0.0; 2]);
    let phi = family.radial(3).unwrap();
    family.eval_into(3..4, &[0.0, 0.4], &mut row).unwrap();
    assert!((row[1] - phi.eval(0.4)).abs() < 1e-13);
    family.weighted_into(3..=3, &[0.0, 0.4], &mut row).unwrap();
    assert!((row[1] - phi.weighted(0.4)).abs() < 1e-13);
    family.derivative_into(3..4, &[0.0, 0.4], &mut row).unwrap();
    assert!((row[1] - phi.derivative(0.4)).abs() < 1e-12);
    family.weighted_derivative_into(3..4, &[0.0, 0.4], &mut row).unwrap();
    assert!((row[1] - phi.weighted_derivative(0.4)).abs() < 1e-12);
    assert_eq!(row[0], f64::INFINITY);
}

#[test]
fn bits_do_not_depend_on_the_other_points_or_functions() {
    let solved = Solver::new(3, 9.0).functions(5, &Vec::from_iter(248..262)).unwrap();
    let pool = random_radii(100);
    for (name, level) in levels() {
        let eval = |indices: std::ops::Range<usize>, radii: &[f64]| {
            let mut rows = vec![f64::NAN; indices.len() * radii.len()];
            solved
                .family()
                .rows_at_level(level, RadialQuantity::VALUE, indices, radii, &mut rows)
                .unwrap();
            bits(&rows)
        };
        let alone = Vec::from_iter(
            (0..14).map(|n| Vec::from_iter(pool.iter().map(|&r| eval(n..n + 1, &[r])[0]))),
        );
        let shapes = (0..=100).map(|len| (1..8, len)).chain((0..=14).map(|start| (start..14, 37)));
        for (indices, len) in shapes {
            let expected = alone[indices.clone()].iter().flat_map(|row| &row[..len]);
            assert!(
                eval(indices.clone(), &pool[..len]).iter().eq(expected),
                "{name} {indices:?} {len}"
            );
        }
    }
}

#[test]
fn radii_just_past_the_rim_count_as_the_rim() {
    let (family, mut rows) = (built_in(3, 10.0, 3), [0.0; 6]);
    let past = 1.0 + 4.0 * f64::EPSILON;
    family.eval_into(..2, &[1.0, past, -past], &mut rows).unwrap();
    assert!(rows.chunks(3).all(|row| row[0] != 0.0 && row[1] == row[0] && row[2] == -row[0]));
}

#[test]
fn bad_input_is_an_error_and_empty_input_is_not() {
    let (family, mut rows) = (built_in(3, 1.0, 0), [7.0; 6]);
    let len = family.len();
    let holds = format!("n = 0 to {}", len - 1);
    for indices in [len - 1..len + 1, len + 1..len + 1, 0..usize::MAX] {
        let error = family.eval_into(indices, &[0.5; 3], &mut rows).unwrap_err();
        assert_says(error, &["past the end", &holds]);
    }
    assert!(family.eval_into(0..=usize::MAX, &[], &mut []).is_err());
    assert_says(family.eval_into(len..2, &[0.5; 3], &mut rows).unwrap_err(), &["backwards"]);
    let error = family.eval_into(0..3, &[0.5; 3], &mut rows).unwrap_err();
    assert!(matches!(error, Error::LengthMismatch { expected: 9, found: 6, .. }));
    for bad in [f64::NAN, 1.01] {
        let error = family.derivative_into(0..2, &[0.5, bad, 2.0], &mut rows).unwrap_err();
        assert!(matches!(error, Error::BadRadius { index: 1, .. }));
    }
    assert_eq!(rows, [7.0; 6]);
    assert_eq!(family.derivative_into(.., &[], &mut []), Ok(()));
    assert_eq!(family.derivative_into(len..len, &[0.5], &mut []), Ok(()));
}
