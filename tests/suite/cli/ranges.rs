//! Ranges of bandlimits on the command line.

use crate::harness::shell::Shell;
use crate::harness::tables::{assert_says, largest};

#[test]
fn every_command_takes_a_range_for_a_bandlimit_that_is_not_stored() {
    let shell = Shell::new();
    shell.write("grid.toml", "D = 2\nc = 6\nbandlimit_range = '4:9'\nN = '0-1'\ncount = 9");
    shell.write("p", "0.1 0.5");
    shell.ok("generate grid.toml -o t");
    for line in [
        "eval -N 1 -n 0-8 --grid 5",
        "eval -N 0 -n 2 -r 3 --extend",
        "eigenvalues -N 0,1 -n 0-8",
        "ball -N 1 -n 3 --points p",
    ] {
        let [ours, solved] = ["--table t", ""]
            .map(|table| shell.csv(&format!("{line} -D 2 -c 7.3 {table}")).1.concat());
        assert!(
            ours.len() == solved.len()
                && largest(ours.iter().zip(&solved).map(|(x, y)| (x - y) / y.abs().max(1.0)))
                    < 1e-12,
            "{line}"
        );
    }
    assert_eq!(shell.csv("eigenvalues -D 2 -c 5 --table t").1.len(), 18);
    shell.ok("coefficients -D 2 -c 5 -N 0 --table t");
    shell.ok("plot leakage -D 2 -c 5 --table t -o p.svg");
    // A stored bandlimit keeps its last bits.
    assert_eq!(
        shell.ok("eigenvalues -D 2 -c 6 -N 1 -n 0-8 --table t"),
        shell.ok("eigenvalues -D 2 -c 6 -N 1 -n 0-8")
    );

    let rows = shell.csv("info t").1;
    assert_eq!(
        [rows[0][1], rows[0][9], rows[1][1], rows[1][9], rows[1][5]],
        [6.0, 6.0, 9.0, 4.0, 18.0]
    );
    assert_says(shell.run("verify t", 0).1, &["ok, 36 functions"]);
    assert_says(
        shell.run("eval -D 2 -c 9.5 -N 0 -r 0 --table t", 1).1,
        &["outside", "4:9", "c = 6.0"],
    );
    assert_says(shell.run("eval -D 2 -c 5 -N 2 -r 0 --table t", 1).1, &["N=2", "N = 0 to 1"]);
    assert_says(shell.run("eval -D 2 -c 5 -N 0 -n 9 -r 0 --table t", 1).1, &["n = 0 to 8"]);
}

#[test]
fn bandlimit_inverts_the_leakage() {
    let shell = Shell::new();
    let (header, rows) = shell.csv("bandlimit -D 1 --leakage 1e-20");
    assert_eq!((&*header, rows.len()), ("c", 1));
    let leakage = shell.csv(&format!("eigenvalues -D 1 -c {} -N 0 -n 0", rows[0][0])).1[0][7];
    assert!((leakage / 1e-20 - 1.0).abs() < 1e-8);
    shell.ok("generate -D 1 --bandlimit-range 1:2 -N 0 --count 1 -o t");
    assert_says(shell.run("bandlimit -D 1 --leakage 1e-99 --table t", 1).1, &["beyond the table"]);
    assert_says(shell.run("bandlimit -D 1 --leakage -1e-9", 2).1, &["above 0"]);
    assert_says(
        shell.run("bandlimit -D 4 --leakage 1e-9 --table t", 1).1,
        &["no range", "--bandlimit-range"],
    );
    for (range, part) in [("60:1", "reversed"), ("2:2", "empty"), ("5", "1:60"), ("-1:5", "limits")]
    {
        assert_says(
            shell.run(&format!("generate -D 1 --bandlimit-range {range} -o t"), 2).1,
            &[part],
        );
    }
}

#[test]
fn bandlimit_solves_what_the_built_in_ranges_lack() {
    let shell = Shell::new();
    for (function, flag, column, wanted) in [
        ("-D 1 -N 0 -n 0", "--rim-value", 8, 1e-6),
        ("-D 1 -N 0 -n 0", "--leakage", 7, 1e-80),
        ("-D 4 -N 0 -n 0", "--leakage", 7, 0.9),
        ("-D 2 -N 30 -n 5", "--rim-value", 8, 1e-200),
    ] {
        let c = shell.csv(&format!("bandlimit {function} {flag} {wanted:e}")).1[0][0];
        let found = shell.csv(&format!("eigenvalues {function} -c {c}")).1[0][column];
        assert!((found.abs() / wanted - 1.0).abs() < 1e-9, "{function} {flag}: {found:e}");
    }
    assert_says(
        shell.run("bandlimit -D 1 --rim-value 2", 1).1,
        &["no c inside the limits", "at most 1.0"],
    );
    assert_says(
        shell.run("bandlimit -D 1 -n 19999 --leakage 0.5", 1).1,
        &["no c inside the limits"],
    );
    assert_says(shell.run("bandlimit -D 1 --rim-value 0", 2).1, &["above 0"]);
    assert_says(shell.run("bandlimit -D 1", 2).1, &["--leakage", "--rim-value"]);
}

#[test]
fn the_built_in_ranges_serve_a_named_ground_state_and_no_more() {
    let shell = Shell::new();
    assert_eq!(shell.run("eval -D 1 -c 28.2 -N 0 -n 0 -r 0.5", 0).1, "");
    assert!(shell.csv("eval -D 1 -c 28.2 -N 0 -r 0.5").1[0].len() > 20);
}
