//! Tables that store functions with a weight.

use gpsf_generator::{Solver, verify};

use crate::harness::tables::{assert_says, generate, open};
use crate::harness::tamper::Tampered;

/// The grid of `tests/fixtures/format-1-weights.gpsf`.
const GRID: &str = "D = [1, 3]\nc = '3pi'\nN = [0, 1]\ncount = 3\nweight = [0, 1, 2.5]\n\
                    [range]\nD = 1\nbandlimit_range = '9:10'\nN = 0\ncount = 1\nweight = 1";

#[test]
fn the_golden_table_opens_whole() {
    let table = gpsf::include_table!("../../fixtures/format-1-weights.gpsf").unwrap();
    verify(table).unwrap();
    assert_eq!(Vec::from_iter(table.weights()), [0.0, 1.0, 2.5]);
    let c = 3.0 * std::f64::consts::PI;
    let stored = table.basis_with_weight(1, c, 1.0).unwrap().family(0).unwrap().radial(0).unwrap();
    let range = table.range_with_weight(1, 0, 0, 1.0).unwrap();
    for phi in [stored, range.at(c, &mut vec![0.0; range.buffer_len()]).unwrap()] {
        assert!(
            phi.weight() == 1.0 && (phi.eval(0.75) / phi.eval(0.0) - 0.082_033_43).abs() < 5e-8
        );
    }
    assert_says(range.bandlimit_for_leakage(0.1).unwrap_err(), &["only for the weight 0"]);
}

#[test]
fn a_table_holds_what_the_solver_gives_and_keeps_its_weights_apart() {
    let words = generate(GRID);
    let (table, c) = (open(&words).unwrap(), 3.0 * std::f64::consts::PI);
    for weight in [0.0, 1.0, 2.5] {
        let phi =
            table.basis_with_weight(3, c, weight).unwrap().family(1).unwrap().radial(2).unwrap();
        assert_eq!(
            phi.coefficients(),
            Solver::new(3, c).weight(weight).radial(1, 2).unwrap().view().coefficients()
        );
        assert_eq!(table.bases_with_weight(weight).len(), 2);
    }
    assert!(table.bases().len() == 2 && table.bases().all(|basis| basis.weight() == 0.0));
    assert_says(
        table.basis_with_weight(3, c, 2.0).unwrap_err(),
        &["weight 2;", "the weights 0, 1, 2.5"],
    );
    assert_says(table.range(1, 0, 0).unwrap_err(), &["only the weight 1"]);
    assert_says(
        gpsf::builtin().basis_with_weight(1, 10.0, 1.0).unwrap_err(),
        &["only the weight 0"],
    );
}

#[test]
fn whole_bases_with_a_weight_pass_every_check() {
    let grid = "D = [1, 2, 7]\nc = [0.01, 25]\nweight = [0.5, 4, 200]\n[range]\nD = 2\nbandlimit_range = '1:40'\nN = 3\ncount = 4\nweight = 60";
    verify(open(&generate(grid)).unwrap()).unwrap();
}

#[test]
fn only_a_table_with_weights_has_the_section_that_older_releases_refuse() {
    let plain = "D = 1\nc = 2\ncount = 1";
    assert!(generate(plain) == generate(&format!("{plain}\nweight = 0")));

    let mut table = Tampered(generate(&format!("{plain}\nweight = 1")));
    let last_section = 8 * table.0.len() - 24;
    assert_eq!(table.get::<[u16; 2]>(last_section), [4, 1]);
    table.set(last_section, [900u16, 0]);
    table.seal_index();
    assert_says(open(&table.0).unwrap_err(), &["damaged"]);
}
