//! Lets a killed run go on where it stopped.
//!
//! The unfinished table is `NAME.checkpoint-data`. `NAME.checkpoint` is a journal of checksummed
//! records: what the run is of, and then each family once it is written. Neither is trusted or synced:
//! a family counts as done only if its block has the recorded checksum. A lock on the journal keeps
//! other runs off both files, and the system frees it when its holder dies.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use bincode::config::{Configuration, Fixint, LittleEndian};
use gpsf_runtime::internal::format::Shard;
use same_file::Handle;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::write::encode::{START, Written};
use crate::write::replacement::{Staged, destination};

const CONFIG: Configuration<LittleEndian, Fixint> = bincode::config::legacy();
/// The bytes of a record: its content, padded, and then their checksum.
const RECORD: usize = 36;

/// The first record.
#[derive(PartialEq, Serialize, Deserialize)]
struct Run {
    solver: u32,
    grid: (u32, u64, u32),
    shard: (u32, u32),
}

fn encode(value: &impl Serialize) -> io::Result<[u8; RECORD]> {
    let mut record = [0; RECORD];
    let (content, checksum) = record.split_at_mut(RECORD - 4);
    bincode::serde::encode_into_slice(value, content, CONFIG).map_err(io::Error::other)?;
    checksum.copy_from_slice(&crc32fast::hash(content).to_le_bytes());
    Ok(record)
}

/// The next record, if it is sound.
fn decode<T: DeserializeOwned>(journal: &mut impl Read) -> Option<T> {
    let mut record = [0; RECORD];
    journal.read_exact(&mut record).ok()?;
    let (content, checksum) = record.split_at(RECORD - 4);
    let (value, _) = bincode::serde::decode_from_slice(content, CONFIG).ok()?;
    (checksum == crc32fast::hash(content).to_le_bytes()).then_some(value)
}

/// Whether the next bytes of `data` are the block of `family`.
fn holds(data: &mut impl BufRead, family: &Written) -> io::Result<bool> {
    let (mut block, mut checksum) = (data.take(family.length), crc32fast::Hasher::new());
    while let bytes @ [_, ..] = block.fill_buf()? {
        checksum.update(bytes);
        let len = bytes.len();
        block.consume(len);
    }
    Ok(block.limit() == 0 && checksum.finalize() == family.checksum)
}

/// The locked journal of a run.
pub(crate) struct Checkpoint {
    journal: File,
    /// The journal and the data.
    paths: [PathBuf; 2],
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
    let destination = destination(path)?;
    let paths = [".checkpoint", ".checkpoint-data"].map(|suffix| {
        let mut name = destination.clone().into_os_string();
        name.push(suffix);
        PathBuf::from(name)
    });
    let name = paths[0].display().to_string();
    let (journal, data) = match lock(&paths[0]).and_then(|journal| Ok((journal, open(&paths[1])?)))
    {
        Ok(files) => files,
        Err(error) => {
            notes.push(format!("this run kept no checkpoint: {name}: {error}"));
            return Ok(Start { staged: Staged::new(path)?, checkpoint: None, done: Vec::new() });
        }
    };

    let run = Run {
        solver: part.solver,
        grid: (part.grid, part.min_nu.to_bits(), part.flags),
        shard: (part.number, part.count),
    };
    let (done, fault) = recover(&journal, &data, &run)?;
    notes.extend(fault.map(|fault| format!("the checkpoint {name} {fault}")));
    if !done.is_empty() {
        notes
            .push(format!("resumed from the checkpoint {name}, with {} families done", done.len()));
    }
    journal.set_len(((1 + done.len()) * RECORD) as u64)?;
    (&journal).rewind()?;
    (&journal).write_all(&encode(&run)?)?;
    (&journal).seek(SeekFrom::End(0))?;
    data.set_len(START + done.iter().map(|family| family.length).sum::<u64>())?;

    let staged = Staged::lasting(data, paths[1].clone(), destination)?;
    let checkpoint = Checkpoint { journal, paths, recorded: done.len().into() };
    Ok(Start { staged, checkpoint: Some(checkpoint), done })
}

fn open(path: &Path) -> io::Result<File> {
    // Writing through a link would harm some other file.
    if fs::symlink_metadata(path).is_ok_and(|old| !old.is_file()) {
        return Err(io::Error::other("not a regular file"));
    }
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

fn lock(path: &Path) -> io::Result<File> {
    let busy = || io::Error::other("another run is writing the same output");
    let file = open(path)?;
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
    if Handle::from_path(path)? == Handle::from_file(file.try_clone()?)? {
        Ok(file)
    } else {
        Err(busy())
    }
}

/// The families that are done, and what was wrong with the checkpoint, if anything.
fn recover(
    journal: &File,
    mut data: &File,
    run: &Run,
) -> io::Result<(Vec<Written>, Option<&'static str>)> {
    let (mut journal, mut done) = (BufReader::new(journal), Vec::new());
    if journal.fill_buf()?.is_empty() && data.metadata()?.len() == 0 {
        return Ok((done, None));
    }
    match decode::<Run>(&mut journal) {
        None => return Ok((done, Some("was damaged, and was discarded"))),
        Some(old) if old.solver != run.solver => {
            return Ok((done, Some("was from another version, and was discarded")));
        }
        Some(old) if old != *run => {
            return Ok((done, Some("was from another grid, and was discarded")));
        }
        Some(_) => {}
    }
    data.seek(SeekFrom::Start(START))?;
    let mut data = BufReader::with_capacity(1 << 16, data);
    while !journal.fill_buf()?.is_empty() {
        match decode(&mut journal) {
            Some(family) if holds(&mut data, &family)? => done.push(family),
            _ => return Ok((done, Some("was damaged, and was discarded from the damage on"))),
        }
    }
    Ok((done, None))
}

impl Checkpoint {
    /// Records those of `families`, all in the file, that are new.
    pub fn record(&self, families: &[Written]) -> io::Result<()> {
        let new = &families[self.recorded.swap(families.len(), Ordering::Relaxed)..];
        let records: Vec<_> = new.iter().map(encode).collect::<Result<_, _>>()?;
        (&self.journal).write_all(records.as_flattened())
    }

    /// Ends a run. Its files stay only if writing failed, as on a full disk, with some work done.
    pub fn close<T>(self, result: Result<T, Error>) -> Result<T, Error> {
        match result {
            Err(Error::Io { path, error }) if self.recorded.load(Ordering::Relaxed) > 0 => {
                let name = self.paths[0].display();
                let message = format!("{error}; run it again to go on from the checkpoint {name}");
                Err(Error::Io { path, error: io::Error::new(error.kind(), message) })
            }
            result => {
                // The data first, while the journal still locks it. After success it has been renamed.
                self.paths.iter().rev().for_each(|path| _ = fs::remove_file(path));
                result
            }
        }
    }
}

impl Drop for Checkpoint {
    fn drop(&mut self) {
        // Closing is not enough while a child process that is just starting shares the file.
        let _ = self.journal.unlock();
    }
}
