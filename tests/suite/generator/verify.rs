//! The checks behind `gpsf verify` pass sound tables, and each can fail.

use gpsf_generator::internal::verify_range;
use gpsf_generator::verify;
use gpsf_runtime::internal::TableExt;

use crate::harness::tables::{assert_says, generate, open};
use crate::harness::tamper::Tampered;

fn check(words: &[u64]) -> Result<(), gpsf_generator::Error> {
    verify(open(words).unwrap())
}

#[test]
fn sound_tables_pass() {
    for grid in [
        "D = [1, 2, 3, 10, 64]\nc = [1e-8, 0.01, 1, 12]\nmin_nu = 1e-280\nN = '0-1'",
        "D = [1, 2, 3, 9]\nc = [1e-8, 0.5, 15]",
        "D = [1, 9, 25]\nc = [2e-4, 1]\nN = 0\ncount = 14",
        "D = [2, 64]\nc = 30\nmin_nu = 0.5\nN = [0, 1]\n",
        "D = [3, 64]\nc = [1e-3, 300]\nN = [0, 7, 290, 20000]\ncount = 3",
    ] {
        check(&generate(grid)).unwrap();
    }
}

/// How many functions the tampered family has.
const FUNCTIONS: usize = 10;

/// The error after multiplying the numbers at some offsets, with the checksums repaired.
fn fault(factor: f64, offsets: impl Fn([usize; 5]) -> Vec<usize>) -> gpsf_generator::Error {
    let mut table = Tampered(generate("D = 2\nc = 5"));
    assert_eq!(table.get::<u32>(table.family_entry() + 20) as usize, FUNCTIONS);
    for at in offsets(table.arrays()) {
        table.set(at, table.get::<f64>(at) * factor);
    }
    table.seal_family();
    check(&table.0).unwrap_err()
}

#[test]
fn wrong_numbers_under_sound_checksums_are_caught() {
    let slightly = 1.0 + 1e-11;
    assert_says(fault(slightly, |[h, ..]| vec![h + 8]), &["residual", "N=0, n=0"]);
    assert_says(fault(f64::NAN, |[h, ..]| vec![h + 8]), &["residual", "N=0, n=0"]);
    assert_says(fault(slightly, |[_, functions, ..]| vec![functions + 64]), &["residual", "n=1"]);
    assert_says(
        fault(1.0 + 1e-8, |[_, end, ..]| vec![end - 8 * FUNCTIONS]),
        &["leakage", "N=0, n=0"],
    );
    let every_h = |[h, end, ..]: [usize; 5]| (h..end).step_by(8).collect();
    assert_says(fault(slightly, every_h), &["orthonormality"]);
    assert_says(fault(slightly, |[_, functions, ..]| vec![functions + 16]), &["gamma_ratio"]);
    assert_says(fault(slightly, |[_, _, steps, ..]| vec![steps + 40]), &["evaluation"]);
    // Too slight a change for the leakage to show it.
    let slightly = 1.0 + 1e-13;
    let every_gamma = |[_, start, end, ..]: [usize; 5]| (start + 16..end).step_by(64).collect();
    assert_says(fault(slightly, every_gamma), &["trace"]);
    assert_says(fault(1.0 / slightly, every_gamma), &["trace"]);
}

#[test]
fn a_family_that_skips_its_first_function_is_caught_by_the_dense_solver() {
    let mut table = Tampered(generate("D = 2\nc = 5\nN = 0\ncount = 2"));
    // Turns the first function's entry into coefficients that nothing uses.
    let entry = table.family_entry();
    table.set(entry + 16, [table.get::<u32>(entry + 16) + 8, 1]);
    // The second function's leakage goes to the new end of them.
    let end = table.arrays()[1];
    table.set(end - 8, table.get::<f64>(end - 72));
    table.seal_family();
    assert_says(check(&table.0).unwrap_err(), &["dense"]);
}

#[test]
fn a_wrong_series_in_a_range_is_caught() {
    let sound = Tampered(generate("D = 2\nbandlimit_range = '2:3'\nN = 0\ncount = 1"));
    let (places, mut table) = (sound.range(), Tampered(sound.0.clone()));
    table.set(places[1].start, table.get::<f64>(places[1].start) * (1.0 + 1e-11));
    table.seal_range(places);
    let check = |words| verify_range(open(words).unwrap().range_family(2, 0, 0.0).unwrap());
    check(&sound.0).unwrap();
    assert_says(check(&table.0).unwrap_err(), &["range check", "N=0, n=0"]);
}
