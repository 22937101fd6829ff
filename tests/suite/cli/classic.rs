//! The classic index, the tails and second derivatives on the command line.

use crate::harness::shell::Shell;
use crate::harness::tables::{assert_says, largest};

#[test]
fn the_classic_functions_are_orthonormal_and_positive_at_one() {
    let shell = Shell::new();
    let (header, rows) = shell.csv("eval -D 1 -c 10 -j 3,0-2,6 --grid 2001");
    assert_eq!(header, "r,psi_3,psi_0,psi_1,psi_2,psi_6");
    let product = |i: usize, k: usize| {
        let ends = (rows[0][i] * rows[0][k] + rows[2000][i] * rows[2000][k]) / 2.0;
        (rows.iter().map(|row| row[i] * row[k]).sum::<f64>() - ends) / 1000.0
    };
    assert!(
        largest((1..6).map(|i| product(i, i) - 1.0)) < 1e-4
            && largest([product(1, 3), product(2, 5)]) < 1e-4
    );

    let (header, values) = shell.csv("eigenvalues -D 1 -c 10 -j 3,0-2,6");
    assert_eq!(header, "j,N,n,chi,gamma,beta,alpha_abs,nu_abs,leakage,lambda,psi_at_1,rim");
    for (row, at_one) in values.iter().zip(&rows[2000][1..]) {
        assert!(
            row[0] == 2.0 * row[2] + row[1] && *at_one > 0.0 && (row[10] - at_one).abs() < 1e-14
        );
    }
    // SciPy's pro_cv(0, 2, 10).
    assert!(
        (values[3][3] + 45.86895265023473).abs() < 1e-11
            && (values[4][8] + values[4][9] - 1.0).abs() < 1e-15
    );

    for picture in ["functions", "functions --log --derivative", "eigenvalues", "leakage"] {
        shell.ok(&format!("plot {picture} -D 1 -c 10 -j 0-5 -o p.svg"));
        assert!(String::from_utf8(shell.read("p.svg")).unwrap().contains("\nj"), "{picture}");
    }
    assert_says(shell.run("eval -D 2 -c 10 -j 0 -r 0", 2).1, &["D=1"]);
    assert_says(shell.run("eval -D 1 -c 10 -j 0 -N 0 -r 0", 2).1, &["--classic"]);
}

#[test]
fn extend_keeps_the_tail_positive_and_its_exponent() {
    let shell = Shell::new();
    let rows = shell.csv("eval -D 1 -c 100 -N 0 -n 0 -r 0.9,1,1.0000001 --extend").1;
    assert!(rows[0][1] > rows[1][1] && (rows[1][1] / rows[2][1] - 1.0005).abs() < 1e-5);

    let value = shell.ok("eval -D 2 -c 1000 -N 3 -n 0 -r 1 --extend");
    let rim = shell.ok("eigenvalues -D 2 -c 1000 -N 3 -n 0");
    assert!(
        value.contains("e-42") && value.rsplit(',').next() == rim.rsplit(',').next(),
        "{value}"
    );
    assert_says(shell.ok("eval --help"), &["tails"]);
}

#[test]
fn the_second_derivative_is_the_slope_of_the_first_on_both_sides() {
    let shell = Shell::new();
    for select in ["-D 3 -c 10 -N 1 -n 2", "-D 1 -c 3 -j 2 --fourier-side"] {
        let slopes = shell.csv(&format!("eval {select} -r 0.49999,0.50001 --derivative")).1;
        let second = shell.csv(&format!("eval {select} -r 0.5 --second-derivative")).1[0][1];
        assert!(((slopes[1][1] - slopes[0][1]) / 2e-5 / second - 1.0).abs() < 1e-7, "{select}");
    }
    shell.run("eval -D 1 -c 3 -j 2 -r 0.5 --second-derivative --derivative", 2);
}
