//! Grids written as TOML.

use std::f64::consts::PI;

use gpsf_generator::Grid;

use crate::harness::tables::assert_says;

#[test]
fn spellings_of_one_grid_agree() {
    let grid = Grid::new([2], [10.0, 20.0 * PI]).and_then(|grid| grid.with_orders([0, 1, 2, 7]));
    let grid = grid.unwrap().with_min_nu(1e-9).unwrap();
    for text in [
        "D = 2\nc = [10, '20pi']\nN = '0-2,7'\nmin_nu = 1e-9",
        "\u{feff}dimension = [2]\r\nbandlimit = ['20*pi', 10.0]\r\norder = [7, '0-2']\r\nmin-nu = 1e-9\r\n",
        "D = 2.0\nc = [10, '20pi']\nN = [0.0, '1.0-2', 7e0]\nmin_nu = 1e-9",
        "# A comment.\nD = '2'\nc = ['1e1', '20π']\nN = [0, 1, 2, 7]\nmin_nu = '1e-9'",
    ] {
        assert_eq!(Grid::from_toml(text).unwrap(), grid, "{text}");
    }
    let counted = |count| Grid::from_toml(&format!("D = 2\nc = 1\ncount = {count}")).ok();
    assert_eq!([counted("4.0"), counted("4.5")], [counted("4"), None]);
}

#[test]
fn a_mistake_is_named_with_its_line_and_key() {
    for (text, parts) in [
        ("D = 2\nc = 1\n\nmin_mu = 1e-3", &["line 4", "`min_mu`", "min_nu"][..]),
        ("D = 2\nc = [1, 'ten']", &["line 2", "`c`", "ten"]),
        ("D = 2\nc = 20pi", &["line 2", "c = 20pi", "quotes"]),
        ("D = 2\nc = '2,5'", &["line 2", "`c`"]),
        ("D = 2\nc = nan", &["line 2", "`c`", "10000"]),
        ("D = 2\nc = []", &["line 2", "`c`", "empty"]),
        ("D = 65\nc = 1", &["line 1", "`D`", "64"]),
        ("D = 2.5\nc = 1", &["line 1", "`D`", "whole number"]),
        ("D = true\nc = 1", &["line 1", "`D`", "boolean"]),
        ("D = 1\nc = 1\nN = 2", &["line 3", "`N`", "D=1"]),
        ("D = 2\nc = 1\nN = '9-3'", &["line 3", "`N`", "backwards"]),
        ("D = 2\nc = 1\ncount = 0", &["line 3", "`count`", "20000"]),
        ("D = 2\nc = 1\nmin_nu = 1e-301", &["line 3", "`min_nu`", "1e-300"]),
        ("D = 2\nc = 1\nmin_nu = 0.1\ncount = 3", &["line 4", "not both"]),
        ("D = 2\nc = 1\nbandlimit = 2", &["`c`", "`bandlimit`"]),
        ("D = 2", &["`c` is missing"]),
    ] {
        assert_says(Grid::from_toml(text).unwrap_err(), parts);
    }
}
