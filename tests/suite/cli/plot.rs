//! `gpsf plot`.

use crate::harness::shell::Shell;
use crate::harness::tables::assert_says;

fn svg(shell: &Shell, line: &str) -> String {
    shell.ok(&format!("plot {line} -o p.svg"));
    String::from_utf8(shell.read("p.svg")).unwrap()
}

#[test]
fn each_picture_has_its_labels() {
    let shell = Shell::new();
    for (line, parts) in [
        ("functions -D 3 -c 20pi -N 0 -n 0,7", &["D = 3, c = 20π, N = 0", "Φ(r)", "n = 7"][..]),
        ("functions -D 2 -c 1e-8 -N 0 -n 0 --weighted --derivative", &["φ′(r)"]),
        ("functions -D 1 -c 1e-8 -N 0 -n 0", &["n = 0"]),
        ("eigenvalues -D 2 -c 10 -N 0,4", &["|ν|", "N = 4", "10⁻¹⁰"]),
        ("eigenvalues -D 2 -c 10 -N 0 -n 0", &["10⁰"]),
        ("leakage -D 1 -c 600 -n 0-3", &["leakage", "10⁻⁵⁰⁰"]),
        ("slice -D 1 -c 10 -N 1 -n 2", &["x₀", "ψ"]),
        ("slice -D 3 -c 10 -N 1 -n 2 --harmonic 2 --axes 1,2", &["x₁", "x₂", "<image"]),
        ("paper", &["N = 1", "N = 60", "1 − |ν|", "10⁻⁵⁰"]),
    ] {
        let text = svg(&shell, line);
        assert!(
            parts.iter().all(|part| text.contains(part)) && text.ends_with("</svg>\n"),
            "{line}"
        );
    }
}

#[test]
fn a_curve_is_drawn_where_its_values_are() {
    let text = svg(&Shell::new(), "functions -D 2 -c 10 -N 0 -n 3");
    let points = text
        .split("points=\"")
        .map(|rest| rest.split('"').next().unwrap())
        .max_by_key(|points| points.len());
    let number = |word: &str| word.parse::<f64>().unwrap();
    let points = Vec::from_iter(
        points
            .unwrap()
            .split_whitespace()
            .map(|pair| pair.split_once(',').map(|(x, y)| (number(x), number(y))).unwrap()),
    );
    let phi = gpsf::builtin().basis(2, 10.0).unwrap().family(0).unwrap().radial(3).unwrap();
    let (first, last) = (points[0], points[points.len() - 1]);
    assert!(first.1 < last.1 && phi.eval(0.0) > phi.eval(1.0));
    for (x, y) in points {
        let drawn =
            phi.eval(0.0) + (y - first.1) / (last.1 - first.1) * (phi.eval(1.0) - phi.eval(0.0));
        assert!((drawn - phi.eval((x - first.0) / (last.0 - first.0))).abs() < 0.02);
    }
}

#[test]
fn a_png_has_the_colours_of_its_curves() {
    let shell = Shell::new();
    shell.ok("plot functions -D 2 -c 10 -N 0 -n 0,1 -o p.PNG");
    let picture = tiny_skia::Pixmap::decode_png(&shell.read("p.PNG")).unwrap();
    assert_eq!((picture.width(), picture.height()), (1440, 960));
    for colour in [[0x00, 0x72, 0xb2, 255], [0xd5, 0x5e, 0x00, 255], [0, 0, 0, 255]] {
        assert!(picture.data().chunks(4).filter(|pixel| *pixel == colour).count() > 1000);
    }
}

#[test]
fn a_title_stays_text_and_bad_requests_write_nothing() {
    let shell = Shell::new();
    for (line, parts) in [
        ("functions -D 2 -c 10 -N 0 -o p.jpg", &["unknown picture format", ".svg or .png"][..]),
        ("slice -D 2 -c 10 -N 0 -o p.svg", &["one -n"]),
        ("slice -D 2 -c 10 -N 1 -n 0 --harmonic 2 -o p.svg", &["past the last"]),
        ("slice -D 2 -c 10 -N 1 -n 0 --axes 0,2 -o p.svg", &["--axes"]),
    ] {
        assert_says(shell.run(&format!("plot {line}"), 2).1, parts);
    }
    assert!(shell.files().is_empty());
    let mut command = shell.command("plot functions -D 2 -c 10 -N 0 -n 0 -o p.svg --title");
    assert!(command.arg("</text><b>&\u{1}\"").status().unwrap().success());
    assert!(
        String::from_utf8(shell.read("p.svg"))
            .unwrap()
            .contains("&lt;/text&gt;&lt;b&gt;&amp; &quot;")
    );
}
