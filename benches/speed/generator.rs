//! Whole runs of the generator: solving, writing, reading back and renaming.

use std::f64::consts::PI;
use std::fs;
use std::path::Path;
use std::time::Instant;

use gpsf::TableFile;
use gpsf_generator::{Generator, Grid};
use gpsf_runtime::internal::TableExt;
use serde_json::json;

use crate::scipy;

const BANDLIMIT: f64 = 128.0 * PI;
/// It has about ten times the coefficients.
const LARGE_BANDLIMIT: f64 = 312.0 * PI;

fn seconds(bandlimit: f64, threads: usize, path: &Path) -> f64 {
    let grid = Grid::new([3], [bandlimit]).unwrap();
    let _ = fs::remove_file(path);
    let start = Instant::now();
    Generator::new(&grid).threads(threads).write(path).unwrap();
    start.elapsed().as_secs_f64()
}

/// The peak resident memory of this process while `job` runs, where the system tells it.
fn peak_memory(job: impl FnOnce()) -> Option<String> {
    fs::write("/proc/self/clear_refs", "5").ok()?;
    job();
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with("VmHWM"))?;
    Some(format!("{} MiB", line.split_whitespace().nth(1)?.parse::<u64>().ok()?.div_ceil(1024)))
}

pub fn runs() {
    let directory = tempfile::tempdir().unwrap();
    let [small, large] = ["small", "large"].map(|name| directory.path().join(name));
    let [mut one, mut two, mut ten] = [f64::INFINITY; 3];
    for round in 0..12 {
        one = one.min(seconds(BANDLIMIT, 1, &small));
        two = two.min(seconds(BANDLIMIT, 2, &small));
        if round % 4 == 0 {
            ten = ten.min(seconds(LARGE_BANDLIMIT, 1, &large));
        }
    }
    let memory = peak_memory(|| _ = seconds(LARGE_BANDLIMIT, 2, &large));

    let files = [small, large].map(|path| TableFile::read(path).unwrap());
    let [small, large] =
        files.each_ref().map(|file| file.table().catalog().bases().next().unwrap().selection());
    let basis = files[0].table().bases().next().unwrap();
    let (functions, coefficients) = (small.functions, small.coefficients);
    println!(
        "Generating D=3, c=128π to |ν| = 1e-16: {functions} functions, {coefficients} coefficients\n"
    );
    println!("one thread: {one:.3} s\ntwo threads: {two:.3} s, {:.2} times as fast", one / two);
    println!(
        "c=312π, {:.1} times the coefficients: {:.1} times the time; peak memory on two threads {}",
        large.coefficients as f64 / coefficients as f64,
        ten / one,
        memory.unwrap_or("unknown".into())
    );

    // SciPy is told the least size of each matrix, which a user would have to guess.
    let shape = |order| {
        let family = basis.family(order).unwrap();
        let size = family.radials().map(|phi| phi.coefficients().end_index()).max();
        (order as f64 + 0.5, family.len(), size)
    };
    let families = Vec::from_iter(basis.orders().map(shape));
    let request = json!({"job": "eigh_tridiagonal", "c": BANDLIMIT, "families": families});
    if let Some(theirs) = scipy::seconds(&request) {
        println!(
            "SciPy's eigh_tridiagonal in f64: {theirs:.2} s, {:.1} times as long as one thread",
            theirs / one
        );
    }
}
