//! `gpsf export`: its head, and what it refuses.

use crate::harness::shell::Shell;
use crate::harness::tables::assert_says;

const EXPORT: &str = "export -D 1 -c 10 -N 0 -n 1";

#[test]
fn the_command_in_the_head_remakes_the_same_bytes() {
    let shell = Shell::new();
    for (flags, extension) in [
        ("", "h"),
        ("--form polynomial --integral", "f90"),
        ("--form stencil --width 7 --precision f32 --derivative", "rs"),
        ("--precision f32", "json"),
    ] {
        shell.ok(&format!("{EXPORT} --tolerance 1e-5 {flags} --name psi2 -o first.{extension}"));
        let text = String::from_utf8(shell.read(&format!("first.{extension}"))).unwrap();
        // χ is SciPy's −pro_cv(0, 2, 10).
        assert_says(&text, &["c=10.0", "-45.8689526", "easured", "[0, 1] is 1"]);
        let command = text.split("gpsf export").nth(1).unwrap().split(['\n', '"']).next().unwrap();
        shell.ok(&format!("export{command}"));
        assert_eq!(shell.read(&format!("psi2.{extension}")), text.as_bytes());
    }
}

#[test]
fn a_name_must_be_an_identifier_that_the_language_leaves_free() {
    let shell = Shell::new();
    let long = "a".repeat(54);
    for (name, extension) in [
        ("a;b", "h"),
        ("*/x", "json"),
        ("1st", "rs"),
        ("ψ", "rs"),
        ("class", "h"),
        ("fabsf", "h"),
        ("fn", "rs"),
        ("End", "f90"),
        ("_x", "f90"),
        (&long, "f90"),
    ] {
        assert_says(
            shell.run(&format!("{EXPORT} --tolerance 1e-5 --name {name} -o f.{extension}"), 2).1,
            &[name],
        );
    }
    assert!(shell.files().is_empty());
}

#[test]
fn a_request_that_cannot_be_met_says_why_and_keeps_the_old_file() {
    let shell = Shell::new();
    shell.write("f.h", "old");
    for (flags, code, cause) in [
        ("--tolerance 1e-9 --precision f32", 1, "at least 3e-7"),
        ("--tolerance 1e-17 --form polynomial", 1, "at least"),
        ("--tolerance -1", 2, "positive"),
        ("--tolerance 1e-5 --form stencil", 2, "needs a width"),
        ("--tolerance 1e-5 --width 7", 2, "stencil"),
        ("--tolerance 1e-5 --form stencil --width 33", 2, "32"),
        ("--tolerance 1e-5 --derivative --integral", 2, "--integral"),
    ] {
        assert_says(shell.run(&format!("{EXPORT} {flags} --name f -o f.h"), code).1, &[cause]);
    }
    assert_says(shell.run(&format!("{EXPORT} --tolerance 1e-5 --name f -o f.txt"), 2).1, &[".f90"]);
    assert_says(
        shell.run("export -D 1 -c 10 -N 0 --tolerance 1e-5 --name f -o f.h", 2).1,
        &["-n 0"],
    );
    let long =
        "export -D 1 -c 9000 -N 0 -n 2000 --form polynomial --tolerance 1e-5 --name f -o f.h";
    assert_says(shell.run(long, 1).1, &["piecewise"]);
    assert_eq!(shell.read("f.h"), b"old");
}
