//! Solving with no table, and the types that own what is solved.

use std::f64::consts::{PI, SQRT_2};

use gpsf_generator::{
    OwnedFamily, OwnedRadial, Solver, bandlimit_for_leakage, bandlimit_for_rim_value,
};

use crate::harness::tables::{assert_says, generate, open, solve};

#[test]
fn the_solver_gives_what_a_table_stores() {
    let stored = gpsf::builtin().basis(3, 20.0 * PI).unwrap().family(5).unwrap();
    let solver = Solver::new(3, 20.0 * PI);
    let solved = solver.family(5).unwrap();
    assert_eq!(solved.view().len(), stored.len());
    for (solved, stored) in solved.view().radials().zip(stored.radials()) {
        assert_eq!(solved.coefficients(), stored.coefficients());
        let alone = solver.radial(5, stored.index()).unwrap();
        assert_eq!(alone.view().eigenvalues().gamma(), stored.eigenvalues().gamma());
        assert_eq!(alone.view().eval(0.3), stored.eval(0.3));
    }
}

#[test]
fn a_copy_outlives_its_table_and_crosses_threads() {
    let words = generate("D = 2\nc = 30\nN = 3\nbandlimit_range = '4:6'\ncount = 9");
    let table = open(&words).unwrap();
    let family = table.basis(2, 30.0).unwrap().family(3).unwrap();
    let range = table.range(2, 3, 4).unwrap();
    let mut buffer = vec![0.0; range.buffer_len()];
    let functions = [family.radial(7).unwrap(), range.at(5.5, &mut buffer).unwrap()];

    let describe =
        |phi: gpsf::Radial<'_>| (phi.index(), phi.derivative(1.0), phi.eigenvalues().leakage());
    let expected = functions.map(describe);
    let (copies, whole) = (functions.map(OwnedRadial::from), OwnedFamily::from(family));
    drop(words);
    std::thread::spawn(move || {
        assert_eq!(copies.clone().each_ref().map(|phi| describe(phi.view())), expected);
        assert_eq!(describe(whole.view().radial(7).unwrap()), expected[0]);
    })
    .join()
    .unwrap();
}

#[test]
fn a_bandlimit_is_found_for_any_leakage_or_rim_value() {
    for (dimension, order, index, leakage) in [(1, 0, 0, 1e-80), (1, 0, 0, 0.5), (3, 2, 2, 1e-10)] {
        let c = bandlimit_for_leakage(dimension, order, index, leakage).unwrap();
        let found = solve((dimension, c, order, index)).view().eigenvalues().leakage();
        assert!((found / leakage - 1.0).abs() < 1e-8, "{found:e}");
    }
    // Fuchs's asymptotic leakage, 4 √(πc) exp(−2c), is right to about 1/(2c) of itself.
    let c = bandlimit_for_leakage(1, 0, 0, 1e-80).unwrap();
    assert!((4.0 * (PI * c).sqrt() * (-2.0 * c).exp() / 1e-80 - 1.0).abs() < 1.0 / c);
    // The figure that Ewald codes publish.
    assert!((bandlimit_for_rim_value(1, 0, 0, 1e-4 * SQRT_2).unwrap() - 12.024).abs() < 5e-4);
}

#[test]
fn bad_input_is_an_error_that_names_its_cause() {
    for (dimension, c, order, cause) in [
        (0, 1.0, 0, "D=0 is outside the limits: it must be from 1 to 64"),
        (2, f64::NAN, 0, "c=NaN is outside the limits: it must be from 1e-8 to 10000"),
        (2, 2e4, 0, "c=20000.0"),
        (1, 1.0, 2, "0 (even) or 1 (odd)"),
        (2, 1.0, usize::MAX, "from 0 to 20000"),
    ] {
        assert_says(Solver::new(dimension, c).radial(order, 0).unwrap_err(), &[cause]);
        assert_says(Solver::new(dimension, c).family(order).unwrap_err(), &[cause]);
    }
    assert_says(Solver::new(2, 1.0).radial(0, 20_000).unwrap_err(), &["from 0 to 19999"]);
    assert_says(Solver::new(2, 1.0).family(500).unwrap_err(), &["N=500", "1e-16"]);
    for leakage in [f64::NAN, 0.0, 1.0] {
        assert_says(bandlimit_for_leakage(1, 0, 0, leakage).unwrap_err(), &["above 0 and below 1"]);
    }
    assert_says(bandlimit_for_leakage(65, 0, 0, 0.5).unwrap_err(), &["from 1 to 64"]);
    assert_says(bandlimit_for_rim_value(1, 0, 0, 5.0).unwrap_err(), &["no c inside the limits"]);
}
