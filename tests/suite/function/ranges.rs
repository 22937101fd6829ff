//! Functions over a range of bandlimits, against the oracle and against fresh solves.

use gpsf::{Radial, RadialRange};
use gpsf_generator::internal::verify_range;
use gpsf_generator::{Generator, Grid};
use gpsf_runtime::internal::TableExt;
use serde::Deserialize;

use crate::harness::oracle::load;
use crate::harness::tables::{Case, assert_says, budget, generate, largest, open, solve};

#[derive(Deserialize)]
struct Fixture {
    case: Case,
    gamma: f64,
    leakage: f64,
    points: Vec<[f64; 2]>,
}

fn fixtures() -> Vec<Fixture> {
    load(include_str!("../../fixtures/ranges.jsonl"), "GPSF_RANGE_FIXTURES")
}

#[test]
fn interpolated_functions_match_the_oracle() {
    let mut worst = [0f64; 4];
    for cases in
        fixtures().chunk_by(|x, y| (x.case.0, x.case.2, x.case.3) == (y.case.0, y.case.2, y.case.3))
    {
        let (dimension, _, order, index) = cases[0].case;
        let words = generate(&format!(
            "D = {dimension}\nbandlimit_range = '1:60'\nN = {order}\ncount = {}",
            index + 1
        ));
        let table = if order + index == 0 { gpsf::builtin() } else { open(&words).unwrap() };
        let range = table.range(dimension, order, index).unwrap();
        let panels = table.range_family(dimension, order, 0.0).unwrap().block.panels;
        let (mut buffer, mut on_edges) = (vec![f64::NAN; range.buffer_len()], 0);
        for Fixture { case, gamma, leakage, points } in cases {
            on_edges += panels
                .iter()
                .filter(|panel| panel.index as usize == index && panel.low == case.1)
                .count();
            let phi = range.at(case.1, &mut buffer).unwrap();
            assert_eq!((phi.dimension(), phi.bandlimit(), phi.order(), phi.index()), *case);
            let mut errors = [
                largest(points.iter().map(|[r, y]| phi.eval(*r) - y))
                    / largest(points.iter().map(|[_, y]| *y)),
                phi.eigenvalues().gamma() / gamma - 1.0,
                phi.eigenvalues().leakage() / leakage - 1.0,
                0.0,
            ];
            if *leakage < 1.0 {
                let found = range.bandlimit_for_leakage(*leakage).unwrap();
                let solved = solve((dimension, found, order, index));
                errors[3] = solved.view().eigenvalues().leakage() / leakage - 1.0;
            }
            for ((worst, error), bound) in
                worst.iter_mut().zip(errors).zip([1e-13, 1e-13, 1e-9, 1e-8])
            {
                assert!(error.abs() <= bound, "{case:?}: {errors:?}");
                *worst = worst.max(error.abs());
            }
        }
        assert!(on_edges >= 4, "the fixtures miss the edges of the panels");
    }
    println!(
        "ranges: Φ, γ, leakage, and leakage at the c found: {:?}",
        worst.map(|x| format!("{x:.1e}"))
    );
}

/// The errors in `Φ` and `Φ′` at a bandlimit, as shares of the promise for a solved function.
fn shares(range: &RadialRange<'_>, case: Case) -> [f64; 2] {
    let mut buffer = vec![0.0; range.buffer_len()];
    let (phi, solved) = (range.at(case.1, &mut buffer).unwrap(), solve(case));
    let truth = solved.view();
    assert!(phi.eigenvalues().nu_abs() <= 1.0);
    [false, true].map(|derivative| {
        let quantity = gpsf_runtime::internal::RadialQuantity {
            weighted: false,
            derivatives: u8::from(derivative),
        };
        let radii = (0..=12).map(|at| (f64::from(at) / 12.0).powi(2));
        let truths = Vec::from_iter(
            radii.clone().map(|r| gpsf_runtime::internal::reference(&truth, quantity, r)),
        );
        let ours = radii.map(|r| if derivative { phi.derivative(r) } else { phi.eval(r) });
        largest(ours.zip(&truths).map(|(x, y)| x - y))
            / largest(truths.clone())
            / budget(case)
            / if derivative { 10.0 } else { 1.0 }
    })
}

/// The command line relies on this when no table is named.
#[test]
fn the_built_in_ranges_keep_the_promise_for_solved_values() {
    let (mut random, mut worst) = (fastrand::Rng::with_seed(1), [0f64; 2]);
    for dimension in 1..=3 {
        let range = gpsf::builtin().range(dimension, 0, 0).unwrap();
        assert_eq!(range.bandlimits(), 1.0..=60.0);
        for _ in 0..300 {
            let found = shares(&range, (dimension, 60f64.powf(random.f64()), 0, 0));
            assert!(largest(found) <= 1.0, "{found:?}");
            worst = [0, 1].map(|at| worst[at].max(found[at]));
        }
    }
    println!("built-in ranges: {worst:.2?} of the promise");
}

#[test]
fn far_corners_match_fresh_solves() {
    for (dimension, order, range) in [
        (64, 1, "0.5:40"),
        (1, 0, "1e-8:1e-6"),
        (3, 300, "250:330"),
        (2, 0, "9000:10000"),
        (2, 0, "5:5.0000001"),
    ] {
        let words = generate(&format!(
            "D = {dimension}\nbandlimit_range = '{range}'\nN = {order}\ncount = 2"
        ));
        verify_range(open(&words).unwrap().range_family(dimension, order, 0.0).unwrap()).unwrap();
    }
}

#[test]
fn every_evaluator_works_on_an_interpolated_function() {
    let range = gpsf::builtin().range(3, 0, 0).unwrap();
    let mut buffer = [0.0; 128];
    let (phi, solved) = (range.at(28.2243, &mut buffer).unwrap(), solve((3, 28.2243, 0, 0)));
    let sample = |phi: Radial<'_>| {
        let mut psi = [0.0];
        phi.ball_into(&[0.1, 0.0, 0.2], &mut psi).unwrap();
        [
            phi.piecewise(1e-13).unwrap().eval(0.2),
            phi.weighted_derivative(0.3),
            phi.extended().eval(1.5),
            psi[0],
        ]
    };
    let (ours, truths) = (sample(phi), sample(solved.view()));
    assert!(largest(ours.iter().zip(truths).map(|(x, y)| x / y - 1.0)) < 1e-12);
}

#[test]
fn bad_requests_of_a_range_are_errors() {
    let table = gpsf::builtin();
    let (range, mut buffer) = (table.range(1, 0, 0).unwrap(), [0.0; 128]);
    for bandlimit in [1f64.next_down(), 60f64.next_up(), f64::NAN] {
        assert_says(range.at(bandlimit, &mut buffer).unwrap_err(), &["outside", "1:60"]);
    }
    assert_says(
        range.at(2.0, &mut buffer[..range.buffer_len() - 1]).unwrap_err(),
        &["buffer", &range.buffer_len().to_string()],
    );
    for leakage in [0.0, 1.0, -0.5, f64::NAN] {
        assert_says(range.bandlimit_for_leakage(leakage).unwrap_err(), &["above 0 and below 1"]);
    }
    for leakage in [0.9, 1e-60] {
        assert_says(
            range.bandlimit_for_leakage(leakage).unwrap_err(),
            &["beyond the table", "4.274e-1"],
        );
    }
    assert_says(table.range(1, 1, 0).unwrap_err(), &["D=1, N=1", "N = 0 to 0"]);
    assert_says(table.range(1, 0, usize::MAX).unwrap_err(), &["n = 0 to 0"]);
    assert_says(table.range(4, 0, 0).unwrap_err(), &["no range", "D=4"]);

    for (low, high, part) in [
        (9.0, 2.0, "reversed"),
        (2.0, 2.0, "empty"),
        (1.0, 1f64.next_up(), "empty"),
        (0.0, 2.0, "limits"),
        (1.0, f64::NAN, "limits"),
    ] {
        assert_says(Grid::over_range([1], low..=high).unwrap_err(), &[part]);
    }
    let vast = Grid::over_range([3], 1.0..=2000.0).unwrap();
    assert_says(Generator::new(&vast).write("never").unwrap_err(), &["size limit"]);
}

#[test]
fn spellings_of_a_range_in_a_grid_file_agree() {
    let grid = Grid::over_range([2], 1.0..=60.0).unwrap().with_count(3).unwrap();
    for text in [
        "D = 2\nbandlimit_range = '1:60'\ncount = 3",
        "D = 2\nbandlimit-range = [1, 60.0]\ncount = 3",
        "[range]\nD = 2\nbandlimit_range = '1:60'\ncount = 3",
    ] {
        assert_eq!(Grid::from_toml(text).unwrap(), grid);
    }
    let both = Grid::from_toml("D = 2\nc = 5\nbandlimit_range = '1:60'\ncount = 3").unwrap();
    assert_eq!(
        Grid::from_toml(
            "D = 2\nc = 5\ncount = 3\n[range]\nD = 2\nbandlimit_range = '1:60'\ncount = 3"
        )
        .unwrap(),
        both
    );
    assert_says(
        Grid::from_toml("D = 2\nbandlimit_range = '6:1'").unwrap_err(),
        &["line 2", "reversed"],
    );
    assert_says(
        Grid::from_toml("D = 2\nc = 1\n[range]\nD = 2\nc = 4").unwrap_err(),
        &["line 3", "bandlimit_range"],
    );
}
