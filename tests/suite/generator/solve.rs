//! Making tables: the same bytes every time, and nothing lost on failure.

use std::fs;
use std::sync::Mutex;

use gpsf_generator::internal::{SolverExt, Threads};
use gpsf_generator::{Error, Generator, Grid, Solver};
use gpsf_runtime::internal::TableExt;

use crate::harness::levels::levels;
use crate::harness::tables::{assert_says, generate, open};

#[test]
fn bytes_do_not_depend_on_threads_or_on_the_order_of_lists() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("t.gpsf");
    let expected = generate("D = [3, 2, 3]\nc = [40, 0.1, 40]");
    for threads in [1, 2, 5] {
        let grid = Grid::new([2, 3], [0.1, 40.0]).unwrap();
        let summary = Generator::new(&grid).threads(threads).write(&path).unwrap();
        assert!(fs::read(&path).unwrap() == bytemuck::cast_slice::<_, u8>(&expected));
        assert_eq!(summary.bytes, 8 * expected.len() as u64);
    }
}

#[test]
fn a_table_built_in_memory_has_the_bytes_of_one_written() {
    for toml in
        ["D = [1, 3]\nc = [0.5, 20]", "D = 2\nc = 6\nbandlimit_range = '4:5'\nN = 0\ncount = 2"]
    {
        let file = Generator::new(&Grid::from_toml(toml).unwrap()).threads(2).build().unwrap();
        assert!(file.table().bytes() == bytemuck::cast_slice::<_, u8>(&generate(toml)), "{toml}");
    }
    let grid = Grid::new([3], [100.0]).unwrap();
    assert!(matches!(Generator::new(&grid).max_size(1000).build(), Err(Error::TooLarge { .. })));
}

#[test]
fn a_family_written_as_it_is_solved_has_the_same_bytes() {
    let directory = tempfile::tempdir().unwrap();
    let grid = Grid::new([1], [1500.0]).unwrap();
    // Each family takes over 2 MB: more than one thread holds at once, and less than eight do.
    let [streamed, whole] = [1, 8].map(|threads| {
        let path = directory.path().join("t.gpsf");
        Generator::new(&grid).threads(threads).write(&path).unwrap();
        fs::read(path).unwrap()
    });
    assert!(streamed.len() > 4_400_000 && streamed == whole);
}

#[test]
fn the_ready_made_grids_are_at_the_nyquist_limit_of_their_names() {
    for (kind, dimension) in [("image", 2), ("volume", 3)] {
        for pixels in [64, 128, 256] {
            let path = format!("{}/tables/{kind}-{pixels}.toml", env!("CARGO_MANIFEST_DIR"));
            let nyquist = f64::from(pixels / 2) * std::f64::consts::PI;
            assert_eq!(Grid::from_file(path).unwrap(), Grid::new([dimension], [nyquist]).unwrap());
        }
    }
}

#[test]
fn bytes_do_not_depend_on_the_simd_level() {
    for (dimension, bandlimit, order) in [(1, 1e-8, 0), (3, 150.0, 2), (64, 30.0, 3000)] {
        let bytes = |level| {
            let solver = Solver::new(dimension, bandlimit).running(level, Threads::Caller);
            let family = solver.functions(order, &Vec::from_iter(0..70)).unwrap();
            let block = family.block();
            let functions: &[u8] = bytemuck::cast_slice(block.functions);
            [functions, bytemuck::cast_slice(block.coefficients)].concat()
        };
        let widest = bytes(levels()[0].1);
        for (name, level) in levels() {
            assert!(bytes(level) == widest, "{name}");
        }
    }
}

#[test]
fn a_count_keeps_functions_however_small_and_min_nu_drops_orders() {
    let words = generate("D = 2\nc = 1\nN = [0, 500]\ncount = 300");
    let family = open(&words).unwrap().basis(2, 1.0).unwrap().family(500).unwrap();
    let values = family.radial(299).unwrap().eigenvalues();
    assert!(family.len() == 300 && values.nu_abs() == 0.0 && values.log10_nu() < -3000.0);

    let directory = tempfile::tempdir().unwrap();
    let grid = Grid::new([2], [1.0]).unwrap().with_orders([0, 500]).unwrap();
    let summary = Generator::new(&grid).write(directory.path().join("t.gpsf")).unwrap();
    assert_says(&summary.notes[0], &["N >= 500"]);
}

#[test]
fn progress_reaches_one() {
    let (directory, shares) = (tempfile::tempdir().unwrap(), Mutex::new(Vec::new()));
    let grid = Grid::new([3], [10.0]).unwrap();
    let generator = Generator::new(&grid).threads(1).progress(|x| shares.lock().unwrap().push(x));
    generator.write(directory.path().join("t.gpsf")).unwrap();
    let shares = shares.lock().unwrap();
    assert!(shares.is_sorted() && shares[0] < 0.2 && shares.last() == Some(&1.0), "{shares:?}");
}

#[test]
fn the_size_limit_is_within_a_factor_of_two_of_the_truth() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("t.gpsf");
    for toml in [
        "D = 3\nc = 100",
        "D = 2\nc = 3\nmin_nu = 1e-100",
        "D = 1\nc = 1000",
        "D = 40\nc = 2000\nN = [0, 900, 5000]\ncount = 40",
    ] {
        let grid = Grid::from_toml(toml).unwrap();
        let write = |limit| Generator::new(&grid).max_size(limit).write(&path);
        let bytes = write(u64::MAX).unwrap().bytes;
        assert!(write(2 * bytes).is_ok(), "{toml}");
        assert!(matches!(write(bytes / 2), Err(Error::TooLarge { .. })), "{toml}");
    }
}

#[test]
fn a_failed_run_leaves_the_old_file_and_nothing_else() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("t.gpsf");
    fs::write(&path, "old").unwrap();
    for (toml, cause) in [
        ("D = 3\nc = 10000\nmin_nu = 1e-300", "size limit of 16.0 GiB"),
        ("D = 2\nc = 1\nN = 500", "would be empty"),
    ] {
        let grid = Grid::from_toml(toml).unwrap();
        assert_says(Generator::new(&grid).write(&path).unwrap_err(), &[cause]);
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 1);
    }
}
