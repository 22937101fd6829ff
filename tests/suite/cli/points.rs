//! Points files as people save them.

use crate::harness::shell::Shell;
use crate::harness::tables::assert_says;

const EVAL: &str = "eval -D 1 -c 10 -N 1 -n 2 --points p";

#[track_caller]
fn assert_reads(content: &[u8], flags: &str) {
    let shell = Shell::new();
    shell.write("p", content);
    let radii = Vec::from_iter(shell.csv(&format!("{EVAL} {flags}")).1.iter().map(|row| row[0]));
    assert_eq!(radii, [0.0, 0.25, -0.5, 1.0], "{:?}", String::from_utf8_lossy(content));
}

#[track_caller]
fn assert_refuses(content: &[u8], parts: &[&str]) {
    let shell = Shell::new();
    shell.write("p", content);
    assert_says(shell.run(EVAL, 1).1, parts);
}

#[test]
fn untidy_text_gives_the_radii_of_a_clean_file() {
    for text in [
        "\u{feff}0\r\n0.25\r\n-0.5\r\n1",
        "0\r.25\r\u{2212}.5\r1.\r",
        "Run 3, radii; r in pixels\n\nr\n# a comment\n0 # first\n\n % more\n\t0.25\n -0.5 \n,,\n1\n",
        "  0.0D+00\n  2.5D-01\n -5.0d-01\n  1.0E+00\n",
        "\"r\"\n0\n\"0,25\"\n\"-0,5\"\n\"1\"\n",
        "sep=;\nn;R;w\n1;0;2\n2;0,25;2\n;;\n3;-0,5;2\n4;1;2\n",
        "0;\n0,25;\n-0,5;\n1;\n",
        "w,r\n(kg),(m)\n7,0\n7,0.25\n7,-0.5\n7,1\n",
        ",r\n0,0\n1,0.25\n2,-0.5\n3,1\n",
        "name\tradius\na\t0\nb\t0.25\nc\t-0.5\nd\t1\n",
        "0 0.25  -0.5 1\n",
        "0\t0.25\t-0.5\t1",
        "0,0.25,-0.5,1\n",
        "0;0,25;-0,5;1\n",
    ] {
        assert_reads(text.as_bytes(), "");
    }
    assert_reads(b"Rayon (\xb5m)\n0\n0.25\n-0.5\n1\n", "");
    for mark in ["\u{feff}", ""] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let text = format!("{mark}r\r\n0\r\n0.25\r\n-0.5\r\n1\r\n");
            assert_reads(&Vec::from_iter(text.encode_utf16().flat_map(order)), "");
        }
    }
}

#[test]
fn an_ambiguous_file_names_the_flag_that_settles_it() {
    for (text, flag) in [
        ("0,0\n0,25\n-0,5\n1,0\n", "--decimal comma"),
        ("0\n0,25\n-0,5\n1\n", "--decimal comma"),
        ("0 7\n0.25 7\n-0.5 7\n1 7\n", "--column 1"),
        ("x,y\n0,0.1\n0.25,0.1\n-0.5,0.1\n1,0.1\n", "--column 1"),
        ("0 0.25 -0.5\n1\n", "--column all"),
    ] {
        assert_refuses(text.as_bytes(), &["line", flag]);
        assert_reads(text.as_bytes(), flag);
    }
    assert_reads(b"x,y\n0.1,0\n0.1,0.25\n0.1,-0.5\n0.1,1\n", "--column y");
}

#[test]
fn no_row_is_dropped_in_silence() {
    for (text, line) in [
        ("0.5x\n0.1\n", "line 1"),
        ("nan\n0.1\n", "line 1"),
        ("0.1\r\n\r\n#N/A\r\n", "line 3"),
        ("0.1\nr\n0.2\n", "line 2"),
        ("0.1\n50%\n", "line 2"),
        ("n,r\n1,0.1\n2,\n", "line 3"),
        ("0.1\n0.2 0.3\n", "line 2"),
        ("0.1\n1.5\n", "line 2"),
        ("r\nabout 0.1\n0.2\n", "line 2"),
        ("r\nn/a\n0.2\n", "line 2"),
        ("only\nwords\n", "line 2"),
    ] {
        assert_refuses(text.as_bytes(), &[line]);
    }
    let shell = Shell::new();
    shell.write("p", "O.5\n0.1\n");
    assert_says(shell.run(EVAL, 0).1, &["line 1", "O.5", "heading"]);
    for empty in ["", "r,w\n"] {
        shell.write("p", empty);
        assert_eq!(shell.run(EVAL, 0), ("r,phi_2\n".into(), "note: p has no radii\n".into()));
    }
}

fn npy(kind: &str, fortran: &str, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes(), &Vec::from_iter(data)]
        .concat()
}

#[test]
fn npy_arrays_give_the_radii_of_a_clean_file() {
    let radii = [0.0, 0.25, -0.5, 1.0];
    let plain = radii.map(f64::to_le_bytes).concat();
    for shape in ["(4,)", "(4, 1)", "(1, 4)"] {
        assert_reads(&npy("<f8", "False", shape, plain.clone()), "");
    }
    assert_reads(&npy(">f4", "True", "(4,)", radii.map(|r| (r as f32).to_be_bytes()).concat()), "");
    let pairs = radii.map(|r| [9.0, r].map(f64::to_le_bytes).concat()).concat();
    assert_refuses(&npy("<f8", "False", "(4, 2)", pairs.clone()), &["--column"]);
    assert_reads(&npy("<f8", "False", "(4, 2)", pairs), "--column 2");
    assert_reads(
        &npy("<f8", "True", "(4, 2)", [vec![0; 32], plain.clone()].concat()),
        "--column 2",
    );

    assert_refuses(&npy("<f8", "False", "(99999999999,)", plain.clone()), &["truncated"]);
    assert_refuses(&npy("<f8", "False", "(3,)", plain.clone()), &["goes on past"]);
    assert_refuses(&npy("<c16", "False", "(2,)", plain), &["<c16", "float64"]);
    assert_refuses(
        &npy("<f8", "False", "(2,)", [0.0, 2.0].map(f64::to_le_bytes).concat()),
        &["index 1"],
    );
}
