//! The whole run: plan, solve across threads, write, read back, rename.

use std::io::BufWriter;
use std::path::Path;

use gpsf_runtime::TableFile;
use gpsf_runtime::internal::Key;
use rayon::prelude::*;

use crate::error::Error;
use crate::estimate::{self, DEFAULT_MAX_SIZE};
use crate::grid::Grid;
use crate::pipeline::{self, Pipeline};
use crate::plan::Plan;
use crate::staged::Staged;
use crate::writer::Writer;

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
        let windows = pipeline::windows(&families, self.grid.keep);
        let write = |sync: &(dyn Fn() + Sync)| {
            let mut writer =
                Writer::new(BufWriter::new(staged.file()), self.grid).map_err(Error::io(path))?;
            let pipeline = Pipeline { keep: self.grid.keep, path, sync, progress: &self.progress };
            pipeline.run(&windows, &mut writer)?;
            let (functions, bytes) = writer.finish().map_err(Error::io(path))?;
            sync();
            match count_functions(staged.path(), &windows) {
                Ok(found) if found == functions => Ok(Summary { functions, bytes, notes }),
                Ok(_) => Err(Error::Failed("the new table lacks functions when read back".into())),
                Err(error) => {
                    Err(Error::Failed(format!("the new table does not read back: {error}")))
                }
            }
        };
        let summary = staged.syncing(write).map_err(Error::io(path))??;
        staged.commit().map_err(Error::io(path))?;
        Ok(summary)
    }
}

/// Fetches every family with the reader that users have, which checks every checksum. Each window
/// has a map of its own, since pages that have been read count as memory until they are unmapped.
fn count_functions(
    path: &Path,
    windows: &[&[Key]],
) -> Result<u64, Box<dyn std::error::Error + Send + Sync>> {
    let count = |window: &&[Key]| {
        #[expect(unsafe_code, reason = "a copy would need as much memory as the table")]
        // SAFETY: the file has a random name that only this run knows, and writing it has ended.
        let file = unsafe { TableFile::map(path) }?;
        let len = |key: &Key| {
            Ok(file.table().basis(key.dimension, key.bandlimit)?.family(key.order)?.len() as u64)
        };
        window.iter().map(len).sum::<Result<u64, _>>()
    };
    windows.par_iter().map(count).sum()
}
