//! The zeros of a function.

use gpsf_runtime::internal::{RadialQuantity, reference};

use crate::harness::tables::solve;

#[test]
fn with_no_bandlimit_they_are_those_of_legendre() {
    let roots = solve((1, 1e-8, 1, 2)).view().roots();
    let truth = [-2.0, 2.0].map(|sign| (5.0 + sign * (10f64 / 7.0).sqrt()).sqrt() / 3.0);
    assert!(roots.len() == 2 && (0..2).all(|at| (roots[at] / truth[at] - 1.0).abs() < 5e-16));
}

#[test]
fn each_is_within_a_few_units_of_a_zero_of_the_series() {
    for case in [
        (1, 10.0, 0, 0),
        (1, 100.0, 1, 7),
        (3, 1000.0, 0, 310),
        (2, 300.0, 250, 9),
        (64, 1.0, 0, 200),
        (2, 1e4, 3, 5000),
    ] {
        let solved = solve(case);
        let (phi, roots) = (solved.view(), solved.view().roots());
        assert!(roots.len() == case.3 && roots.is_sorted_by(|x, y| x < y), "{case:?}");
        for &r in roots.iter().step_by(1 + case.3 / 30).chain(roots.last()) {
            let step = reference(&phi, RadialQuantity::VALUE, r) / phi.derivative(r);
            assert!(step.abs() <= 4.0 * f64::EPSILON * r, "{case:?} at {r}: {step:e}");
        }
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_command_lists_them_by_either_index() {
    let shell = crate::harness::shell::Shell::new();
    let (header, rows) = shell.csv("roots -D 1 -c 1e-8 -j 0,3");
    assert!(
        header == "j,x" && rows.len() == 3 && rows[1] == [3.0, 0.0] && rows[0][1] == -rows[2][1]
    );
    assert!((rows[2][1] - 0.6f64.sqrt()).abs() < 3e-16);
    let (header, rows) = shell.csv("roots -D 3 -c 10 -N 1 -n 0-2");
    assert!(header == "n,r" && rows.iter().map(|row| row[0]).eq([1.0, 2.0, 2.0]));
}
