//! The whole run: plan, solve across threads, write, read back, rename.

use std::io::BufWriter;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::Level;
use gpsf_runtime::TableFile;
use gpsf_runtime::internal::Key;
use rayon::prelude::*;

use crate::error::Error;
use crate::estimate::{self, DEFAULT_MAX_SIZE};
use crate::family::solve_kept;
use crate::grid::Grid;
use crate::plan::Plan;
use crate::staged::Staged;
use crate::writer::Writer;

/// About how many bytes of families each thread solves before they are written.
const WINDOW: f64 = (8 << 20) as f64;
const MAX_THREADS: usize = 1024;
/// The index's pointers are 32-bit and signed, and a family and its basis take up to 64 bytes of it.
const MAX_FAMILIES: usize = 30_000_000;

/// Solves a [`Grid`] and writes its table.
#[must_use]
pub struct Generator<'a> {
    grid: &'a Grid,
    threads: Option<usize>,
    max_size: u64,
    progress: Box<dyn Fn(f64) + Send + Sync + 'a>,
}

/// What was written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// How many functions the table holds.
    pub functions: u64,
    /// Its size.
    pub bytes: u64,
    /// What the grid names and the table does not hold, a sentence each.
    pub notes: Vec<String>,
}

impl<'a> Generator<'a> {
    /// A run with the default settings.
    pub fn new(grid: &'a Grid) -> Self {
        Self { grid, threads: None, max_size: DEFAULT_MAX_SIZE, progress: Box::new(|_| {}) }
    }

    /// Uses this many threads (1 to 1024), in place of rayon's current pool.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Refuses a table estimated at more than `bytes`, in place of 16 GiB.
    pub fn max_size(self, bytes: u64) -> Self {
        Self { max_size: bytes, ..self }
    }

    /// Calls `report`, from any thread, with the share of the work that is done, from 0 to 1.
    pub fn progress(self, report: impl Fn(f64) + Send + Sync + 'a) -> Self {
        Self { progress: Box::new(report), ..self }
    }

    /// Writes the table beside `path`, reads it back, and renames it to `path`.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Summary, Error> {
        let path = path.as_ref();
        estimate::check_size(self.grid, self.max_size)?;
        let Some(threads) = self.threads else { return self.run(path) };
        if !(1..=MAX_THREADS).contains(&threads) {
            let limit = format!("from 1 to {MAX_THREADS}");
            return Err(crate::grid::past_limit(format!("threads={threads}"), &limit));
        }
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .map_err(|error| Error::Failed(format!("cannot start {threads} threads: {error}")))?
            .install(|| self.run(path))
    }

    fn run(&self, path: &Path) -> Result<Summary, Error> {
        let staged = Staged::new(path).map_err(Error::io(path))?;
        let Plan { families, notes } = Plan::new(self.grid)?;
        if families.len() > MAX_FAMILIES {
            let what = format!("a table of {} families", families.len());
            return Err(crate::grid::past_limit(what, &format!("at most {MAX_FAMILIES}")));
        }
        let keep = self.grid.keep;
        let total: usize = families.iter().map(|&key| estimate::count(key, keep)).sum();
        let done = AtomicUsize::new(0);
        let advance = |functions| {
            let done = done.fetch_add(functions, Ordering::Relaxed) + functions;
            (self.progress)((done as f64 / total.max(1) as f64).min(1.0));
        };
        let solve = |&key: &Key| {
            let family = solve_kept(Level::new(), key, keep, &advance)?;
            advance(estimate::count(key, keep).saturating_sub(family.len()));
            Ok(family)
        };

        let mut writer =
            Writer::new(BufWriter::new(staged.file()), self.grid).map_err(Error::io(path))?;
        let mut functions = 0;
        let mut rest = &families[..];
        while !rest.is_empty() {
            let window;
            (window, rest) = rest.split_at(self.window_len(rest));
            let solved: Vec<_> = window.par_iter().map(solve).collect::<Result<_, Error>>()?;
            for family in solved.iter().filter(|family| family.len() > 0) {
                writer.family(family.key, family.block()).map_err(Error::io(path))?;
                functions += family.len() as u64;
            }
        }
        let bytes = writer.finish().map_err(Error::io(path))?;

        match count_functions(staged.path()) {
            Ok(found) if found == functions => staged.commit().map_err(Error::io(path))?,
            Ok(_) => {
                return Err(Error::Failed("the new table lacks functions when read back".into()));
            }
            Err(error) => {
                return Err(Error::Failed(format!("the new table does not read back: {error}")));
            }
        }
        Ok(Summary { functions, bytes, notes })
    }

    /// How many of `families` to solve before writing: at least one.
    fn window_len(&self, families: &[Key]) -> usize {
        let mut room = WINDOW * rayon::current_num_threads() as f64;
        let fits = |&&key: &&Key| {
            room -= estimate::family_bytes(key, self.grid.keep);
            room > 0.0
        };
        families.iter().take_while(fits).count().max(1)
    }
}

/// Fetches every family with the reader that users have, which checks every checksum.
fn count_functions(path: &Path) -> Result<u64, Box<dyn std::error::Error>> {
    #[expect(unsafe_code, reason = "a copy would need as much memory as the table")]
    // SAFETY: the file has a random name that only this run knows, and writing it has ended.
    let file = unsafe { TableFile::map(path) }?;
    let mut count = 0;
    for basis in file.table().bases() {
        for order in basis.orders() {
            count += basis.family(order)?.len() as u64;
        }
    }
    Ok(count)
}
