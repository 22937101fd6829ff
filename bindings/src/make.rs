//! Makes tables and quadrature rules. Either ends soon after its `stop` is set.

use std::panic::resume_unwind;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use gpsf::{Quadrature, RuleSize, SolveError};
use gpsf_generator::Generator;
use gpsf_generator::internal::{GeneratorExt, GridOptions, RuleKind, RuleRequest, Threads};

/// Writes the table of a grid, and calls `on_note` with each note. It stops by unwinding, which leaves the checkpoint, as a kill does.
pub fn write_table(
    options: &GridOptions,
    path: &Path,
    max_size: Option<u64>,
    on_note: impl Fn(&str) + Send + Sync,
    stop: &AtomicBool,
) -> Result<(), SolveError> {
    let grid = options.grid()?;
    let generator = Generator::new(&grid).on_note(on_note).progress(|_| {
        if stop.load(Ordering::Relaxed) {
            resume_unwind(Box::new(()));
        }
    });
    match max_size {
        Some(bytes) => generator.max_size(bytes).write(path).map(drop),
        None => generator.write(path).map(drop),
    }
}

/// A rule for the bandlimit `c` in `D` dimensions.
pub fn quadrature(
    (kind, size): (RuleKind, RuleSize),
    dimension: usize,
    bandlimit: f64,
    threads: Threads,
    stop: Option<&AtomicBool>,
) -> Result<Quadrature, SolveError> {
    RuleRequest { kind, dimension, bandlimit, threads, stop }.solve(size)
}
