//! The whole run: plan, solve across threads, write, read back, rename.

use std::path::Path;

use crate::error::Error;
use crate::grid::selection::Grid;
use crate::plan::estimate::{self, DEFAULT_MAX_SIZE};
use crate::plan::shard;
use crate::plan::units::Plan;
use crate::write::checkpoint::{self, Start};
use crate::write::encode::Written;
use crate::write::pipeline::Pipeline;
use crate::write::publish::Output;

const MAX_THREADS: usize = 1024;
/// The index's pointers are 32-bit and signed, and a family and its basis take up to 64 bytes of it.
const MAX_FAMILIES: usize = 30_000_000;

/// Solves a [`Grid`] and writes its table.
#[must_use]
pub struct Generator<'a> {
    grid: &'a Grid,
    threads: Option<usize>,
    max_size: u64,
    shard: Option<(u32, u32)>,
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
    /// What the grid names and the table does not hold, and what became of a checkpoint: a sentence each.
    pub notes: Vec<String>,
}

/// Has `generator` write only shard `i` of `n`, with `i` from 1 to `n`.
pub fn with_shard(generator: Generator<'_>, shard: (u32, u32)) -> Generator<'_> {
    Generator { shard: Some(shard), ..generator }
}

impl<'a> Generator<'a> {
    /// A run with the default settings.
    pub fn new(grid: &'a Grid) -> Self {
        Self {
            grid,
            threads: None,
            max_size: DEFAULT_MAX_SIZE,
            shard: None,
            progress: Box::new(|_| {}),
        }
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
    ///
    /// A run that is killed leaves `path` as it was, and a checkpoint beside it. The next run of the
    /// same grid goes on from there, and gives the same bytes.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Summary, Error> {
        let path = path.as_ref();
        estimate::check_size(self.grid, self.max_size)?;
        let Some(threads) = self.threads else { return self.run(path) };
        if !(1..=MAX_THREADS).contains(&threads) {
            let limit = format!("from 1 to {MAX_THREADS}");
            return Err(crate::grid::selection::past_limit(format!("threads={threads}"), &limit));
        }
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .map_err(|error| Error::Failed(format!("cannot start {threads} threads: {error}")))?
            .install(|| self.run(path))
    }

    fn run(&self, path: &Path) -> Result<Summary, Error> {
        let Plan { families, mut notes } = Plan::new(self.grid)?;
        if families.len() > MAX_FAMILIES {
            let what = format!("a table of {} families", families.len());
            return Err(crate::grid::selection::past_limit(
                what,
                &format!("at most {MAX_FAMILIES}"),
            ));
        }
        let part = shard::describe(self.grid, &families, self.shard.unwrap_or((1, 1)))?;
        let units = shard::share(&families, self.grid, &part);

        let Start { staged, checkpoint, done } =
            checkpoint::start(path, &part, &mut notes).map_err(Error::io(path))?;
        let left = &units[done.len().min(units.len())..];
        let output = Output { path, units, part: &part, is_shard: self.shard.is_some() };
        let result = output.publish(staged, done, |writer, sync| {
            let wrote = |families: &[Written]| {
                sync();
                checkpoint.as_ref().map_or(Ok(()), |checkpoint| checkpoint.record(families))
            };
            Pipeline { grid: self.grid, path, wrote: &wrote, progress: &self.progress }
                .run(left, writer)
        });
        let (functions, bytes) = match checkpoint {
            Some(checkpoint) => checkpoint.close(result),
            None => result,
        }?;
        Ok(Summary { functions, bytes, notes })
    }
}
