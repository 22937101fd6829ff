//! The command line, end to end.

use std::f64::consts::PI;
use std::io::Read;
use std::process::Stdio;

use gpsf::{Family, Radial};

use crate::harness::oracle::fixtures;
use crate::harness::shell::Shell;
use crate::harness::tables::{assert_says, budget, largest};

fn family(dimension: usize, bandlimit: f64, order: usize) -> Family<'static> {
    gpsf::builtin().basis(dimension, bandlimit).unwrap().family(order).unwrap()
}

/// Fails unless each row is a radius and then `quantity` of the functions, within the promise.
#[track_caller]
fn assert_rows<'a>(
    rows: &[Vec<f64>],
    radials: impl Iterator<Item = Radial<'a>>,
    quantity: fn(&Radial<'a>, f64) -> f64,
) {
    let radials = Vec::from_iter(radials);
    assert!(rows.iter().all(|row| row.len() == 1 + radials.len()));
    for (at, phi) in radials.iter().enumerate() {
        let error = largest(rows.iter().map(|row| row[at + 1] - quantity(phi, row[0])));
        let height = largest((0..=100).map(|i| quantity(phi, f64::from(i) / 100.0)));
        let case = (phi.dimension(), phi.bandlimit(), phi.order(), phi.index());
        assert!(error <= budget(case) * height, "{case:?}");
    }
}

#[test]
fn the_built_in_table_serves_a_grid_of_radii_quietly() {
    let line = "eval -D 3 -c 20pi -N 0 -n 0-5 --grid 200";
    let (header, rows) = Shell::new().csv(line);
    assert_eq!(header, "r,phi_0,phi_1,phi_2,phi_3,phi_4,phi_5");
    assert_eq!((rows.len(), rows[0][0], rows[199][0]), (200, 0.0, 1.0));
    assert_rows(&rows, family(3, 20.0 * PI, 0).radials().take(6), Radial::eval);
    assert_eq!(Shell::new().run(line, 0).1, "");
}

#[test]
fn columns_follow_the_list_through_long_and_short_runs() {
    let indices = || (20..=30).chain([3, 1]).chain(5..=14);
    let family = family(3, 20.0 * PI, 2);
    let (header, rows) = Shell::new().csv("eval -D 3 -c 20pi -N 2 -n 20-30,3,1,5-14 --grid 4100");
    assert!(header.split(',').skip(1).eq(indices().map(|n| format!("phi_{n}"))));
    assert_rows(&rows, indices().map(|n| family.radial(n).unwrap()), Radial::eval);
}

#[test]
fn a_generated_table_serves_every_quantity() {
    let shell = Shell::new();
    assert_eq!(shell.ok("generate -D 2,3 -c 10,20pi -o my.gpsf"), "");
    for (flags, quantity) in [
        ("", Radial::eval as fn(&Radial<'static>, f64) -> f64),
        ("--derivative", Radial::derivative),
        ("--weighted", Radial::weighted),
        ("--weighted --derivative", Radial::weighted_derivative),
    ] {
        let line = format!("eval --table my.gpsf -D 2 -c 10 -N 3 -r -0.25,0.5 {flags}");
        assert_rows(&shell.csv(&line).1, family(2, 10.0, 3).radials(), quantity);
    }
    let (header, rows) = shell.csv("info my.gpsf");
    assert!(header.starts_with("D,c,"));
    assert_eq!((rows.len(), &rows[3][..2]), (4, &[3.0, 20.0 * PI][..]));
    assert_says(shell.run("verify my.gpsf", 0).1, &["ok"]);
}

#[test]
fn a_grid_file_and_long_flags_give_the_same_table() {
    let shell = Shell::new();
    shell.write("grid.toml", "D = 2\nc = '2pi'\nN = '0-3'\ncount = 4\n");
    shell.ok("generate grid.toml -o a.gpsf");
    shell.ok(
        "generate --dimension 2 --bandlimit 2π --order 0-3 --count 4 --output b.gpsf --threads 1",
    );
    assert!(shell.read("a.gpsf") == shell.read("b.gpsf"));
}

#[test]
fn what_the_built_in_table_lacks_is_solved_with_a_note() {
    let shell = Shell::new();
    shell.ok("generate -D 5 -c 7.5 -o t.gpsf");
    for line in [
        "eval -N 2 --grid 9",
        "eval -N 0 -n 10,1-8 -r 0.3",
        "eigenvalues",
        "coefficients -N 1 -n 3,1",
    ] {
        let (solved, note) = shell.run(&format!("{line} -D 5 -c 7.5"), 0);
        assert_says(note, &["note: solving"]);
        assert_eq!(solved, shell.ok(&format!("{line} -D 5 -c 7.5 --table t.gpsf")));
    }
}

#[test]
fn eigenvalues_and_coefficients_read_back_to_the_same_bits() {
    let (shell, phi) = (Shell::new(), family(3, 10.0, 2).radial(4).unwrap());
    let (header, rows) = shell.csv("eigenvalues -D 3 -c 10 -N 1,2 -n 4");
    assert!(header.starts_with("N,n,chi,gamma,beta,alpha_abs,nu_abs"));
    let e = phi.eigenvalues();
    assert_eq!(rows[1][..7], [2.0, 4.0, e.chi(), e.gamma(), e.beta(), e.alpha_abs(), e.nu_abs()]);

    let (header, rows) = shell.csv("coefficients -D 3 -c 10 -N 2 -n 4");
    let h = phi.coefficients();
    let expected = (h.first_index()..h.end_index()).map(|k| vec![4.0, k as f64, h.get(k)]);
    assert_eq!((header.as_str(), rows), ("n,k,h", expected.collect()));
}

#[test]
fn eigenvalues_below_the_range_of_f64_keep_their_digits_as_text() {
    let split = |text: &str| -> (f64, i64) {
        let (digits, exponent) = text.split_once('e').unwrap();
        (digits.parse().unwrap(), exponent.parse().unwrap())
    };
    let tiny = fixtures().into_iter().filter(|f| f.eigenvalues["nu_abs"].log10 < -300.0);
    let mut checked = 0;
    for fixture in tiny.filter(|fixture| fixture.case.1 < 100.0) {
        let (d, c, order, n) = fixture.case;
        let text = Shell::new().ok(&format!("eigenvalues -D {d} -c {c:?} -N {order} -n {n}"));
        let (header, row) = text.trim().split_once('\n').unwrap();
        for (name, cell) in header.split(',').zip(row.split(',')).skip(3).take(4) {
            let (found, exact) = (split(cell), split(&fixture.eigenvalues[name].text));
            assert!(found.1 == exact.1 && (found.0 / exact.0 - 1.0).abs() < 3e-16, "{name} {cell}");
            assert_eq!(cell.parse(), Ok(fixture.eigenvalues[name].nearest));
            checked += 1;
        }
    }
    assert!(checked >= 20);
}

#[test]
fn every_format_holds_the_same_numbers() {
    let shell = Shell::new();
    for command in ["eval --grid 7", "eigenvalues", "coefficients"] {
        let line = format!("{command} -D 2 -c 10 -N 1 -n 0,2");
        let (header, rows) = shell.csv(&line);
        let (names, numbers) = (Vec::from_iter(header.split(',')), rows.concat());

        let table = shell.ok(&format!("{line} --format table"));
        assert!(table.split_whitespace().take(names.len()).eq(names.iter().copied()));
        let cells = table.split_whitespace().skip(names.len());
        assert_eq!(Vec::from_iter(cells.map(|cell| cell.parse::<f64>().unwrap())), numbers);

        let json = shell.ok(&format!("{line} --format json"));
        let records: Vec<serde_json::Value> = serde_json::from_str(&json).unwrap();
        let cells = records.iter().flat_map(|record| names.iter().map(|&name| &record[name]));
        assert_eq!(Vec::from_iter(cells.map(|cell| cell.as_f64().unwrap())), numbers);

        assert_eq!(shell.ok(&format!("{line} -o out.npy")), "");
        let npy = shell.read("out.npy");
        let (head, data) = npy.split_at(10 + usize::from(npy[8]));
        assert!(head.starts_with(b"\x93NUMPY\x01\x00") && head.len() % 64 == 0);
        let shape = format!("'shape': ({}, {})", rows.len(), names.len());
        assert_says(String::from_utf8_lossy(head), &["'<f8'", &shape]);
        assert_eq!(data, bytemuck::cast_slice::<_, u8>(&numbers));
    }
}

#[test]
fn points_come_from_a_file_or_stdin() {
    let shell = Shell::new();
    shell.write("points.txt", "r\n0.25\n\n# a comment\n-1\n");
    let line = "eval -D 1 -c 10 -N 1 -n 2";
    let expected = shell.ok(&format!("{line} -r 0.25,-1"));
    assert_eq!(shell.ok(&format!("{line} --points points.txt")), expected);
    assert_eq!(shell.ok(&format!("{line} --points - <points.txt")), expected);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let shell = Shell::new();
    let mut command = shell.command("eval -D 3 -c 10 -N 0 --grid 1000000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn rules_on_the_interval_have_one_row_for_each_node() {
    let shell = Shell::new();
    let (header, rows) = shell.csv("quadrature -D 1 -c 5 --nodes 6 --interval --lobatto");
    assert!(
        header == "x,w"
            && rows.len() == 6
            && rows[0][0] == -1.0
            && (rows[0][1] - 0.075_608_778_521_726).abs() < 1e-14
    );
    for (flags, cause) in [
        ("-D 2 --interval", "D=2"),
        ("-D 3 --lobatto", "D=3"),
        ("-D 1 --ball --interval", "only one"),
    ] {
        assert!(shell.run(&format!("quadrature -c 5 --nodes 4 {flags}"), 2).1.contains(cause));
    }
}
