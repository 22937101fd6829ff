//! Lets a killed run go on where it stopped.
//!
//! The unfinished table is `NAME.checkpoint-data`, and `NAME.checkpoint` is its journal. Neither is trusted:
//! a family counts as done only if its block has the recorded checksum.
//!
//! A lock on the journal keeps other runs off both, but on some clusters it reaches only one node. So no run
//! writes to data that it did not create: it copies what is done to a new file, and gives that the name.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use gpsf_runtime::internal::Shard;

use crate::disk::durable::if_supported;
use crate::disk::staged::{Staged, names};
use crate::error::Error;
use crate::size::format_size;
use crate::write::encode::{START, Written};
use crate::write::journal::{RECORD, Recovered, RunHeader};

/// The locked journal of a run.
pub(crate) struct Checkpoint {
    run: RunHeader,
    journal: File,
    journal_path: PathBuf,
    data: File,
    data_path: PathBuf,
    recorded: AtomicUsize,
}

/// Where a run writes, and what it has already.
pub(crate) struct Start {
    pub staged: Staged,
    pub checkpoint: Option<Checkpoint>,
    pub done: Vec<Written>,
}

/// Starts or resumes the run that writes `part` to `path`. If the checkpoint cannot be had, the run
/// does without.
pub(crate) fn start(path: &Path, part: &Shard, notes: &mut Vec<String>) -> io::Result<Start> {
    let mut staged = Staged::new(path)?;
    let (mut checkpoint, old_data) = match Checkpoint::lock(&staged, part) {
        Ok(locked) => locked,
        Err(error) => {
            notes.push(format!("this run keeps no checkpoint: {error}"));
            return Ok(Start { staged, checkpoint: None, done: Vec::new() });
        }
    };

    let name = checkpoint.journal_path.display();
    let Recovered { done, fault } =
        checkpoint.run.recover(&checkpoint.journal, old_data.as_ref())?;
    notes.extend(fault.map(|fault| format!("the checkpoint {name} {fault}")));
    if let Some(old_data) = old_data.filter(|_| !done.is_empty()) {
        let length = START + done.iter().map(|family| family.length).sum::<u64>();
        copy_start(&old_data, staged.file(), length).map_err(|error| {
            let size = format_size(length);
            let message =
                format!("{error}; to resume from the checkpoint {name}, {size} must be copied");
            io::Error::new(error.kind(), message)
        })?;
        notes
            .push(format!("resumed from the checkpoint {name}, with {} families done", done.len()));
    }

    staged.keep_as(&checkpoint.data_path)?;
    checkpoint.cut_to(done.len())?;
    Ok(Start { staged, checkpoint: Some(checkpoint), done })
}

fn copy_start(mut from: &File, mut to: &File, length: u64) -> io::Result<()> {
    from.rewind()?;
    if io::copy(&mut from.take(length), &mut to)? < length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    // It is about to be the only copy.
    if_supported(to.sync_data())
}

/// Writing through a link would harm some other file.
fn check_regular(path: &Path) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Ok(old) if !old.is_file() => Err(io::Error::other("not a regular file")),
        _ => Ok(()),
    }
}

fn open_data(path: &Path) -> io::Result<Option<File>> {
    check_regular(path)?;
    match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        opened => opened.map(Some),
    }
}

fn lock_journal(path: &Path) -> io::Result<File> {
    let busy = || io::Error::other("another run is writing the same output");
    check_regular(path)?;
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
    file.try_lock().map_err(|error| match error {
        TryLockError::WouldBlock => busy(),
        TryLockError::Error(error) => {
            // No run can have a lock here, so an empty journal is only litter.
            if file.metadata().is_ok_and(|journal| journal.len() == 0) {
                let _ = fs::remove_file(path);
            }
            error
        }
    })?;
    // The last holder may have removed the file between our opening it and locking it.
    if names(path, &file)? { Ok(file) } else { Err(busy()) }
}

impl Checkpoint {
    /// The checkpoint of an output, and the data that an earlier run left.
    fn lock(staged: &Staged, part: &Shard) -> io::Result<(Self, Option<File>)> {
        let output = staged.destination().ok_or(io::Error::other("the output has no name"))?;
        let [journal_path, data_path] = [".checkpoint", ".checkpoint-data"].map(|suffix| {
            let mut name = output.as_os_str().to_owned();
            name.push(suffix);
            PathBuf::from(name)
        });
        let blame = |path: &Path, error| io::Error::other(format!("{}: {error}", path.display()));
        check_regular(&data_path).map_err(|error| blame(&data_path, error))?;
        let journal = lock_journal(&journal_path).map_err(|error| blame(&journal_path, error))?;
        let old_data = open_data(&data_path).map_err(|error| blame(&data_path, error))?;

        let (run, data) = (RunHeader::of(part), staged.file().try_clone()?);
        Ok((Self { run, journal, journal_path, data, data_path, recorded: 0.into() }, old_data))
    }

    /// Leaves this run's first record, and those of the families that are done.
    fn cut_to(&mut self, families: usize) -> io::Result<()> {
        self.journal.set_len(((1 + families) * RECORD) as u64)?;
        self.journal.rewind()?;
        self.journal.write_all(&self.run.first_record()?)?;
        self.journal.seek(SeekFrom::End(0))?;
        self.recorded = families.into();
        Ok(())
    }

    /// Records those of `families`, all in the file, that are new.
    pub fn record(&self, families: &[Written]) -> io::Result<()> {
        let new = &families[self.recorded.swap(families.len(), Ordering::Relaxed)..];
        (&self.journal).write_all(self.run.records(new)?.as_flattened())
    }

    /// Ends a run. After any failure, work that is done stays: the next run checks it.
    pub fn close<T>(self, result: Result<T, Error>) -> Result<T, Error> {
        if result.is_ok() || self.recorded.load(Ordering::Relaxed) == 0 {
            self.remove();
            return result;
        }
        let name = self.journal_path.display();
        let advice = format!("run it again to go on from the checkpoint {name}");
        result.map_err(|error| match error {
            Error::Io { path, error } => Error::Io {
                path,
                error: io::Error::new(error.kind(), format!("{error}; {advice}")),
            },
            Error::Failed(message) => Error::Failed(format!("{message}; {advice}")),
            other => other,
        })
    }

    /// Removes both files, unless another run has taken them over. After success the data has been renamed.
    fn remove(&self) {
        let remove_own = |path: &Path, file: &File| {
            if names(path, file).unwrap_or(false) {
                let _ = fs::remove_file(path);
            }
        };
        // The data first, while the journal still locks it.
        remove_own(&self.data_path, &self.data);
        if !self.data_path.exists() {
            remove_own(&self.journal_path, &self.journal);
        }
    }
}

impl Drop for Checkpoint {
    fn drop(&mut self) {
        // Closing is not enough while a child process that is just starting shares the file.
        let _ = self.journal.unlock();
    }
}
