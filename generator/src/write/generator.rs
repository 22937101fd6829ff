//! The whole run: plan, solve across threads, write, read back, rename.

use std::path::Path;

use gpsf_runtime::TableFile;

use crate::error::Error;
use crate::grid::limits::{past_limit, within};
use crate::grid::selection::Grid;
use crate::plan::estimate;
use crate::plan::shard::{self, Split};
use crate::plan::units::Plan;
use crate::threads::Threads;
use crate::write::checkpoint::{self, Start};
use crate::write::encode::{Contents, Scope, Summary, Writer, Written};
use crate::write::memory::Memory;
use crate::write::pipeline::Pipeline;
use crate::write::publish::publish;

const MAX_THREADS: usize = 1024;
/// The index's pointers are 32-bit and signed, and a family and its basis take up to 64 bytes of it.
const MAX_FAMILIES: usize = 30_000_000;

/// Solves a [`Grid`] and writes its table, or builds it in memory.
#[must_use]
pub struct Generator<'a> {
    grid: &'a Grid,
    threads: Option<usize>,
    max_size: Option<u64>,
    shard: Option<Split>,
    progress: Box<dyn Fn(f64) + Send + Sync + 'a>,
    announce: Box<dyn Fn(&str) + Send + Sync + 'a>,
}

/// What the command line and the bindings need of a [`Generator`].
pub trait GeneratorExt<'a> {
    /// Solves only one shard of the grid.
    fn shard(self, split: Split) -> Self;

    /// Calls `announce` with each of the summary's notes before solving starts, while it can still be acted on.
    fn on_note(self, announce: impl Fn(&str) + Send + Sync + 'a) -> Self;
}

impl<'a> GeneratorExt<'a> for Generator<'a> {
    fn shard(self, split: Split) -> Self {
        Self { shard: Some(split), ..self }
    }

    fn on_note(self, announce: impl Fn(&str) + Send + Sync + 'a) -> Self {
        Self { announce: Box::new(announce), ..self }
    }
}

impl<'a> Generator<'a> {
    /// Creates a generator with the default settings.
    pub fn new(grid: &'a Grid) -> Self {
        Self {
            grid,
            threads: None,
            max_size: None,
            shard: None,
            progress: Box::new(|_| {}),
            announce: Box::new(|_| {}),
        }
    }

    /// Uses this many threads (1 to 1024) instead of rayon's current thread pool.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Sets the size limit, which is 16 GiB by default. It is an error if the estimated size of the table exceeds
    /// `bytes`.
    pub fn max_size(self, bytes: u64) -> Self {
        Self { max_size: Some(bytes), ..self }
    }

    /// Calls `report` with the fraction of the work that is done, from 0 to 1. The calls may come from any thread.
    pub fn progress(self, report: impl Fn(f64) + Send + Sync + 'a) -> Self {
        Self { progress: Box::new(report), ..self }
    }

    /// Writes the table to a temporary file next to `path`, reads it back to check it, and renames it to `path`.
    ///
    /// If the process is killed, `path` is unchanged and a checkpoint file remains next to it. The next run with
    /// the same grid resumes from the checkpoint, and produces the same bytes.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Summary, Error> {
        let path = path.as_ref();
        self.planned(|contents, notes| self.write_to(path, contents, notes))
    }

    /// Builds the table in memory, without using the disk. The bytes are the same as [`Generator::write`] would
    /// produce.
    ///
    /// If an order listed in the grid has no function to keep, the table omits that order.
    ///
    /// ```
    /// use gpsf_generator::{Generator, Grid};
    ///
    /// let grid = Grid::new([1], [12.5])?.with_orders([0])?.with_count(1)?;
    /// let file = Generator::new(&grid).build()?;
    /// let phi = file.table().basis(1, 12.5)?.family(0)?.radial(0)?;
    /// assert!(phi.eval(0.0) > phi.eval(0.5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn build(&self) -> Result<TableFile, Error> {
        self.planned(|contents, _| {
            let failed = |error| Error::Failed(format!("cannot hold the table in memory: {error}"));
            let mut memory = Memory::default();
            let mut writer = Writer::new(&mut memory, Vec::new()).map_err(failed)?;
            let pipeline = Pipeline {
                grid: self.grid,
                failed: &failed,
                wrote: &|_| Ok(()),
                progress: &self.progress,
            };
            pipeline.run(contents.units, &mut writer)?;
            writer.finish(contents).map_err(failed)?;
            memory.into_table()
        })
    }

    /// Checks the limits, and on the chosen threads, plans the table and hands it to `make` with the plan's notes.
    fn planned<T: Send>(
        &self,
        make: impl FnOnce(Contents<'_>, Vec<String>) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        estimate::check_size(self.grid, self.max_size)?;
        self.on_threads(|| {
            let Plan { families, notes } = Plan::new(self.grid)?;
            if families.len() > MAX_FAMILIES {
                let what = format!("a table of {} families", families.len());
                return Err(past_limit(what, &format!("at most {MAX_FAMILIES}")));
            }
            let part = shard::describe(self.grid, &families, self.shard.unwrap_or(Split::WHOLE))?;
            let units = shard::share(&families, self.grid, &part);
            let scope = if self.shard.is_some() { Scope::Shard } else { Scope::Whole };
            make(Contents { units, part: &part, scope }, notes)
        })
    }

    fn on_threads<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let Some(threads) = self.threads else { return work() };
        within("threads", threads, 1..=MAX_THREADS)?;
        Threads::pool_builder()
            .num_threads(threads)
            .build()
            .map_err(|error| Error::Failed(format!("cannot start {threads} threads: {error}")))?
            .install(work)
    }

    fn write_to(
        &self,
        path: &Path,
        contents: Contents<'_>,
        mut notes: Vec<String>,
    ) -> Result<Summary, Error> {
        let failed = Error::io(path);
        let Start { staged, checkpoint, done } =
            checkpoint::start(path, contents.part, &mut notes).map_err(&failed)?;
        notes.iter().for_each(|note| (self.announce)(note));
        let left = &contents.units[done.len().min(contents.units.len())..];

        let result = publish(path, contents, staged, done, |writer, sync| {
            let wrote = |families: &[Written]| {
                sync();
                checkpoint.as_ref().map_or(Ok(()), |checkpoint| checkpoint.record(families))
            };
            Pipeline { grid: self.grid, failed: &failed, wrote: &wrote, progress: &self.progress }
                .run(left, writer)
        });
        let summary = match checkpoint {
            Some(checkpoint) => checkpoint.close(result),
            None => result,
        }?;
        Ok(Summary { notes, ..summary })
    }
}
