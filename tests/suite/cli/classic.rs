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
fn the_classic_functions_have_the_tails_of_the_library() {
    let (shell, psi) = (Shell::new(), gpsf::classic::Slepian::new(0, 100.0).unwrap());
    let value = shell.csv("eval -D 1 -c 100 -j 0 -r 0.95").1[0][1];
    assert!((value / psi.eval(0.95) - 1.0).abs() < 1e-14 && (value / 7.1e-30 - 1.0).abs() < 0.01);
    let slope = shell.csv("eval -D 1 -c 100 -j 0 -r 0.95 --derivative").1[0][1];
    assert!((slope / psi.derivative(0.95) - 1.0).abs() < 1e-14);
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
    let (_, message) = shell.run("eval -D 1 -c 3 -j 2 -r 0.5 --second-derivative --derivative", 2);
    assert_says(message, &["--second-derivative", "cannot be used with", "--derivative"]);
}

#[test]
fn the_integral_and_the_fourier_transform_are_the_sums_that_define_them() {
    let (shell, select) = (Shell::new(), "eval -D 1 -c 10 -j 2");
    let (_, samples) = shell.csv(&format!("{select} --grid 4001"));
    // Simpson's rule for the integral of cos(kx) ψ(x) from 0 to the last of `samples`.
    let simpson = |samples: &[Vec<f64>], k: f64| {
        let f = |row: &[f64]| (k * row[0]).cos() * row[1];
        let panels = samples.windows(3).step_by(2);
        panels.map(|rows| f(&rows[0]) + 4.0 * f(&rows[1]) + f(&rows[2])).sum::<f64>() / 12_000.0
    };

    let (header, integrals) = shell.csv(&format!("{select} --integral -r 0.5,-1"));
    assert_eq!(header, "r,psi_2");
    assert!((integrals[0][1] - simpson(&samples[..2001], 0.0)).abs() < 1e-12);
    assert!((integrals[1][1] + simpson(&samples, 0.0)).abs() < 1e-12);

    for points in ["-r 0,3,-10", "-r 3,14.5 --extend"] {
        for row in shell.csv(&format!("{select} --fourier-transform {points}")).1 {
            assert!((row[1] - 2.0 * simpson(&samples, row[0])).abs() < 1e-12, "{row:?}");
        }
    }

    let refused = |flags: &str, code| shell.run(&format!("{select} {flags}"), code).1;
    assert_says(refused("--fourier-transform -r 10.5", 1), &["10.5", "--extend"]);
    assert_says(refused("--fourier-transform -r nan", 1), &["not a number"]);
    assert_says(refused("--integral -r 1.5", 1), &["1.5", "outside"]);
    assert_says(refused("--integral --derivative -r 0", 2), &["cannot be used with"]);
}

#[test]
fn discrete_tapers_have_a_column_each() {
    let shell = Shell::new();
    let (header, rows) = shell.csv("dpss --length 2 --half-bandwidth 0.5 --count 2");
    let root = std::f64::consts::FRAC_1_SQRT_2;
    let errors =
        rows.concat().into_iter().zip([0.0, root, root, 1.0, root, -root]).map(|(x, y)| x - y);
    assert!(header == "sample,taper_0,taper_1" && largest(errors) < 1e-15);

    // All the ratios add up to the trace, 2 NW. By default there are that many.
    let (header, rows) = shell.csv("dpss --length 20 --half-bandwidth 2.5 --count 20 --ratios");
    assert!(
        header == "k,ratio" && (rows.iter().map(|row| row[1]).sum::<f64>() - 5.0).abs() < 2e-13
    );
    assert_eq!(shell.csv("dpss --length 20 --half-bandwidth 2.5").1[0].len(), 6);
    let all = shell.csv("dpss --length 20 --half-bandwidth 2.5").1;
    let (header, later) = shell.csv("dpss --length 20 --half-bandwidth 2.5 --first 3");
    assert!(header == "sample,taper_3,taper_4" && later[7][1..] == all[7][4..]);
    let later = shell.csv("dpss --length 20 --half-bandwidth 2.5 --first 2 --count 17 --ratios").1;
    assert_eq!(later, rows[2..19]);
    assert_says(shell.run("dpss --length 8 --half-bandwidth 1 --first 8", 2).1, &["M=8"]);
    assert_says(shell.run("dpss --length 8 --half-bandwidth 4", 2).1, &["NW=4"]);
    assert_says(shell.run("dpss --length 8 --half-bandwidth 1 --count 9", 2).1, &["count", "M=8"]);
    assert_says(
        shell.run("dpss --length 100000000 --half-bandwidth 4 --count 40000", 1).1,
        &["allocate"],
    );
}
