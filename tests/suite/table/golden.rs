//! A table of each format version, which must open for ever, and the bytes of a new one.
//!
//! `format-1.gpsf` was made from `GRID`, and is never to be made again. The rows of `format-1.csv` are
//! `c, N, n, r, Φ, Φ′, χ, log₁₀|ν|`, as the release that wrote it read them.

use crate::harness::tables::{budget, generate, largest, open};

/// It has plain sums and sums with exponents, and both kinds of layer at the rim.
const GRID: &str = "D = 2\nc = [10, 3000]\nN = [0, 1500]\ncount = 2";
/// `format-1-range.gpsf` was made from this, likewise. It has stored leakages, and a range.
const RANGE_GRID: &str = "D = 1\nc = 60\nbandlimit_range = [50, 60]\nN = 0\ncount = 1";

#[test]
fn the_table_of_format_1_opens_whole_and_gives_its_values() {
    let table = gpsf::include_table!("../../fixtures/format-1.gpsf").unwrap();
    gpsf_generator::verify(table).unwrap();
    let numbers =
        |line: &str| Vec::from_iter(line.split(',').map(|cell| cell.parse::<f64>().unwrap()));
    let rows = Vec::from_iter(include_str!("../../fixtures/format-1.csv").lines().map(numbers));
    let functions = Vec::from_iter(rows.chunk_by(|x, y| x[..3] == y[..3]));
    assert_eq!(functions.len(), 8);
    for rows in functions {
        let case @ (_, c, order, index) = (2, rows[0][0], rows[0][1] as usize, rows[0][2] as usize);
        let phi = table.basis(2, c).unwrap().family(order).unwrap().radial(index).unwrap();
        let error = |column: usize, f: &dyn Fn(f64) -> f64| {
            largest(rows.iter().map(|row| f(row[3]) - row[column]))
                / largest(rows.iter().map(|row| row[column]))
        };
        assert!(error(4, &|r| phi.eval(r)) <= budget(case), "{case:?}");
        assert!(error(5, &|r| phi.derivative(r)) <= 10.0 * budget(case), "{case:?}");
        assert_eq!(phi.eigenvalues().chi(), rows[0][6]);
        assert!((phi.eigenvalues().log10_nu() - rows[0][7]).abs() < 1e-12);
    }
}

#[test]
fn a_table_without_leakage_gives_those_that_gamma_resolves_and_nan_for_the_rest() {
    let table = gpsf::include_table!("../../fixtures/format-1.gpsf").unwrap();
    let leakage = |table: gpsf::Table<'_>, c| {
        table.basis(2, c).unwrap().family(0).unwrap().radial(0).unwrap().eigenvalues().leakage()
    };
    assert!(
        (leakage(table, 10.0) / leakage(open(&generate(GRID)).unwrap(), 10.0) - 1.0).abs() < 1e-14
    );
    assert!(leakage(table, 3000.0).is_nan());
}

#[test]
fn the_table_with_leakage_and_a_range_opens_whole_and_gives_the_values_of_the_oracle() {
    let table = gpsf::include_table!("../../fixtures/format-1-range.gpsf").unwrap();
    let mut buffer = [0.0; 64];
    let stored = table.basis(1, 60.0).unwrap().family(0).unwrap().radial(0).unwrap();
    for phi in [stored, table.range(1, 0, 0).unwrap().at(60.0, &mut buffer).unwrap()] {
        assert!((phi.eval(0.0) - 2.9517297264330504).abs() < 1e-14);
        assert!((phi.eigenvalues().leakage() / 4.1799598855018935e-51 - 1.0).abs() < 1e-10);
    }
}

/// A failure on one platform alone is a fault. A change to the solver may change these on all.
#[test]
fn new_tables_have_the_same_bytes_on_every_platform() {
    let checksum = |grid| crc32fast::hash(bytemuck::cast_slice(&generate(grid)[5..]));
    assert_eq!(
        [GRID, "D = [1, 3, 64]\nc = [1e-3, 30]\nmin_nu = 1e-20", RANGE_GRID].map(checksum),
        [2_538_106_890, 1_549_217_005, 1_447_747_109]
    );
}
